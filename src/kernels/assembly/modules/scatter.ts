export { multiplyPanels, packColumn, packRows, sumPanels, weighPanels } from '../scatter';
