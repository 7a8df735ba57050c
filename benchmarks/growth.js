// npm run bench:growth -- [words]. Time and peak memory at one and ten times the rows, and on one thread.
// Each figure is from a process of its own: the peak of its first fit, and the least time of three.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import * as fitkit from 'fitkit';
import alea from 'seedrandom/lib/alea.js';
import { load, matrix, ratings, targetsOf } from './data.js';
import { peakMegabytes, resetPeak, usedMegabytes } from './memory.js';
import { markdown } from './table.js';

function dense(rows, columns = 20) {
  const data = matrix('correlated', rows, columns);
  return [new fitkit.DenseMatrix(load(data), rows, columns), load(targetsOf(data, 'signs'))];
}

function documents(rows) {
  const random = alea('documents');
  const word = () => `w${Math.floor(5000 ** random())}`;
  return [Array.from({ length: rows }, () => Array.from({ length: 20 }, word).join(' '))];
}

const counts = (rows) => [new fitkit.CountVectorizer().fitTransform(documents(rows)[0])];
const rated = (rows) => [new fitkit.DenseMatrix(load(ratings(rows / 50, 2000, rows)), rows, 3)];
const words = (rows) => [
  documents(rows)[0].map((text) => ({ kind: text.slice(0, 3), size: text.length })),
];
const search = (model, x, y, fitOptions) =>
  model.fit(x, y, fitOptions).search(x, { threads: fitOptions.threads });
const transform = (model, ...given) => model.fitTransform(...given);

/** By class: the larger count of rows, the options, the data, and what is timed in the place of `fit`. */
const CASES = {
  StandardScaler: [1e6],
  MinMaxScaler: [1e6],
  Normalizer: [1e6, {}, dense, transform],
  PolynomialFeatures: [1e6, {}, (rows) => dense(rows, 3), transform],
  Imputer: [2e5, { strategy: 'median' }],
  OneHotEncoder: [2e5, {}, words],
  TableVectorizer: [2e5, {}, words],
  TfidfVectorizer: [1e5, {}, documents],
  FeatureHasher: [1e5, {}, documents, transform],
  KMeans: [1e6, { k: 10, init: 'random', refine: false, iterations: 10, convergenceThreshold: 0 }],
  MultipleLinearRegression: [1e6],
  ElasticNet: [1e6],
  GeneralizedLinearModel: [1e6],
  LogisticRegression: [1e6],
  SVM: [2e5, { regularization: 1e-3 }],
  KNN: [2e5, {}, (rows) => dense(rows, 3), search],
  ALS: [5e5, {}, rated],
  DecisionTreeRegressor: [2e5],
  RandomForestClassifier: [1e5, { trees: 16 }],
  PCA: [1e6, { components: 5 }],
  TruncatedSVD: [1e5, { components: 10 }, counts],
  LatentDirichletAllocation: [3e4, { iterations: 1 }, counts],
};

function measureHere(name, rows, threads) {
  const [, options, make = dense, run = (model, ...given) => model.fit(...given)] = CASES[name];
  const [x, y] = make(rows);
  globalThis.gc();
  resetPeak();
  const [before, times] = [usedMegabytes(), []];
  let megabytes;
  for (let round = 0; round < 3; round++) {
    const began = performance.now();
    run(new fitkit[name](options), x, y, { threads, onWarning() {} });
    times.push(performance.now() - began);
    megabytes ??= peakMegabytes() - before;
  }
  return { time: Math.min(...times), megabytes };
}

function measure(...given) {
  const line = ['--expose-gc', fileURLToPath(import.meta.url), '--case', JSON.stringify(given)];
  return JSON.parse(execFileSync(process.execPath, line));
}

function toRow(name) {
  const [rows] = CASES[name];
  const [small, large, shared] = [
    measure(name, rows / 10, 1),
    measure(name, rows, 1),
    measure(name, rows, 2),
  ];
  return [
    name,
    rows.toLocaleString('en'),
    `${large.time.toFixed(0)} ms`,
    (large.time / small.time).toFixed(1),
    (shared.time / large.time).toFixed(2),
    [small, large, shared].map(({ megabytes }) => megabytes.toFixed(0)).join(', '),
  ];
}

const given = process.argv.slice(2);
if (given[0] === '--case') console.log(JSON.stringify(measureHere(...JSON.parse(given[1]))));
else {
  const names = Object.keys(CASES).filter(
    (name) => given.length === 0 || given.some((word) => name.includes(word)),
  );
  const header = [
    'Estimator',
    'Rows',
    'One thread',
    'Over a tenth of the rows',
    'Two threads over one',
    'MB: a tenth, all, two threads',
  ];
  console.log(markdown(header, names.map(toRow)));
}
