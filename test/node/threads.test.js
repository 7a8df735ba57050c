import { cpSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { DenseMatrix, KMeans, SparseMatrix } from 'fitkit';
import { dataOf } from '../../dist/engine/blocks.js';
import { pass } from '../../dist/engine/pass.js';
import { solve } from '../../dist/engine/solve.js';
import { getPool } from '../../dist/node/threads.js';
import { WorkerHandle } from '../../dist/node/worker-handle.js';
import { rejectionOf } from '../support/assertions.js';
import { range, topics, uniform } from '../support/data.js';
import { ROOT, runModule, useFolder } from '../support/processes.js';
import { startWorkers, watchJobs } from '../support/workers.js';

describe('worker threads', () => {
  const folder = useFolder();
  const x = uniform(60_000, 20);
  const create = (options) =>
    new KMeans({ k: 64, init: 'random', refine: false, iterations: 8, ...options });
  let alone;

  before(() => void (alone = JSON.stringify(create().fit(x, { threads: 1 }))));
  beforeEach(() => startWorkers(3));
  after(() => getPool().stop());

  it('take blocks, and change no bit, whatever the input and the metric', async () => {
    const shared = new DenseMatrix(
      new Float64Array(new SharedArrayBuffer(x.data.byteLength)),
      x.rows,
      x.columns,
    );
    shared.data.set(x.data);
    const cases = [
      [{}, x],
      [{ init: 'kmeans||' }, shared, range(x.rows).map((i) => i % 3)],
      [{ init: 'kmeans++', k: 8, distanceMetric: 'manhattan', iterations: 2 }, x],
      [{ distanceMetric: 'cosine', k: 20 }, SparseMatrix.from(topics(20_000, 150, 5))],
    ];
    for (const [options, rows, sampleWeight] of cases) {
      const fit = (threads) => JSON.stringify(create(options).fit(rows, { threads, sampleWeight }));
      const { result, replies } = await watchJobs(() => [2, 3, 4].map(fit));
      expect(result).to.deep.equal(new Array(3).fill(fit(1)));
      expect(replies).not.to.be.empty;
      expect(replies.filter(({ failed }) => failed)).to.deep.equal([]);
    }
  });

  it("are not used with one thread, beyond the number asked for, or for a user's function", async () => {
    const usedBy = async (work) => {
      const used = new Set();
      await watchJobs(
        work,
        (worker, _withdraw, { task }) => task.name.startsWith('kmeans.re') && used.add(worker),
      );
      return used.size;
    };
    expect(await usedBy(() => create().fit(x, { threads: 1 }))).to.equal(0);
    expect(await usedBy(() => create().fit(x, { threads: 2 }))).to.equal(1);
    const distanceMetric = (a, b) => Math.abs(a[0] - b[0]);
    expect(
      await usedBy(() => create({ k: 2, iterations: 1, distanceMetric }).fit(x, { threads: 4 })),
    ).to.equal(0);
  });

  it('can be killed in the middle of a fit', async () => {
    for (const fatal of [1, 7, 30]) {
      getPool().stop();
      await startWorkers(1);
      let sent = 0;
      const kill = (worker) => ++sent === fatal && worker.thread.terminate();
      const { result } = await watchJobs(() => create().fit(x, { threads: 2 }), kill);
      expect(sent).to.be.at.least(fatal);
      expect(JSON.stringify(result)).to.equal(alone);
    }
  });

  it('can take a job, spoil its state and never answer', () => {
    const { send } = WorkerHandle.prototype;
    let lost = 0;
    WorkerHandle.prototype.send = function (sentPass, work, listener) {
      if (!work.state.bounds || ++lost % 20 !== 0) return send.call(this, sentPass, work, listener);
      work.state.labels.fill(1);
      return () => false;
    };
    try {
      expect(JSON.stringify(create().fit(x, { threads: 2 }))).to.equal(alone);
      expect(lost).to.be.at.least(20);
    } finally {
      WorkerHandle.prototype.send = send;
    }
  });

  it('leave a block that fails on them to the calling thread', () => {
    const task = {
      name: 'unregistered',
      run: ({ start }) => [start],
      combine: (a, b) => [...a, ...b],
    };
    const data = dataOf({ rows: 50, columns: 1, values: new Float64Array(50) }).recut({
      blockRows: 1,
    });
    expect(solve(pass(data, task, undefined), { threads: 4 })).to.deep.equal(range(50));
  });

  it('serve twenty fits at once, some of which are cancelled', async () => {
    const fits = range(20).map((i) => {
      const controller = new AbortController();
      const onProgress = () => i % 2 === 1 && setImmediate(() => controller.abort(i));
      const fitting = create().fitAsync(x, { threads: 3, signal: controller.signal, onProgress });
      return i % 2 === 1 ? rejectionOf(fitting) : fitting.then(JSON.stringify);
    });
    expect(await Promise.all(fits)).to.deep.equal(range(20).map((i) => (i % 2 === 1 ? i : alone)));
  });

  const LARGE_FIT = `
    const x = new DenseMatrix(Float64Array.from({ length: 2e6 }, (_, i) => Math.sin(i * i)), 1e5, 20);
    const fit = (threads) => new KMeans({ k: 64, refine: false, iterations: 5 }).fitAsync(x, { threads });`;

  it('are not started for small input, and do not keep a process alive', () => {
    const printed = runModule(`
      import { DenseMatrix, KMeans } from './dist/index.js';
      import { getPool } from './dist/node/threads.js';
      for (let seed = 0; seed < 100; seed++) new KMeans({ k: 2, seed }).fit([[0], [1], [5]], { threads: 2 });
      console.log(getPool().workers.length);
      ${LARGE_FIT}
      await fit(2);
      console.log(getPool().workers.length, process.getActiveResourcesInfo().filter((name) => /Port|Timeout/.test(name)));`);
    expect(printed).to.equal('0\n1 []\n');
  });

  it('are done without, quietly, if their file is missing', () => {
    for (const name of ['dist', 'package.json'])
      cpSync(join(ROOT, name), folder.at(name), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), folder.at('node_modules'), 'junction');
    rmSync(folder.at('dist/joined/fitkit-worker.js'));
    const code = `import { DenseMatrix, KMeans } from 'fitkit'; ${LARGE_FIT}
      console.log((await fit(3)).cost === (await fit(1)).cost);`;
    expect(runModule(code, { cwd: folder.path })).to.equal('true\n');
  });

  it('start without loading the parser of formulas', async () => {
    const { build } = await import('esbuild');
    const options = { bundle: true, write: false, metafile: true, platform: 'node', format: 'esm' };
    const { metafile } = await build({
      ...options,
      entryPoints: [join(ROOT, 'dist/node/fitkit-worker.js')],
    });
    const inputs = Object.keys(metafile.inputs).join(' ');
    expect(inputs).to.include('reassign-task').and.not.include('mathjs');
  });
});
