// The rows of the table. `task` names a function that every contender has, in its own language.
import { DenseMatrix, KMeans } from 'fitkit';
import { load, matrix, textFiles } from './data.js';
import { FOREST_WORKLOAD } from './forest-workload.js';
import { LINEAR_WORKLOADS } from './linear-workloads.js';
import { NEIGHBOR_WORKLOADS } from './neighbor-workloads.js';
import { RATING_WORKLOADS } from './rating-workloads.js';
import { READ_WORKLOADS } from './read-workloads.js';
import { withCluster } from './spark-workload.js';

/** The cost of centroids, by a plain loop that shares nothing with any contender. */
function costOf(centroids, data) {
  const values = load(data);
  let total = 0;
  for (let at = 0; at < values.length; at += data.columns) {
    let least = Infinity;
    for (const centroid of centroids) {
      let sum = 0;
      for (let j = 0; j < data.columns; j++) sum += (values[at + j] - centroid[j]) ** 2;
      least = Math.min(least, sum);
    }
    total += least;
  }
  return total;
}

const near = (a, b, tolerance) => Math.abs(a - b) <= tolerance * Math.abs(b);

const sameCost = {
  summarise: costOf,
  // faiss works in float32, where a few rows near a boundary fall the other way.
  agrees: (ours, theirs, peer) => near(ours, theirs, peer === 'faiss' ? 1e-4 : 1e-9),
};

const sameNumbers = {
  summarise: (numbers) => numbers,
  agrees: (ours, theirs) => ours.every((value, j) => near(value, theirs[j], 1e-9)),
};

const firstRows = (k) => Array.from({ length: k }, (_, row) => row);

/**
 * Each library has its own cure for an empty cluster, after which their answers differ. So any row
 * of the start whose cluster would run empty is swapped for the next unused one.
 */
export function startWithoutEmptyClusters(data, k) {
  const x = new DenseMatrix(load(data), data.rows, data.columns);
  const start = firstRows(k);
  for (let unused = k, iterations = 1; iterations <= 5; iterations++) {
    const init = start.map((row) => x.getRow(row));
    const empty = new KMeans({ init, iterations }).fit(x).clusterSizes.indexOf(0);
    if (empty >= 0) [start[empty], iterations] = [unused++, 0];
  }
  return start;
}

const LOW = { k: 7, iterations: 10, start: firstRows(7) };
const blobs = () => matrix('blobs', 100_000, 50);

function wideJob(task) {
  const data = blobs();
  return { task, data, k: 100, iterations: 20, start: startWithoutEmptyClusters(data, 100) };
}

function fileJob(task) {
  const data = matrix('rounded', 10_000_000, 2);
  return { task, data, ...textFiles(data, LOW.k), ...LOW };
}

export const WORKLOADS = [
  {
    name: 'kmeans-low',
    work: '10M x 2 uniform, k = 7, 10 iterations, given start',
    target: 5,
    job: () => ({ task: 'lloyd', data: matrix('uniform', 10_000_000, 2), ...LOW }),
    peers: ['scikit-learn'],
    alsoOnOneThread: true,
    ...sameCost,
  },
  {
    name: 'kmeans-wide',
    work: '100k x 50, 100 blobs, k = 100, 20 iterations, given start',
    target: 2,
    job: () => wideJob('lloyd'),
    peers: ['scikit-learn', 'scikit-learn elkan', 'faiss'],
    alsoOnOneThread: true,
    ...sameCost,
  },
  {
    name: 'kmeans-empty',
    work: 'the same from the first 100 rows, where clusters run empty',
    target: 2,
    job: () => ({ task: 'lloyd', data: blobs(), k: 100, iterations: 20, start: firstRows(100) }),
    peers: ['scikit-learn'],
    ...sameCost,
  },
  {
    name: 'kmeans-default',
    work: 'the same data with the defaults, against 10 starts',
    target: 5,
    job: () => ({ task: 'cluster', data: blobs(), k: 100 }),
    peers: ['scikit-learn'],
    summarise: costOf,
    agrees: (ours, theirs) => ours <= theirs * (1 + 1e-12),
  },
  {
    name: 'kmeans-js-low',
    work: '1M x 2 from number[][], k = 7, 10 iterations',
    target: 7,
    job: () => ({ task: 'lloydOnArrays', data: matrix('uniform', 1_000_000, 2), ...LOW }),
    peers: ['ml-kmeans', 'skmeans'],
    ...sameCost,
  },
  {
    name: 'kmeans-js-wide',
    work: '100k x 50 from number[][], k = 100, 20 iterations',
    target: 30,
    job: () => wideJob('lloydOnArrays'),
    peers: ['ml-kmeans', 'skmeans'],
    ...sameCost,
  },
  {
    name: 'kmeans-file',
    work: 'a whole process, from 10M points in 180 MB of text to centroids',
    target: 3,
    job: () => fileJob('command'),
    peers: ['pandas', 'pandas pyarrow'],
    ...sameCost,
  },
  {
    name: 'scale-fit',
    work: 'StandardScaler, 200k x 50: fit',
    target: 3,
    job: () => ({ task: 'scaleFit', data: matrix('blobs', 200_000, 50) }),
    peers: ['scikit-learn'],
    ...sameNumbers,
  },
  {
    name: 'scale-transform',
    work: 'the same: fit and transform',
    target: 0.5,
    job: () => ({ task: 'scaleTransform', data: matrix('blobs', 200_000, 50) }),
    peers: ['scikit-learn'],
    ...sameNumbers,
  },
  ...LINEAR_WORKLOADS,
  ...NEIGHBOR_WORKLOADS,
  ...RATING_WORKLOADS,
  FOREST_WORKLOAD,
  {
    name: 'pca',
    work: '100k x 100 to 10 components: fit',
    target: 1,
    job: () => ({ task: 'pca', data: matrix('blobs', 100_000, 100) }),
    peers: ['scikit-learn'],
    alsoOnOneThread: true,
    ...sameNumbers,
  },
  ...READ_WORKLOADS,
  {
    name: 'spark',
    work: 'kmeans-low from 180 MB of text, on two executors',
    target: 1,
    job: () => fileJob('spark'),
    within: withCluster,
    peers: ['Spark MLlib'],
    ...sameCost,
  },
];
