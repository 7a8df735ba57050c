// One fit of each kind of solver, on data large enough to be shared between threads.
import * as fitkit from 'fitkit';
import { range, uniform } from '../support/data.js';

const { DenseMatrix, SparseMatrix } = fitkit;

/** By name, `create`, `x` and `y`. `rows` is the length of each input. */
export function createWork(rows, columns) {
  const x = uniform(rows, columns);
  const y = range(rows).map((i) => Number(x.get(i, 0) + Math.sin(i * i) / 3 > 0.5));
  const triples = new Float64Array(3 * rows).map((_, at) => {
    const row = Math.floor(at / 3);
    return [Math.floor(row / 20), (row * 7) % 500, 1 + (row % 5)][at % 3];
  });
  const of = (name, options, input = x) => ({
    create: () => new fitkit[name](options),
    x: input,
    y: fitkit[name].supervised ? y : undefined,
  });
  return {
    scaler: of('StandardScaler', {}, SparseMatrix.from(x)),
    imputer: of('Imputer', { strategy: 'median' }),
    kmeans: of('KMeans', { k: 12, init: 'random', refine: false, iterations: 4 }),
    regression: of('MultipleLinearRegression', {}, x.to2DArray()),
    logistic: of('LogisticRegression', { classWeight: 'balanced' }),
    svm: of('SVM', { iterations: 2 }),
    neighbors: of('KNNClassifier'),
    als: of('ALS', { iterations: 1, numFactors: 4 }, new DenseMatrix(triples, rows, 3)),
    forest: of('RandomForestClassifier', { trees: 2, maxDepth: 4 }),
    pca: of('PCA'),
    text: of(
      'TfidfVectorizer',
      {},
      range(rows / 4).map((i) => `a${i % 999} b${i % 77} c${i % 5}`),
    ),
  };
}
