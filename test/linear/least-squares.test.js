import { expect } from 'chai';
import fc from 'fast-check';
import { LearningRateMethod, MultipleLinearRegression, PolynomialFeatures, Ridge } from 'fitkit';
import { DenseMatrix, pipeline, SparseMatrix, StandardScaler } from 'fitkit';
import { Matrix, pseudoInverse } from 'ml-matrix';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { column, mapValues, QUIET, range, sum, uniform } from '../support/data.js';
import { breachOf, dot, IRIS, NO_WARNING, unscaled, wideSparse } from '../support/linear.js';
import { meanOf } from '../support/textbook.js';

function solve(x, y, fitOptions, options) {
  const { weights, intercept } = new MultipleLinearRegression(options).fit(x, y, fitOptions);
  return [...weights, intercept];
}

/** The weights of least norm, by ml-matrix's singular value decomposition. */
function leastNorm(x, y) {
  const [means, [mean]] = [meanOf(x), meanOf(column(...y))];
  const centered = new Matrix(x).subRowVector(means);
  const weights = pseudoInverse(centered, 1e-10).mmul(Matrix.columnVector(y).sub(mean)).to1DArray();
  return [...weights, mean - dot(weights, means)];
}

describe('MultipleLinearRegression, exactly', () => {
  it('keeps its digits at a large offset', () => {
    expect(solve(column(...range(4).map((i) => 1e10 + i)), [1, 3, 5, 7])).to.deep.equal([
      2,
      1 - 2e10,
    ]);
  });

  it('leaves out a row of weight 0', () => {
    expectClose(solve(column(0, 1, 2), [0, 1, 5], { sampleWeight: [1, 1, 0] }), [1, 0], 1e-15);
  });

  it('gives dependent and constant columns the least norm', () => {
    expectClose(
      solve(
        [1, 2, 3].map((value) => [value, value]),
        [2, 4, 6],
      ),
      [1, 1, 0],
      1e-14,
    );
    expectClose(
      solve(
        [0.3, 0.1 + 0.2, 0.3].map((value, i) => [i, value]),
        [1, 4, 5],
      ),
      [2, 0, 4 / 3],
    );
  });

  it('equals the pseudo-inverse, whatever the rank and the shape', () => {
    const shape = fc.tuple(
      fc.integer({ min: 2, max: 25 }),
      fc.integer({ min: 1, max: 12 }),
      fc.integer({ min: 1, max: 12 }),
      fc.nat(),
    );
    forAll(
      shape,
      ([rows, rank, columns, seed]) => {
        const whole = (height, width) =>
          new Matrix(uniform(height, width, seed + width)).mul(9).sub(4).round();
        const x = whole(rows, rank).mmul(whole(rank, columns)).to2DArray();
        const y = [...uniform(rows, 1, seed).data];
        expectClose(solve(x, y), leastNorm(x, y), 1e-8);
      },
      300,
    );
  });

  it('does not let twin columns of a huge unit disturb a column of a tiny one', () => {
    const x = range(40).map((i) => [
      1e10 * Math.sin(i),
      1e10 * Math.sin(i),
      1e-3 * Math.cos(3 * i),
    ]);
    const [a, b, c] = solve(
      x,
      x.map((row) => 2e-10 * row[0] + 5000 * row[2]),
    );
    expectClose([1e10 * a, 1e10 * b, c], [1, 1, 5000], 1e-10);
  });

  it('recovers a cubic, and a polynomial whose normal equations are singular in float64', () => {
    const x = column(...range(30));
    const cubic = new PolynomialFeatures()
      .setDegree(3)
      .chainPredictor(new MultipleLinearRegression());
    const { weights, intercept } = cubic.fit(
      x,
      x.map(([v]) => 2 * v ** 3 - v + 5),
    ).steps[1];
    expectClose([...weights, intercept], [2, 0, -1, 5], 1e-15);
    const powers = new PolynomialFeatures({ degree: 10 }).fitTransform(x);
    expectClose(solve(powers, powers.to2DArray().map(sum)), [...Array(10).fill(1), 0], 1e-12);
  });

  it('solves large data, well conditioned or with a full set of dummies', () => {
    const plain = uniform(40_000, 15);
    const dummies = plain.to2DArray().map((row, i) => [...row, i % 2, 1 - (i % 2)]);
    for (const x of [plain.to2DArray(), dummies]) {
      const y = x.map((row, i) => row[0] - 2 * row[3] + (i % 2) + Math.sin(i));
      const model = new MultipleLinearRegression().fit(x, y);
      const slopes = model.predict(x).map((p, i) => p - y[i]);
      expect(breachOf(x, slopes, model.weights, {})).to.be.below(1e-13);
      expectClose(
        model.summary().residualStandardError ** 2 * model.summary().degreesOfFreedom,
        model.squaredResidualSum(x, y),
      );
    }
  });

  it('finds a bad value anywhere in large data, and keeps its digits at an offset', () => {
    const x = mapValues(uniform(200_000, 3), (value) => value + 1e9);
    const y = x.to2DArray().map(([a, b], i) => a - b + (i % 2));
    const [far, near] = [x, mapValues(x, (value) => value - 1e9)].map((form) =>
      solve(form, y).slice(0, 3),
    );
    expectClose(far, near);
    expectError(() => solve(x.set(12_345, 2, NaN), y), 'invalid-input', 'x[12345][2] is NaN');
    expectError(() => solve(x.set(12_345, 2, 1e200), y), 'invalid-input', 'column 2');
  });

  it('gives data that is too wide to factor the least norm, by iterations', () => {
    const [x, y] = [uniform(12, 1100).to2DArray(), range(12).map(Math.sin)];
    for (const form of [x, SparseMatrix.from(x)])
      expectClose(solve(form, y, NO_WARNING), leastNorm(x, y), 1e-9);
    const wide = wideSparse(600, 20_000);
    for (const [model, l2] of [
      [new MultipleLinearRegression(), 0],
      [new Ridge(), 1 / 600],
    ]) {
      const slopes = model
        .fit(wide.x, wide.y, NO_WARNING)
        .predict(wide.x)
        .map((p, i) => p - wide.y[i]);
      expect(breachOf(wide.x, slopes, model.weights, { l2 })).to.be.below(1e-10);
    }
    expectError(
      () => new MultipleLinearRegression().fit(x, y).summary(),
      'invalid-option',
      '1,024',
    );
  });

  it('learns from batches of any size what one fit would', () => {
    const { x, y } = unscaled(50, 6);
    const linesOf = (model) =>
      model.summary().coefficients.map((one) => [one.estimate, one.standardError]);
    forAll(
      fc.tuple(fc.integer({ min: 1, max: 49 }), fc.boolean(), fc.boolean()),
      ([size, startsWithFit, fitIntercept]) => {
        const model = new MultipleLinearRegression({ fitIntercept });
        for (let at = 0; at < 50; at += size) {
          model[at === 0 && startsWithFit ? 'fit' : 'partialFit'](
            x.slice(at, at + size),
            y.slice(at, at + size),
          );
        }
        expectClose(linesOf(model), linesOf(model.clone().fit(x, y)), 1e-9);
      },
    );
    const given = MultipleLinearRegression.fromWeights({ weights: [1] });
    expectError(() => given.partialFit([[1]], [1]), 'invalid-option', 'Call fit');
  });

  it('learns from wide batches', () => {
    const { x, y } = wideSparse(3000, 1200);
    const [rows, model] = [x.to2DArray(), new MultipleLinearRegression()];
    for (const at of [0, 1000, 2000])
      model.partialFit(
        SparseMatrix.from(rows.slice(at, at + 1000)),
        y.slice(at, at + 1000),
        NO_WARNING,
      );
    const first = model.clone().fit(SparseMatrix.from(rows.slice(0, 1000)), y.slice(0, 1000));
    expect(model.score(x, y)).to.be.above(first.score(x, y));
  });

  it('refuses values whose squares would not be numbers', () => {
    expectError(
      () => solve(column(1e200, 2e200), [1, 2]),
      'invalid-input',
      'column 0',
      'StandardScaler',
    );
    expectError(() => solve(column(1, 2), [1e-200, 0]), 'invalid-input', 'size of y');
    const huge = new SparseMatrix({ values: [1], indices: [0], offsets: [0, 1], columns: 2e9 });
    expectError(() => solve(huge, [1]), 'limit', 'Renumber');
  });
});

