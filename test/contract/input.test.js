import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { DenseMatrix, fromJSON, SparseMatrix, Table } from 'fitkit';
import { matrix, sparse } from 'mathjs';
import { Matrix, MatrixTransposeView } from 'ml-matrix';
import { expectClose, expectError } from '../support/assertions.js';
import { blobs, QUIET } from '../support/data.js';
import { about, X } from './checks.js';
import { SUBJECTS } from './subjects.js';

const WHOLE = X.map((row) => row.map((value) => Math.round(4 * value) + 2));

function viewWithOffset(values) {
  const room = new Float64Array(values.length + 7).fill(NaN);
  room.set(values, 3);
  return room.subarray(3, 3 + values.length);
}

const toRecord = ([a, b, c]) => ({ a, b, c });

const DENSE_FORMS = {
  'Float64Array rows': (x) => x.map((row) => Float64Array.from(row)),
  'Float32Array rows': (x) => x.map((row) => Float32Array.from(row)),
  'Int16Array rows': (x) => x.map((row) => Int16Array.from(row)),
  'views with an offset': (x) => x.map(viewWithOffset),
  'frozen rows': (x) => Object.freeze(x.map((row) => Object.freeze([...row]))),
  'arrays of another realm': (x) =>
    runInNewContext(`${JSON.stringify(x)}.map((row) => Float64Array.from(row))`),
  DenseMatrix: (x) => new DenseMatrix(viewWithOffset(x.flat()), x.length, 3),
  'ml-matrix': (x) => new Matrix(x),
  'a view of ml-matrix': (x) => new MatrixTransposeView(new Matrix(x).transpose()),
  mathjs: (x) => matrix(x),
  records: (x) => x.map(toRecord),
  Table: (x) => Table.from(x.map(toRecord)),
};

const withValue = (value) => X.with(7, X[7].with(1, value));

