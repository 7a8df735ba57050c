// One JavaScript contender in a process of its own. It loads the job, and then for each line on
// standard input runs it once and prints { seconds, answer, megabytes, version }.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { load, loadSparse } from './data.js';
import { peakMegabytes, resetPeak, usedMegabytes } from './memory.js';

const [name, jobText] = process.argv.slice(2);
const job = JSON.parse(jobText);
const { k, iterations, data } = job;
const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

function loadRows() {
  const values = load(data);
  return Array.from({ length: data.rows }, (_, i) =>
    Array.from(values.subarray(i * data.columns, (i + 1) * data.columns)),
  );
}

/** The starting rows, copied, since some peers move the centroids that they are given. */
const startOf = (rows) => job.start.map((row) => rows[row].slice());

let childKilobytes;

function runCommand() {
  const report = 'process.on("exit", () => console.error(process.resourceUsage().maxRSS))';
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [
      ...[
        '--import',
        `data:text/javascript,${report}`,
        fromRoot('dist/joined/command.js'),
        'kmeans',
      ],
      ...['--points', job.points, '--centroids', job.centroids],
      ...['--iterations', String(iterations), '--summary'],
    ],
    { encoding: 'utf8' },
  );
  childKilobytes = Number(stderr.trim().split('\n').at(-1));
  return stdout
    .trim()
    .split('\n')
    .map((line) => line.split(' ').slice(1, -1).map(Number));
}

async function prepareLinear(fitOptions) {
  const fitkit = await import('fitkit');
  const { DenseMatrix, MultipleLinearRegression, SparseMatrix } = fitkit;
  const y = load(job.targets);
  let x = data.isSparse && new SparseMatrix(loadSparse(data));
  x ||= /Arrays|One/.test(job.task)
    ? loadRows()
    : new DenseMatrix(load(data), data.rows, data.columns);
  if (job.task === 'predictOne') {
    const model = fitkit
      .pipeline(new fitkit.StandardScaler(), new MultipleLinearRegression())
      .fit(x, y);
    return () => x.map((row) => model.predictOne(row));
  }
  const Model =
    { logistic: fitkit.LogisticRegression, svm: fitkit.SVM }[job.task] ?? MultipleLinearRegression;
  return () => {
    const { intercept, weights } = new Model().fit(x, y, fitOptions);
    return [intercept, weights].flat(2);
  };
}

/** For the jobs whose file has the training rows, and then others. */
async function prepareSplit(fitOptions) {
  const { ALS, DenseMatrix, KNN, RandomForestClassifier } = await import('fitkit');
  const [values, { columns }, { training }] = [load(data), data, job];
  const x = new DenseMatrix(values.subarray(0, training * columns), training, columns);
  const rest = new DenseMatrix(values.subarray(training * columns), data.rows - training, columns);
  if (job.task === 'forest') {
    const y = load(job.targets).subarray(0, training);
    const run = () => new RandomForestClassifier().fit(x, y, fitOptions);
    return { run, report: (model) => model.predict(rest) };
  }
  if (job.task === 'neighbors') {
    const sample = ({ indices }) =>
      Array.from(indices).filter((_, at) => Math.floor(at / k) % job.every === 0);
    return { run: () => new KNN({ k }).fit(x).search(rest, fitOptions), report: sample };
  }
  const { factors: numFactors, lambda, task } = job;
  const options = { numFactors, lambda, iterations, biases: false, implicit: task === 'implicit' };
  return {
    run: () => new ALS(options).fit(x, fitOptions),
    report: (model) => [...model.userFactors.slice(0, job.judged), ...model.itemFactors].flat(),
  };
}

/** The answer is the number of rows, and then a sum for each column. */
async function prepareReading() {
  const { readCsv, readLibSVM } = await import('fitkit/node');
  const sum = (cells) => cells.reduce((total, cell) => total + (cell?.length ?? Number(cell)), 0);
  if (job.task === 'readLibSVM') {
    const report = ({ x, y }) => [x.rows, sum(y), sum(x.values), sum(x.indices)];
    return { run: () => readLibSVM(data.path), report };
  }
  const report = (table) => [table.rows, ...table.names.map((own) => sum(table.column(own)))];
  return { run: () => readCsv(data.path), report };
}

