// Carries out a job. code.ts writes the same steps as a program, and the browser tests compare the two.
import { KMeans, KNNClassifier, KNNRegressor, Lasso, LogisticRegression } from 'fitkit';
import {
  MultipleLinearRegression,
  RandomForestClassifier,
  RandomForestRegressor,
  SVM,
} from 'fitkit';
import {
  parseCsv,
  PCA,
  Pipeline,
  silhouette,
  StandardScaler,
  TableVectorizer,
  trainTestSplit,
} from 'fitkit';
import type { FitOptions, Label, Matrix, Predictor, Table } from 'fitkit';
import type { AlgorithmType } from './algorithms.js';
import { TRAINING_SHARE } from './job.js';
import type { Job, Outcome, Trial } from './job.js';

type Listeners = Required<Pick<FitOptions, 'onProgress' | 'onWarning'>>;

/** What is used of the pipeline, whichever its last step is. */
interface Model {
  fit(x: Table, y: Label[] | undefined, listeners: Listeners): unknown;
  predict(x: Table): Label[];
  score(x: Table, y: Label[]): number;
}

interface Parts {
  readonly training: { readonly x: Table; readonly y?: Label[] };
  readonly testing: { readonly x: Table; readonly y?: Label[] };
}

const CLASSES: Record<AlgorithmType, new (options: object) => Predictor> = {
  KMeans,
  KNNClassifier,
  KNNRegressor,
  Lasso,
  LogisticRegression,
  MultipleLinearRegression,
  RandomForestClassifier,
  RandomForestRegressor,
  SVM,
};

export function train(job: Job, listeners: Listeners): Outcome {
  const { type, task, isForest } = job.algorithm;
  const scale = task === 'clustering';
  const vectorizer = new TableVectorizer({ scale });
  const transformers = isForest || scale ? [vectorizer] : [vectorizer, new StandardScaler()];
  const last = new CLASSES[type](job.options);
  const model = new Pipeline([...transformers, last]) as unknown as Model;

  const { training, testing } = split(job, listeners);
  if (testing.x.rows === 0) throw new Error('There are too few rows to hold any out. Add more.');
  model.fit(training.x, training.y, listeners);
  const predictions = model.predict(testing.x);
  const trial = testing.y
    ? { predictions, truth: testing.y, score: model.score(testing.x, testing.y) }
    : tryClusters(testing.x, predictions, new Pipeline(transformers).transform(testing.x));
  return {
    ...trial,
    model: new Blob([JSON.stringify(model), '\n'], { type: 'application/json' }),
    trainingRows: training.x.rows,
    importances:
      'featureImportances' in last
        ? { names: vectorizer.featureNames(), values: last.featureImportances as number[] }
        : undefined,
  };
}

function split({ bytes, algorithm, target, features }: Job, { onWarning }: Listeners): Parts {
  const table = parseCsv(bytes);
  if (target === undefined) {
    const { training, testing } = trainTestSplit(table.select(features), TRAINING_SHARE);
    return { training: { x: training }, testing: { x: testing } };
  }
  const known = table.filter((row) => row[target] !== null);
  if (known.rows < table.rows) {
    onWarning(
      `Rows without a value of ${target} are left out: ${table.rows - known.rows} of ${table.rows}.`,
    );
  }
  const stratify = algorithm.task === 'classification';
  return trainTestSplit(known.toDataset({ label: target, features }), TRAINING_SHARE, { stratify });
}

/** Two numeric columns are plotted in their own units, and any others as the model sees them. */
function tryClusters(x: Table, predictions: Label[], scaled: Matrix): Trial {
  const isFlat =
    x.names.length === 2 && x.names.every((name) => x.column(name).every(Number.isFinite));
  return {
    predictions,
    score: new Set(predictions).size > 1 ? silhouette(scaled, predictions) : NaN,
    rows: isFlat ? (x.toRecords() as Record<string, number>[]) : project(scaled),
  };
}

/** Wide rows go to the page as two columns, since those of text may have thousands. */
function project(x: Matrix): Trial['rows'] {
  if (x.columns <= 2 || x.rows < 2) return x.to2DArray();
  const rows = new PCA({ components: 2 }).fitTransform(x).to2DArray();
  return rows.map(([first, second]) => ({ 'Component 1': first, 'Component 2': second }));
}
