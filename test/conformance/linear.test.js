import { expect } from 'chai';
import { crossValidate, MultipleLinearRegression, pipeline, PolynomialFeatures } from 'fitkit';
import { Splitter, StandardScaler, SVM } from 'fitkit';
import { readLibSVM } from 'fitkit/node';
import { expectClose, expectRejection } from '../support/assertions.js';
import { sum } from '../support/data.js';
import { dot, NO_WARNING } from '../support/linear.js';
import { parseRows, pathOf, readText } from './data.js';

const read = (name, options) => readLibSVM(pathOf(`libsvm/${name}`), options);

/** The digits that exact arithmetic reaches on the float64 input, and the degree of the model. */
const NIST = {
  Norris: [14.1, 1],
  Pontius: [13.5, 2],
  NoInt1: [14.7, 1],
  NoInt2: [15, 1],
  Filip: [7.9, 10],
  Longley: [14.6, 1],
  Wampler1: [15, 5],
  Wampler2: [13.2, 5],
  Wampler3: [15, 5],
  Wampler4: [15, 5],
  Wampler5: [15, 5],
};

describe("least squares on NIST's data", () => {
  for (const [name, [digits, degree]] of Object.entries(NIST)) {
    it(`is within a digit of exact arithmetic on ${name}`, () => {
      const text = readText(`nist/${name}.dat`);
      const rows = parseRows(text.split('\n').slice(60).join('\n'));
      const certified = Array.from(text.matchAll(/^ +B\d+ +(\S+) +(\S+)/gm), (match) =>
        match.slice(1).map(Number),
      );
      const last = new MultipleLinearRegression({ fitIntercept: !name.startsWith('NoInt') });
      pipeline(new PolynomialFeatures({ degree, order: 'ascending' }), last).fit(
        rows.map((row) => row.slice(1)),
        rows.map(([y]) => y),
      );

      const { coefficients, r2 } = last.summary();
      expect(coefficients).to.have.length(certified.length);
      certified.forEach(([estimate, error], j) => {
        expectClose(coefficients[j].estimate / estimate, 1, 10 ** (1 - digits), `B${j}`);
        if (error > 0)
          expectClose(coefficients[j].standardError / error, 1, 1e-6, `the error of B${j}`);
      });
      expectClose(r2, Number(/R-Squared +(\S+)/.exec(text)[1]), 1e-8);
    });
  }
});

describe('SVM on public data', () => {
  const sets = [
    ['heart_scale', 0.365733577],
    ['a1a', 0.377668181, { name: 'a1a.t', columns: 123, accuracy: 0.8428 }],
    [
      'agaricus.txt.train',
      0.044773116,
      { name: 'agaricus.txt.test', columns: 126, accuracy: 0.9981 },
    ],
  ];
  for (const [name, objective, testing] of sets) {
    for (const blocks of [1, 4]) {
      it(`reaches LIBLINEAR's objective on ${name} in ${blocks} blocks`, async () => {
        const { x, y } = await read(name, { columns: testing?.columns });
        const options = {
          regularization: 0.01,
          fitIntercept: false,
          convergenceThreshold: 1e-6,
          iterations: 1e5,
          blocks,
        };
        const model = new SVM(options).fit(x, y, NO_WARNING);
        const losses = model
          .decisionFunction(x)
          .map(([score], i) => Math.max(0, 1 - (y[i] > 0 ? score : -score)));
        expectClose(
          (sum(losses) / x.rows + 0.005 * dot(model.weights[0], model.weights[0])) / objective,
          1,
          1e-5,
        );
        if (!testing) return;
        const other = await read(testing.name, { columns: testing.columns });
        expectClose(model.score(other.x, other.y), testing.accuracy, 5e-4);
      });
    }
  }

  it('learns three classes of iris by default, and in a cross-validated pipeline', async () => {
    const data = await read('iris.scale');
    const model = new SVM().fit(data.x, data.y, NO_WARNING);
    expect(new Set(model.predict(data.x)).size).to.equal(3);
    expect(model.score(data.x, data.y)).to.be.at.least(0.89);
    const chain = pipeline(new StandardScaler(), new PolynomialFeatures({ degree: 2 }), new SVM());
    expect(crossValidate(chain, Splitter.kFoldSplit(data, 10), NO_WARNING).mean).to.be.above(0.93);
  });
});

describe('the LibSVM files', () => {
  const shapes = {
    heart_scale: [270, 13],
    'iris.scale': [150, 4],
    a1a: [1605, 119],
    'a1a.t': [30956, 123],
    'agaricus.txt.train': [6513, 126],
    'agaricus.txt.test': [1611, 126],
    'spark/sample_libsvm_data.txt': [100, 692],
    'spark/sample_linear_regression_data.txt': [501, 10],
    'spark/sample_multiclass_classification_data.txt': [150, 4],
    'spark/sample_kmeans_data.txt': [6, 3],
    'sklearn/svmlight_classification.txt': [6, 21],
    'sklearn/svmlight_invalid_order.txt': [1, 15],
  };
  for (const [name, shape] of Object.entries(shapes)) {
    it(`give every value of ${name}`, async () => {
      const { x, y } = await read(name);
      expect([x.rows, x.columns]).to.deep.equal(shape);
      const lines = readText(`libsvm/${name}`)
        .split('\n')
        .map((line) => line.split('#')[0].trim())
        .filter(Boolean);
      const rows = lines.map((line) => {
        const row = new Array(x.columns).fill(0);
        for (const [, index, value] of line.matchAll(/(\d+):(\S+)/g))
          row[index - 1] = Number(value);
        return row;
      });
      expectClose([x, y], [rows, lines.map(parseFloat)], 0);
    });
  }

  it('give the line of a label that is no number, or is a list', async () => {
    await expectRejection(read('sklearn/svmlight_invalid.txt'), 'bad-file', 'line 1', '"python"');
    await expectRejection(
      read('sklearn/svmlight_multilabel.txt'),
      'bad-file',
      'line 2',
      'list of labels',
    );
  });
});
