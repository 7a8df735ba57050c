import { expect } from 'chai';
import fc from 'fast-check';
import { DenseMatrix, SparseMatrix, StandardScaler } from 'fitkit';
import { Matrix } from 'ml-matrix';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { awkwardRows, column, peerFixture, range, sum, uniform } from '../support/data.js';
import { meanOf } from '../support/textbook.js';

const scale = (x, options) => new StandardScaler(options).fitTransform(x).to2DArray();
const THIRDS = column(-Math.sqrt(1.5), 0, Math.sqrt(1.5));

describe('StandardScaler', () => {
  it('equals scikit-learn, with weights', () => {
    const {
      x,
      weights: sampleWeight,
      means,
      deviations,
      scaled,
      uncentered,
    } = peerFixture('standard-scaler');
    const model = new StandardScaler().fit(x, { sampleWeight });
    expectClose([model.means, model.deviations], [means, deviations]);
    expectClose(model.transform(x.slice(0, 5)), scaled);
    expectClose(
      new StandardScaler().fit(SparseMatrix.from(x), { sampleWeight }).transform(x.slice(0, 5)),
      uncentered,
    );
  });

  it("reaches the moments that FlinkML's tutorial asks for", () => {
    const scaled = new Matrix(
      new StandardScaler().setMean(10).setStd(2).fitTransform(uniform(47, 2)),
    );
    expectClose(scaled.mean('column'), [10, 10]);
    expectClose(scaled.standardDeviation('column', { unbiased: false }), [2, 2]);
  });

  it('scales a constant column to the target mean, however it arrives', () => {
    expect(scale(column(0.1, 0.1, 0.1))).to.deep.equal(column(0, 0, 0));
    expect(scale(column(0.1, 0.1, 0.1), { mean: 5 })).to.deep.equal(column(5, 5, 5));
    const long = new DenseMatrix(new Float64Array(700_000).fill(0.1), 700_000, 1);
    for (const x of [long, SparseMatrix.from(long)]) {
      const model = new StandardScaler().fit(x).partialFit([[0.1]], { sampleWeight: [0.3] });
      expect([model.means, model.deviations]).to.deep.equal([[0.1], [0]]);
    }
    expectClose(scale(column(0.3, 0.1 + 0.2)), column(0, 0));
  });

  it('scales tiny and huge columns', () => {
    for (const unit of [1e-20, 1e-170, 1e-300, 1e170, 5e307]) {
      const x = column(unit, 2 * unit, 3 * unit);
      expectClose(scale(x), THIRDS);
      expectClose(scale(SparseMatrix.from(x), { center: true }), THIRDS);
      expectClose(
        new StandardScaler().partialFit(x.slice(0, 1)).partialFit(x.slice(1)).transform(x),
        THIRDS,
      );
    }
    expectClose(scale(column(0, -1e-200, 1e-200)), [THIRDS[1], THIRDS[0], THIRDS[2]]);
  });

  it('keeps its digits when the first row is a far outlier of little weight', () => {
    const model = new StandardScaler().fit(column(1e9, 1, 2, 3), {
      sampleWeight: [1e-40, 1, 1, 1],
    });
    expectClose([model.means, model.deviations], [[2], [Math.sqrt(2 / 3)]], 1e-14);
  });

  it('keeps sparse data sparse unless it is told to centre', () => {
    const x = SparseMatrix.from([
      [0, 4],
      [2, 0],
    ]);
    const model = new StandardScaler().fit(x);
    expect(model.transform(x)).to.be.instanceOf(SparseMatrix);
    expect(model.transform(x).to2DArray()).to.deep.equal([
      [0, 2],
      [2, 0],
    ]);
    expect(model.inverseTransform(model.transform(x))).to.deep.equal(x);
    expect(model.transform([[1, 1]]).to2DArray()).to.deep.equal([[1, 0.5]]);
    expect(scale(x, { center: true })).to.deep.equal([
      [-1, 1],
      [1, -1],
    ]);
  });

  it('explains a mean that it cannot give, and a dense result that is too large', () => {
    expectError(
      () => scale(SparseMatrix.from([[1]]), { mean: 3 }),
      'invalid-option',
      'sparse',
      'center',
    );
    expectError(
      () => scale([[1]], { mean: 3, center: false }),
      'invalid-option',
      'center is false',
    );
    expectError(() => new StandardScaler({ std: 0 }), 'invalid-option', 'above 0');
    const wide = new SparseMatrix({
      values: [],
      indices: [],
      offsets: new Int32Array(50_001),
      columns: 100_000,
    });
    expectError(() => scale(wide, { center: true }), 'limit', '40.0 GB');
  });

  it('has the textbook moments, whole or in batches, dense or sparse, and an inverse', () => {
    forAll(
      fc.tuple(awkwardRows({ rows: [2, 60] }), fc.nat(), fc.boolean()),
      ([x, cut, isSparse]) => {
        const form = (rows) => (isSparse ? SparseMatrix.from(rows) : rows);
        const at = 1 + (cut % (x.length - 1));
        const whole = new StandardScaler().fit(form(x));
        const batched = new StandardScaler()
          .partialFit(form(x.slice(0, at)))
          .partialFit(form(x.slice(at)));
        const restored = whole.inverseTransform(whole.transform(form(x)));
        for (const j of range(x[0].length)) {
          const gaps = x.map((row) => row[j] - x[0][j]);
          const [meanGap] = meanOf(column(...gaps));
          const deviation = Math.sqrt(sum(gaps.map((gap) => (gap - meanGap) ** 2)) / x.length);
          const rounding = 1e-14 * Math.max(...x.map((row) => Math.abs(row[j])));
          expect(whole.means[j]).to.be.closeTo(x[0][j] + meanGap, rounding);
          expect(batched.means[j]).to.be.closeTo(x[0][j] + meanGap, rounding);
          expect(whole.deviations[j]).to.be.closeTo(deviation, 1e-13 * deviation);
          expect(batched.deviations[j]).to.be.closeTo(deviation, rounding);
          expect(restored.get(1, j)).to.be.closeTo(x[1][j], rounding);
        }
      },
      200,
    );
  });

  it('names the first bad value, in whichever block it lies', () => {
    const x = uniform(400_000, 2).set(399_999, 0, NaN).set(200_000, 1, -Infinity);
    expectError(() => new StandardScaler().fit(x), 'invalid-input', 'x[200000][1] is -Infinity');
  });
});
