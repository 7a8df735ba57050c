// npm run bench:event-loop. The longest time for which `fitAsync` keeps the event loop from turning.
import { DenseMatrix, KMeans, pipeline, SparseMatrix, StandardScaler } from 'fitkit';
import { LogisticRegression, MultipleLinearRegression, SVM } from 'fitkit';
import alea from 'seedrandom/lib/alea.js';

const random = alea('event loop');

const dense = (rows, columns) =>
  new DenseMatrix(new Float64Array(rows * columns).map(random), rows, columns);

function sparse(rows, columns, perRow) {
  const stretch = Math.floor(columns / perRow);
  return new SparseMatrix({
    values: new Float64Array(rows * perRow).map(random),
    indices: new Int32Array(rows * perRow).map(
      (_, at) => (at % perRow) * stretch + random() * stretch,
    ),
    offsets: new Int32Array(rows + 1).map((_, row) => row * perRow),
    columns,
  });
}

const kmeans = (options) => new KMeans({ iterations: 5, ...options });
const manhattan = (a, b) => a.reduce((sum, value, j) => sum + Math.abs(value - b[j]), 0);

const CASES = {
  '10M x 2, k = 7': () => [dense(10_000_000, 2), kmeans({ k: 7 })],
  '2M x 2 from number[][], scaled': () => [
    dense(2_000_000, 2).to2DArray(),
    pipeline(new StandardScaler(), kmeans({ k: 7 })),
  ],
  '100k x 50, k = 100': () => [dense(100_000, 50), kmeans({ k: 100 })],
  '100k x 50, k = 100, k-means||': () => [dense(100_000, 50), kmeans({ k: 100, init: 'kmeans||' })],
  '20k x 768, k = 1000, cosine': () => [
    dense(20_000, 768),
    kmeans({ k: 1000, init: 'random', refine: false, distanceMetric: 'cosine' }),
  ],
  '100k x 50k sparse, k = 20': () => [sparse(100_000, 50_000, 40), kmeans({ k: 20 })],
  'least squares, 20k x 1,000': () => [dense(20_000, 1000), new MultipleLinearRegression()],
  'logistic, 2M x 10': () => [dense(2_000_000, 10), new LogisticRegression()],
  'SVM, 200k x 50k sparse': () => [sparse(200_000, 50_000, 40), new SVM({ iterations: 5 })],
  '20k x 10, k = 10, a function': () => [
    dense(20_000, 10),
    kmeans({ k: 10, distanceMetric: manhattan }),
  ],
};

async function watch(work) {
  let [last, longest, isOver] = [performance.now(), 0, false];
  const turn = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
    if (!isOver) setImmediate(turn);
  };
  const began = performance.now();
  setImmediate(turn);
  await work();
  isOver = true;
  turn();
  return `longest hold ${longest.toFixed(0)} ms in ${(last - began).toFixed(0)} ms`;
}

for (const [name, create] of Object.entries(CASES)) {
  const [x, model] = create();
  const y = model.constructor.supervised
    ? Array.from({ length: x.rows }, (_, i) => i % 2)
    : undefined;
  console.log(`${name}: ${await watch(() => model.fitAsync(x, y))}`);
}
const x = dense(200_000, 10);
const twenty = () => Promise.all(Array.from({ length: 20 }, () => kmeans({ k: 10 }).fitAsync(x)));
console.log(`20 fits of 200k x 10 at once: ${await watch(twenty)}`);
