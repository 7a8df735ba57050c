import { expect } from 'chai';
import fc from 'fast-check';
import { KMeans, pipeline, PolynomialFeatures, SparseMatrix, StandardScaler } from 'fitkit';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { peerFixture, range, uniform } from '../support/data.js';
import { Mean, Shrink } from '../support/own-steps.js';

const expand = (x, options) => new PolynomialFeatures(options).fitTransform(x).to2DArray();

describe('PolynomialFeatures', () => {
  it("gives FlinkML's terms in its order", () => {
    expect(expand([[1], [2]], { degree: 3 }).flat()).to.deep.equal([1, 1, 1, 8, 4, 2]);
    expect(expand([[2, 3]], { degree: 3 })).to.deep.equal([[8, 12, 18, 27, 4, 6, 9, 2, 3]]);
    expect(expand([[2, 3, 4]], { degree: 3 })).to.deep.equal([
      [8, 12, 16, 18, 24, 32, 27, 36, 48, 64, 4, 6, 8, 9, 12, 16, 2, 3, 4],
    ]);
    expect(expand([[2, 3]], { degree: 0 })).to.deep.equal([[]]);
    expect(expand([[2]], { includeBias: true })).to.deep.equal([[4, 2, 1]]);
  });

  it("gives FlinkML's result after a scaler", () => {
    const model = new StandardScaler().chainTransformer(new PolynomialFeatures().setDegree(2));
    model.fit([1, 2].map((first) => [first, first + 1, first + 2]));
    expect(model.transform([1, 2].map((value) => [value, value, value])).to2DArray()).to.deep.equal(
      [
        [1, 3, 5, 9, 15, 25, -1, -3, -5],
        [1, -1, -3, 1, 3, 9, 1, -1, -3],
      ],
    );
  });

  it("gives scikit-learn's terms and names in its order", () => {
    const { x, polynomials } = peerFixture('preprocessing');
    for (const { options, terms, names } of polynomials) {
      const model = new PolynomialFeatures({ ...options, order: 'ascending' }).fit(x);
      expectClose(model.transform(x.slice(0, 4)), terms);
      expect(model.featureNames()).to.deep.equal(names);
    }
  });

  it('gives each term the value that its name spells, dense or sparse, and has an inverse', () => {
    const options = fc.record({
      degree: fc.integer({ min: 0, max: 5 }),
      interactionOnly: fc.boolean(),
      includeBias: fc.boolean(),
      order: fc.constantFrom('ascending', 'descending'),
    });
    const row = fc.array(fc.constantFrom(0, 0, 2, 3, 5, 7), { minLength: 1, maxLength: 6 });
    forAll(
      fc.tuple(options, row),
      ([given, values]) => {
        const x = [values, values.toReversed()];
        const model = new PolynomialFeatures(given).fit(x);
        const spelled = (name, of) =>
          [...name.matchAll(/x(\d)(?:\^(\d))?/g)].reduce((p, [, j, n = 1]) => p * of[j] ** n, 1);
        const expected = x.map((of) => model.featureNames().map((name) => spelled(name, of)));
        const sparse = model.transform(SparseMatrix.from(x));
        expect(model.transform(x).to2DArray()).to.deep.equal(expected);
        expect(sparse.to2DArray()).to.deep.equal(expected);
        expect(sparse.indices).to.deep.equal(SparseMatrix.from(model.transform(x)).indices);
        if (given.degree === 0)
          return expectError(() => model.inverseTransform(x), 'invalid-option');
        for (const terms of [expected, sparse]) expectClose(model.inverseTransform(terms), x, 0);
      },
      300,
    );
  });

  it('expands sparse rows to over a billion columns', () => {
    const n = 50_000;
    const x = new SparseMatrix({
      values: [2, 3],
      indices: [0, n - 1],
      offsets: [0, 2],
      columns: n,
    });
    const terms = new PolynomialFeatures().fitTransform(x);
    const squares = (n * (n + 1)) / 2;
    expect([...terms.values]).to.deep.equal([4, 6, 9, 2, 3]);
    expect([...terms.indices]).to.deep.equal([0, n - 1, squares - 1, squares, squares + n - 1]);
    expectError(() => new PolynomialFeatures().fit(x).featureNames(), 'limit', 'named');
  });

  it('refuses a bad or explosive degree, with the size that it would take', () => {
    expectError(() => new PolynomialFeatures({ degree: 2.5 }), 'invalid-option', 'degree', '2.5');
    expectError(() => new PolynomialFeatures({ degree: -1 }), 'invalid-option', 'degree');
    const explosive = new PolynomialFeatures({ degree: 10 });
    expectError(() => explosive.fit(uniform(2, 100)), 'limit', '46897636623980 terms', '375 TB');
    const x = uniform(100, 100);
    for (const form of [x, SparseMatrix.from(x)]) {
      expectError(() => expand(form, { degree: 4 }), 'limit', '4598125 terms', '3.7 GB');
    }
  });

  it('names the row whose power overflows', () => {
    expectError(() => expand([[1], [1e200]]), 'invalid-input', 'x[1]', 'StandardScaler');
  });
});

describe('feature names in a pipeline', () => {
  const x = uniform(9, 2);

  it('pass through every transformer, and stop before a predictor', () => {
    const inner = pipeline(new Shrink(), new PolynomialFeatures());
    const model = pipeline(new StandardScaler(), inner, new Mean()).fit(x, range(9));
    expect(model.featureNames(['a', 'b'])).to.deep.equal(['a^2', 'a b', 'b^2', 'a', 'b']);
    const distances = pipeline(new KMeans({ k: 1 }), new PolynomialFeatures()).fit(x);
    expect(distances.featureNames()).to.deep.equal(['cluster0^2', 'cluster0']);
  });

  it("are not guessed for a user's transformer", () => {
    const step = new (class extends Shrink {
      rename = undefined;
    })();
    expectError(() => pipeline(step).fit(x).featureNames(), 'invalid-option', 'rename(names)');
  });
});
