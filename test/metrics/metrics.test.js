import { inspect } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import * as fitkit from 'fitkit';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { peerFixture, range, sum } from '../support/data.js';

const { accuracy, adjustedRandIndex, classificationReport, confusionMatrix, defineMetric } = fitkit;
const { f1, logLoss, ndcgAtK, precision, precisionAtK, r2, recall, rocAuc } = fitkit;
const peer = peerFixture('metrics');
const { truth, prediction } = peer.arrays;

describe('metrics', () => {
  it('equal scikit-learn, with and without weights', () => {
    for (const [name, a, b, options, isWeighted, expected] of peer.cases) {
      const sampleWeight = isWeighted ? peer.weights : undefined;
      const value = fitkit[name].with(options)(peer.arrays[a], peer.arrays[b], { sampleWeight });
      expectClose(value, expected, 1e-14, `${name} ${JSON.stringify(options)}`);
    }
    expectClose(adjustedRandIndex(truth, prediction), peer.adjustedRandIndex, 1e-14);
    const gains = peer.gains.map((row) => new Map(row.entries()));
    expectClose(ndcgAtK(3)(gains, peer.rankings), peer.ndcgAt3, 1e-14);
  });

  it('declare which way is better, and what they need', () => {
    const traits = ({ name, higherIsBetter, needs }) => `${name} ${higherIsBetter} ${needs}`;
    expect(
      [f1.with({}), rocAuc, logLoss, fitkit.meanAbsoluteError, ndcgAtK(2)].map(traits),
    ).to.deep.equal([
      'f1 true predictions',
      'rocAuc true scores',
      'logLoss false probabilities',
      'meanAbsoluteError false predictions',
      'ndcgAtK true rankings',
    ]);
  });

  it('score the greater of two classes, and the mean of more', () => {
    expect(recall(['ham', 'spam', 'spam'], ['ham', 'spam', 'ham'])).to.equal(0.5);
    expect(recall([2, 10, 10], [2, 10, 2])).to.equal(0.5);
    expect(recall(['__proto__', 'a', 'b', 'b'], ['__proto__', 'b', 'b', 'a'])).to.equal(0.5);
    expect(recall([0, 1, 2, 2], [0, 1, 2, 0], { positive: 2 })).to.equal(0.5);
    expect(recall([0, 1, 1], [0, 1, 0], { classes: [0, 1, 2] })).to.equal(0.75);
    expect(recall([0, 1, 1], [0, 1, 0], { classes: [1] })).to.equal(0.5);
  });

  it('give the stated answer in each undefined case', () => {
    expect([precision([0, 1], [0, 0]), recall([0, 0], [0, 1]), f1([0, 1], [1, 0])]).to.deep.equal([
      0, 0, 0,
    ]);
    for (const lone of [0, -1, false]) expect(f1([lone], [lone])).to.equal(0);
    for (const lone of [1, true, 'a']) expect(f1([lone], [lone])).to.equal(1);
    expect(f1(['a'], ['a'], { positive: 'b' })).to.equal(0);
    expect([rocAuc([1, 1], [0.2, 0.4]), rocAuc([0, 0], [0.2, 0.4]), r2([1], [1])]).to.deep.equal([
      NaN,
      NaN,
      NaN,
    ]);
    const constant = [0.1, 0.1, 0.1];
    expect([r2(constant, constant), r2(constant, [0.1, 0.1, 0.2])]).to.deep.equal([1, 0]);
    expectClose(logLoss([1], [0]), 52 * Math.LN2);
    expectClose(logLoss(['new'], [[0.5, 0.5]], { classes: ['a', 'b'] }), 52 * Math.LN2);
    expect([adjustedRandIndex([1, 1], [5, 5]), adjustedRandIndex([1, 2], [5, 6])]).to.deep.equal([
      1, 1,
    ]);
    expect([precisionAtK(2)([[]], [[1]]), ndcgAtK(2)([[]], [[1]])]).to.deep.equal([0, 0]);
  });

  it('keep their digits at large offsets and extreme scales', () => {
    for (const change of [(y) => y + 1e15, (y) => y * 1e200, (y) => y * 1e-200]) {
      expectClose(r2([1, 2, 3].map(change), [1, 2, 4].map(change)), 0.5);
    }
    expectClose(fitkit.rootMeanSquaredError([0, 0], [1e200, 7e200]), 5e200);
  });

  it('take rocAuc as the share of pairs that are in order, in every form of scores', () => {
    const rows = fc.array(fc.tuple(fc.boolean(), fc.nat(5)), { minLength: 1 });
    forAll(rows, (given) => {
      const all = [[true, 2], [false, 3], ...given];
      const [labels, scores] = [0, 1].map((j) => all.map((row) => row[j]));
      const [high, low] = [true, false].map((side) => scores.filter((_, i) => labels[i] === side));
      const wins = high.flatMap((a) => low.map((b) => (1 + Math.sign(a - b)) / 2));
      for (const form of [scores, scores.map((s) => [s]), scores.map((s) => [-s, s])]) {
        expectClose(rocAuc(labels, form), sum(wins) / wins.length);
      }
      expectClose(rocAuc(labels, scores, { positive: false }), 1 - sum(wins) / wins.length);
    });
  });

  it('take rocAuc of the positive class alone, from a score for each class', () => {
    const truth = ['a', 'b', 'c'];
    const scores = [
      [0.1, 0.1, 0.8],
      [0.3, 0.6, 0.1],
      [0.2, 0.1, 0.7],
    ];
    // Among its own column, the row of a is last, that of b first, and that of c between.
    expect(truth.map((positive) => rocAuc(truth, scores, { positive }))).to.deep.equal([0, 1, 0.5]);
    expectError(() => rocAuc(truth, scores, { positive: 'd' }), 'invalid-option', 'one of the');
  });

  it('take weight n as n copies of a row', () => {
    forAll(fc.array(fc.tuple(fc.nat(3), fc.nat(3), fc.nat(3)), { minLength: 1 }), (given) => {
      const rows = [[0, 1, 1], ...given];
      const [a, b, sampleWeight] = [0, 1, 2].map((j) => rows.map((row) => row[j]));
      const copies = (list) => list.flatMap((value, i) => range(sampleWeight[i]).map(() => value));
      for (const metric of [accuracy, f1.with({ average: 'macro' }), adjustedRandIndex]) {
        expectClose(metric(a, b, { sampleWeight }), metric(copies(a), copies(b)));
      }
    });
  });

  it('score rankings, counting a repeated item once', () => {
    const relevant = [['a', 'b', 'c'], new Set([7])];
    const rankings = [['x', 'a', 'a', 'b'], [{ item: 7, score: 0.9 }]];
    expectClose(precisionAtK(3)(relevant, rankings), 1 / 3);
    expectClose(
      ndcgAtK(3)(relevant, rankings),
      (1 / Math.log2(3) / (1.5 + 1 / Math.log2(3)) + 1) / 2,
    );
  });

  it('refuse what would score wrongly in silence', () => {
    const refused = [
      [() => accuracy([1, 2], [1]), 'truth has 2 values, but prediction has 1'],
      [() => accuracy([], []), 'empty'],
      [() => accuracy([1, null], [1, 2]), 'truth[1] is null'],
      [() => accuracy([1, 2], ['1', '2']), 'same type'],
      [() => accuracy([0, 1], [0, 0.9]), 'prediction[1] is 0.9'],
      [() => r2([1, 2], [1, NaN]), 'prediction[1] is NaN'],
      [() => r2([1, '2'], [1, 2]), 'truth[1] is "2"'],
      [() => r2([1, 2], [[1], [2]]), 'one number for each row'],
      [() => rocAuc([0, 1, 2], [0, 1, 2]), 'number of classes is 3'],
      [() => logLoss([0, 1], [0.5, 1.5]), 'prediction[1] has 1.5'],
      [
        () =>
          logLoss(
            [0, 1],
            [
              [0.5, 0.5],
              [0.25, 0.25],
            ],
          ),
        'prediction[1] adds up to 0.5',
      ],
      [() => precisionAtK(1)([['1']], [[1]]), 'same type'],
      [() => ndcgAtK(2)([[3, 2]], [[0.9, 0.5]]), 'not their scores'],
      [() => precisionAtK(1)(['a'], ['a']), 'truth[0] is "a"'],
    ];
    for (const [call, text] of refused) expectError(call, 'invalid-input', text);
    const wrongOptions = [
      [() => f1([0, 1, 2], [0, 1, 2], { average: 'binary' }), '3 classes'],
      [() => f1([0, 1], [0, 1], { positive: '1' }), 'one of the classes: 0, 1'],
      [() => f1([0, 1], [0, 1], { positive: 1, average: 'macro' }), 'no meaning'],
      [() => f1.with({ averge: 'macro' }), "Did you mean 'average'"],
      [() => f1([0], [0], { classes: [0, 0] }), 'twice'],
      [() => precisionAtK(0), 'k must be'],
      [() => defineMetric(() => 0, {}), 'higherIsBetter'],
    ];
    for (const [call, text] of wrongOptions) expectError(call, 'invalid-option', text);
  });

  it('take a million rows', () => {
    const labels = new Int8Array(1e6).map((_, i) => i % 2);
    expect([accuracy, rocAuc, r2].map((metric) => metric(labels, labels))).to.deep.equal([1, 1, 1]);
  });
});

