import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { getPool } from '../../dist/node/threads.js';
import { QUIET, range } from '../support/data.js';
import { runModule } from '../support/processes.js';
import { startWorkers, watchJobs } from '../support/workers.js';
import { createWork } from './work.js';

describe('every kind of solver under stress', () => {
  const work = createWork(80_000, 24);
  const names = Object.keys(work);
  const alone = {};
  const fit = async (name, fitOptions, model = work[name].create()) => {
    const { x, y } = work[name];
    return JSON.stringify(await model.fitAsync(x, y, { threads: 2, ...QUIET, ...fitOptions }));
  };

  before(async () => {
    for (const name of names) alone[name] = await fit(name, { threads: 1 });
  });
  beforeEach(() => startWorkers(1));
  after(() => getPool().stop());

  it('gives the right bits in twenty fits at once', async () => {
    const chosen = range(20).map((i) => names[i % names.length]);
    const found = await Promise.all(chosen.map((name) => fit(name)));
    expect(chosen.filter((name, i) => found[i] !== alone[name])).to.deep.equal([]);
  });

  it('gives them when a worker is killed at its first job, or a later one', async () => {
    let kills = 0;
    for (const name of names) {
      for (const fatal of [1, 4]) {
        getPool().stop();
        await startWorkers(1);
        let sent = 0;
        const kill = (worker) => ++sent === fatal && ++kills && worker.thread.terminate();
        const { result } = await watchJobs(() => fit(name), kill);
        expect(result === alone[name], name).to.equal(true);
      }
    }
    expect(kills).to.be.at.least(names.length);
  });

  it('can be cancelled at any moment, and spoils no later fit', async () => {
    let cancelled = 0;
    for (const name of names) {
      for (let delay = 0, isOver = false; !isOver; delay = 1.7 * delay + 2) {
        const [controller, model] = [new AbortController(), work[name].create()];
        void sleep(delay).then(() => controller.abort('cancelled'));
        const found = await fit(name, { signal: controller.signal }, model).catch((why) => why);
        isOver = found !== 'cancelled';
        cancelled += Number(!isOver);
        expect(model.fitted, name).to.equal(isOver);
        if (isOver) expect(found === alone[name], name).to.equal(true);
      }
    }
    expect(cancelled).to.be.at.least(2 * names.length);
    expect(getPool().workers).to.have.lengthOf(1);
  });

  it('lets the process end after a cancellation', () => {
    const printed = runModule(`
      import { createWork } from './test/stress/work.js';
      const { create, x } = createWork(400_000, 24).kmeans;
      await create().fitAsync(x, { threads: 2 });
      const controller = new AbortController();
      const onProgress = () => setImmediate(() => controller.abort('cancelled'));
      console.log(await create().fitAsync(x, { threads: 2, signal: controller.signal, onProgress }).catch(String));`);
    expect(printed).to.equal('cancelled\n');
  });
});
