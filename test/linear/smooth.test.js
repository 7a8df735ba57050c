import { expect } from 'chai';
import fc from 'fast-check';
import {
  ElasticNet,
  GeneralizedLinearModel,
  Lasso,
  LogisticRegression,
  SparseMatrix,
} from 'fitkit';
import { crossValidate, rocAuc } from 'fitkit';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { column, range, sum } from '../support/data.js';
import { breachOf, IRIS, NO_WARNING, unscaled, wideSparse } from '../support/linear.js';

const residualsOf = (model, x, y) => model.predict(x).map((p, i) => p - y[i]);

/** The worst breach, over the classes, of the conditions for the minimum of a logistic model. */
function logisticBreach(model, x, y, penalty) {
  const chances = model.predictProbabilities(x);
  const breaches = model.weights.map((weights, row) => {
    const k = model.weights.length === 1 ? 1 : row;
    return breachOf(
      x,
      chances.map((own, i) => own[k] - Number(y[i] === model.classes[k])),
      weights,
      penalty,
    );
  });
  return Math.max(...breaches);
}

function warningsOf(model, x, y) {
  const warnings = [];
  model.fit(x, y, { onWarning: (warning) => warnings.push(warning) });
  return warnings.join();
}

describe('the penalised regressions', () => {
  it('reach the minimum on unscaled data of any shape, with twin columns too', () => {
    const options = fc.record({
      regularization: fc.constantFrom(1e-5, 0.01, 0.3),
      l1Ratio: fc.constantFrom(0, 0.5, 1),
      nonNegative: fc.boolean(),
    });
    const shape = fc.tuple(
      fc.integer({ min: 2, max: 60 }),
      fc.integer({ min: 1, max: 30 }),
      fc.nat(),
    );
    forAll(
      fc.tuple(options, shape),
      ([given, size]) => {
        const { x: plain, y } = unscaled(...size);
        const x = plain.map((row) => [...row, row[0]]);
        const model = new ElasticNet(given).fit(x, y, NO_WARNING);
        const [l1, l2] = [given.l1Ratio, 1 - given.l1Ratio].map(
          (share) => share * given.regularization,
        );
        expect(
          breachOf(x, residualsOf(model, x, y), model.weights, { ...given, l1, l2 }),
        ).to.be.below(1e-8);
      },
      200,
    );
  });

  it('reach it on wide sparse data, with exact zeros', () => {
    const { x, y } = wideSparse(1500, 8000);
    for (const nonNegative of [false, true]) {
      const model = new Lasso({ regularization: 0.002, nonNegative }).fit(x, y, NO_WARNING);
      expect(
        breachOf(x, residualsOf(model, x, y), model.weights, { l1: 0.002, nonNegative }),
      ).to.be.below(1e-5);
      expect(model.weights.filter(Boolean).length).to.be.within(10, 1000);
    }
  });
});

