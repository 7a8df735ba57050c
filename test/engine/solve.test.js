import { expect } from 'chai';
import fc from 'fast-check';
import { DenseMatrix, KMeans, pipeline, SparseMatrix, StandardScaler } from 'fitkit';
import { CLUSTER_TASKS } from '../../dist/cluster/tasks.js';
import { joinRows } from '../../dist/data/rows.js';
import { dataOf } from '../../dist/engine/blocks.js';
import { solveAsync } from '../../dist/engine/solve.js';
import { expectRejection, forAll, rejectionOf } from '../support/assertions.js';
import { awkwardRows, blobs, column, range, topics, uniform } from '../support/data.js';
import { createFarEngine } from '../support/far-engine.js';
import { runModule } from '../support/processes.js';

/** A solver whose steps each outlast a slice. */
function* slowSteps(count, onStep) {
  for (let step = 0; step < count; step++) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    onStep();
    yield;
  }
}

describe('blocks', () => {
  it('hold every row once and in order, dense or sparse', () => {
    forAll(fc.tuple(awkwardRows(), fc.integer({ min: 1, max: 9 })), ([rows, blockRows]) => {
      const dense = {
        rows: rows.length,
        columns: rows[0].length,
        values: Float64Array.from(rows.flat()),
      };
      for (const x of [dense, { ...SparseMatrix.from(rows) }]) {
        const blocks = dataOf(x).recut({ blockRows }).list();
        expect(blocks.map(({ start }) => start)).to.deep.equal(
          range(Math.ceil(x.rows / blockRows)).map((i) => i * blockRows),
        );
        expect(joinRows(blocks)).to.deep.equal(x);
      }
    });
  });
});

describe('fitAsync', () => {
  it('lets the event loop turn after each slice, however many solvers are running', async () => {
    let [turn, isOver] = [0, false];
    const count = () => (turn++, isOver || setImmediate(count));
    count();
    const turnsOfSteps = [];
    await Promise.all(range(5).map(() => solveAsync(slowSteps(4, () => turnsOfSteps.push(turn)))));
    isOver = true;
    expect(new Set(turnsOfSteps).size).to.equal(20);
  });

  it('is cancelled from a timer, even while it is still reading its input', async () => {
    const [model, x] = [new KMeans({ k: 50 }), blobs(300_000, 8, 2)];
    const error = await rejectionOf(model.fitAsync(x, { signal: AbortSignal.timeout(1) }));
    expect([error.name, model.fitted]).to.deep.equal(['TimeoutError', false]);
  });

  it('rejects, and does not throw, on bad arguments', async () => {
    await expectRejection(
      new KMeans({ k: 1 }).fitAsync([[1]], { signl: 1 }),
      'invalid-option',
      "'signal'",
    );
    await expectRejection(
      new KMeans({ k: 1 }).fitAsync([[NaN]]),
      'invalid-input',
      'KMeans.fitAsync',
    );
  });

  it('runs with the options that it was called with', async () => {
    const model = pipeline(new StandardScaler(), new KMeans({ k: 2 }));
    const fitting = model.fitAsync(uniform(300_000, 2));
    model.steps[1].setK(5);
    expect((await fitting).steps[1].centroids).to.have.length(2);
  });

  it('works where there is no setImmediate, as in a browser', () => {
    const printed = runModule(`
      import { KMeans } from 'fitkit';
      delete globalThis.setImmediate;
      console.log((await new KMeans({ k: 1 }).fitAsync([[1], [3]])).cost);`);
    expect(printed).to.equal('2\n');
  });
});

describe('an engine that copies everything and runs each task twice', () => {
  it('gives the same bits with every task of KMeans', async () => {
    const engine = createFarEngine();
    const large = DenseMatrix.from(blobs(60_000, 9, 40));
    const cases = [
      [{ k: 40, iterations: 5 }, large],
      [{ k: 40, init: 'random', refine: false, iterations: 5 }, large],
      [
        { k: 3, init: 'kmeans||', distanceMetric: 'cosine' },
        SparseMatrix.from(topics(200, 100, 3)),
      ],
      [{ k: 3 }, blobs(100, 2, 3)],
      [{ init: column(5, 100) }, column(0, 1, 10, 11)],
    ];
    for (const [options, x] of cases) {
      const far = await new KMeans(options).fitAsync(x, { engine });
      expect(far.toJSON()).to.deep.equal(new KMeans(options).fit(x).toJSON());
    }
    // The neighbours of centroids are found where the centroids are.
    const expected = CLUSTER_TASKS.map(({ name }) => name).filter(
      (name) => name !== 'kmeans.neighbors',
    );
    expect([...engine.tasksRun]).to.have.members([...expected, 'statistics.moments']);
  });

  it("is refused a user's function", async () => {
    const model = new KMeans({ k: 1, distanceMetric: () => 0 });
    await expectRejection(
      model.fitAsync([[1]], { engine: createFarEngine() }),
      'invalid-option',
      'function',
    );
  });
});
