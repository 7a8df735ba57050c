import { inspect } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { DenseMatrix, SparseMatrix } from 'fitkit';
import { sparse } from 'mathjs';
import { Matrix, SingularValueDecomposition, WrapperMatrix1D } from 'ml-matrix';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { awkwardRows } from '../support/data.js';

describe('DenseMatrix', () => {
  it('wraps row-major data without a copy, where from and clone make one', () => {
    const data = Float64Array.of(1, 2, 3, 4, 5, 6);
    const x = new DenseMatrix(data, 2, 3);
    const copies = [DenseMatrix.from(x), x.clone()];
    data[3] = 40;
    expect([x.rows, x.columns, x.get(1, 0)]).to.deep.equal([2, 3, 40]);
    expect(copies.map((copy) => copy.get(1, 0))).to.deep.equal([4, 4]);
    expect(JSON.stringify(x)).to.equal('[[1,2,3],[40,5,6]]');
  });

  it('works with ml-matrix', () => {
    const x = DenseMatrix.from([
      [3, 0],
      [0, 4],
    ]);
    const view = new WrapperMatrix1D(x.data, { rows: x.rows });
    expect(view.mmul(x).to2DArray()).to.deep.equal([
      [9, 0],
      [0, 16],
    ]);
    expect(new Matrix(x).add(1).to2DArray()).to.deep.equal([
      [4, 1],
      [1, 5],
    ]);
    expectClose(new SingularValueDecomposition(view).diagonal, [4, 3]);
  });

  it('refuses data of the wrong kind or size, and places outside it', () => {
    expectError(() => new DenseMatrix([1, 2], 1, 2), 'invalid-input', 'Float64Array.from');
    expectError(
      () => new DenseMatrix(new Float64Array(5), 2, 3),
      'invalid-input',
      '6 values',
      'has 5',
    );
    expectError(() => new DenseMatrix(new Float64Array(3), 1.5, 2), 'invalid-input', 'rows');
    expectError(
      () =>
        DenseMatrix.from([
          [1, 2],
          [3, 4],
        ]).get(0, 2),
      'invalid-input',
      '(0, 2)',
      '2 x 2',
    );
  });
});

describe('SparseMatrix', () => {
  const parts = { values: [5, 7, 8], indices: [2, 0, 1], offsets: [0, 1, 1, 3], columns: 3 };

  it('reads compressed rows', () => {
    const x = new SparseMatrix(parts);
    expect(x.to2DArray()).to.deep.equal([
      [0, 0, 5],
      [0, 0, 0],
      [7, 8, 0],
    ]);
    expectError(() => x.get(3, 0), 'invalid-input', '3 x 3');
  });

  it('comes back from JSON', () => {
    const text = JSON.stringify(
      SparseMatrix.from([
        [0, 5],
        [0, 0],
        [7, 0],
      ]),
    );
    expect(text).to.equal('{"values":[5,7],"indices":[1,0],"offsets":[0,1,1,2],"columns":2}');
    expect(new SparseMatrix(JSON.parse(text)).getColumn(0)).to.deep.equal([0, 0, 7]);
  });

  it('sorts a copy of unsorted indices', () => {
    const indices = Int32Array.of(2, 1, 0);
    expect(new SparseMatrix({ ...parts, indices }).to2DArray()[2]).to.deep.equal([8, 7, 0]);
    expect([...indices]).to.deep.equal([2, 1, 0]);
  });

  it('names what is wrong with its parts', () => {
    const faults = [
      [{ indices: [2, 0, 3] }, 'indices[2] is 3'],
      [{ indices: [2, 0, 0.5] }, 'indices[2] is 0.5'],
      [{ indices: [2, 1, 1] }, 'row 2 has two values for column 1'],
      [{ indices: [2, 0] }, '3 values but 2 indices'],
      [{ offsets: [0, 1, 2] }, 'end at the number of values, 3'],
      [{ offsets: [] }, 'start at 0'],
      [{ offsets: [0, 2, 1, 3] }, 'offsets[2]'],
      [{ values: [5, null, 8] }, 'values[1] is null'],
      [{ columns: undefined }, 'columns'],
    ];
    for (const [change, text] of faults) {
      expectError(() => new SparseMatrix({ ...parts, ...change }), 'invalid-input', text);
    }
    expectError(() => new SparseMatrix([[1]]), 'invalid-input', 'SparseMatrix.from');
  });

  it('refuses at once to be written out past the limit', () => {
    const x = new SparseMatrix({ ...parts, columns: 1e9 });
    expectError(() => DenseMatrix.from(x), 'limit', '3 x 1000000000', '24.0 GB');
  });

  it('holds the same values as the rows that it came from, and no zeros', () => {
    forAll(awkwardRows(), (rows) => {
      const x = SparseMatrix.from(rows);
      expect(x.values).to.have.length(rows.flat().filter((value) => value !== 0).length);
      expect(rows.map((row, i) => row.map((_, j) => x.get(i, j)))).to.deep.equal(rows);
      expect(DenseMatrix.from(x).to2DArray()).to.deep.equal(rows);
    });
  });

  it("takes mathjs's matrices, which are compressed by column", () => {
    const rows = [
      [0, 1, 0],
      [2, 0, 3],
    ];
    expect(SparseMatrix.from(sparse(rows)).to2DArray()).to.deep.equal(rows);
  });
});

for (const type of [DenseMatrix, SparseMatrix]) {
  describe(`the rows and columns of a ${type.name}`, () => {
    it('are those of the arrays that it was made from', () => {
      const cells = fc.array(fc.integer({ min: 0, max: 2 }), { minLength: 3, maxLength: 3 });
      forAll(fc.array(cells, { minLength: 1 }), (rows) => {
        const x = type.from(rows);
        expect(rows.map((_, i) => x.getRow(i))).to.deep.equal(rows);
        expect(x.getColumn(2)).to.deep.equal(rows.map((row) => row[2]));
      });
    });

    it('must be inside it', () => {
      const x = type.from([[1, 2]]);
      expectError(() => x.getRow(1), 'invalid-input', `${type.name}.getRow`, '1 x 2');
      expectError(() => x.getColumn(-1), 'invalid-input', `${type.name}.getColumn`);
    });

    it('print as far as the sixth', () => {
      const x = type.from(Array.from({ length: 8 }, (_, i) => [i / 3, 0, 0, 0, 0, 0, 1]));
      const lines = inspect(x).split('\n');
      expect(lines).to.have.length(8);
      expect(lines[0]).to.equal(`${type.name} 8 x 7`);
      expect(lines[2]).to.equal('  [0.333333, 0, 0, 0, 0, 0, … 1 more]');
      expect(lines[7]).to.equal('  … 2 more');
    });
  });
}
