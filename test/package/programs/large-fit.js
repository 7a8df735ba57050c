// Large enough for workers to be wanted. Each row is 0.5 from its centroid, and so costs 0.25.
import { DenseMatrix, KMeans } from 'fitkit';

const values = new Float64Array(4e6).map((_, i) => [0, 1, 10, 11][i % 4]);
const fit = () => new KMeans({ init: [[0], [9]] }).fit(new DenseMatrix(values, 4e6, 1));
console.log(JSON.stringify(Array.from({ length: 3 }, () => fit().cost)));
