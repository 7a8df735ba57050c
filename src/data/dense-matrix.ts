import { copyOf, isFloat64Array, toPlainRows } from '../base/arrays.js';
import { INSPECT } from '../base/brief.js';
import { invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { finish } from '../base/steps.js';
import { toDense } from './convert.js';
import { readRows } from './input.js';
import type { MatrixInput } from './input.js';
import { checkCount, checkPlace } from './messages.js';
import { listColumn, listRow, printMatrix } from './matrix-views.js';
import { ROWS } from './rows.js';
import type { DenseRows } from './rows.js';

/**
 * A matrix in one flat, row-major `Float64Array`: the quickest input there is. For algebra, wrap `data`
 * in a matrix of another library, such as ml-matrix's `WrapperMatrix1D`, which copies nothing.
 *
 * @example
 * ```ts
 * const x = new DenseMatrix(Float64Array.of(1, 2, 3, 4, 5, 6), 2, 3);
 * console.log(x.get(1, 0)); // 4
 * ```
 */
export class DenseMatrix {
  /** The number of rows. */
  readonly rows: number;

  /** The number of columns. */
  readonly columns: number;

  /** The values, row after row. This is the array that the constructor was given. */
  readonly data: Float64Array;

  /** Wraps `data` without copying it. */
  constructor(data: Float64Array, rows: number, columns: number) {
    const who = 'DenseMatrix';
    if (!isFloat64Array(data)) {
      throw invalidInput(
        who,
        `data must be a Float64Array, but it is ${show(data)}. ` +
          'Use Float64Array.from(data) for flat values, or DenseMatrix.from(x) for rows.',
      );
    }
    checkCount(who, 'rows', rows);
    checkCount(who, 'columns', columns);
    if (data.length !== rows * columns) {
      throw invalidInput(
        who,
        `${rows} x ${columns} needs ${rows * columns} values, but data has ${data.length}.`,
      );
    }
    this.rows = rows;
    this.columns = columns;
    this.data = data;
  }

  /** A dense copy of any matrix input. */
  static from(x: MatrixInput): DenseMatrix {
    const who = 'DenseMatrix.from';
    const read = finish(readRows(x, who));
    const { values, rows, columns } = finish(toDense(read, who));
    return new DenseMatrix(x instanceof DenseMatrix ? copyOf(values) : values, rows, columns);
  }

  /** @internal */
  [ROWS](): DenseRows {
    return { rows: this.rows, columns: this.columns, values: this.data };
  }

  /** The value in row `i` and column `j`. */
  get(i: number, j: number): number {
    checkPlace('DenseMatrix.get', this, i, j);
    return this.data[i * this.columns + j];
  }

  /** Changes the value in row `i` and column `j`. */
  set(i: number, j: number, value: number): this {
    checkPlace('DenseMatrix.set', this, i, j);
    this.data[i * this.columns + j] = value;
    return this;
  }

  /** A copy of row `i`. */
  getRow(i: number): number[] {
    return listRow(this[ROWS](), i, 'DenseMatrix.getRow');
  }

  /** A copy of column `j`. */
  getColumn(j: number): number[] {
    return listColumn(this[ROWS](), j, 'DenseMatrix.getColumn');
  }

  /** A copy with values of its own. */
  clone(): DenseMatrix {
    return new DenseMatrix(copyOf(this.data), this.rows, this.columns);
  }

  /** A copy as an array of plain rows. */
  to2DArray(): number[][] {
    return toPlainRows(this.data, this.rows, this.columns);
  }

  /** The same, for `JSON.stringify`. */
  toJSON(): number[][] {
    return this.to2DArray();
  }

  /** Its shape and its first values, which is also what `console.log` prints. */
  toString(): string {
    return printMatrix('DenseMatrix', this[ROWS]());
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /**
   * This mark and `entries` are what ml-matrix needs of a matrix that it copies, as in `new Matrix(x)`.
   * @internal
   */
  get klass(): string {
    return 'Matrix';
  }

  /** @internal */
  *entries(): Generator<[row: number, column: number, value: number]> {
    const { data, columns } = this;
    for (const [at, value] of data.entries()) yield [Math.floor(at / columns), at % columns, value];
  }
}