describe('reports', () => {
  const [animals, guesses] = [
    ['cat', 'cat', 'dog', 'dog'],
    ['cat', 'dog', 'dog', 'dog'],
  ];

  it("hold scikit-learn's numbers", () => {
    expect(confusionMatrix(truth, prediction)).to.deep.equal({
      classes: range(5),
      counts: peer.confusion,
    });
    const { classes, macro, weighted, accuracy: right } = classificationReport(truth, prediction);
    const ours = [...classes, macro, weighted].map((s) => [s.precision, s.recall, s.f1, s.support]);
    const theirs = [...range(5), 'macro avg', 'weighted avg'].map((key) =>
      Object.values(peer.report[key]),
    );
    expectClose([ours, right], [theirs, peer.report.accuracy]);
  });

  it('print as tables', () => {
    expect(inspect(confusionMatrix(animals, guesses)).split('\n')).to.deep.equal([
      'true \\ predicted  cat  dog',
      'cat                 1    1',
      'dog                 0    2',
    ]);
    expect(`${classificationReport(animals, guesses)}`.split('\n')).to.deep.equal([
      'class             precision  recall     f1  support',
      'cat                   1.000   0.500  0.667        2',
      'dog                   0.667   1.000  0.800        2',
      '',
      'accuracy                             0.750        4',
      'macro average         0.833   0.750  0.733        4',
      'weighted average      0.833   0.750  0.733        4',
    ]);
  });

  it('print a label as plain text, and refuse a huge matrix', () => {
    const label = 'a\n\x1b[2J';
    expect(String(confusionMatrix([label], [label]))).to.include('a\\u000a\\u001b[2J');
    expectError(() => confusionMatrix(range(5000), range(5000)), 'limit', '5000 classes');
  });
});