for (const subject of SUBJECTS.filter(({ data }) => !data)) {
  const { fit, outputs, methods, is, check, targetsFor } = about(subject);

  const isRefused = (value) => !is('gaps') || !(value == null || Number.isNaN(value));

  /** Every method that takes a matrix, on a fitted model. */
  function eachUse(x, expectation) {
    expectation(() => fit(x));
    for (const method of methods) expectation(() => fit()[method](x));
    if (is('streaming')) expectation(() => fit().partialFit(x, targetsFor(x)));
  }

  describe(`contract: the input of ${subject.name}`, () => {
    it('refuses no rows, no columns and no matrix', () => {
      eachUse([], (call) => expectError(call, 'invalid-input', 'no rows'));
      eachUse([[], [], []], (call) => expectError(call, 'invalid-input', 'no columns'));
      for (const x of [null, 'abc', 5, {}]) {
        eachUse(x, (call) => expectError(call, 'invalid-input', 'array of rows'));
      }
    });

    it('refuses whatever is not a finite number, by row and column', () => {
      for (const value of [
        NaN,
        Infinity,
        -Infinity,
        null,
        undefined,
        '2',
        true,
        2n,
        [1],
        {},
      ].filter(isRefused)) {
        eachUse(withValue(value), (call) => expectError(call, 'invalid-input', 'x[7][1]'));
      }
    });

    it('refuses NaN and infinities in matrices that are not copied', () => {
      for (const value of [NaN, Infinity].filter(isRefused)) {
        const dense = DenseMatrix.from(X).set(7, 1, value).set(40, 0, value);
        for (const x of [dense, SparseMatrix.from(dense)]) {
          eachUse(x, (call) => expectError(call, 'invalid-input', `x[7][1] is ${value}`));
          const sampleWeight = X.map((_, i) => (i === 7 ? 0 : 1));
          expectError(() => fit(x, { sampleWeight }), 'invalid-input', 'x[7][1]');
        }
      }
    });

    it('refuses holes and ragged rows', () => {
      const holed = structuredClone(X);
      delete holed[7][1];
      if (!is('gaps')) eachUse(holed, (call) => expectError(call, 'invalid-input', 'x[7][1]'));
      delete holed[5];
      eachUse(holed, (call) => expectError(call, 'invalid-input', 'x[5]'));
      eachUse(X.with(7, [1, 2]), (call) =>
        expectError(call, 'invalid-input', 'x[7][2] is missing'),
      );
      eachUse(X.with(7, [1, 2, 3, 4]), (call) =>
        expectError(call, 'invalid-input', 'x[7][3] is extra'),
      );
    });

    it('shows how to pass one column when x is flat', () => {
      for (const x of [[0, 1, 2], Float64Array.of(0, 1, 2), matrix([0, 1, 2])]) {
        eachUse(x, (call) => expectError(call, 'invalid-input', '[[0], [1], [2]]'));
      }
    });

    it('checks the targets', () => {
      expectError(
        () => subject.create().fit(X, [1, 2]),
        'invalid-input',
        'y has 2 values',
        '60 rows',
      );
      if (!is('supervised')) return;
      expectError(() => subject.create().fit(X), 'invalid-input', 'y is missing');
      for (const value of [NaN, Infinity, null]) {
        expectError(
          () => subject.create().fit(X, targetsFor(X).with(4, value)),
          'invalid-input',
          'y[4]',
        );
      }
    });

    it('works on one column, and works on one row or says why not', () => {
      const narrow = X.map((row) => [row[0]]);
      for (const output of outputs(fit(narrow, QUIET), narrow)) expect(output).to.have.length(60);
      if (subject.name.match(/KMeans|Pipeline|Outlier/))
        expectError(() => fit([X[0]]), 'invalid-input', 'only 1 row');
      else if (is('classifier') && is('linear'))
        expectError(() => fit([X[0]]), 'invalid-input', 'only one class');
      else
        expect(
          outputs(fit([X[0]], QUIET))
            .flat(4)
            .every(Number.isFinite),
        ).to.equal(true);
    });

    check('batch', 'holds every method and every later batch to the width of the fit', () => {
      const [model, narrow] = [fit(), X.map((row) => row.slice(1))];
      const calls = methods.map((method) => () => model[method](narrow));
      if (is('predictor')) calls.push(() => model.predictOne([1, 2]));
      if (is('streaming')) calls.push(() => model.partialFit(narrow, targetsFor(narrow)));
      for (const call of calls) expectError(call, 'invalid-input', '2 columns', 'fitted on 3');
    });

    for (const [form, convert] of Object.entries(DENSE_FORMS)) {
      it(`gives the same bits for ${form}`, () => {
        expect(outputs(fit(convert(WHOLE)), convert(WHOLE))).to.deep.equal(
          outputs(fit(WHOLE), WHOLE),
        );
      });
    }

    check('batch', 'matches the columns of a table by name, also after saving', () => {
      const { types } = subject;
      const model = fromJSON(JSON.stringify(fit(X.map(toRecord))), { types });
      const shuffled = X.map(([a, b, c]) => ({ c, other: 'text', A: a, b }));
      expect(outputs(model, shuffled)).to.deep.equal(outputs(fit()));
      expect(outputs(model, X)).to.deep.equal(outputs(fit()));
      if (is('predictor'))
        expect(model.predictOne(shuffled[5])).to.deep.equal(model.predictOne(X[5]));
      if (is('streaming')) {
        const next = (x) => outputs(fit(X.map(toRecord)).partialFit(x, targetsFor(x)));
        expect(next(shuffled)).to.deep.equal(next(X));
      }
      for (const method of methods) {
        expectError(() => model[method]([{ a: 1, c: 2 }]), 'invalid-input', 'no column "b"');
        if (!is('gaps'))
          expectError(() => model[method]([{ a: 1, b: null, c: 2 }]), 'invalid-input', 'x[0].b');
        expectError(
          () => model[method]([{ a: 1, b: '2', c: 2 }]),
          'invalid-input',
          'TableVectorizer',
        );
      }
    });

    it('gives the same for sparse input as for dense, narrow or wide', () => {
      const wide = X.map((row, i) => [
        ...row,
        ...Array.from({ length: 90 }, (_, j) => (j === i ? 0.5 : 0)),
      ]);
      for (const x of [WHOLE, wide]) {
        for (const form of [SparseMatrix.from(x), sparse(x)]) {
          expectClose(outputs(fit(form), form), outputs(fit(x), x), 1e-9);
        }
      }
    });

    it('never writes to its input, and does not depend on it afterwards', () => {
      const [x, sampleWeight] = [DenseMatrix.from(X), new Float64Array(60).fill(2)];
      const model = fit(x, is('scorer') ? {} : { sampleWeight });
      const before = outputs(model, x);
      expect(x.to2DArray()).to.deep.equal(X);
      expect([...sampleWeight]).to.deep.equal(X.map(() => 2));
      x.data.fill(0);
      sampleWeight.fill(0);
      expect(outputs(model)).to.deep.equal(before);
    });

    it('refuses weights of the wrong length, kind or sign', () => {
      const ones = X.map(() => 1);
      expectError(() => fit(X, { sampleWeight: [1] }), 'invalid-input', '1 value', '60 rows');
      expectError(() => fit(X, { sampleWeight: ones.map(() => 0) }), 'invalid-input', 'all zeros');
      for (const value of [-1, NaN, Infinity, null, '1']) {
        expectError(
          () => fit(X, { sampleWeight: ones.with(3, value) }),
          'invalid-input',
          'sampleWeight[3]',
        );
      }
    });

    check('long', 'takes 200,000 rows without overflowing the stack', () => {
      const x = blobs(200_000, 2, 3);
      for (const output of outputs(fit(x), x)) expect(output).to.have.length(200_000);
    });
  });
}
