import { expect } from 'chai';
import { KMeans } from 'fitkit';
import { expectClose, expectError } from '../support/assertions.js';
import { blobs, column, peerFixture, range, sortRows } from '../support/data.js';

describe('KMeans.partialFit', () => {
  it("equals scikit-learn's MiniBatchKMeans after every batch", () => {
    const { init, batches, centroids } = peerFixture('mini-batch');
    const model = new KMeans({ init });
    batches.forEach((batch, i) => expectClose(model.partialFit(batch).centroids, centroids[i]));
    expect([model.iterationsRun, model.history.length]).to.deep.equal([4, 4]);
    expectClose(model.cost, model.computeCost(batches[3]));
  });

  it('chooses its start from the first batch, which needs k rows', () => {
    const [x, model] = [blobs(1000, 3, 5), new KMeans({ k: 5 })];
    expectError(() => model.partialFit(x.slice(0, 4)), 'invalid-input', 'only 4 rows');
    for (const i of range(20)) model.partialFit(x.slice(50 * i, 50 * i + 50));
    expect(model.clusterSizes).to.deep.equal([200, 200, 200, 200, 200]);
    expectClose(sortRows(model.centroids), sortRows(new KMeans({ k: 5 }).fit(x).centroids));
  });

  it('goes on from a fit, a row at a time, with weights', () => {
    const model = new KMeans({ init: column(0, 10) }).fit(column(0, 2, 10));
    model.partialFit([[4]], { sampleWeight: [2] });
    expect([model.centroids, model.clusterSizes, model.clusterWeights]).to.deep.equal([
      column(2.5, 10),
      [3, 1],
      [4, 1],
    ]);
  });

  it('leaves a given centroid that has had no rows where it is', () => {
    expect(KMeans.fromCentroids(column(0, 10)).partialFit([[1]]).centroids).to.deep.equal(
      column(1, 10),
    );
  });

  it('forgets by decay, which can change between batches', () => {
    const model = new KMeans({ k: 1, decay: 0.5 }).partialFit(column(0, 0)).partialFit([[3]]);
    expect(model.centroids).to.deep.equal([[1.5]]);
    expect(model.setDecay(0).partialFit([[7]]).centroids).to.deep.equal([[7]]);
  });

  it('keeps its other options until a fit starts it again', () => {
    const model = new KMeans({ k: 1 }).partialFit(column(0, 2)).setK(2);
    expect(model.partialFit([[4]]).centroids).to.deep.equal([[2]]);
    expectError(
      () => model.partialFit([[4]], { parameters: { k: 3 } }),
      'invalid-option',
      'k cannot change',
    );
    expect(model.fit(column(0, 2)).centroids).to.have.length(2);
  });

  it('finds a place for copies of a centroid, and for one that the data has left', () => {
    const model = new KMeans({ k: 2, decay: 0.1 }).partialFit(column(0, 0));
    for (let i = 0; i < 8; i++) model.partialFit(column(0, 100));
    expectClose(sortRows(model.centroids), column(0, 100), 1e-4);
    for (let i = 0; i < 20; i++) model.partialFit(column(100, 120));
    expectClose(sortRows(model.centroids), column(100, 120), 1e-4);
  });

  it('keeps centroids at length 1 under the cosine metric', () => {
    const model = new KMeans({ k: 1, distanceMetric: 'cosine' })
      .partialFit([[5, 0]])
      .partialFit([[0, 1]]);
    expectClose(model.centroids, [[Math.SQRT1_2, Math.SQRT1_2]]);
  });

  it('keeps a bounded history', () => {
    const model = new KMeans({ k: 1 });
    for (const i of range(1005)) model.partialFit([[i]]);
    expect([model.iterationsRun, model.history.length]).to.deep.equal([1005, 1000]);
  });
});
