import { expect } from 'chai';
import fc from 'fast-check';
import {
  KMeans,
  ManhattanDistanceMetric,
  MinkowskiDistanceMetric,
  pairwiseDistances,
  SparseMatrix,
} from 'fitkit';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import {
  awkwardRows,
  blobs,
  mapValues,
  QUIET,
  range,
  sum,
  topics,
  uniform,
} from '../support/data.js';
import { costOf, lloyd, meanOf, toUnit } from '../support/textbook.js';

const manhattan = (a, b) => sum(a.map((value, j) => Math.abs(value - b[j])));
const cosine = (a, b) => 1 - sum(toUnit(a).map((value, j) => value * toUnit(b)[j]));
const METRICS = [
  'euclidean',
  'squared-euclidean',
  'manhattan',
  'chebyshev',
  'cosine',
  'tanimoto',
  new MinkowskiDistanceMetric(3),
];

describe('KMeans under other metrics', () => {
  const x = uniform(300, 4).to2DArray();
  const init = x.slice(0, 5);

  it('assigns by the metric, moves to the mean, and sums the distances', () => {
    const centroids = lloyd(x, init, 3, manhattan);
    for (const distanceMetric of [
      'manhattan',
      new ManhattanDistanceMetric(),
      manhattan,
      { distance: manhattan },
    ]) {
      const model = new KMeans({ init, distanceMetric, iterations: 3 }).fit(x);
      expectClose(model.centroids, centroids);
      expectClose(model.cost, costOf(x, centroids, manhattan));
      expectClose(model.transform([x[0]]), [
        centroids.map((centroid) => manhattan(x[0], centroid)),
      ]);
    }
  });

  it('gives the same model for both Euclidean metrics', () => {
    const [plain, squared] = METRICS.slice(0, 2).map((distanceMetric) =>
      new KMeans({ k: 5, distanceMetric }).fit(x),
    );
    expect([squared.centroids, squared.cost]).to.deep.equal([plain.centroids, plain.cost]);
    expectClose(
      squared.transform(x),
      mapValues(plain.transform(x), (distance) => distance ** 2).to2DArray(),
    );
  });

  it('averages directions under the cosine metric, whatever the lengths of the rows', () => {
    const stretched = x.map((row, i) => row.map((value) => value * 10 ** ((i % 5) * 100 - 200)));
    const model = new KMeans({ init, distanceMetric: 'cosine', convergenceThreshold: 0 }).fit(
      stretched,
    );
    const labels = model.predict(x);
    const means = init.map((_, c) =>
      toUnit(meanOf(x.filter((_, i) => labels[i] === c).map(toUnit))),
    );
    expectClose(model.centroids, means);
    expectClose(model.cost, costOf(x, means, cosine));
  });

  it('gives a zero row cosine cost 1 and label 0, and never makes it a centroid', () => {
    const rows = [
      [0, 0],
      [2, 0],
      [0, 0],
      [0, 3],
      [0, 0],
    ];
    for (const start of ['kmeans++', 'kmeans||', 'random']) {
      const model = new KMeans({ k: 2, init: start, distanceMetric: 'cosine' }).fit(rows);
      expect(model.centroids).to.have.deep.members([
        [1, 0],
        [0, 1],
      ]);
      expect([model.cost, model.clusterSizes, model.predictOne([0, 0])]).to.deep.equal([
        3,
        [4, 1],
        0,
      ]);
    }
    expectError(
      () => new KMeans({ k: 1, distanceMetric: 'cosine' }).fit([[0, 0]]),
      'invalid-input',
      'zero',
    );
    expectError(
      () => KMeans.fromCentroids([[0, 0]], { distanceMetric: 'cosine' }),
      'invalid-option',
      'centroid 0',
    );
  });

  it('keeps a centroid of length 1 when opposite directions cancel', () => {
    const model = new KMeans({ k: 1, distanceMetric: 'cosine' }).fit([
      [1, 0],
      [-1, 0],
    ]);
    expect([Math.hypot(...model.centroids[0]), model.cost]).to.deep.equal([1, 2]);
  });

  it('has finite centroids and a cost that agrees with them, under any metric on awkward data', () => {
    const rows = awkwardRows({ rows: [6, 30], columns: [1, 70] });
    const choices = fc.tuple(
      rows,
      fc.constantFrom(...METRICS),
      fc.integer({ min: 1, max: 6 }),
      fc.boolean(),
    );
    forAll(
      choices,
      ([dense, distanceMetric, k, isSparse]) => {
        fc.pre(dense.flat().some((value) => value !== 0));
        const input = isSparse ? SparseMatrix.from(dense) : dense;
        const model = new KMeans({ k, distanceMetric }).fit(input, QUIET);
        const power = distanceMetric === 'euclidean' ? 2 : 1;
        const distances = pairwiseDistances(dense, model.centroids, distanceMetric).to2DArray();
        const cost = sum(distances.map((row) => Math.min(...row) ** power));
        // Scaling a centroid to length 1 again moves it by 1e-16, against angles as small as 1e-9.
        const slack =
          distanceMetric === 'cosine' ? 1e-15 * Math.sqrt(cost * dense.length) + 1e-29 : 0;
        expect(model.cost).to.be.closeTo(cost, 1e-9 * cost + slack);
        expect(sum(model.clusterSizes)).to.equal(dense.length);
      },
      200,
    );
  });

  it("lets a user's function call fitkit, and refuses one that returns no distance", () => {
    const nested = (a, b) => pairwiseDistances([a], [b]).get(0, 0);
    const small = blobs(12, 2, 2);
    expect(new KMeans({ k: 2, distanceMetric: nested }).fit(small).clusterSizes).to.deep.equal([
      6, 6,
    ]);
    for (const result of [NaN, -1, undefined]) {
      expectError(
        () => new KMeans({ k: 2, distanceMetric: () => result }).fit(small),
        'invalid-option',
        `returned ${result}`,
      );
    }
  });
});

