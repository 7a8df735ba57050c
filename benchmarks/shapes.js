// The workloads at other shapes, which show whether a gain is general. Each should match its peers.
import { matrix, sparseMatrix, targetsOf } from './data.js';
import { startWithoutEmptyClusters, WORKLOADS } from './workloads.js';

const short = (count) =>
  count >= 1e6 ? `${count / 1e6}M` : count >= 1e3 ? `${count / 1e3}k` : count;

/** A workload with the checks of another. `job` gets the shape's rows and columns. */
function reshape(name, model, [rows, columns], job, more = '') {
  const { peers, summarise, agrees } = WORKLOADS.find((workload) => workload.name === model);
  return {
    name: `${name}-${short(rows)}x${short(columns)}`,
    work: `${short(rows)} x ${short(columns)}${more}`,
    target: 1,
    job: () => job(rows, columns),
    peers,
    summarise,
    agrees,
  };
}

function kmeans(shape, k) {
  const job = (rows, columns) => {
    const data = matrix('correlated', rows, columns);
    return { task: 'lloyd', data, k, iterations: 10, start: startWithoutEmptyClusters(data, k) };
  };
  return reshape('kmeans', 'kmeans-low', shape, job, `, k = ${k}, 10 iterations`);
}

const plain = (name, task) => (shape) =>
  reshape(name, name, shape, (rows, columns) => ({ task, data: matrix('blobs', rows, columns) }));

const linear = (name, task, kind) => (shape) =>
  reshape(name, name, shape, (rows, columns) => {
    const data = matrix('correlated', rows, columns);
    return { task, data, targets: targetsOf(data, kind) };
  });

function sparseLogistic(shape) {
  const job = (rows, columns) => {
    const data = sparseMatrix(rows, columns);
    return { task: 'logistic', data, targets: targetsOf(data, 'signs') };
  };
  // The other solver would make a Hessian of 20 GB.
  return {
    ...reshape('logistic', 'logistic', shape, job, ', sparse and skewed'),
    peers: ['scikit-learn'],
  };
}

function neighbors(shape, queries, model) {
  const job = (rows, columns) => {
    const data = matrix('blobs', rows + queries, columns);
    return { task: 'neighbors', data, training: rows, k: 5, every: 50 };
  };
  return reshape('knn', model, shape, job, ` in blobs, ${short(queries)} queries`);
}

function forest(shape) {
  const job = (rows, columns) => {
    const data = matrix('correlated', rows + 20_000, columns);
    return { task: 'forest', data, targets: targetsOf(data, 'signs'), training: rows };
  };
  return reshape('forest', 'forest', shape, job);
}

const TALL_AND_WIDE = [
  [100, 4],
  [3_000_000, 3],
  [30_000, 301],
];

export const SHAPES = [
  kmeans([100, 4], 3),
  kmeans([2_000_000, 3], 2),
  kmeans([200_000, 3], 500),
  kmeans([200_000, 17], 33),
  kmeans([30_000, 301], 10),
  ...TALL_AND_WIDE.map(plain('scale-fit', 'scaleFit')),
  ...TALL_AND_WIDE.map(linear('least-squares', 'leastSquares', 'amounts')),
  ...TALL_AND_WIDE.map(linear('logistic', 'logistic', 'signs')),
  sparseLogistic([200_000, 50_000]),
  ...[
    [100, 13],
    [500_000, 13],
    [30_000, 301],
  ].map(plain('pca', 'pca')),
  neighbors([500_000, 3], 50_000, 'knn-low'),
  neighbors([50_000, 13], 10_000, 'knn-low'),
  neighbors([10_000, 301], 2000, 'knn-wide'),
  ...[
    [30_000, 3],
    [5000, 301],
  ].map(forest),
];
