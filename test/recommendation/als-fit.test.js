import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { ALS, DenseMatrix } from 'fitkit';
import { groupingOf, PIECE, sideOf } from '../../dist/recommendation/grouping.js';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { QUIET, range, ratings, sum } from '../support/data.js';
import { ROOT } from '../support/processes.js';

const X = ratings(30, 20);
const dot = (a, b) => sum(a.map((value, j) => value * b[j]));
const fit = (options, x = X) => new ALS({ numFactors: 3, ...options }).fit(x, QUIET);
const factorsOf = (model) => [model.userFactors, model.itemFactors];

/** The terms of the objective that has ids as places: [user, item, target, weight, penalised]. */
function termsOf({ options, users, items }, x) {
  const placed = x.map(([user, item, r]) => [users.indexOf(user), items.indexOf(item), r]);
  if (!options.implicit) return placed.map((term) => [...term, 1, 1]);
  return users.flatMap((_, u) =>
    items.map((_, i) => {
      const r = sum(placed.filter((own) => own[0] === u && own[1] === i).map((own) => own[2]));
      return [u, i, Number(r > 0), 1 + options.alpha * Math.abs(r), Number(r > 0)];
    }),
  );
}

/** The objective, and half its gradient by each user's factors and bias. */
function objectiveOf(model, x) {
  const { userFactors: us, itemFactors: vs, userBiases, itemBiases, globalMean } = model;
  const { lambda, shrinkage, biases } = model.options;
  const gradients = us.map((u, at) => [...u.map(() => 0), shrinkage * userBiases[at]]);
  let value = shrinkage * (dot(userBiases, userBiases) + dot(itemBiases, itemBiases));
  for (const [u, i, target, weight, penalised] of termsOf(model, x)) {
    const error = globalMean + userBiases[u] + itemBiases[i] + dot(us[u], vs[i]) - target;
    value += weight * error ** 2 + penalised * lambda * (dot(us[u], us[u]) + dot(vs[i], vs[i]));
    [...vs[i], Number(biases)].forEach((v, j) => {
      gradients[u][j] += weight * error * v + penalised * lambda * (us[u][j] ?? 0);
    });
  }
  return { value, gradients };
}

const problems = fc.record({
  x: fc.array(fc.tuple(fc.nat(7), fc.nat(7), fc.integer({ min: -1, max: 5 })), {
    minLength: 1,
    maxLength: 50,
    size: 'max',
  }),
  kind: fc.constantFrom({}, { biases: false }, { implicit: true, alpha: 3 }),
  numFactors: fc.integer({ min: 1, max: 9 }),
  lambda: fc.constantFrom(0.01, 0.1, 1),
});

