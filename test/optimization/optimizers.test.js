import { expect } from 'chai';
import fc from 'fast-check';
import { GradientDescentL1, GradientDescentL2, HingeLoss, LBFGS, LearningRateMethod } from 'fitkit';
import {
  LogisticLoss,
  SimpleGradient,
  SimpleGradientDescent,
  SparseMatrix,
  SquaredLoss,
} from 'fitkit';
import { Lasso, LogisticRegression, MultipleLinearRegression, Ridge, StandardScaler } from 'fitkit';
import { openCsv } from 'fitkit/node';
import { expectClose, expectError, forAll, rejectionOf } from '../support/assertions.js';
import { column, mapValues, QUIET, range, sum, uniform } from '../support/data.js';
import { dot, gradientOf, NO_WARNING, unscaled } from '../support/linear.js';
import { useFolder } from '../support/processes.js';

const { Default, Constant, Bottou, InvScaling, Xu } = LearningRateMethod;
const parametersOf = ({ weights, intercept }) => [intercept, weights].flat(2);
const RAW = unscaled(60, 5);
const [X, Y] = [new StandardScaler().fitTransform(RAW.x).to2DArray(), RAW.y];

/** FlinkML's steps, straight from its formulas. */
function textbookDescent(x, y, loss, { l1 = 0, l2 = 0 }, rates) {
  return rates.reduce(
    ([b, ...w], rate) => {
      const [first, ...gradient] = gradientOf(
        x,
        x.map((row, i) => loss.derivative(dot(row, w) + b, y[i])),
      );
      const moved = w.map((weight, j) => weight - rate * (gradient[j] + l2 * weight));
      return [
        b - rate * first,
        ...moved.map((v) => Math.sign(v) * Math.max(0, Math.abs(v) - rate * l1)),
      ];
    },
    Array(x[0].length + 1).fill(0),
  );
}

describe('the losses', () => {
  it("give FlinkML's values and gradients", () => {
    const rows = [
      [new SquaredLoss(), 2, 2, 4],
      [new LogisticLoss(), 2, 0.049, -0.095],
      [new LogisticLoss(), -25, 24, 25],
      [new HingeLoss(), 2, 0, 0],
      [new HingeLoss(), -2, 2, 2],
    ];
    for (const [loss, x, ...expected] of rows)
      expectClose([loss.loss(x + 1, 1), x * loss.derivative(x + 1, 1)], expected, 0.001);
    expectClose(
      [new LogisticLoss().loss(21, 1) / 7.58e-10, new LogisticLoss().loss(-1000, 1)],
      [1, 1000],
      0.001,
    );
    expect(new HingeLoss().derivative(1, 1)).to.equal(-1);
  });
});

