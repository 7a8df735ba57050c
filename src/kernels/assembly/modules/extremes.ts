export { widenExtremes } from '../extremes';
