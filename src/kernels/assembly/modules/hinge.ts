export { findLacks, stepDuals, useHingeTile } from '../hinge';