describe('gradient descent', () => {
  it("takes FlinkML's single step", () => {
    const options = { learningRate: 0.1, iterations: 1, regularizationConstant: 1 };
    const step = (type) =>
      parametersOf(new type(options).optimize([[2]], [1], { weights: [1], intercept: 1 }));
    expectClose([SimpleGradient, GradientDescentL2, GradientDescentL1].map(step), [
      [0.8, 0.6],
      [0.8, 0.5],
      [0.8, 0.5],
    ]);
    expect(SimpleGradient).to.equal(SimpleGradientDescent);
  });

  it('follows the formulas under every penalty, loss and schedule', () => {
    const schedules = [
      [Default, (t) => 0.01 / Math.sqrt(t)],
      [Constant, () => 0.01],
      [Bottou(100), (t) => 1 / (0.2 * (99 + t))],
      [InvScaling(0.3), (t) => 0.01 / t ** 0.3],
      [Xu(-0.75), (t) => 0.01 * (1 + 0.002 * t) ** 0.75],
    ];
    for (const [type, penalty] of [
      [SimpleGradientDescent, {}],
      [GradientDescentL1, { l1: 0.2 }],
      [GradientDescentL2, { l2: 0.2 }],
    ]) {
      for (const [loss, y] of [
        [new SquaredLoss(), Y],
        [new LogisticLoss(), Y.map(Math.sign)],
        [new HingeLoss(), Y.map(Math.sign)],
      ]) {
        for (const [method, rateAt] of schedules) {
          const optimizer = new type()
            .setLossFunction(loss)
            .setRegularizationConstant(0.2)
            .setIterations(100)
            .setLearningRate(0.01)
            .setLearningRateMethod(method);
          const expected = textbookDescent(
            X,
            y,
            loss,
            penalty,
            range(100).map((t) => rateAt(t + 1)),
          );
          expectClose(parametersOf(optimizer.optimize(X, y)), expected);
        }
      }
    }
  });

  it('converges by default on scaled data, and makes weights exactly zero', () => {
    const exact = [
      new MultipleLinearRegression(),
      new Ridge({ regularization: 0.1 }),
      new Lasso({ regularization: 0.1 }),
    ];
    [SimpleGradientDescent, GradientDescentL2, GradientDescentL1].forEach((type, i) => {
      const found = new type({ regularizationConstant: 0.1 }).optimize(X, Y, undefined, NO_WARNING);
      expectClose(parametersOf(found), parametersOf(exact[i].fit(X, Y)), 1e-4);
      expectClose(found.loss, exact[i].history.at(-1), 1e-8);
      expect(found.weights.map(Boolean)).to.deep.equal(exact[i].weights.map(Boolean));
    });
    expect(exact[2].weights).to.include(0);
  });

  it('never reports a crawl as convergence', () => {
    const houses = [column(2104, 1600, 2400, 1416), [400, 330, 369, 232]];
    const tiny = [column(1e-6, 2e-6, 3e-6), [1, 2, 3]];
    const ways = [
      {},
      { convergenceThreshold: 1e-3 },
      { learningRate: 1e-9, convergenceThreshold: 1e-3 },
    ];
    for (const [x, y] of [
      [houses[0], houses[1].map((price) => price + 1000)],
      tiny,
      [RAW.x, RAW.y],
    ]) {
      for (const options of ways) {
        const warnings = [];
        const { converged } = new SimpleGradientDescent(options).optimize(x, y, undefined, {
          onWarning: (w) => warnings.push(w),
        });
        expect(converged).to.equal(false);
        expect(warnings.join()).to.include('StandardScaler');
      }
    }
  });

  it('throws on divergence, early or slow, whatever the batch', () => {
    for (const options of [
      { learningRate: 1 },
      { learningRate: 1, iterations: 1 },
      { learningRate: 1, batchSize: 4 },
    ]) {
      expectError(
        () => new GradientDescentL2(options).optimize(RAW.x, RAW.y),
        'diverged',
        'lower learningRate',
      );
    }
    const bottou = new GradientDescentL2({
      learningRateMethod: Bottou(1),
      regularizationConstant: 0,
    });
    expectError(() => bottou.optimize(X, Y), 'invalid-option', 'regularizationConstant');
  });

  it('comes near the minimum in batches, the same for a seed, sparse or dense', () => {
    const x = X.map((row, i) => row.map((value, j) => ((i + j) % 3 === 0 ? 0 : value)));
    for (const [type, exact] of [
      [GradientDescentL2, Ridge],
      [GradientDescentL1, Lasso],
    ]) {
      const run = (form, seed) =>
        new type({ batchSize: 4, regularizationConstant: 0.1, iterations: 60, seed }).optimize(
          form,
          Y,
          undefined,
          QUIET,
        );
      expectClose(
        run(x, 1).loss,
        new exact({ regularization: 0.1 }).fit(x, Y).history.at(-1),
        0.002,
      );
      expectClose(parametersOf(run(SparseMatrix.from(x), 1)), parametersOf(run(x, 1)));
      expect(run(x, 2).weights).to.not.deep.equal(run(x, 1).weights);
    }
  });

  it('takes a step for each batch', () => {
    const options = { learningRate: 0.1, regularizationConstant: 0.2 };
    const stochastic = new GradientDescentL2({ ...options, batchSize: 2, iterations: 2 }).optimize(
      Array(6).fill([2]),
      Array(6).fill(1),
    );
    const rates = range(6).map((t) => 0.1 / Math.sqrt(t + 1));
    expectClose(
      parametersOf(stochastic),
      textbookDescent([[2]], [1], new SquaredLoss(), { l2: 0.2 }, rates),
    );
  });

  it('learns in batches over many blocks', () => {
    const x = mapValues(uniform(100_000, 8), (value) => value - 0.5);
    const found = new SimpleGradientDescent({ batchSize: 32, iterations: 3 }).optimize(
      x,
      x.to2DArray().map(sum),
      undefined,
      QUIET,
    );
    expectClose(parametersOf(found), [0, ...Array(8).fill(1)], 1e-6);
  });
});

