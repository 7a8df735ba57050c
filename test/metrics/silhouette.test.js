import { expect } from 'chai';
import { chooseK, KMeans, silhouette, SparseMatrix } from 'fitkit';
import { expectClose, expectError } from '../support/assertions.js';
import { blobs, column, peerFixture, QUIET, range, sum } from '../support/data.js';
import { squaredDistance } from '../support/textbook.js';
import { startWorkers } from '../support/workers.js';

function textbookSilhouette(x, labels) {
  const scores = x.map((row, i) => {
    const meanTo = (label) => {
      const others = x.filter((_, j) => j !== i && labels[j] === label);
      return sum(others.map((other) => Math.sqrt(squaredDistance(row, other)))) / others.length;
    };
    const a = meanTo(labels[i]);
    const b = Math.min(...[...new Set(labels)].filter((label) => label !== labels[i]).map(meanTo));
    return (b - a) / Math.max(a, b);
  });
  return sum(scores) / x.length;
}

describe('silhouette', () => {
  it('equals scikit-learn, with a cluster of one row, dense or sparse', () => {
    const { x, labels, byName } = peerFixture('silhouette');
    for (const [distanceMetric, expected] of Object.entries(byName)) {
      for (const form of [x, SparseMatrix.from(x)]) {
        expectClose(silhouette(form, labels, { distanceMetric }), expected);
      }
    }
  });

  it('equals the formula across panels, with the same bits on any threads', async () => {
    const x = blobs(1300, 5, 4);
    const labels = x.map((_, i) => `cluster ${Math.min(2, i % 4)}`);
    const alone = silhouette(x, labels, { threads: 1 });
    expectClose(alone, textbookSilhouette(x, labels));
    await startWorkers(2);
    expect(silhouette(x, labels, { threads: 3 })).to.equal(alone);
  });

  it('samples large data, and keeps a tiny cluster in view', () => {
    // The rows at 0 and 1 are half a unit from their cluster, and on average 2.5 from the tiny one.
    const x = [...range(200_000).map((i) => [i % 2]), [3], [3]];
    const labels = x.map(([value]) => value === 3);
    const exact = (1 - 0.5 / 3 + (1 - 0.5 / 2)) / 2;
    const estimates = [0, 1].map((seed) => silhouette(x, labels, { sampleSize: 1000, seed }));
    expectClose(estimates, [exact, exact], 0.005);
    expect(estimates[0]).to.not.equal(estimates[1]);
  });

  it('is 0 for lone or identical rows, and needs two clusters', () => {
    expect(silhouette(column(1, 2, 3), [0, 1, 2])).to.equal(0);
    expect(silhouette(column(1, 1, 1, 1), [0, 0, 1, 1])).to.equal(0);
    expectError(() => silhouette(column(1, 2), [0, 0]), 'invalid-input', 'two clusters');
    expectError(() => silhouette(column(1, 2), [0]), 'invalid-input', 'labels has 1 value');
  });
});

describe('chooseK', () => {
  const x = blobs(120, 2, 4);

  it('finds the number of blobs, with the cost and silhouette of each k', () => {
    const { k, results } = chooseK(x, { min: 1, max: 6, seed: 3 });
    const model = new KMeans({ k: 5, seed: 3 }).fit(x);
    expect([k, results.map((result) => result.k)]).to.deep.equal([4, [1, 2, 3, 4, 5, 6]]);
    expect(results[0].silhouette).to.be.NaN;
    expect(results[4].cost).to.equal(model.cost);
    expectClose(results[4].silhouette, textbookSilhouette(x, model.predict(x)));
  });

  it('works with defaults, and with fewer distinct rows than k', () => {
    expect(chooseK(x).k).to.equal(4);
    expect(chooseK(column(0, 0, 0, 1, 1, 1), QUIET).k).to.equal(2);
  });

  it('refuses a range that is empty or too large', () => {
    expectError(() => chooseK(x, { min: 5, max: 3 }), 'invalid-option', 'below min');
    expectError(() => chooseK(x, { max: 1e9 }), 'invalid-input', 'only 120 rows');
  });
});
