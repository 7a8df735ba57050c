import { expect } from 'chai';
import * as fitkit from 'fitkit';
import { fromJSON, pipeline, StandardScaler } from 'fitkit';
import { expectClose, expectError } from '../support/assertions.js';
import { column, range, sum } from '../support/data.js';
import { SUBJECTS } from './subjects.js';

const withRole = (role) => SUBJECTS.filter(({ roles }) => roles.includes(role));
const placeOfGreatest = (values) => values.indexOf(Math.max(...values));

/** Row i lies near corner i % 3 of a triangle. */
const CORNERS = range(60).map((i) =>
  [0, 1].map((j) => 5 * Math.sin((i % 3) * 2 + j * 1.5) + Math.sin(i * (j + 7))),
);

for (const { name, roles } of withRole('classifier')) {
  const create = (options) => new fitkit[name](options);

  describe(`contract: ${name} as a classifier`, () => {
    it('learns easy blobs, and gives any labels back as they came, also after saving', () => {
      const sorted = [
        [0, 1],
        [false, true],
        [2, 10, 30],
        ['__proto__', 'a', 'constructor'],
        [-0.5, 0.5],
      ];
      for (const classes of sorted) {
        const y = range(60).map((i) => classes.toReversed()[(i % 3) % classes.length]);
        const model = fromJSON(JSON.stringify(create().fit(CORNERS, y)));
        expect([model.classes, model.predict(CORNERS), model.score(CORNERS, y)]).to.deep.equal([
          classes,
          y,
          1,
        ]);
        expect(model.evaluate(CORNERS, y)[4]).to.deep.equal([y[4], y[4]]);
      }
    });

    it('refuses amounts', () => {
      expectError(
        () =>
          create().fit(
            CORNERS,
            CORNERS.map(([first]) => first),
          ),
        'invalid-input',
        'amounts',
      );
    });

    it('refuses to score labels of another type', () => {
      const y = range(60).map((i) => i % 3);
      expectError(
        () => create().fit(CORNERS, y).score(CORNERS, y.map(String)),
        'invalid-input',
        'same type',
      );
    });

    if (!roles.includes('linear')) return;

    it('has scores that are w·x + b, and that agree with its predictions and probabilities', () => {
      for (const count of [2, 3]) {
        const model = create().fit(
          CORNERS,
          range(60).map((i) => (i % 3) % count),
        );
        const { weights, intercept } = model;
        expect(weights).to.have.length(count === 2 ? 1 : 3);
        const scores = CORNERS.map((row) =>
          weights.map(([a, b], k) => a * row[0] + b * row[1] + intercept[k]),
        );
        expectClose(model.decisionFunction(CORNERS), scores);
        const best = scores.map((row) => placeOfGreatest(count === 2 ? [0, ...row] : row));
        expect(model.predict(CORNERS)).to.deep.equal(best);
        expect(model.constructor.fromWeights(model).predict(CORNERS)).to.deep.equal(best);
        if (!model.predictProbabilities) continue;
        expect(model.predictProbabilities(CORNERS).map(placeOfGreatest)).to.deep.equal(best);
        expectClose(model.predictProbabilities(CORNERS).map(sum), Array(60).fill(1));
      }
    });

    it('refuses weights that do not suit their classes', () => {
      for (const classes of [
        ['b', 'a'],
        [1, 2, 3],
      ]) {
        expectError(
          () => create().constructor.fromWeights({ weights: [1], classes }),
          'invalid-input',
          'classes',
        );
      }
    });

    it('leans towards a heavy class, and refuses a weight for a misspelt one', () => {
      const [x, y] = [
        column(...range(20).map((i) => Math.sin(i))),
        range(20).map((i) => 'ab'[i % 2]),
      ];
      for (const label of 'ab') {
        expect(
          create({ classWeight: { [label]: 30 } })
            .fit(x, y)
            .predict(x),
        ).to.deep.equal(y.map(() => label));
      }
      expectError(() => create({ classWeight: { c: 2 } }).fit(x, y), 'invalid-option', '"c"');
    });
  });
}

for (const { name, create, roles } of withRole('regressor')) {
  describe(`contract: ${name} as a regressor`, () => {
    const y = CORNERS.map(([a, b]) => 3 * a - b + 7);

    it('gives one row the same bits through a scaler', () => {
      const model = pipeline(new StandardScaler(), create()).fit(CORNERS, y);
      expect(CORNERS.map((row) => model.predictOne(row))).to.deep.equal(model.predict(CORNERS));
      expectError(() => model.predictOne([1, null]), 'invalid-input', 'row[1] is null');
    });

    it('refuses labels, and targets of the wrong length', () => {
      expectError(() => create().fit(CORNERS, y.with(3, '2')), 'invalid-input', 'y[3] is "2"');
      expectError(
        () => create().fit(CORNERS, y).score(CORNERS, [1]),
        'invalid-input',
        'y has 1 value',
      );
    });

    if (!roles.includes('linear')) return;

    it('learns an easy line, and predicts w·x + b', () => {
      const model = create().fit(CORNERS, y);
      expectClose([model.weights, model.intercept], [[3, -1], 7], 0.01);
      expect(model.score(CORNERS, y)).to.be.above(0.9999);
      expect(model.evaluate(CORNERS, y)[4]).to.deep.equal([y[4], model.predictOne(CORNERS[4])]);
      expect(
        model.constructor.fromWeights({ weights: [3, -1], intercept: 7 }).predict([[1, 2]]),
      ).to.deep.equal([8]);
    });
  });
}
