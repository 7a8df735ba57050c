// npm run bench:spark-costs. The unit costs from which docs/spark.md works out the limits of a cluster.
import { KMeans, SimpleGradientDescent } from 'fitkit';
import { openCsv, openLibSVM } from 'fitkit/node';
import { connectSpark } from 'fitkit/spark';
import { setUpSpark, startCluster } from '../scripts/spark-cluster.js';
import { cached, matrix, textFiles } from './data.js';

const [ITERATIONS, WIDE] = [12, 1_000_000];
const show = (what, milliseconds) => console.log(`${what}: ${(milliseconds / 1000).toFixed(2)} s`);

/** The time up to the first iteration, and the median of the later ones. */
async function timeFit(fit, engine) {
  const times = [performance.now()];
  const onProgress = ({ iteration }) => iteration > 0 && (times[iteration] ??= performance.now());
  await fit({ engine, onProgress, onWarning() {} });
  const [first, ...later] = times.slice(1).map((time, i) => time - times[i]);
  return { first, each: later.toSorted((a, b) => a - b)[later.length >> 1] };
}

function cluster(rows) {
  const { points } = textFiles(matrix('rounded', rows, 2), 7);
  const init = Array.from({ length: 7 }, (_, c) => [c / 7, (c % 3) / 3]);
  const model = new KMeans({ init, iterations: ITERATIONS, convergenceThreshold: 0 });
  return (options) => model.fitAsync(openCsv(points), options);
}

function descend(options) {
  const path = cached('wide.libsvm', (write) => {
    for (let row = 0; row < 1000; row++) write(`${row % 2} ${1 + row}:1 ${WIDE - row}:1\n`);
  });
  const optimizer = new SimpleGradientDescent({ iterations: ITERATIONS, learningRate: 0.1 });
  return optimizer.optimizeAsync(openLibSVM(path), options);
}

const spark = setUpSpark();
Object.assign(process.env, spark.env);
const { master, conf, stop } = await startCluster(spark);
const began = performance.now();
const engine = await connectSpark({ master, conf, partitions: 2 });
try {
  show('Connecting', performance.now() - began);
  // The first fit pays for compiling Spark's own code.
  await timeFit(cluster(10_000_000), engine);
  const large = await timeFit(cluster(10_000_000), engine);
  show('Reading 180 MB of text, with the first pass', large.first);
  show('A pass over 160 MB of rows', large.each);
  show('A pass over almost no rows', (await timeFit(cluster(1000), engine)).each);
  show('The same with 8 MB to each partition, and back', (await timeFit(descend, engine)).each);
} finally {
  await engine.close();
  await stop();
}
