export { centeredSums } from '../moments';