describe('LogisticRegression', () => {
  it('reaches the minimum on unscaled data, under any penalty and number of classes', () => {
    const shape = fc.tuple(
      fc.integer({ min: 20, max: 150 }),
      fc.integer({ min: 1, max: 12 }),
      fc.nat(),
    );
    const penalty = fc.tuple(fc.constantFrom(1e-4, 0.01, 1), fc.constantFrom(0, 0, 0.5, 1));
    forAll(
      fc.tuple(shape, penalty, fc.integer({ min: 2, max: 4 })),
      ([size, [regularization, l1Ratio], count]) => {
        const { x, y: amounts } = unscaled(...size);
        const y = amounts.map((amount, i) =>
          i < count ? i : Math.min(count - 1, Math.max(0, Math.floor(amount + 1))),
        );
        const model = new LogisticRegression({ regularization, l1Ratio }).fit(x, y, NO_WARNING);
        const [l1, l2] = [l1Ratio, 1 - l1Ratio].map((share) => share * regularization);
        expect(logisticBreach(model, x, y, { l1, l2 })).to.be.below(1e-7);
      },
    );
  });

  it('reaches it from a sample, although that lacks a rare column and a rare class', () => {
    const { x: plain, y: amounts } = unscaled(40_000, 4);
    const x = plain.map((row, i) => [...row, i < 3 ? 1000 : 0]);
    for (const y of [
      amounts.map((amount) => amount > 0),
      amounts.map((amount, i) => (i === 77 ? 2 : Number(amount > 0))),
    ]) {
      expect(
        logisticBreach(new LogisticRegression().fit(x, y, NO_WARNING), x, y, { l2: 1 / 40_000 }),
      ).to.be.below(1e-6);
    }
  });

  it('reaches it on wide sparse data', () => {
    const { x, y: amounts } = wideSparse(1500, 3000);
    for (const [l1Ratio, y] of [
      [0, amounts.map((a) => Number(a > -1) + Number(a > 1))],
      [1, amounts.map((a) => a > 0)],
    ]) {
      const model = new LogisticRegression({ l1Ratio }).fit(x, y, NO_WARNING);
      expect(
        logisticBreach(model, x, y, { l1: l1Ratio / 1500, l2: (1 - l1Ratio) / 1500 }),
      ).to.be.below(1e-5);
    }
  });

  it("gets scikit-learn's 146 of raw iris right", () => {
    expectClose(
      new LogisticRegression().fit(IRIS.x, IRIS.y, NO_WARNING).score(IRIS.x, IRIS.y),
      146 / 150,
    );
  });

  it('is certain where a score overflows', () => {
    const model = LogisticRegression.fromWeights({ weights: [10] });
    expect(model.predictProbabilities(column(1e308, -1e308))).to.deep.equal([
      [0, 1],
      [1, 0],
    ]);
  });

  it('learns from batches nearly what one fit would', () => {
    const { x, y: amounts } = unscaled(2000, 4);
    const y = amounts.map((amount, i) => amount + 2 * Math.sin(i) > 0);
    const whole = new LogisticRegression().fit(x, y).predictProbabilities(x);
    for (const first of ['fit', 'partialFit']) {
      const model = new LogisticRegression();
      for (let at = 0; at < 2000; at += 100)
        model[at ? 'partialFit' : first](x.slice(at, at + 100), y.slice(at, at + 100), NO_WARNING);
      expectClose(model.predictProbabilities(x), whole, 0.02);
    }
  });

  it('learns from wide batches', () => {
    const { x, y: amounts } = wideSparse(2000, 1000);
    const [rows, y, model] = [
      x.to2DArray(),
      amounts.map((amount) => amount > 0),
      new LogisticRegression(),
    ];
    for (let at = 0; at < 2000; at += 500)
      model.partialFit(
        SparseMatrix.from(rows.slice(at, at + 500)),
        y.slice(at, at + 500),
        NO_WARNING,
      );
    expect(model.score(x, y)).to.be.above(model.clone().fit(x, y).score(x, y) - 0.05);
  });

  it('takes batches that lack a class, if it is told of all', () => {
    const model = new LogisticRegression({ classes: ['b', 'a'] });
    range(40).forEach((i) => model.partialFit([[i % 2]], ['ab'[i % 2]], NO_WARNING));
    expect(model.predict(column(0, 1))).to.deep.equal(['a', 'b']);
    expectError(() => model.partialFit([[0]], ['c']), 'invalid-input', 'y[0] is "c"', 'classes');
  });

  it('warns of separable classes without a penalty, and keeps finite weights', () => {
    const model = new LogisticRegression({ regularization: 0 });
    expect(warningsOf(model, column(0, 1, 2, 3), [0, 0, 1, 1])).to.include('separate');
    expect(model.predict(column(1.4, 1.6))).to.deep.equal([0, 1]);
    expect(model.predictProbabilities(column(-1e9, 1e9)).flat()).to.deep.equal([1, 0, 0, 1]);
  });

  it('warns too if only some rows are set apart, as does a generalised model', () => {
    const [x, y] = [column(0, 0, 0, 0, 1, 1), [0, 1, 0, 1, 0, 0]];
    const generalized = ['binomial', 'poisson'].map(
      (family) => new GeneralizedLinearModel({ family }),
    );
    for (const model of [new LogisticRegression({ regularization: 0 }), ...generalized]) {
      expect(warningsOf(model, x, y)).to.include('separate');
      expect(model.converged).to.equal(false);
      expect(warningsOf(model, x, y.with(5, 1))).to.equal('');
    }
  });

  it('stops at a limit that the user sets, without a warning', () => {
    const model = new LogisticRegression({ iterations: 2 }).fit(IRIS.x, IRIS.y, NO_WARNING);
    expect([model.iterationsRun, model.converged]).to.deep.equal([2, false]);
  });
});