async function prepareSpark() {
  const [{ KMeans }, { openCsv }] = [await import('fitkit'), await import('fitkit/node')];
  const { connectSpark } = await import('fitkit/spark');
  const engine = await connectSpark({ master: job.master, conf: job.conf });
  process.stdin.on('end', () => engine.close());
  const start = load({ ...data, rows: k });
  const init = job.start.map((row) => start.subarray(row * data.columns, (row + 1) * data.columns));
  const model = new KMeans({ init, iterations, convergenceThreshold: 0 });
  return async () => (await model.fitAsync(openCsv(job.points), { engine })).centroids;
}

async function prepareFitkit(fitOptions) {
  if (job.task === 'spark') return prepareSpark();
  if (job.task.startsWith('read')) return prepareReading();
  if (job.training) return prepareSplit(fitOptions);
  if (job.targets) return prepareLinear(fitOptions);
  if (job.task === 'command') return runCommand;
  const { DenseMatrix, KMeans, PCA, StandardScaler } = await import('fitkit');
  const isArrays = job.task === 'lloydOnArrays';
  const x = isArrays ? loadRows() : new DenseMatrix(load(data), data.rows, data.columns);
  const lloyd = () => {
    const init = isArrays ? startOf(x) : job.start.map((row) => x.getRow(row));
    return new KMeans({ init, iterations, convergenceThreshold: 0 }).fit(x, fitOptions).centroids;
  };
  return {
    lloyd,
    lloydOnArrays: lloyd,
    cluster: () => new KMeans({ k }).fit(x, fitOptions).centroids,
    pca: () => new PCA({ components: 10 }).fit(x, fitOptions).explainedVariance,
    scaleFit: () => new StandardScaler().fit(x, fitOptions).deviations,
    scaleTransform: () => new StandardScaler().fitTransform(x, fitOptions).getRow(data.rows - 1),
  }[job.task];
}

const CONTENDERS = {
  fitkit: () => prepareFitkit({}),
  'fitkit on one thread': () => prepareFitkit({ threads: 1 }),
  async 'ml-kmeans'() {
    const [{ kmeans }, rows] = [await import('ml-kmeans'), loadRows()];
    const options = { maxIterations: iterations, tolerance: 0 };
    return () => kmeans(rows, k, { ...options, initialization: startOf(rows) }).centroids;
  },
  async 'ml-regression-multivariate-linear'() {
    const [{ default: Regression }, rows] = [await import(name), loadRows()];
    const y = Array.from(load(job.targets), (target) => [target]);
    return () => {
      const weights = new Regression(rows, y, { statistics: false }).weights.flat();
      return [weights.pop(), ...weights];
    };
  },
  async skmeans() {
    const [{ default: skmeans }, rows] = [await import('skmeans'), loadRows()];
    return () => skmeans(rows, k, startOf(rows), iterations).centroids;
  },
};

const manifest = name.startsWith('fitkit') ? 'package.json' : `node_modules/${name}/package.json`;
const { version } = JSON.parse(readFileSync(fromRoot(manifest), 'utf8'));
// A contender may have a second function, not timed, that makes the answer from its result.
const prepared = await CONTENDERS[name]();
const { run = prepared, report = (result) => result } = prepared;
resetPeak();
const before = usedMegabytes();

createInterface({ input: process.stdin }).on('line', async () => {
  const began = performance.now();
  const result = await run();
  const seconds = (performance.now() - began) / 1000;
  const megabytes = childKilobytes ? childKilobytes * 0.001024 : peakMegabytes() - before;
  const answer = report(result);
  console.log(JSON.stringify({ seconds, answer, megabytes, version }));
});
