import { expect } from 'chai';
import fc from 'fast-check';
import { ALS, crossValidate, DenseMatrix, fromJSON, gridSearch, kFoldSplit } from 'fitkit';
import { ndcgAtK, precisionAtK } from 'fitkit';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { QUIET, range, ratings, sum } from '../support/data.js';

const X = ratings(30, 40);
const KINDS = [{}, { biases: false }, { implicit: true }, { nonNegative: true }];
const fit = (options, x = X) => new ALS({ numFactors: 3, ...options }).fit(x, QUIET);
const itemsOf = (list) => list.map(({ item }) => item);
const scoresOf = (list) => list.map(({ score }) => score);

/** Two crowds, each of which uses half of its own 12 items. */
const CROWDS = ratings(60, 12).map(([user, item]) => [`u${user}`, item + 100 * (user % 2), 1]);

describe('recommending with ALS', () => {
  it('leaves out what the user has seen, also after saving', () => {
    const model = fit({}, [
      ['ann', 'a', 5],
      ['ann', 'b', 0],
      ['bo', 'c', 4],
    ]);
    for (const one of [model, fromJSON(JSON.stringify(model))]) {
      expect(itemsOf(one.recommend('ann', 10))).to.deep.equal(['c']);
    }
  });

  it('ranks by its predictions', () => {
    for (const model of KINDS.map((kind) => fit(kind))) {
      const unseen = model.items.filter(
        (item) => !X.some((row) => row[0] === 4 && row[1] === item),
      );
      const scores = model.predict(unseen.map((item) => [4, item])).sort((a, b) => b - a);
      expectClose(scoresOf(model.recommend(4, 6)), scores.slice(0, 6));
      expect(itemsOf(model.recommend(4, Infinity))).to.have.members(unseen);
    }
  });

  it('gives everyone in recommendAll what recommend gives', () => {
    const cases = fc.tuple(fc.nat(), fc.constantFrom(...KINDS), fc.integer({ min: 1, max: 30 }));
    forAll(
      cases,
      ([seed, kind, n]) => {
        const x = ratings(1 + (seed % 150), 10 + (seed % 71), 0.7, seed).map((row) =>
          row.map(Math.round),
        );
        const model = fit({ ...kind, iterations: 2, lambda: [0.01, 0.3, 50][seed % 3] }, x);
        const each = model.users.map((user) => ({
          user,
          recommendations: model.recommend(user, n),
        }));
        expect(JSON.stringify(model.recommendAll(n))).to.equal(JSON.stringify(each));
      },
      30,
    );
  });

  it('serves a new user as it does a known one with the same ratings', () => {
    const own = X.filter(([user]) => user === 4).map((row) => row.slice(1));
    for (const model of KINDS.map((kind) => fit(kind))) {
      for (const given of [own, new Map([...own, ['unknown', 1]])]) {
        expectClose(scoresOf(model.recommendFor(given, 5)), scoresOf(model.recommend(4, 5)), 1e-7);
      }
    }
  });

  it('finds similar items by the cosine of their factors', () => {
    const model = fit({ implicit: true, numFactors: 2 }, CROWDS);
    expect(itemsOf(model.similarItems(0, 11))).to.have.members(range(12).slice(1));
    expect(model.similarItems('nobody')).to.deep.equal([]);
    const [{ item, score }] = model.similarItems(0, 1);
    const [a, b] = [model.itemFactors[0], model.itemFactors[item]];
    expectClose(score, (a[0] * b[0] + a[1] * b[1]) / Math.hypot(...a) / Math.hypot(...b));
  });

  it('follows coldStart for unknown ids, and drops no row', () => {
    const model = fit();
    const pairs = [
      ['new', 2],
      [3, 'new'],
      ['new', 'new'],
    ];
    const mean = sum(X.map((row) => row[2])) / X.length;
    expectClose(model.predict(pairs), [
      mean + model.itemBiases[2],
      mean + model.userBiases[3],
      mean,
    ]);
    expectClose(model.recommend('new', 1)[0].score, mean + Math.max(...model.itemBiases));
    expect(model.setColdStart('nan').predict(pairs)).to.deep.equal([NaN, NaN, NaN]);
    expect(model.recommendAll(3, { users: ['new'] })).to.deep.equal([
      { user: 'new', recommendations: [] },
    ]);
    model.setColdStart('error');
    expectError(() => model.predict(pairs), 'invalid-input', 'x[0][0] is "new"');
    expectError(() => model.recommend('3'), 'invalid-input', 'convert it to a number');
  });
});

describe('ALS in model selection', () => {
  const model = new ALS({ numFactors: 3, iterations: 5 });

  it('is scored by RMSE, which stays finite with cold users', () => {
    const folds = kFoldSplit([...X, ['once', 'only', 3]], 3);
    const expected = folds.map(({ training, testing }) => {
      const errors = model
        .clone()
        .fit(training)
        .evaluate(testing)
        .map(([a, b]) => (a - b) ** 2);
      return Math.sqrt(sum(errors) / errors.length);
    });
    expectClose(crossValidate(model, folds).scores, expected);
  });

  it('is searched for the lowest error', () => {
    const search = gridSearch((own) => model.clone(own), { lambda: [9, 0.03] }, kFoldSplit(X, 4));
    expect(search.best.parameters).to.deep.equal({ lambda: 0.03 });
  });

  it('is scored by rankings from triples, pairs, a dataset or a matrix', () => {
    const triples = CROWDS.map(([user, item, one]) => [Number(user.slice(1)), item + 0.5, one]);
    const pairs = triples.map((row) => row.slice(0, 2));
    const forms = [triples, pairs, { x: pairs, y: pairs.map(() => 1) }, DenseMatrix.from(triples)];
    const implicit = model.clone({ implicit: true, numFactors: 2 });
    for (const [metric, least] of [
      [precisionAtK(7), 0.17],
      [ndcgAtK(7), 0.45],
    ]) {
      const means = forms.map(
        (data) => crossValidate(implicit, kFoldSplit(data, 5), { metric }).mean,
      );
      expect(new Set(means).size).to.equal(1);
      // Chance would give half of that, since it also picks the other crowd's items.
      expect(means[0]).to.be.above(least);
    }
  });

  it('warns that an error of amounts means nothing for an implicit model', () => {
    const warnings = [];
    const onWarning = (text) => warnings.push(text);
    crossValidate(model.clone({ implicit: true }), kFoldSplit(X, 3), { onWarning });
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.include('ndcgAtK');
  });
});

describe('asking ALS for an unknown id', () => {
  const x = [1, 2].map((id) => [id, id, id]);

  it('warns once if the model knows it under another type', () => {
    const model = new ALS().fit(x, QUIET);
    const [said, { warn }] = [[], console];
    console.warn = (message) => said.push(message);
    try {
      for (const user of ['x', 3, '1', '2']) model.recommend(user);
    } finally {
      console.warn = warn;
    }
    expect(said).to.have.length(1);
    expect(said[0]).to.include('The model knows 1, so convert it to a number');
  });

  it('names coldStart when a NaN cannot be scored', () => {
    const model = new ALS({ coldStart: 'nan' }).fit(x, QUIET);
    expectError(() => model.score([...x, [3, 1, 1]]), 'invalid-input', 'x[2]', 'coldStart');
  });
});
