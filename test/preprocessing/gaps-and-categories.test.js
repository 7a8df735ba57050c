import { expect } from 'chai';
import { DenseMatrix, Imputer, OneHotEncoder, SparseMatrix } from 'fitkit';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { awkwardRows, column, peerFixture } from '../support/data.js';

const { x, fills, kinds, encoded } = peerFixture('features');

describe('Imputer', () => {
  for (const [strategy, expected] of Object.entries(fills)) {
    it(`equals scikit-learn with the ${strategy}, dense and sparse`, () => {
      const dense = new DenseMatrix(
        Float64Array.from(x.flat(), (value) => value ?? NaN),
        20,
        4,
      );
      for (const form of [x, dense, SparseMatrix.from(dense)]) {
        const filled = new Imputer({ strategy }).fitTransform(form);
        expectClose(
          filled,
          x.map((row) => row.map((value, j) => value ?? expected[j])),
        );
      }
    });
  }

  it('finds the median that sorting does', () => {
    forAll(
      awkwardRows({ rows: [1, 300], columns: [1, 3], scales: [1, -1e-320, 1e290] }),
      (rows) => {
        const medians = rows[0].map((_, j) => {
          const sorted = rows.map((row) => row[j]).sort((a, b) => a - b);
          const [low, high] = [sorted[(rows.length - 1) >> 1], sorted[rows.length >> 1]];
          return 0 + (low === high ? low : low / 2 + high / 2);
        });
        const { fillValues } = new Imputer({ strategy: 'median' }).fit(rows);
        expect(fillValues.map((value) => 0 + value)).to.deep.equal(medians);
      },
    );
  });

  it('finds it when the range overflows', () => {
    const model = new Imputer({ strategy: 'median' }).fit(column(-1.7e308, 3, 1.7e308, 1, 2));
    expect(model.fillValues).to.deep.equal([2]);
  });

  it('fills with a constant, and warns of a column of gaps', () => {
    expect(new Imputer({ value: -1 }).fitTransform(column(undefined, NaN, 2)).data).to.deep.equal(
      Float64Array.of(-1, -1, 2),
    );
    const said = [];
    const model = new Imputer().fit([{ a: null, b: 1 }], { onWarning: (text) => said.push(text) });
    expect([model.fillValues, said.join().includes('"a"')]).to.deep.equal([[0, 1], true]);
    expectError(() => model.transform([[1, Infinity]]), 'invalid-input', 'x[0][1]');
    expectError(() => model.transform([[null, '2']]), 'invalid-input', 'x[0][1]');
  });
});

describe('OneHotEncoder', () => {
  for (const { options, output } of encoded) {
    it(`equals scikit-learn with ${JSON.stringify(options)}`, () => {
      expectClose(
        new OneHotEncoder(options).fit(kinds).transform([...kinds, ['new', 'm']]),
        output,
      );
    });
  }

  it('sorts categories by their type, with a gap last, and names them', () => {
    const rows = [10, 2, null, 2, 10, null, 7].map((size, i) => ({
      size,
      word: i ? '__proto__' : 'a',
    }));
    const model = new OneHotEncoder({ minFrequency: 2 }).fit(rows);
    expect(model.categories).to.deep.equal([[2, 10, null], ['__proto__']]);
    expect(model.rareCategories).to.deep.equal([[7], ['a']]);
    expect(model.featureNames().slice(1, 4)).to.deep.equal([
      'size_10',
      'size_(missing)',
      'size_(rare)',
    ]);
  });

  it('refuses an unseen category if told to', () => {
    const model = new OneHotEncoder().fit([{ plan: 'pro' }]).setUnknown('error');
    expectError(() => model.transform([{ plan: 'max' }]), 'invalid-input', 'x[0].plan is "max"');
  });

  it('knows a category that a shorter file has read as another type', () => {
    const model = new OneHotEncoder().fit(column('7', 'maybe', 'yes', 'é'));
    const placeOf = (value) => model.transform([[value]]).indices[0];
    expect([7, true, 'e\u0301', false].map(placeOf)).to.deep.equal([0, 2, 3, undefined]);
  });
});
