export { dealPoints, findCells, tallyCells, useCells } from '../cells';
