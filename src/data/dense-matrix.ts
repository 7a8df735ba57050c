import { AbstractMatrix } from 'ml-matrix';
import { isFloat64Array, toPlainRows } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { finish } from '../base/steps.js';
import { toDense } from './convert.js';
import { readRows } from './input.js';
import type { MatrixInput } from './input.js';
import { checkCount, checkPlace } from './messages.js';
import { ROWS } from './rows.js';
import type { DenseRows } from './rows.js';

/**
 * A matrix in one flat, row-major `Float64Array`: the quickest input there is. It has every method
 * of ml-matrix's `AbstractMatrix`, so it works with the ml.js packages.
 *
 * @example
 * ```ts
 * new DenseMatrix(Float64Array.of(1, 2, 3, 4, 5, 6), 2, 3).get(1, 0); // 4
 * ```
 */
export class DenseMatrix extends AbstractMatrix {
  /** The number of rows. */
  override readonly rows: number;

  /** The number of columns. */
  override readonly columns: number;

  /** The values, row after row. This is the array that the constructor was given. */
  readonly data: Float64Array;

  /** Wraps `data` without copying it. */
  constructor(data: Float64Array, rows: number, columns: number) {
    super();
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
    return new DenseMatrix(x instanceof DenseMatrix ? values.slice() : values, rows, columns);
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

  /** A copy with values of its own. */
  override clone(): this {
    return new DenseMatrix(this.data.slice(), this.rows, this.columns) as this;
  }

  /** A copy as an array of plain rows. */
  override to2DArray(): number[][] {
    return toPlainRows(this.data, this.rows, this.columns);
  }
}
