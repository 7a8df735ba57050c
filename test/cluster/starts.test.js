import { expect } from 'chai';
import { DenseMatrix, KMeans } from 'fitkit';
import { blobs, column, range, sortRows, sum, uniform } from '../support/data.js';
import { createFarEngine } from '../support/far-engine.js';

/** Whether each blob of `blobs` has a centroid of its own. */
const findsAll = (model, x, k) => new Set(model.predict(x.slice(0, k))).size === k;

describe('the starts of KMeans', () => {
  for (const init of ['kmeans++', 'kmeans||']) {
    it(`${init} alone finds well-parted blobs`, () => {
      const x = blobs(2000, 5, 20);
      for (const seed of range(10)) {
        expect(findsAll(new KMeans({ k: 20, init, refine: false, seed }).fit(x), x, 20)).to.equal(
          true,
        );
      }
    });
  }

  for (const init of ['kmeans++', 'kmeans||', 'random']) {
    it(`${init} depends on the seed, and never starts on a row without weight`, () => {
      const x = uniform(300, 2);
      const costs = range(4).map(
        (seed) => new KMeans({ k: 12, init, refine: false, seed }).fit(x).cost,
      );
      expect(new Set(costs).size).to.equal(4);
      for (const seed of range(10)) {
        const model = new KMeans({ k: 2, init, refine: false, seed, iterations: 1 });
        model.fit(column(1, 500, 2, 900), { sampleWeight: [1, 0, 1, 0] });
        expect(sortRows(model.centroids)).to.deep.equal(column(1, 2));
      }
    });

    it(`${init} draws in proportion to weight`, () => {
      // With three even points and k = 2, the far right is alone only if it is one of the starts.
      const isAlone = (sampleWeight) => (seed) =>
        new KMeans({ k: 2, init, refine: false, seed })
          .fit(column(0, 1, 2.1), { sampleWeight })
          .centroids.some(([value]) => value === 2.1);
      expect(range(100).filter(isAlone([1, 1, 1e4])).length).to.be.above(95);
      expect(range(100).filter(isAlone([1e4, 1e4, 1])).length).to.be.below(5);
    });
  }

  it('k-means|| takes a few passes, where k-means++ takes k', async () => {
    const countPasses = async (init) => {
      const [engine, x] = [createFarEngine(), blobs(1000, 2, 50)];
      let passes = 0;
      const run = (pass) => (passes++, engine.open().run(pass));
      const counting = { open: () => ({ run, close() {} }) };
      await new KMeans({ k: 50, init, refine: false, iterations: 1 }).fitAsync(x, {
        engine: counting,
      });
      return passes;
    };
    expect(await countPasses('kmeans||')).to.be.below(20);
    expect(await countPasses('kmeans++')).to.be.above(50);
  });

  it('keeps the best of its restarts', () => {
    const x = uniform(500, 2);
    const costs = [1, 2, 4, 16].map(
      (restarts) => new KMeans({ k: 15, init: 'random', refine: false, restarts }).fit(x).cost,
    );
    expect(costs).to.deep.equal(costs.toSorted((a, b) => b - a));
    expect(costs[3]).to.be.below(costs[0]);
  });

  it('refines its way out of a start that Lloyd cannot leave', () => {
    const x = blobs(900, 2, 30);
    const init = [...x.slice(0, 10), ...x.slice(30, 40), ...x.slice(60, 70)];
    expect(findsAll(new KMeans({ init }).fit(x), x, 30)).to.equal(false);
    expect(findsAll(new KMeans({ init, refine: true }).fit(x), x, 30)).to.equal(true);
  });

  it('lowers the cost by refining, even where there are no clusters to find', () => {
    const x = uniform(2000, 2);
    const total = (refine) =>
      sum(range(5).map((seed) => new KMeans({ k: 40, refine, seed }).fit(x).cost));
    expect(total(true)).to.be.below(0.99 * total(false));
  });

  it('does not lose a cluster of three rows when it refines on a sample', () => {
    const x = DenseMatrix.from(blobs(400_000, 2, 4));
    for (const row of [5, 200_001, 399_999]) x.data.set([1000, 1000], 2 * row);
    for (const seed of range(4)) {
      expect(new KMeans({ k: 5, seed }).fit(x).clusterSizes).to.include(3);
    }
  });
});