describe('the summary of a regression', () => {
  it('prints as a table', () => {
    // The slope is 0.8, the residuals' variance 0.9, and Σ(x - x̄)² is 5.
    const summary = new MultipleLinearRegression()
      .fit(column(0, 1, 2, 3), [0, 2, 1, 3])
      .summary({ names: ['age'] });
    expect(String(summary).split('\n').slice(0, 7)).to.deep.equal([
      '           estimate  std. error      t       p    2.5%  97.5%',
      'intercept       0.3      0.7937  0.378  0.7418  -3.115  3.715',
      'age             0.8      0.4243  1.886     0.2  -1.025  2.625',
      '',
      'rows                      4',
      'degrees of freedom        2',
      'R²                     0.64',
    ]);
  });

  it('has no standard error for what dependent columns leave undecided', () => {
    const [x, y] = [range(9).map((i) => [i, i % 2, 1 - (i % 2)]), range(9).map(Math.sin)];
    const errorsOf = (rows) =>
      new MultipleLinearRegression()
        .fit(rows, y)
        .summary()
        .coefficients.map((one) => one.standardError);
    expect(errorsOf(x).map(Number.isNaN)).to.deep.equal([true, false, true, true]);
    expectClose(errorsOf(x)[1], errorsOf(x.map((row) => row.slice(0, 2)))[1]);
  });
});

