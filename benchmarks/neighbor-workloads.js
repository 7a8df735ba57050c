// The rows of the neighbour search. An answer is the indices that every 50th query has found.
import { load, matrix } from './data.js';

const K = 5;
const EVERY = 50;

/** The training rows come first in the file, and the queries after them. */
const jobOf = (kind, rows, queries, columns) => ({
  task: 'neighbors',
  data: matrix(kind, rows + queries, columns),
  training: rows,
  k: K,
  every: EVERY,
});

/** The squared distance to each neighbour, by a plain loop that shares nothing with any contender. */
function distancesOf(indices, data, { training }) {
  const [values, { columns }] = [load(data), data];
  return indices.map((row, at) => {
    const query = training + EVERY * Math.floor(at / K);
    let sum = 0;
    for (let j = 0; j < columns; j++) {
      sum += (values[row * columns + j] - values[query * columns + j]) ** 2;
    }
    return sum;
  });
}

const sameNeighbors = {
  summarise: distancesOf,
  // faiss works in float32, where near ties can swap.
  agrees: (ours, theirs, peer) =>
    ours.length === theirs.length &&
    ours.every((own, at) => Math.abs(own - theirs[at]) <= (peer === 'faiss' ? 1e-5 * own : 0)),
};

export const NEIGHBOR_WORKLOADS = [
  {
    name: 'knn-low',
    work: 'build on 1M x 2 uniform, 100k queries, k = 5',
    target: 1.5,
    job: () => jobOf('uniform', 1_000_000, 100_000, 2),
    peers: ['scipy', 'scikit-learn'],
    alsoOnOneThread: true,
    ...sameNeighbors,
  },
  {
    name: 'knn-wide',
    work: '50k x 64 normal, 5k queries, k = 5, exact',
    target: 1,
    job: () => jobOf('correlated', 50_000, 5000, 64),
    peers: ['scikit-learn', 'faiss'],
    alsoOnOneThread: true,
    ...sameNeighbors,
  },
];
