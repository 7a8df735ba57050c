// npm run bench:neighbors. Times each index on one thread, and shows which 'auto' takes. The
// constants of src/neighbors/choose-index.ts come from this table.
import { finish } from '../dist/base/steps.js';
import { solve } from '../dist/engine/solve.js';
import { chooseIndex, indexForScan, indexInTree } from '../dist/neighbors/choose-index.js';
import { findNearest } from '../dist/neighbors/join.js';
import { load, matrix } from './data.js';

const [K, QUERIES] = [5, 1024];
const SHAPES = [
  ...[2, 3, 4, 6, 8, 12].map((columns) => ['uniform', 200_000, columns]),
  ...[2, 4, 8].map((columns) => ['uniform', 3000, columns]),
  ...[8, 16].map((columns) => ['blobs', 200_000, columns]),
];

/** The least of three runs, in microseconds for a query. */
function timeQueries(queries, join) {
  const times = [0, 1, 2].map(() => {
    const began = performance.now();
    solve(findNearest(queries, join, K), { threads: 1 });
    return performance.now() - began;
  });
  return Number(((1000 * Math.min(...times)) / QUERIES).toFixed(1));
}

function measure([kind, rows, columns], metric = 'euclidean') {
  const values = load(matrix(kind, rows + QUERIES, columns));
  const x = { rows, columns, values: values.subarray(0, rows * columns) };
  const queries = { rows: QUERIES, columns, values: values.subarray(rows * columns) };
  const time = (steps) => timeQueries(queries, { index: finish(steps), metric });
  return {
    data: `${kind} ${rows} x ${columns}`,
    quadtree: columns <= 8 ? time(indexInTree(x, metric, 'quadtree')) : null,
    'k-d': time(indexInTree(x, metric, 'k-d')),
    packed: time(indexForScan(x, metric)),
    auto: finish(chooseIndex(x, { metric, k: K, useQuadTree: 'auto' })).kind,
  };
}

console.log('Microseconds for a query');
console.table(SHAPES.map((shape) => measure(shape)));
