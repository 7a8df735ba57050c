import { expect } from 'chai';
import { pipeline, StandardScaler, StochasticOutlierSelection } from 'fitkit';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { awkwardRows, column, QUIET, uniform } from '../support/data.js';
import { startWorkers } from '../support/workers.js';

const SQUARE = [
  [1, 1],
  [2, 1],
  [1, 2],
  [2, 2],
];
const scoresOf = (x, perplexity, fitOptions) =>
  new StochasticOutlierSelection({ perplexity }).fitPredict(x, fitOptions);

describe('StochasticOutlierSelection', () => {
  it("equals FlinkML's scores, at any scale", () => {
    const expected = [
      0.2790094479202896, 0.25775014551682535, 0.22136130977995766, 0.12707053787018444,
      0.9922779902453757,
    ];
    for (const scale of [1, 1e-100, 1e100]) {
      const x = [...SQUARE, [5, 8]].map((row) => row.map((value) => scale * value));
      expectClose(scoresOf(x, 3), expected, 1e-10);
    }
  });

  it('does not underflow on a far outlier', () => {
    const scores = scoresOf([...SQUARE, [900, 900]], 3);
    expect(scores[4]).to.be.within(0.98, 1);
    for (const score of scores.slice(0, 4)) expect(score).to.be.within(0.05, 0.4);
  });

  it('binds each row to its nearest at perplexity 1, and to all alike at n - 1', () => {
    expectClose(scoresOf(column(0, 1, 3, 10), 1), [0, 0, 0, 1], 1e-9);
    expectClose(scoresOf([...SQUARE, [5, 8]], 4), Array(5).fill(0.75 ** 4), 1e-5);
  });

  it('gives probabilities on awkward rows', () => {
    forAll(awkwardRows({ rows: [2, 50] }), (x) => {
      for (const score of scoresOf(x, undefined, QUIET)) expect(score).to.be.within(0, 1);
    });
  });

  it('gives the same bits on any number of threads, and ends a pipeline', async () => {
    await startWorkers(2);
    const x = uniform(1200, 3);
    expect(scoresOf(x, 30, { threads: 3 })).to.deep.equal(scoresOf(x, 30, { threads: 1 }));
    const model = pipeline(new StandardScaler(), new StochasticOutlierSelection({ perplexity: 2 }));
    expect(model.fitPredict(SQUARE)).to.deep.equal(
      scoresOf(new StandardScaler().fitTransform(SQUARE), 2),
    );
  });

  it('refuses too many rows, too high a perplexity and weights', () => {
    expectError(() => scoresOf(uniform(50_001, 1)), 'limit', '50000');
    expectError(() => scoresOf(SQUARE, 30), 'invalid-option', 'only 3 others');
    expectError(() => scoresOf(SQUARE, 2, { sampleWeight: [1, 1, 1, 1] }), 'invalid-option');
  });
});
