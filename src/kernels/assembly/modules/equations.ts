export { addEquations, descend, solveEquations, useEntries } from '../equations';
