import { toPlainRows } from '../base/arrays.js';
import { INSPECT } from '../base/brief.js';
import { finish } from '../base/steps.js';
import { toDense, toSparse } from './convert.js';
import { readRows } from './input.js';
import type { MatrixInput } from './input.js';
import { listColumn, listRow, printMatrix } from './matrix-views.js';
import { checkPlace } from './messages.js';
import { ROWS, valueAt } from './rows.js';
import type { SparseRows } from './rows.js';
import { readSparseParts } from './sparse-parts.js';
import type { SparseParts } from './sparse-parts.js';

/**
 * A matrix that stores only its non-zero values, as compressed sparse rows (CSR).
 *
 * @example
 * ```ts
 * const x = new SparseMatrix({ values: [5, 7], indices: [2, 0], offsets: [0, 1, 2], columns: 3 });
 * console.log(x.to2DArray()); // [ [ 0, 0, 5 ], [ 7, 0, 0 ] ]
 * ```
 */
export class SparseMatrix {
  /** The number of rows. */
  readonly rows: number;

  /** The number of columns. */
  readonly columns: number;

  /** The stored values, row after row. */
  readonly values: Float64Array;

  /** The column of each stored value, rising within a row. */
  readonly indices: Int32Array;

  /** Row i is the stored values from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets: Int32Array;

  /**
   * Checks the structure. A `Float64Array` of values and `Int32Array`s of sorted indices and of
   * offsets are wrapped; anything else is copied, and sorted by column.
   */
  constructor(parts: SparseParts) {
    const read = readSparseParts(parts, 'SparseMatrix');
    this.rows = read.rows;
    this.columns = read.columns;
    this.values = read.values;
    this.indices = read.indices;
    this.offsets = read.offsets;
  }

  /** A sparse copy of any matrix input. */
  static from(x: MatrixInput): SparseMatrix {
    return new SparseMatrix(toSparse(finish(readRows(x, 'SparseMatrix.from'))));
  }

  /** @internal */
  [ROWS](): SparseRows {
    const { rows, columns, values, indices, offsets } = this;
    return { rows, columns, values, indices, offsets };
  }

  /** The value in row `i` and column `j`, found by bisection. */
  get(i: number, j: number): number {
    checkPlace('SparseMatrix.get', this, i, j);
    return valueAt(this, i, j);
  }

  /** A copy of row `i`, zeros included. */
  getRow(i: number): number[] {
    return listRow(this, i, 'SparseMatrix.getRow');
  }

  /** A copy of column `j`, zeros included. */
  getColumn(j: number): number[] {
    return listColumn(this, j, 'SparseMatrix.getColumn');
  }

  /** A copy as an array of plain rows, zeros included. */
  to2DArray(): number[][] {
    const { values } = finish(toDense(this, 'SparseMatrix.to2DArray'));
    return toPlainRows(values, this.rows, this.columns);
  }

  /** Its parts as plain arrays, for `JSON.stringify`. The constructor takes them back. */
  toJSON(): SparseParts {
    const { values, indices, offsets, columns } = this;
    return { values: [...values], indices: [...indices], offsets: [...offsets], columns };
  }

  /** Its shape and its first values, which is also what `console.log` prints. */
  toString(): string {
    return printMatrix('SparseMatrix', this);
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}