describe('GeneralizedLinearModel', () => {
  const poisson = (options) => new GeneralizedLinearModel({ family: 'poisson', ...options });

  it('recovers exact means, however steep', () => {
    expectClose(
      poisson()
        .fit(column(0, 1, 2), [1, 2, 4], NO_WARNING)
        .predictOne([3]),
      8,
      1e-9,
    );
    const x = column(...range(30).map((i) => 1000 * i));
    for (const family of ['poisson', 'gamma', 'gaussian']) {
      const model = new GeneralizedLinearModel({ family, link: 'log' }).fit(
        x,
        x.map(([v]) => Math.exp(v / 2000 - 3)),
        NO_WARNING,
      );
      expectClose([2000 * model.weights[0], model.intercept], [1, -3], 1e-6, family);
    }
  });

  it('keeps its link in a copy from its weights, and serves as a classifier in cross-validation', () => {
    const model = poisson().fit(column(0, 1, 2), [1, 2, 4]);
    expectClose(GeneralizedLinearModel.fromWeights(model).predictOne([3]), 8, 1e-9);
    expectError(
      () => GeneralizedLinearModel.fromWeights({ weights: [1], family: 'poisson' }),
      'invalid-input',
      'second argument',
    );
    const part = { x: column(0, 1, 2, 3), y: [0, 1, 0, 1] };
    const folds = [{ training: part, testing: part }];
    expect(crossValidate(poisson({ family: 'binomial' }), folds, { metric: rocAuc }).mean).to.equal(
      0.75,
    );
  });

  it('reaches the penalised minimum, narrow or wide', () => {
    for (const { x, y: amounts } of [unscaled(200, 6), wideSparse(800, 2000)]) {
      const y = amounts.map((amount) => Math.round(Math.exp(amount / 2)));
      const model = poisson({ regularization: 0.01 }).fit(x, y, NO_WARNING);
      expect(breachOf(x, residualsOf(model, x, y), model.weights, { l2: 0.01 })).to.be.below(1e-6);
      expectError(() => model.summary(), 'invalid-option', 'regularization 0');
    }
  });

  it('predicts the mean of each group, with a full set of dummies', () => {
    const [x, y] = [range(12).map((i) => [i % 2, 1 - (i % 2)]), range(12)];
    const model = poisson().fit(x, y, NO_WARNING);
    expectClose(model.predict(x.slice(0, 2)), [sum([0, 2, 4, 6, 8, 10]) / 6, 6]);
    expect(model.summary().degreesOfFreedom).to.equal(10);
  });

  it('refuses targets and links that do not suit the family, and warns of separation', () => {
    const x = column(0, 1, 2, 3);
    expectError(() => poisson().fit(x, [1, 2, -1, 0]), 'invalid-input', 'y[2] is -1', 'at least 0');
    expectError(() => poisson().fit(x, [0, 0, 0, 0]), 'invalid-input', 'mean of y is 0');
    expectError(
      () => poisson({ link: 'logit' }).fit(x, [1, 2, 3, 4]),
      'invalid-option',
      'log, identity, sqrt',
    );
    expectError(
      () => poisson({ family: 'gamma', fitIntercept: false }).fit(x, [1, 2, 3, 4]),
      'diverged',
      'fitIntercept',
    );
    expect(warningsOf(poisson({ family: 'binomial' }), x, [false, false, true, true])).to.include(
      'separate',
    );
  });
});