describe("MultipleLinearRegression, as FlinkML's descent", () => {
  it('gives its sparse fixture to the last digits', () => {
    const rows = [[0, 2, 3], [0, 1, 5, 9], [2], [], [2], []].map((ones) =>
      range(10).map((j) => Number(ones.includes(j))),
    );
    const shared = 0.15718880164669916;
    const expected = [
      0.5448906338353784,
      shared,
      0.034001300318125725,
      0.38770183218867915,
      0,
      shared,
      0,
      0,
      0,
      shared,
      -0.006918274867886108,
    ];
    for (const x of [SparseMatrix.from(rows), DenseMatrix.from(rows)]) {
      const options = { stepsize: 2, iterations: 10, convergenceThreshold: 0.001 };
      expectClose(solve(x, [1, 1, 0, 0, 0, 0], QUIET, options), expected, 1e-15);
    }
  });

  it('gives its result after five scalers, and does not call that convergence', () => {
    const last = new MultipleLinearRegression({ stepsize: 0.1, iterations: 10 });
    pipeline(...range(5).map(() => new StandardScaler()), last).fit(
      [1, 2, 3].map((v) => [v, v + 1]),
      [1, 2, 3],
    );
    expectClose([last.weights, last.intercept], [[0.26805, 0.26805], 0.807924], 0.01);
    expect([last.iterationsRun, last.converged]).to.deep.equal([10, false]);
  });

  it('diverges with advice on unscaled data, where the exact solver fits', () => {
    const houses = () => solve(column(2104, 1600, 2400), [400, 330, 369], {}, { stepsize: 0.1 });
    expectError(houses, 'diverged', 'StandardScaler', 'exact');
    const [x, y] = [IRIS.x.map((row) => row.slice(0, 3)), IRIS.x.map((row) => row[3])];
    const tutorial = new MultipleLinearRegression()
      .setStepsize(1)
      .setIterations(5)
      .setConvergenceThreshold(0.001);
    expectError(() => tutorial.fit(x, y), 'diverged', 'StandardScaler', 'exact');
    expect(new MultipleLinearRegression().fit(x, y).score(x, y)).to.be.above(0.93);
  });

  it('goes on from batch to batch as it would in one run', () => {
    const [x, y] = [column(0, 1, 2), [1, 3, 4]];
    const options = { stepsize: 0.3, learningRateMethod: LearningRateMethod.InvScaling(0.3) };
    const { weights, intercept } = new MultipleLinearRegression({ ...options, iterations: 4 })
      .partialFit(x, y)
      .partialFit(x, y);
    expect([...weights, intercept]).to.deep.equal(solve(x, y, {}, { ...options, iterations: 8 }));
  });
});
