export { screenPairs } from '../screen-pairs';
