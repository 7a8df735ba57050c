import { expect } from 'chai';
import fc from 'fast-check';
import { DenseMatrix, MinMaxScaler, SparseMatrix, StandardScaler } from 'fitkit';
import { Matrix } from 'ml-matrix';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { awkwardRows, column, peerFixture, range, uniform } from '../support/data.js';

const scale = (x, options) => new MinMaxScaler(options).fitTransform(x).to2DArray();

describe('MinMaxScaler', () => {
  it('equals scikit-learn, also outside the training range', () => {
    const { x, minMax } = peerFixture('preprocessing');
    expectClose(new MinMaxScaler({ min: -1, max: 3 }).fit(x.slice(0, 8)).transform(x), minMax);
  });

  it("reaches the range that FlinkML's tutorial asks for", () => {
    const scaled = new Matrix(new MinMaxScaler().setMin(1).setMax(3).fitTransform(uniform(47, 2)));
    expect([...scaled.min('column'), ...scaled.max('column')]).to.deep.equal([1, 1, 3, 3]);
  });

  it('takes a constant column to min, and stretches a tiny one', () => {
    expect(scale(column(0.1, 0.1, 0.1), { min: -1 })).to.deep.equal(column(-1, -1, -1));
    expectClose(scale(column(0.3, 0.1 + 0.2)), column(0, 0));
    expectClose(scale(column(1e-20, 2e-20, 3e-20)), column(0, 0.5, 1));
  });

  it('refuses an empty range, and a column whose range overflows', () => {
    expectError(() => scale([[1]], { min: 1 }), 'invalid-option', 'min is 1 and max is 1');
    expectError(() => scale(column(-1e308, 1e308)), 'invalid-input', 'column 0');
  });

  it('learns the extremes, from batches as from one fit, and has an inverse', () => {
    forAll(fc.tuple(awkwardRows({ rows: [2, 40] }), fc.boolean()), ([x, isSparse]) => {
      const form = (rows) => (isSparse ? SparseMatrix.from(rows) : rows);
      const model = new MinMaxScaler().partialFit(form(x.slice(0, 1))).partialFit(form(x.slice(1)));
      const columns = range(x[0].length).map((j) => x.map((row) => row[j]));
      expect(model.minimums).to.deep.equal(columns.map((values) => Math.min(...values)));
      expect(model.maximums).to.deep.equal(columns.map((values) => Math.max(...values)));
      expectClose(model.transform(form(x)), model.transform(x).to2DArray(), 0);
      const restored = model.inverseTransform(model.transform(form(x)));
      columns.forEach((values, j) => {
        const slack = 1e-15 * Math.max(...values.map(Math.abs));
        values.forEach((value, i) => expect(restored.get(i, j)).to.be.closeTo(value, slack));
      });
    });
  });

  it('keeps sparse rows sparse, and fills in only the columns whose zero moves', () => {
    const x = SparseMatrix.from([
      [0, 0, -1, 4],
      [2, 0, 0, 0],
      [0, 0, 3, 0],
    ]);
    const scaled = new MinMaxScaler().fitTransform(x);
    expect([...scaled.indices]).to.deep.equal([2, 3, 0, 2, 2]);
    expect([...scaled.values]).to.deep.equal([0, 1, 1, 0.25, 1]);
    expect(new MinMaxScaler({ min: -1 }).fitTransform(x)).to.be.instanceOf(DenseMatrix);
  });

  it('says so when sparse rows would become a huge dense matrix', () => {
    const offsets = new Int32Array(20_001).fill(1, 1);
    const x = new SparseMatrix({ values: [1], indices: [0], offsets, columns: 50_000 });
    expect(new MinMaxScaler().fitTransform(x).values).to.have.length(1);
    for (const model of [new MinMaxScaler({ min: -1 }), new StandardScaler({ center: true })]) {
      expectError(() => model.fitTransform(x), 'limit', 'sparse', 'dense 20000 x 50000', '8.0 GB');
      expect(model.fitted).to.equal(false);
    }
  });
});
