import { expect } from 'chai';
import fc from 'fast-check';
import {
  ChebyshevDistanceMetric,
  CosineDistanceMetric,
  EuclideanDistanceMetric,
  KMeans,
  ManhattanDistanceMetric,
  MinkowskiDistanceMetric,
  pairwiseDistances,
  SparseMatrix,
  SquaredEuclideanDistanceMetric,
  TanimotoDistanceMetric,
} from 'fitkit';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { awkwardRows, peerFixture, topics } from '../support/data.js';

const euclidean = new EuclideanDistanceMetric();
const cosine = new CosineDistanceMetric();
const tanimoto = new TanimotoDistanceMetric();
const minkowski = new MinkowskiDistanceMetric(3);

/** The fixtures of FlinkML's DistanceMetricSuite. */
const FIXTURES = [
  [euclidean, [1, 9], [5, 6], 5],
  [new SquaredEuclideanDistanceMetric(), [1, 9], [5, 6], 25],
  [new ChebyshevDistanceMetric(), [0, 3, 6], [0, 0, 0], 6],
  [new ManhattanDistanceMetric(), [0, 0, 0, 1, 1, 1], [1, 1, 1, 0, 0, 0], 6],
  [minkowski, [0, 0, 1, 1, 0], [1, 1, 0, 1, 2], Math.cbrt(11)],
  [cosine, [1, 0], [2, 2], 1 - Math.SQRT1_2],
  [tanimoto, [0, 1, 1], [1, 1, 0], 2 / 3],
];
const METRICS = FIXTURES.map(([metric]) => metric);

describe('distance metrics', () => {
  for (const [metric, a, b, expected] of FIXTURES) {
    it(`${metric.constructor.name} gives FlinkML's value, and survives saving`, () => {
      expectClose(metric.distance(a, Float32Array.from(b)), expected, 1e-15);
      const loaded = KMeans.fromJSON(JSON.stringify(new KMeans({ distanceMetric: metric })));
      expect(loaded.options.distanceMetric)
        .to.be.instanceOf(metric.constructor)
        .and.deep.equal(metric);
    });
  }

  it('have a stated answer for zero vectors', () => {
    expect([cosine.distance([0, 0], [1, 2]), cosine.distance([0, 0], [0, 0])]).to.deep.equal([
      1, 1,
    ]);
    expect([tanimoto.distance([0, 0], [1, 2]), tanimoto.distance([0, 0], [0, 0])]).to.deep.equal([
      1, 0,
    ]);
  });

  it('are exact at right and straight angles', () => {
    expect([cosine.distance([1, 1], [-3, 3]), cosine.distance([1, 2], [-2, -4])]).to.deep.equal([
      1, 2,
    ]);
  });

  it('neither overflow nor underflow', () => {
    for (const scale of [1e200, 1e-200]) {
      const [a, b] = [
        [3 * scale, 0],
        [0, 4 * scale],
      ];
      expectClose(euclidean.distance(a, b) / scale, 5);
      expectClose(pairwiseDistances([a], [b]).get(0, 0) / scale, 5);
      expectClose(minkowski.distance(a, b) / scale, Math.cbrt(91));
      expectClose(cosine.distance(a, [scale, scale]), 1 - Math.SQRT1_2);
      expectClose(tanimoto.distance(a, [scale, scale]), 1 - 3 / 8);
    }
    expect(new MinkowskiDistanceMetric(Infinity).distance([1, 5], [0, 0])).to.equal(5);
    expectClose(new MinkowskiDistanceMetric(2000).distance([1, 5], [0, 0]), 5);
  });

  it('are symmetric, never negative, and 0 from a row to itself', () => {
    forAll(
      fc.tuple(awkwardRows({ rows: [2, 2] }), fc.constantFrom(...METRICS)),
      ([[a, b], metric]) => {
        expect(metric.distance(a, b)).to.equal(metric.distance(b, a)).and.be.at.least(0);
        const isZero = metric === cosine && a.every((value) => value === 0);
        expect(metric.distance(a, a)).to.equal(isZero ? 1 : 0);
      },
      300,
    );
  });

  it('refuse bad arguments', () => {
    expectError(() => euclidean.distance([1, 2], [1]), 'invalid-input', 'length 2', 'length 1');
    expectError(() => euclidean.distance([1, null], [1, 2]), 'invalid-input', 'a[1] is null');
    for (const p of [undefined, 0, -1, NaN, '3'])
      expectError(() => new MinkowskiDistanceMetric(p), 'invalid-option', 'p must');
    expectError(
      () => new KMeans({ distanceMetric: 'manhatan' }),
      'invalid-option',
      "mean 'manhattan'",
    );
    expectError(
      () => new KMeans({ distanceMetric: CosineDistanceMetric }),
      'invalid-option',
      'new ',
    );
  });

  it('honour a subclass that has its own distance', () => {
    class Doubled extends EuclideanDistanceMetric {
      distance(a, b) {
        return 2 * super.distance(a, b);
      }
    }
    expect(pairwiseDistances([[0]], [[3]], new Doubled()).get(0, 0)).to.equal(6);
  });
});

describe('pairwiseDistances', () => {
  it("equals SciPy's cdist", () => {
    const { a, b, byName, minkowski3, bits, jaccard } = peerFixture('distances');
    for (const [name, expected] of Object.entries(byName))
      expectClose(pairwiseDistances(a, b, name), expected);
    expectClose(pairwiseDistances(a, b, minkowski), minkowski3);
    expectClose(pairwiseDistances(bits, undefined, 'tanimoto'), jaccard);
  });

  it("equals each metric's distance, dense or sparse", () => {
    const rows = awkwardRows({ rows: [1, 8], columns: [1, 90], scales: [1] });
    forAll(
      fc.tuple(rows, fc.constantFrom(...METRICS)),
      ([x, metric]) => {
        const expected = x.map((a) => x.map((b) => metric.distance(a, b)));
        expectClose(pairwiseDistances(x, undefined, metric), expected);
        expectClose(pairwiseDistances(SparseMatrix.from(x), undefined, metric), expected, 1e-10);
      },
      200,
    );
  });

  it('takes a wide sparse matrix a panel at a time', () => {
    const x = topics(30, 100, 3);
    const wide = new SparseMatrix({ ...SparseMatrix.from(x), columns: 100_000 });
    expectClose(pairwiseDistances(wide), pairwiseDistances(x).to2DArray());
  });

  it('refuses other widths, and a result past the limit', () => {
    expectError(() => pairwiseDistances([[1, 2]], [[1]]), 'invalid-input', '2 columns', 'b has 1');
    expectError(() => pairwiseDistances(new Array(100_000).fill([1])), 'limit', '80.0 GB');
  });
});