describe('LBFGS', () => {
  const folder = useFolder();

  it('equals the second-order solvers on unscaled data, with exact zeros under L1', () => {
    forAll(
      fc.tuple(fc.integer({ min: 1, max: 10 }), fc.nat(), fc.constantFrom(0, 0.5, 1)),
      ([columns, seed, l1Ratio]) => {
        const { x, y } = unscaled(80, columns, seed);
        const labels = y.map((amount, i) => (amount + Math.sin(i) > 0 ? 'yes' : 'no'));
        const found = new LBFGS({
          lossFunction: new LogisticLoss(),
          regularizationConstant: 0.02,
          l1Ratio,
        }).optimize(x, labels, undefined, NO_WARNING);
        const exact = new LogisticRegression({ regularization: 0.02, l1Ratio }).fit(x, labels);
        expectClose(found.loss, exact.history.at(-1), 1e-8);
        expect(found.weights.map(Boolean)).to.deep.equal(exact.weights[0].map(Boolean));
      },
      40,
    );
  });

  it("takes a user's loss, even one that is straight at the start", () => {
    const huber = {
      loss: (p, y) => (Math.abs(p - y) < 1 ? (p - y) ** 2 / 2 : Math.abs(p - y) - 0.5),
      derivative: (p, y) => Math.max(-1, Math.min(1, p - y)),
    };
    const x = column(...range(21));
    const y = x.map(([value]) => 5000 + 3 * value).with(10, 1e6);
    const found = new LBFGS({
      lossFunction: huber,
      regularizationConstant: 0,
      convergenceThreshold: 1e-13,
    }).optimize(x, y, undefined, NO_WARNING);
    // The outlier pulls with force 1, which the other 20 rows share.
    expectClose([found.weights[0], found.intercept - 5000], [3, 0.05], 0.002);
  });

  it('goes on from an earlier result, and can be cancelled', async () => {
    const first = new LBFGS().optimize(RAW.x, RAW.y);
    const again = await new LBFGS().optimizeAsync(RAW.x, RAW.y, first, NO_WARNING);
    expect([again.converged, again.iterationsRun < 3]).to.deep.equal([true, true]);
    expect(
      await rejectionOf(
        new LBFGS().optimizeAsync(X, Y, undefined, { signal: AbortSignal.abort('enough') }),
      ),
    ).to.equal('enough');
  });

  it('takes fit options right after a source', async () => {
    const source = openCsv(folder.write('line.csv', 'x,y\n0,1\n1,3\n2,5\n'), { label: 'y' });
    const parameters = { regularizationConstant: 0 };
    expectClose(
      parametersOf(await new LBFGS().optimizeAsync(source, { parameters })),
      [1, 2],
      1e-8,
    );
  });

  it('takes one class under a loss of the margin only if it is 1 or -1', () => {
    const options = { lossFunction: new HingeLoss(), learningRate: 0.1, iterations: 1 };
    const run = (y) => new SimpleGradientDescent(options).optimize(column(2, 4), [y, y]);
    // One step of 0.1 along y (1, mean x).
    expectClose([1, -1].map(run).map(parametersOf), [
      [0.1, 0.3],
      [-0.1, -0.3],
    ]);
    expectError(() => run(0), 'invalid-input', 'only one class');
  });

  it('explains wrong input', () => {
    const unbounded = { loss: (p, y) => p - y, derivative: () => 1 };
    expectError(
      () => new LBFGS({ lossFunction: unbounded }).optimize(X, Y),
      'diverged',
      'without end',
    );
    expectError(() => new LBFGS().optimize(X, Y, [1]), 'invalid-input', 'initial has 1');
    expectError(
      () => new LBFGS().optimize([[NaN]], [1]),
      'invalid-input',
      'LBFGS.optimize: x[0][0]',
    );
    expectError(
      () => new LBFGS({ lossFunction: SquaredLoss }),
      'invalid-option',
      'new SquaredLoss()',
    );
    expectError(
      () => new LBFGS({ lossFunction: new HingeLoss() }).optimize(column(1, 2, 3), [1, 2, 3]),
      'invalid-input',
      '3 classes',
    );
    expectError(
      () => new LBFGS({ lossFunction: { loss: () => NaN, derivative: () => 0 } }).optimize(X, Y),
      'invalid-input',
      'not finite',
    );
  });
});