describe('KMeans on wide sparse rows', () => {
  const x = topics(400, 300, 4);

  for (const distanceMetric of ['euclidean', 'cosine', 'manhattan']) {
    it(`equals dense under the ${distanceMetric} metric`, () => {
      const options = { init: x.slice(0, 7), distanceMetric, iterations: 5 };
      const sampleWeight = range(400).map((i) => 1 + (i % 3));
      const [dense, sparse] = [x, SparseMatrix.from(x)].map((rows) =>
        new KMeans(options).fit(rows, { sampleWeight }),
      );
      expectClose(sparse.centroids, dense.centroids);
      expectClose(sparse.cost, dense.cost);
      expect(sparse.predict(SparseMatrix.from(x))).to.deep.equal(dense.predict(x));
    });
  }

  it('finds planted topics from every start', () => {
    for (const init of ['kmeans++', 'kmeans||', 'random']) {
      const labels = new KMeans({ k: 4, init, distanceMetric: 'cosine' }).fitPredict(
        SparseMatrix.from(x),
      );
      expect(labels.slice(0, 4)).to.have.members([0, 1, 2, 3]);
      expect(labels).to.deep.equal(x.map((_, i) => labels[i % 4]));
    }
  });

  it('is not thrown by a column with a large offset', () => {
    const far = SparseMatrix.from(x.map((row) => [...row, 1e9]));
    const init = x.slice(0, 4);
    const model = new KMeans({ init: init.map((row) => [...row, 1e9]) }).fit(far);
    expectClose(model.cost, new KMeans({ init }).fit(x).cost);
  });

  it('never writes out a matrix that would take 80 GB', () => {
    const rows = 20_000;
    const wide = new SparseMatrix({
      values: new Float64Array(rows).fill(1),
      indices: Int32Array.from(range(rows), (i) => (i % 2) * 499_999),
      offsets: Int32Array.from(range(rows + 1)),
      columns: 500_000,
    });
    expect(new KMeans({ k: 2 }).fit(wide).clusterSizes).to.deep.equal([10_000, 10_000]);
  });
});
