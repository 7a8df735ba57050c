import { expect } from 'chai';
import fc from 'fast-check';
import * as fitkit from 'fitkit';
import {
  covariance,
  covarianceAsync,
  DenseMatrix,
  gramian,
  gramianAsync,
  PCA,
  SparseMatrix,
  svd,
  svdAsync,
  TruncatedSVD,
} from 'fitkit';
import { openCsv } from 'fitkit/node';
import { Matrix, QrDecomposition } from 'ml-matrix';
import { expectClose, expectError, expectRejection, forAll } from '../support/assertions.js';
import { awkwardRows, peerFixture, range, sum, topics, uniform } from '../support/data.js';
import { useFolder } from '../support/processes.js';

const PEER = peerFixture('decomposition');

/** A matrix with these singular values. */
function withValues(values, rows, columns) {
  const [u, v] = [rows, columns].map(
    (length) =>
      new QrDecomposition(new Matrix(uniform(length, values.length, length).to2DArray()))
        .orthogonalMatrix,
  );
  return u.mmul(Matrix.diag(values)).mmul(v.transpose()).to2DArray();
}

describe('PCA and TruncatedSVD', () => {
  it("equal scikit-learn's, by either solver, dense or sparse", () => {
    for (const { name, options, x, output, restored, ...learned } of PEER.axes) {
      for (const [solver, input] of [
        ['exact', x],
        ['randomized', x],
        ['exact', SparseMatrix.from(x)],
        ['randomized', SparseMatrix.from(x)],
      ]) {
        const model = new fitkit[name]({ ...options, solver }).fit(input);
        for (const [member, expected] of Object.entries(learned))
          expectClose(model[member], expected, 1e-9, member);
        expectClose(model.transform(input).to2DArray().slice(0, 4), output, 1e-9);
        expectClose(model.inverseTransform(output).to2DArray(), restored, 1e-9);
      }
    }
  });

  it('find a few axes of wide data, or as many as a share takes', () => {
    const values = range(60).map((k) => 0.9 ** k);
    const x = withValues(values, 80, 1200);
    expectClose(
      new TruncatedSVD({ components: 5 }).fit(x).singularValues,
      values.slice(0, 5),
      1e-9,
    );
    // The squares are a geometric series, whose first 33 terms leave out just under 0.001 of it.
    expect(new TruncatedSVD({ components: { fraction: 0.999 } }).fit(x).axes).to.have.length(33);
  });

  it('keep sparse data sparse, with a column that lies far out', () => {
    const x = topics(200, 90, 6).map((row, i) => [1e8 + Math.sin(i), ...row]);
    expectClose(covariance(SparseMatrix.from(x)).to2DArray(), covariance(x).to2DArray(), 1e-12);
    const wide = new SparseMatrix({
      values: range(2000).map((i) => 1 + 50 * (i < 2) * (2 - i)),
      indices: range(2000).map((i) => 50 * i),
      offsets: range(2001),
      columns: 100_000,
    });
    expectClose(new TruncatedSVD().fit(wide).singularValues, [101, 51]);
  });

  it('whiten columns of very different scales, and leave a constant one at 0', () => {
    const x = PEER.x.map(([a, b, c]) => [1e6 * a, b, 1e-5 * c, 0.1]);
    const white = new PCA({ whiten: true }).fitTransform(x);
    expectClose(covariance(white).to2DArray(), Matrix.diag([1, 1, 1, 0]).to2DArray(), 1e-6);
  });

  it('learn from batches what one fit does', () => {
    forAll(
      fc.tuple(fc.integer({ min: 1, max: 39 }), fc.constantFrom(0, 1e6)),
      ([size, offset]) => {
        const [x, model] = [
          PEER.x.map((row) => row.map((value) => value + offset)),
          new PCA({ components: 3, whiten: true }),
        ];
        for (let first = 0; first < 40; first += size)
          model.partialFit(x.slice(first, first + size));
        expectClose(model.transform(x.slice(0, 4)).to2DArray(), PEER.axes[1].output, 1e-8);
        expectClose(model.explainedVarianceRatio, PEER.axes[1].explainedVarianceRatio, 1e-8);
      },
      20,
    );
    const [low, model] = [withValues([9, 4, 1], 60, 1100), new PCA({ components: 3 })];
    for (const first of [0, 20, 40]) model.partialFit(low.slice(first, first + 20));
    expectClose(model.axes, model.clone().fit(low).axes, 1e-9);
  });

  it('say what is too many, too wide or too large', () => {
    expectError(() => new PCA({ components: 7 }).fit(PEER.x), 'invalid-option', 'only 6 columns');
    expectError(
      () => new PCA({ components: 3 }).fit(PEER.x.slice(0, 2)),
      'invalid-option',
      'only 2 rows',
    );
    expectError(() => new PCA({ nComponents: 2 }), 'invalid-option', 'components');
    expectError(() => new PCA({ solver: 'exact' }).fit(uniform(2, 5001)), 'limit', 'randomized');
    expectError(() => new PCA().fit([[1e200], [0]]), 'invalid-input', 'Scale them');
    expectError(
      () => new PCA({ components: 2 }).fit(PEER.x).inverseTransform(PEER.x),
      'invalid-input',
      '2 components',
    );
  });
});

