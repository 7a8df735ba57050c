// The rows of the linear models. An answer is the intercept and then the weights.
import { load, matrix, predictAll, sparseMatrix, targetsOf } from './data.js';

/** Mean loss + ½‖w‖² / rows, which is C = 1, over the parameters from `firstPenalised` on. */
const objectiveOf = (loss, firstPenalised) => (parameters, data, job) => {
  const y = load(job.targets);
  const total = predictAll(data, parameters).reduce((sum, p, row) => sum + loss(p, y[row]), 0);
  const squares = parameters.slice(firstPenalised).reduce((sum, value) => sum + value * value, 0);
  return (total + squares / 2) / data.rows;
};

/** Our objective may be above the peer's by no more than this share. */
const within = (share) => (ours, theirs) => ours <= theirs * (1 + share);

const jobOf = (task, data, kind) => ({ task, data, targets: targetsOf(data, kind) });
const dense = () => matrix('correlated', 200_000, 50);

const leastSquares = {
  summarise: objectiveOf((p, y) => (p - y) ** 2 / 2, Infinity),
  agrees: within(1e-12),
};
/** The default duality gap allows 0.001. */
const hinge = { summarise: objectiveOf((p, y) => Math.max(0, 1 - p * y), 0), agrees: within(1e-3) };

/**
 * LIBLINEAR's tolerance is of another kind, and scikit-learn's default is far tighter than needed. It
 * gets the loosest of 1, 0.5 and 0.1 at which its objective is still that near the minimum.
 */
const svmJob = (data, tolerance) => ({ ...jobOf('svm', data, 'signs'), tolerance });

export const LINEAR_WORKLOADS = [
  {
    name: 'least-squares',
    work: '200k x 50',
    target: 5,
    job: () => jobOf('leastSquares', dense(), 'amounts'),
    peers: ['scikit-learn'],
    alsoOnOneThread: true,
    ...leastSquares,
  },
  {
    name: 'least-squares-js',
    work: 'the same from number[][]',
    target: 30,
    job: () => jobOf('leastSquaresOnArrays', dense(), 'amounts'),
    peers: ['ml-regression-multivariate-linear'],
    ...leastSquares,
  },
  {
    name: 'logistic',
    work: '200k x 50, C = 1',
    target: 1.5,
    job: () => jobOf('logistic', dense(), 'signs'),
    peers: ['scikit-learn', 'scikit-learn newton-cholesky'],
    alsoOnOneThread: true,
    summarise: objectiveOf((p, y) => Math.log1p(Math.exp(-p * y)), 1),
    agrees: within(1e-9),
  },
  {
    name: 'svm-dense',
    work: '200k x 50, hinge loss, C = 1',
    target: 3,
    job: () => svmJob(dense(), 0.5),
    peers: ['scikit-learn'],
    ...hinge,
  },
  {
    name: 'svm-sparse',
    work: '200k x 50k, up to 50 entries a row, hinge loss, C = 1',
    target: 1.5,
    job: () => svmJob(sparseMatrix(200_000, 50_000), 0.1),
    peers: ['scikit-learn'],
    ...hinge,
  },
  {
    name: 'predict-one',
    work: '2,000 single rows of 50 through a scaler and a regression',
    target: 100,
    job: () => jobOf('predictOne', matrix('correlated', 2000, 50), 'amounts'),
    peers: ['scikit-learn'],
    summarise: (numbers) => numbers,
    agrees: (ours, theirs) => ours.every((value, i) => Math.abs(value - theirs[i]) < 1e-9),
  },
];
