// Some loops are inlined once for each of a few constant widths, so that the compiler can drop what
// a width does not need. Each copy has an `if` of its own: in a chain of `else` or of returns, the
// optimiser folds the copies back into one, and the loop takes twice as long.
export { useCentroids } from '../centroids';
export { ownDistances, squaredDistances } from '../distances';
export { loosenBounds } from '../loosen';
export { nearestFrom } from '../nearest-from';
export { nearest } from '../nearest';
export { packCentroids } from '../panel';
export { tally, useTotals } from '../tally';
