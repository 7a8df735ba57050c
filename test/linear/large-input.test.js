import { expect } from 'chai';
import {
  covariance,
  DenseMatrix,
  LogisticRegression,
  MultipleLinearRegression,
  Ridge,
} from 'fitkit';
import { expectClose, expectError } from '../support/assertions.js';
import { range, uniform } from '../support/data.js';
import { startWorkers, watchJobs } from '../support/workers.js';

describe('direct solves of several blocks', () => {
  const x = uniform(30_000, 19);
  const y = range(x.rows).map((i) => 3 + 2 * x.get(i, 0) - x.get(i, 18) + Math.sin(i * i) / 10);

  it('give the same bits from an array of rows, which is converted a block at a time', async () => {
    await startWorkers(1);
    const rows = x.to2DArray();
    for (const Model of [MultipleLinearRegression, Ridge]) {
      for (const sampleWeight of [undefined, y.map((_, i) => i % 3)]) {
        const fit = (input, threads) =>
          JSON.stringify(new Model().fit(input, y, { threads, sampleWeight }));
        const { result, replies } = await watchJobs(() => fit(rows, 2));
        expect([result, fit(rows, 1)]).to.deep.equal([fit(x, 1), fit(x, 1)]);
        expect(replies.filter(({ failed }) => failed)).to.deep.equal([]);
      }
    }
  });

  it('name the first bad value of such an array', () => {
    for (const bad of [NaN, '3', null]) {
      const rows = x.to2DArray();
      [rows[20_000][5], rows[29_000][1]] = [bad, bad];
      const fit = () => new MultipleLinearRegression().fit(rows, y);
      expectError(fit, 'invalid-input', 'x[20000][5]');
    }
  });

  it('keep the digits of columns that are far from 0, sorted, or constant', () => {
    const n = 300_000;
    const values = new Float64Array(3 * n).map((_, at) => {
      const i = Math.floor(at / 3);
      return [2 ** 50 + i, i < 500 ? 1e6 : 0, 0.1][at % 3];
    });
    const found = covariance(new DenseMatrix(values, n, 3));
    // The sample variance of 0 to n - 1, and that of a share p of rows at 1e6.
    const p = 500 / n;
    expectClose(found.get(0, 0) / ((n * (n + 1)) / 12), 1, 1e-13);
    expectClose(found.get(1, 1) / ((1e12 * p * (1 - p) * n) / (n - 1)), 1, 1e-12);
    expect(found.getRow(2).map(Math.abs)).to.deep.equal([0, 0, 0]);
  });
});

describe('logistic regression whose Hessians are costly', () => {
  // The first has too few rows for a start on a sample, and the second enough.
  for (const [rows, l1Ratio] of [
    [8000, 0],
    [20_000, 0.5],
  ]) {
    it(`ends where the slope is 0, on ${rows} rows`, () => {
      const [x, regularization] = [uniform(rows, 120).to2DArray(), 1e-4];
      const y = x.map((row, i) => Number(4 * row[0] - 3 * row[7] + Math.sin(i * i) > 0.5));
      const model = new LogisticRegression({ regularization, l1Ratio }).fit(x, y);
      const [[weights], [intercept]] = [model.weights, model.intercept];
      const errors = x.map((row, i) => {
        const margin = row.reduce((sum, value, j) => sum + value * weights[j], intercept);
        return (1 / (1 + Math.exp(-margin)) - y[i]) / rows;
      });
      const l1 = regularization * l1Ratio;
      weights.forEach((weight, j) => {
        const slope = errors.reduce(
          (sum, error, i) => sum + error * x[i][j],
          (regularization - l1) * weight,
        );
        const left = weight === 0 ? Math.abs(slope) - l1 : Math.abs(slope + l1 * Math.sign(weight));
        expect(left).to.be.below(1e-6);
      });
    });
  }
});
