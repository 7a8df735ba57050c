import { expect } from 'chai';
import { BaseTransformer, crossValidate, crossValidateAsync } from 'fitkit';
import { adjustedRandIndex, f1, logLoss, meanAbsoluteError, precisionAtK, rocAuc } from 'fitkit';
import {
  gridSearch,
  kFoldSplit,
  KMeans,
  pipeline,
  PolynomialFeatures,
  StandardScaler,
} from 'fitkit';
import { expectClose, expectError, rejectionOf } from '../support/assertions.js';
import { blobs, column, peerFixture, range } from '../support/data.js';
import { FirstColumn, Mean, NearestMean } from '../support/own-steps.js';
import { peerFolds } from './peer-folds.js';

const dataset = (y, more) => ({ x: column(...y.keys()), y, ...more });

describe('crossValidate', () => {
  const create = () => pipeline(new PolynomialFeatures(), new StandardScaler(), new NearestMean());

  it('equals scikit-learn on the same folds, and leaves the model unfitted', async () => {
    const [peer, model] = [peerFixture('selection'), create()];
    const { scores, mean, std } = crossValidate(model, peerFolds());
    expectClose([scores, mean, std], [peer.accuracy, peer.means[1], peer.deviations[1]]);
    expectClose((await crossValidateAsync(model, peerFolds(), { metric: f1 })).scores, peer.f1);
    expect(model.steps.some((step) => step.fitted)).to.equal(false);
  });

  it('lets nothing of a testing part reach a fit', () => {
    const seen = [];
    class Spy extends BaseTransformer {
      learn(x, y, { sampleWeight }) {
        seen.push({ rows: x.to2DArray().flat(), y, weights: [...sampleWeight] });
      }
      apply(x) {
        return x;
      }
    }
    const data = dataset(
      range(20).map((i) => i + 0.5),
      { sampleWeight: range(20).map((i) => i + 1) },
    );
    const folds = kFoldSplit(data, 4);
    // The model has been fitted on all rows, which no clone may remember.
    const model = pipeline(new Spy(), new StandardScaler(), new Spy(), new Mean());
    model.fit(data.x, data.y, { sampleWeight: data.sampleWeight });
    const expected = folds.flatMap(({ training: { x, y, sampleWeight: weights } }) =>
      [x, new StandardScaler().fitTransform(x, { sampleWeight: weights }).to2DArray()].map(
        (rows) => ({ rows: rows.flat(), y, weights }),
      ),
    );
    for (const run of [
      () => crossValidate(model, folds),
      () => gridSearch(() => model, {}, folds),
    ]) {
      seen.length = 0;
      run();
      expect(seen).to.deep.equal(expected);
    }
    folds.forEach(({ testing }, f) => {
      for (const target of testing.y) expect(seen[2 * f].y).to.not.include(target);
    });
  });

  it("fits and scores by a dataset's weights", () => {
    const training = dataset([0, 4], { sampleWeight: [3, 1] });
    const folds = [{ training, testing: dataset([1, 6], { sampleWeight: [4, 1] }) }];
    expect(crossValidate(new Mean(), folds, { metric: meanAbsoluteError }).mean).to.equal(1);
    expectClose(crossValidate(new Mean(), folds).mean, 1 - 25 / 20);
  });

  it('scores a clusterer by the cost for each row, or by a metric', () => {
    const folds = [{ training: column(0, 2, 10), testing: column(3, 10) }];
    expect(crossValidate(new KMeans({ k: 2 }), folds).mean).to.equal(2);
    const model = pipeline(new StandardScaler(), new KMeans({ k: 1 }));
    expect(crossValidate(model, [{ training: column(0, 4), testing: column(8) }]).mean).to.equal(9);
    const labelled = kFoldSplit({ x: blobs(60, 3, 3), y: range(60).map((i) => 'abc'[i % 3]) }, 3);
    expect(
      crossValidate(new KMeans({ k: 3 }), labelled, { metric: adjustedRandIndex }).mean,
    ).to.equal(1);
  });

  it('gives a metric what it needs, with classes that a testing part lacks', () => {
    class Fixed extends NearestMean {
      predictProbabilities = (x) => x.map(() => [0.5, 0.25, 0.25]);
      decisionFunction = (x) => x.map(([value]) => [0, value, -value]);
    }
    const folds = [{ training: dataset(['a', 'b', 'c']), testing: dataset(['c', 'b']) }];
    const model = pipeline(new Fixed());
    expectClose(crossValidate(model, folds, { metric: logLoss }).mean, Math.log(4));
    expect(crossValidate(model, folds, { metric: rocAuc }).mean).to.equal(1);
    expectError(
      () => crossValidate(new NearestMean(), folds, { metric: rocAuc }),
      'invalid-option',
      'NearestMean has no decisionFunction',
    );
  });

  it('scores rating triples by RMSE, or by rankings', () => {
    const recommender = {
      fit: (triples) => expect(triples).to.deep.equal([['ann', 'tea', 5]]),
      clone: () => recommender,
      predict: (pairs) => pairs.map(([user, item]) => user.length + item.length),
      recommend: (_user, n) => ['jam', 'tea', 'oat'].slice(0, n).map((item) => ({ item })),
    };
    const folds = [
      {
        training: [['ann', 'tea', 5]],
        testing: [
          ['ann', 'jam', 5],
          ['bo', 'oat', 12],
        ],
      },
    ];
    expect(crossValidate(recommender, folds).mean).to.equal(5);
    expect(crossValidate(recommender, folds, { metric: precisionAtK(2) }).mean).to.equal(0.25);
    const weighted = { ...folds[0], testing: { x: folds[0].testing, sampleWeight: [1, 0] } };
    expect(crossValidate(recommender, [weighted]).mean).to.equal(1);
  });

  it('warns of a score that is not defined', () => {
    const warnings = [];
    const onWarning = (warning) => warnings.push(warning);
    expect(crossValidate(new Mean(), kFoldSplit(dataset([1, 2, 3]), 3), { onWarning }).mean).to.be
      .NaN;
    expect(warnings.join()).to.include('folds[0] is NaN');
  });

  it('reports progress that rises to 1, and can be cancelled at any report', async () => {
    const reports = [];
    crossValidate(create(), peerFolds(), { onProgress: (progress) => reports.push(progress) });
    const fractions = reports.map(({ fraction }) => fraction);
    expect(fractions).to.deep.equal(fractions.toSorted((a, b) => a - b));
    expect(reports.at(-1)).to.include({ fraction: 1, iteration: 4 });
    for (const when of reports.keys()) {
      const controller = new AbortController();
      let seen = 0;
      const options = {
        signal: controller.signal,
        onProgress: () => seen++ === when && controller.abort('enough'),
      };
      expect(await rejectionOf(crossValidateAsync(create(), peerFolds(), options))).to.equal(
        'enough',
      );
    }
  });

  it('explains wrong arguments', () => {
    const [model, folds] = [create(), peerFolds()];
    expectError(() => crossValidate(create, folds), 'invalid-option', 'model must be');
    expectError(
      () => crossValidate(new KMeans(), folds, { metric: f1 }),
      'invalid-option',
      'adjustedRandIndex',
    );
    expectError(() => crossValidate(model, [[1]], [1]), 'invalid-input', 'kFoldSplit({ x, y }');
    const spoiled = { training: { x: [[NaN]], y: [1] }, testing: {} };
    expectError(
      () => crossValidate(model, [folds[0], spoiled]),
      'invalid-input',
      'x[0][0]',
      'folds[1]',
    );
    expectError(() => crossValidate(model, 5), 'invalid-input', 'kFoldSplit');
    expectError(() => crossValidate(model, folds[0]), 'invalid-input', '[split]');
    expectError(
      () => crossValidate(model, kFoldSplit(column(1, 2), 2)),
      'invalid-input',
      '{ x, y }',
    );
    expectError(() => crossValidate(new StandardScaler(), folds), 'invalid-option', 'no score');
    expectError(() => crossValidate(model, folds, { metric: 'f1' }), 'invalid-option', 'imported');
    expectError(
      () => crossValidate(model, folds, { metric: () => '1' }),
      'invalid-option',
      'a number',
    );
    const { signal } = new AbortController();
    expectError(
      () => crossValidate(model, folds, { signal }),
      'invalid-option',
      'crossValidateAsync',
    );
  });
});

describe("the score of a user's predictor", () => {
  const scoreOf = (y, truth, type = FirstColumn) =>
    new type().fit(column(0, 1), y).score(column(0, 1), truth);

  it('is accuracy for labels and R² for amounts, and is not guessed for whole numbers', () => {
    expect(scoreOf(['a', 'b'], ['a', 'a'])).to.equal(0.5);
    expect(scoreOf([0.5, 2], [0, 2])).to.equal(0.875);
    expect(scoreOf([1, 2], [1, 3], NearestMean)).to.equal(0.5);
    expectError(
      () => scoreOf([1, 2], [1, 3]),
      'invalid-option',
      'FirstColumn.score',
      'static kind',
    );
  });
});
