import { expect } from 'chai';
import fc from 'fast-check';
import { DenseMatrix, KMeans, SparseMatrix } from 'fitkit';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import {
  awkwardRows,
  blobs,
  column,
  peerFixture,
  QUIET,
  range,
  sortRows,
  sum,
  uniform,
} from '../support/data.js';
import { costOf, lloyd, meanOf, nearestOf, squaredDistance } from '../support/textbook.js';

function fitWithWarnings(options, x, fitOptions) {
  const warnings = [];
  const model = new KMeans(options).fit(x, {
    ...fitOptions,
    onWarning: (text) => warnings.push(text),
  });
  return { model, warnings };
}

describe('KMeans', () => {
  it('has the stated defaults', () => {
    expect(new KMeans().options).to.deep.equal({
      init: 'kmeans++',
      refine: true,
      restarts: 1,
      iterations: 300,
      convergenceThreshold: 1e-4,
      distanceMetric: 'euclidean',
      decay: 1,
      seed: 0,
    });
    expect(new KMeans({ init: column(1, 2) }).options).to.include({ k: 2, refine: false });
    expect(new KMeans({ refine: true }).setInit(column(1, 2)).options.refine).to.equal(true);
  });

  peerFixture('kmeans').forEach((peer, i) => {
    it(`equals scikit-learn from the same start, case ${i}`, () => {
      const model = new KMeans(peer.options).fit(peer.x, {
        sampleWeight: peer.weights ?? undefined,
      });
      expectClose(model.centroids, peer.centroids);
      expectClose(model.cost, peer.cost);
      expect(model.predict(peer.x)).to.deep.equal(peer.labels);
      // scikit-learn expands the square, which costs it some digits.
      expectClose(model.transform(peer.x.slice(0, 3)), peer.distances, 1e-10);
    });
  });

  it('equals the textbook step for step, at every width and with labels past one byte', () => {
    for (const [rows, columns, k] of [
      ...range(9).map((j) => [700, j + 1, 5]),
      [900, 67, 9],
      [5300, 2, 260],
    ]) {
      const x = uniform(rows, columns).to2DArray();
      const init = x.slice(0, k);
      const model = new KMeans({ init, iterations: 4, convergenceThreshold: 0 }).fit(x);
      expectClose(model.centroids, lloyd(x, init, 4));
      expectClose(
        model.history,
        [1, 2, 3, 4].map((steps) => costOf(x, lloyd(x, init, steps))),
      );
    }
  });

  it('has sizes, cost and labels that agree with its centroids, however it ends', () => {
    const options = fc.record({
      k: fc.integer({ min: 1, max: 8 }),
      iterations: fc.constantFrom(1, 2, 300),
      init: fc.constantFrom('kmeans++', 'kmeans||', 'random'),
      refine: fc.boolean(),
      seed: fc.nat(),
    });
    forAll(
      fc.tuple(awkwardRows({ rows: [8, 60] }), options),
      ([x, chosen]) => {
        const model = new KMeans(chosen).fit(x, QUIET);
        const [{ centroids, cost }, labels] = [model, model.predict(x)];
        expect(model.clusterSizes).to.deep.equal(
          centroids.map((_, c) => labels.filter((label) => label === c).length),
        );
        expect(sum(x.map((row, i) => squaredDistance(row, centroids[labels[i]])))).to.be.closeTo(
          cost,
          1e-12 * cost,
        );
        expect(costOf(x, centroids)).to.be.closeTo(cost, 1e-12 * cost);
        expect(model.computeCost(x)).to.be.closeTo(cost, 1e-12 * cost);
        expect(model.history.at(-1)).to.equal(cost);
      },
      300,
    );
  });

  it('ends at the means of its clusters, none of them empty while there are points to spare', () => {
    forAll(
      fc.tuple(awkwardRows({ rows: [8, 80] }), fc.integer({ min: 1, max: 8 })),
      ([x, k]) => {
        const init = range(k).map((c) => x[c >> 1]);
        const model = new KMeans({ init, convergenceThreshold: 0 }).fit(x, QUIET);
        const labels = model.predict(x);
        expect(model.converged).to.equal(true);
        expect(new Set(labels).size).to.equal(Math.min(k, new Set(x.map(String)).size));
        for (const c of new Set(labels)) {
          const members = x.filter((_, i) => labels[i] === c);
          const scale = Math.max(...members.flat().map(Math.abs), Math.sqrt(model.cost / x.length));
          meanOf(members).forEach((mean, j) =>
            expect(model.centroids[c][j]).to.be.closeTo(mean, 1e-12 * scale),
          );
        }
      },
      300,
    );
  });

  it('reseeds again when the farthest row was alone in its cluster', () => {
    const model = new KMeans({ init: column(90, 0.5, 1000) }).fit(column(0, 1, 100));
    expect(sortRows(model.centroids)).to.deep.equal(column(0, 1, 100));
  });

  it('reseeds an empty cluster', () => {
    const model = new KMeans({ init: column(5, 100) }).fit(column(0, 1, 10, 11));
    expect([model.centroids, model.cost]).to.deep.equal([column(0.5, 10.5), 1]);
  });

  it('parts twin starts', () => {
    const model = new KMeans({ init: column(100, 100) }).fit(column(100, 101, 110, 111));
    expect(model.centroids).to.deep.equal(column(100.5, 110.5));
  });

  for (const init of ['kmeans++', 'kmeans||', 'random']) {
    it(`stops at once and warns with fewer distinct points than k, from ${init}`, () => {
      for (const x of [column(0, 0, 1, 1), column(0.1, 0.1, 0.1, 0.7, 0.7, 0.7)]) {
        const { model, warnings } = fitWithWarnings({ k: 3, init }, x);
        expect([model.cost, model.iterationsRun, model.converged]).to.deep.equal([0, 1, true]);
        expect(model.centroids.flat().every(Number.isFinite)).to.equal(true);
        expect(warnings).to.have.length(1);
        expect(warnings[0]).to.include('KMeans.fit').and.include('2 distinct points');
      }
    });
  }

  it('handles one row, one cluster, and as many clusters as rows', () => {
    expect(new KMeans({ k: 1 }).fit([[3, 4]]).centroids).to.deep.equal([[3, 4]]);
    expect(new KMeans({ k: 1 }).fit(column(1, 2, 6)).cost).to.equal(14);
    expect(sortRows(new KMeans({ k: 3 }).fit(column(1, 2, 6)).centroids)).to.deep.equal(
      column(1, 2, 6),
    );
  });

  it('tells rows apart at a large offset, and breaks ties by the lower label', () => {
    const far = KMeans.fromCentroids(column(1e9, 1e9 + 3));
    expect(far.predictOne([1e9 + 2])).to.equal(1);
    expect(far.transform([[1e9 + 2]]).to2DArray()).to.deep.equal([[2, 1]]);
    expect(KMeans.fromCentroids(column(1, 1, 0)).predict(column(1, 0.5))).to.deep.equal([0, 0]);
  });

  it('keeps its digits when a far outlier, or a heavy row, leaves a cluster', () => {
    const x = column(0.1, 0.2, 0.3, 1e12, 1.2e12);
    const model = new KMeans({ init: column(0, 2.2e12), convergenceThreshold: 0 }).fit(x);
    expectClose(model.centroids[0], [0.2], 1e-15);
    const sampleWeight = [1, 1, 1e15, 1e18];
    const heavy = new KMeans({ init: column(4, 9), convergenceThreshold: 0 });
    heavy.fit(column(0.1, 0.2, 6, 6.6), { sampleWeight });
    const labels = heavy.predict(column(0.1, 0.2, 6, 6.6));
    expect(heavy.clusterWeights[0]).to.equal(sum(sampleWeight.filter((_, i) => labels[i] === 0)));
  });

  it('counts rows in clusterSizes, and their weights in clusterWeights', () => {
    const model = new KMeans({ init: column(0, 10) }).fit(column(0, 1, 2, 10), {
      sampleWeight: [1, 3, 0, 2],
    });
    expect([model.centroids, model.cost]).to.deep.equal([column(0.75, 10), 0.75]);
    expect([model.clusterSizes, model.clusterWeights]).to.deep.equal([
      [3, 1],
      [4, 2],
    ]);
  });

  it('stops sooner with a higher threshold, whatever the units', () => {
    const x = uniform(3000, 2).to2DArray();
    const run = (convergenceThreshold, scale) => {
      const scaled = x.map((row) => row.map((value) => value * scale));
      return new KMeans({ init: scaled.slice(0, 9), convergenceThreshold }).fit(scaled)
        .iterationsRun;
    };
    expect(run(1e-2, 1)).to.be.below(run(0, 1)).and.equal(run(1e-2, 1024));
  });

  it('reports each iteration, with a loss that never rises', () => {
    const [x, reports] = [uniform(3000, 2), []];
    const model = new KMeans({ init: x.to2DArray().slice(0, 9) }).fit(x, {
      onProgress: (report) => reports.push(report),
    });
    expect(reports.map(({ iteration }) => iteration)).to.deep.equal(
      range(model.iterationsRun).map((i) => i + 1),
    );
    expect(reports.map(({ loss }) => loss)).to.deep.equal(model.history);
    expect(model.history).to.deep.equal(model.history.toSorted((a, b) => b - a));
  });

  it('warns at the default limit on iterations, but not at one that was asked for', () => {
    // On a line, a change spreads by one cluster an iteration, so this takes thousands.
    const x = new DenseMatrix(Float64Array.from(range(40_000)), 40_000, 1);
    const options = { init: column(...range(40)), convergenceThreshold: 0 };
    const { model, warnings } = fitWithWarnings(options, x);
    expect([model.converged, model.iterationsRun]).to.deep.equal([false, 300]);
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.include('300 iterations');
    expect(fitWithWarnings({ ...options, iterations: 300 }, x).warnings).to.deep.equal([]);
  });

  it('takes a million rows from plain arrays', () => {
    const x = blobs(1_000_000, 1, 2);
    expect(new KMeans({ k: 2 }).fit(x).clusterSizes).to.deep.equal([500_000, 500_000]);
  });

  it('copies given centroids', () => {
    const init = column(0, 10);
    const model = new KMeans({ init });
    init[0][0] = NaN;
    expect(model.fit(column(1, 9)).centroids).to.deep.equal(column(1, 9));
    expect(new KMeans({ init: SparseMatrix.from(column(0, 10)) }).options.init).to.deep.equal(
      column(0, 10),
    );
  });

  it('comes in fitted through fromCentroids', () => {
    const [centroids, x] = [uniform(20, 5, 1).to2DArray(), uniform(200, 5).to2DArray()];
    const model = KMeans.fromJSON(JSON.stringify(KMeans.fromCentroids(centroids)));
    expect(model.centroids).to.deep.equal(centroids);
    expect(model.predict(x)).to.deep.equal(x.map((row) => nearestOf(row, centroids)));
    expectError(() => KMeans.fromCentroids([[1, NaN]]), 'invalid-input', 'centroids[0][1]');
    expectError(() => KMeans.fromCentroids([[1]], { k: 2 }), 'invalid-option', 'k is 2');
  });

  it('explains what it cannot do', () => {
    const x = column(0, 1, 2);
    expectError(() => new KMeans().fit(x), 'invalid-option', 'k is not set');
    expectError(() => new KMeans({ k: 2.5 }), 'invalid-option', 'whole number', '2.5');
    expectError(() => new KMeans({ nClusters: 3 }), 'invalid-option', "Did you mean 'k'?");
    expectError(
      () => new KMeans({ init: 'k-means++' }),
      'invalid-option',
      "Did you mean 'kmeans++'?",
    );
    expectError(() => new KMeans({ init: [[1], [NaN]] }), 'invalid-option', 'init[1][0]');
    expectError(
      () => new KMeans({ k: 3, init: column(1, 2) }).fit(x),
      'invalid-option',
      '2 centroids',
    );
    expectError(
      () => new KMeans({ init: [[1, 2]] }).fit(x),
      'invalid-input',
      '1 column',
      'init has 2',
    );
    expectError(() => new KMeans({ k: 1e12 }).fit(x), 'invalid-input', 'only 3 rows');
    expectError(
      () => new KMeans({ k: 2 }).fit(column(0, 1e200, 2)),
      'invalid-input',
      'far apart',
      'StandardScaler',
    );
    expectError(
      () => new KMeans({ k: 2 }).fit(column(0, 1e-200, 0)),
      'invalid-input',
      'close together',
    );
    expectError(
      () =>
        new KMeans({ k: 2 }).fit([
          [1, 2],
          [3, 4],
          [NaN, 0],
        ]),
      'invalid-input',
      'KMeans.fit: x[2][0] is NaN; every value must be finite. Fill gaps with Imputer.',
    );
  });

  it('refuses at once centroids that would not fit in memory', () => {
    const x = new SparseMatrix({
      values: [1, 1],
      indices: [0, 1],
      offsets: [0, 1, 2],
      columns: 1e9,
    });
    expectError(() => new KMeans({ k: 2 }).fit(x), 'limit', '16.0 GB');
  });
});