describe('fitting ALS', () => {
  it('ends with users at the minimum of the stated objective, which never rises', () => {
    forAll(problems, ({ x, kind, ...options }) => {
      const model = fit({ ...kind, ...options }, x);
      const { value, gradients } = objectiveOf(model, x);
      expectClose(gradients.flat(), gradients.flat().fill(0), 1e-9);
      expectClose([model.empiricalRisk(x), model.history.at(-1)], [value, value], 1e-9);
      model.history.reduce((last, loss) => (expect(loss).to.be.at.most(last + 1e-9), loss));
    });
  });

  it('meets the conditions of a minimum under nonNegative', () => {
    forAll(problems, ({ x, kind, ...options }) => {
      const model = fit({ ...kind, ...options, nonNegative: true }, x);
      const { value, gradients } = objectiveOf(model, x);
      expect(Math.min(...factorsOf(model).flat(2))).to.be.at.least(0);
      model.userFactors.forEach((u, at) =>
        u.forEach((own, j) =>
          expectClose(own > 0 ? gradients[at][j] : Math.min(0, gradients[at][j]), 0, 1e-7),
        ),
      );
      expectClose(model.history.at(-1), value, 1e-8);
    });
  });

  it('lowers the same objective by conjugate gradient', () => {
    forAll(problems, ({ x, kind, ...options }) => {
      const model = fit({ ...kind, ...options, solver: 'conjugate-gradient' }, x);
      expectClose(model.history.at(-1), objectiveOf(model, x).value, 1e-8);
      model.history.reduce((last, loss) => (expect(loss).to.be.at.most(last + 1e-9), loss));
    });
    for (const implicit of [false, true]) {
      const [exact, stepped] = ['exact', 'conjugate-gradient'].map((solver) =>
        fit({ implicit, solver, numFactors: 8, iterations: 20 }).history.at(-1),
      );
      expect(stepped / exact).to.be.within(0.99, 1.01);
    }
  });

  it('takes steps beyond 16 factors, and still ends with the exact users', () => {
    const model = fit({ numFactors: 17 });
    const gradients = objectiveOf(model, X).gradients.flat();
    expectClose(gradients, [...gradients].fill(0), 1e-9);
    const stepped = fit({ numFactors: 17, solver: 'conjugate-gradient' });
    expect(model.itemFactors).to.deep.equal(stepped.itemFactors);
  });

  it('has an empiricalRisk that falls with each further iteration', () => {
    const risks = range(6).map((i) => fit({ biases: false, iterations: i + 1 }).empiricalRisk(X));
    expect(risks).to.deep.equal(risks.toSorted((a, b) => b - a));
    expect(risks[5]).to.be.below(risks[0]);
  });

  it('recovers ratings that it has not seen', () => {
    const all = ratings(80, 60);
    const [training, testing] = [true, false].map((is) => all.filter((_, i) => i % 5 > 0 === is));
    expect(fit({ lambda: 0.02 }, training).score(testing)).to.be.above(0.95);
  });

  it('stays finite without a penalty, where the equations are singular', () => {
    const model = fit({ lambda: 0, shrinkage: 0, numFactors: 12 }, X.slice(0, 25));
    expectClose(
      model.predict(X.slice(0, 25)),
      X.slice(0, 25).map((row) => row[2]),
      1e-5,
    );
  });

  it('learns the same from every form and order of the ratings, and in any blocks', () => {
    const expected = factorsOf(fit());
    const pairs = X.map(([user, item]) => [user, item]);
    const others = [
      fit({}, X.toReversed()),
      fit({}, DenseMatrix.from(X)),
      fit({ blocks: 1000 }),
      new ALS({ numFactors: 3 }).fit(
        pairs,
        Float64Array.from(X, (row) => row[2]),
        QUIET,
      ),
    ];
    for (const model of others) expect(factorsOf(model)).to.deep.equal(expected);
  });

  it('keeps every digit of ratings and of their sums, whichever side has more members', () => {
    // float32 holds each of the first three, but neither their sum nor the last.
    const whole = [
      ...X.map(([user, item]) => [user, item, 2]),
      ...[2 ** 24, 0.5, 2 ** -9].map((r) => [...X[0].slice(0, 2), r]),
    ];
    for (const given of [whole, [...whole, [...X[9].slice(0, 2), 0.1]]]) {
      for (const x of [given, given.map(([user, item, r]) => [item, user, r])]) {
        const model = fit({ implicit: true, alpha: 1e-3, iterations: 2 }, x);
        expectClose(model.history.at(-1), objectiveOf(model, x).value, 1e-11);
      }
    }
  });

  it('learns at any scale of the weights, and of the confidence', () => {
    for (const kind of [
      { solver: 'exact' },
      { solver: 'conjugate-gradient' },
      { nonNegative: true },
    ]) {
      const model = new ALS({ numFactors: 3, shrinkage: 0, ...kind });
      // Without shrinkage, a factor on all weights is one on the whole objective.
      const lossAt = (scale) =>
        model.fit(X, { ...QUIET, sampleWeight: X.map(() => scale) }).history.at(-1) / scale;
      for (const scale of [2 ** -600, 2 ** 600]) expectClose(lossAt(scale), lossAt(1), 0.01);
    }
    const sure = fit({ implicit: true, alpha: 1e200, solver: 'conjugate-gradient' }, [[0, 0, 1]]);
    expectClose(sure.predictOne([0, 0]), 1, 1e-9);
  });

  it("finds a table's columns by the words of their names", () => {
    const cases = [
      [{ stars: 3, movieId: 2, UserID: 1 }],
      [{ item: 2, AVG_RATING: 3, customer: 1 }],
      [{ userRating: 3, userid: 1, item: 2 }],
      [{ user: 1, song: 2, user_plays: 3 }],
      [{ operating_unit: 1, trousers: 2, amount: 3 }],
    ];
    for (const x of cases) {
      const { users, items, globalMean } = fit({}, x);
      expect([...users, ...items, globalMean], Object.keys(x[0]).join()).to.deep.equal([1, 2, 3]);
    }
  });

  it('takes any numbers and strings as ids, and 0 as a rating', () => {
    const ids = [-3, 0.5, 1, 2 ** 53, '', '1', '__proto__'];
    const model = fit(
      { shrinkage: 0 },
      ids.map((id, i) => [id, id, i]),
    );
    expect(model.users).to.have.members(ids);
    expectClose(model.predict(ids.map((id) => [id, id])), range(7), 0.05);
  });

  it('shares a very popular item among blocks, and still solves for it exactly', () => {
    const count = 2 * PIECE + 5;
    const x = range(count).map((item) => [0, item, item % 5]);
    x.push([1, 0, 3], [1, 1, 2]);
    const model = fit({ biases: false, iterations: 2, numFactors: 1 }, x);
    const [[u], vs] = [model.userFactors[0], model.itemFactors.flat()];
    expectClose(u, sum(vs.map((v, i) => v * (i % 5))) / (dot(vs, vs) + 0.1 * count), 1e-10);

    const offsets = Int32Array.from(range(1002), (row) => (row ? 1e6 + 1000 * (row - 1) : 0));
    const grouped = { rows: 1001, values: new Float64Array(2e6), indices: new Int32Array(2e6) };
    const sizes = sideOf(groupingOf({ ...grouped, offsets }))({ size: 32 })
      .list()
      .map(({ values }) => values.length);
    expect([sum(sizes), Math.max(...sizes) < 2e6 / 50]).to.deep.equal([2e6, true]);
  });

  it("runs FlinkML's tutorial program, with more blocks than ratings", () => {
    const lines = readFileSync(`${ROOT}/samples/book-ratings.csv`, 'utf8').trim().split('\n');
    const books = lines.map((line) => line.split(',').map(Number));
    const model = new ALS()
      .setIterations(10)
      .setNumFactors(10)
      .setBlocks(100)
      .setTemporaryPath('tmp');
    model.fit(books, { parameters: { lambda: 0.9, seed: 42 } });
    const same = new ALS({ lambda: 0.9, seed: 42 }).fit(books);
    expect(model.predict(books)).to.deep.equal(same.predict(books));
    expectClose(model.history.at(-1), objectiveOf(same, books).value, 1e-9);
  });

  it('names the place of a bad rating or id, and the cure', () => {
    const cases = [
      [[], 'no rows'],
      [[1, 2, 3], 'x[0] is 1'],
      [X.with(3, [1, 2]), 'x[3] has 2 values'],
      [X.with(3, [null, 2, 3]), 'x[3][0] is null'],
      [X.with(3, [1, NaN, 3]), 'x[3][1] is NaN'],
      [X.with(3, [1, 2, '3']), 'Number()'],
      [X.with(3, [1, 2, null]), 'x[3][2] is null'],
      [[[1, 2, 3, 4]], 'such as a time'],
      [[[1, 2]], 'implicit'],
      [[{ user: 1, item: 2, rating: 3, time: 4 }], 'such as a time'],
    ];
    for (const [x, part] of cases) expectError(() => fit({}, x), 'invalid-input', part);
    expectError(
      () =>
        new ALS().fit(
          X,
          X.map(() => 1),
        ),
      'invalid-input',
      'both',
    );
    expectError(() => fit({ implicit: true, biases: true }), 'invalid-option', 'biases');
    expectError(() => new ALS({ rank: 3 }), 'invalid-option', "'numFactors'");
    expectError(() => new ALS({ regParam: 3 }), 'invalid-option', "'lambda'");
  });
});
