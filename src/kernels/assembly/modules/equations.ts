export { descend, useDescent } from '../descend';
export { useEntries, weighAmounts } from '../entries';
export { addEquations, solveEquations } from '../equations';
