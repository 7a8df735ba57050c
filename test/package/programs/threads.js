// Fits on one thread and on two, and reports whether a worker has given results, and the same bits.
import { createRequire, syncBuiltinESMExports } from 'node:module';

const threads = createRequire(import.meta.url)('node:worker_threads');
const { receiveMessageOnPort } = threads;
const replies = [];
threads.receiveMessageOnPort = (port) => {
  const received = receiveMessageOnPort(port);
  if (received) replies.push(received.message.get(0).failed);
  return received;
};
syncBuiltinESMExports();

const { DenseMatrix, KMeans } = await import('fitkit');

const values = new Float64Array(2e6).map((_, i) => ((i * 7919) % 10_007) / 7);
const x = new DenseMatrix(values, 2e5, 10);
const model = new KMeans({ k: 20, init: 'random', refine: false, iterations: 10 });
const alone = JSON.stringify(model.fit(x, { threads: 1 }));

/** A worker joins in when it has started, which on a busy machine takes several fits. */
async function share(fit) {
  replies.length = 0;
  let isSame = true;
  for (let n = 0; n < 100 && replies.length < 10; n++) {
    isSame &&= JSON.stringify(await fit()) === alone;
  }
  return { isSame, hasHelp: replies.length >= 10, hasFailed: replies.includes(true) };
}

const fit = await share(() => model.fit(x, { threads: 2 }));
const fitAsync = await share(() => model.fitAsync(x, { threads: 2 }));
console.log(JSON.stringify({ fit, fitAsync, model: alone }));
