// Work that reaches every family of kernels. It runs in Node, on a page and in a worker, and each
// piece gives plain data.
import { ALS, fromJSON, KMeans, KNN, Lasso, LatentDirichletAllocation, LBFGS } from 'fitkit';
import { LogisticRegression, MinMaxScaler, MultipleLinearRegression, parseCsv } from 'fitkit';
import { parseLibSVM, PCA, pipeline, RandomForestClassifier, SparseMatrix } from 'fitkit';
import { StandardScaler, SVM, TableVectorizer, TruncatedSVD } from 'fitkit';
import { ExpressionFeatures, expressionDistance, expressionLoss } from 'fitkit/expression';

/** Fits a model, and gives its saved form and what it says about some of the rows. */
function fit(model, x, y) {
  model.fit(x, y, { onWarning: () => undefined });
  const rows = Array.isArray(x) ? x.slice(0, 200) : x;
  const method = model instanceof LogisticRegression ? 'predictProbabilities' : 'predict';
  const output = model[method]?.(rows) ?? model.transform(rows).to2DArray();
  return { output, saved: JSON.stringify(model) };
}

export const WORK = {
  KMeans: ({ x }) => fit(pipeline(new StandardScaler(), new KMeans({ k: 30 })), x),
  MinMaxScaler: ({ x }) => fit(new MinMaxScaler(), x),
  'linear regression': ({ x, amounts }) => fit(new MultipleLinearRegression(), x, amounts),
  Lasso: ({ x, amounts }) => fit(new Lasso(), x, amounts),
  LogisticRegression: ({ x, labels }) => fit(new LogisticRegression(), x, labels),
  SVM: ({ x, labels }) => fit(new SVM({ iterations: 20 }), x, labels),
  KNN: ({ x }) => fit(new KNN({ useQuadTree: false }), x),
  'KNN in a quadtree': ({ x }) =>
    fit(
      new KNN({ useQuadTree: true }),
      x.map((row) => row.slice(0, 2)),
    ),
  'a forest': ({ x, labels }) => fit(new RandomForestClassifier({ trees: 5 }), x, labels),
  ALS: ({ ratings }) => fit(new ALS({ iterations: 3 }), ratings),
  PCA: ({ x }) => fit(new PCA({ components: 3 }), x),
  TruncatedSVD: ({ counts }) =>
    fit(new TruncatedSVD({ solver: 'randomized' }), SparseMatrix.from(counts)),
  topics: ({ counts }) => fit(new LatentDirichletAllocation({ topics: 3, iterations: 2 }), counts),
  parseCsv: ({ csv }) => ({ output: JSON.stringify(parseCsv(new TextEncoder().encode(csv))) }),
  parseLibSVM: ({ libsvm }) => ({ output: parseLibSVM(libsvm).x.to2DArray() }),
  TableVectorizer: ({ csv }) => fit(new TableVectorizer(), parseCsv(csv)),
  'a saved formula': ({ x, savedFormula }) => ({
    output: fromJSON(savedFormula).transform(x.slice(0, 50)).to2DArray(),
  }),
  'formulas from text': ({ x }) => fit(createFormulaModel(), x.slice(0, 200)),
  'a loss from text': ({ x, amounts }) => ({
    output: new LBFGS({ lossFunction: expressionLoss('(p - y) * (p - y)') }).optimize(x, amounts)
      .weights,
  }),
};

export function createFormulaModel() {
  return pipeline(
    new ExpressionFeatures({ features: { ratio: 'x0 / sqrt(1 + x1 * x1)' } }),
    new KMeans({ k: 3, distanceMetric: expressionDistance('abs(a - b)') }),
  );
}

export function doAllWork(input) {
  return Object.fromEntries(Object.entries(WORK).map(([name, work]) => [name, work(input)]));
}
