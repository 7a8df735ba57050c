import { expect } from 'chai';
import { KMeans, StandardScaler } from 'fitkit';
import { getPool } from '../../dist/node/threads.js';
import { expectError, expectRejection } from '../support/assertions.js';
import { QUIET, uniform } from '../support/data.js';
import { startWorkers } from '../support/workers.js';
import { createWork } from './work.js';

const ARRAYS = [
  'Float64Array',
  'Float32Array',
  'Int32Array',
  'Uint32Array',
  'Uint16Array',
  'Uint8Array',
];

/** Runs `work` while the named constructors fail as they do without memory, if `fails(bytes)`. */
async function withShortage(names, fails, work) {
  const real = names.map((name) => globalThis[name]);
  const construct = (Type, given) => {
    const isFresh = typeof given[0] === 'number';
    if (isFresh && fails(given[0] * (Type.BYTES_PER_ELEMENT ?? 1))) {
      throw new RangeError('Array buffer allocation failed');
    }
    return new Type(...given);
  };
  names.forEach((name, i) => (globalThis[name] = new Proxy(real[i], { construct })));
  try {
    return await work();
  } finally {
    names.forEach((name, i) => (globalThis[name] = real[i]));
  }
}

describe('running out of memory', () => {
  // Arrays with four bytes for each row are then larger than any of a block.
  const [ROWS, LARGE] = [600_000, 2_300_000];
  let work;
  before(() => void (work = createWork(ROWS, 2)));

  for (const name of Object.keys(createWork(4, 2))) {
    it(`for any large array of ${name} is a limit error with its size`, async () => {
      const { create, x, y } = work[name];
      for (let fatal = 1; ; fatal++) {
        const model = create();
        const fit = () =>
          void (model.fitTransform ?? model.fit).call(model, x, y, { ...QUIET, threads: 1 });
        let seen = 0;
        const fails = (bytes) => bytes >= LARGE && ++seen === fatal;
        const error = await withShortage(ARRAYS, fails, fit).catch((thrown) => thrown);
        if (seen < fatal) return void expect([error, fatal > 1]).to.deep.equal([undefined, true]);
        expect(error, error?.stack).to.include({ name: 'FitkitError', code: 'limit' });
        expect(error.message, error.cause.stack).to.match(/would take [\d.]+ MB/);
        expect(model.fitted).to.equal(false);
      }
    });
  }

  it('for a small array is a limit error too', async () => {
    const x = uniform(100, 3);
    const failing = (call) => withShortage(ARRAYS, (bytes) => bytes === 24, call);
    await failing(() => expectError(() => new StandardScaler().fit(x), 'limit', 'Memory ran out'));
    await failing(() =>
      expectRejection(new StandardScaler().fitAsync(x), 'limit', 'Memory ran out'),
    );
  });

  it('for the copies that workers read only slows a fit', async () => {
    const x = uniform(100_000, 10);
    const fit = (threads) =>
      JSON.stringify(new KMeans({ k: 20, refine: false, iterations: 3 }).fit(x, { threads }));
    getPool().stop();
    await startWorkers(1);
    let refused = 0;
    const found = await withShortage(
      ['SharedArrayBuffer'],
      () => ++refused,
      () => fit(2),
    );
    expect(refused).to.be.above(0);
    expect(found).to.equal(fit(1));
  });
});
