export { addRows, divideRows, sumRows, takeBins, useTile } from '../tree-rows';
export { scanHistogram, useHistograms } from '../splits';
export { binDense } from '../bisect';
export { useTree, walkDense, walkSparse } from '../walk';