describe('linear algebra', () => {
  const folder = useFolder();

  it("equals NumPy's", () => {
    expectClose(
      [gramian(PEER.x).to2DArray(), covariance(PEER.x).to2DArray(), svd(PEER.x).s],
      [PEER.gramian, PEER.covariance, PEER.singularValues],
    );
    expectClose(
      covariance(PEER.x, { sampleWeight: range(40).map((i) => i % 3) }).to2DArray(),
      PEER.weighted,
    );
  });

  it('gives any matrix back from orthonormal factors', () => {
    forAll(awkwardRows({ rows: [1, 25], columns: [1, 25] }), (x) => {
      const { u, s, v } = svd(x);
      for (const own of [u, v])
        expectClose(gramian(own).to2DArray(), Matrix.eye(s.length).to2DArray(), 1e-11);
      const back = u
        .to2DArray()
        .map((row) =>
          v.to2DArray().map((other) => sum(s.map((value, k) => row[k] * value * other[k]))),
        );
      const shrink = (rows) => rows.map((row) => row.map((value) => value / (s[0] || 1)));
      expectClose(shrink(back), shrink(x), 1e-13);
      expect(s).to.deep.equal(s.toSorted((a, b) => b - a));
    });
  });

  it('finds singular values whose squares are lost in those of the others', () => {
    const values = range(14).map((k) => 10 ** -k);
    expectClose(svd(withValues(values, 50, 14)).s, values, 2e-15);
  });

  it('finds singular values whose squares are near the end of the doubles', () => {
    for (const unit of [1e-148, 1e-152]) {
      const x = withValues([5, 2, 1], 6, 3).map((row) => row.map((value) => value * unit));
      expectClose(
        svd(x).s.map((value) => value / unit),
        [5, 2, 1],
      );
    }
  });

  it('works on a source, where it leaves u out', async () => {
    const source = openCsv(folder.write('x.csv', PEER.x.join('\n')), { memoryBudget: 0 });
    expect([await gramianAsync(source), await covarianceAsync(source)]).to.deep.equal([
      gramian(PEER.x),
      covariance(PEER.x),
    ]);
    const { s, v } = svd(PEER.x, { components: 2 });
    expect(await svdAsync(source, { components: 2 })).to.deep.equal({ s, v });
    expect((await new PCA().fitAsync(source)).axes).to.deep.equal(new PCA().fit(PEER.x).axes);
    expectError(() => svd(source), 'invalid-input', 'Source');
    expectError(() => svd(PEER.x, { signal: AbortSignal.abort() }), 'invalid-option', 'svdAsync');
    await expectRejection(
      gramianAsync(new DenseMatrix(Float64Array.of(1, NaN), 1, 2)),
      'invalid-input',
      'gramianAsync: x[0][1]',
    );
  });
});
