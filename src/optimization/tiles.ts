// A block as a linear model sees it, a tile at a time. A model's parameters are, for each output, an
// intercept and then a weight for each column.
import { copyDense } from '../data/rows.js';
import type { Rows, SparseRows } from '../data/rows.js';
import { suitsKernels } from '../distance/choose-search.js';
import { addRows, centerRows, createProductSpace, multiplyRows } from '../kernels/products.js';
import type { ProductSpace } from '../kernels/products.js';
import { addScaled, dot } from '../linalg/vectors.js';

/** How a row x is presented to the parameters: as (1, x − center), or with 0 for no intercept. */
export interface Frame {
  readonly hasIntercept: boolean;
  /** Centring keeps the digits of columns far from 0, and parts the intercept from the weights. */
  readonly center?: Float64Array;
}

/** In `predictions` and `factors`, row i of a tile has output k at `k * rows + i`. */
export interface Tiles {
  /** The most rows in a tile. */
  readonly rows: number;
  readonly predictions: Float64Array;
  readonly factors: Float64Array;
  /** Makes some rows the tile, and works out their predictions. */
  load(first: number, count: number): void;
  /** Adds each row of the tile, or the squares of its values, times its factors to the sums. */
  add(squares?: boolean): void;
  /** The sums, laid out as the parameters are. */
  finish(): Float64Array;
}

const SPARSE_TILE_ROWS = 256;

export function tilesOf(x: Rows, frame: Frame, parameters: Float64Array): Tiles {
  // Narrow sparse rows are written out, which also centres them exactly.
  const isWide = x.indices && !suitsKernels(true, x.columns);
  return isWide ? new SparseTiles(x, frame, parameters) : new DenseTiles(x, frame, parameters);
}

/** Tiles on the kernels. Making one takes over the thread's workspace. */
export class DenseTiles implements Tiles {
  readonly space: ProductSpace;
  readonly rows: number;
  readonly predictions: Float64Array;
  readonly factors: Float64Array;
  readonly #x: Rows;
  readonly #lead: number;
  readonly #outputs: number;
  #count = 0;

  constructor(x: Rows, { hasIntercept, center }: Frame, parameters: Float64Array, grams = 0) {
    const width = x.columns + 1;
    this.#x = x;
    this.#lead = Number(hasIntercept);
    this.#outputs = parameters.length / width;
    this.space = createProductSpace(x.columns, Math.max(1, this.#outputs), grams);
    ({ tileRows: this.rows, products: this.predictions, factors: this.factors } = this.space);
    if (center) this.space.center.set(center);
    for (let k = 0; k < this.#outputs; k++) {
      this.space.vectors.set(
        parameters.subarray(k * width, (k + 1) * width),
        k * this.space.stride,
      );
    }
  }

  load(first: number, count: number): void {
    this.#count = count;
    copyDense(this.#x, first, first + count, this.space.raw);
    centerRows(this.space, count, this.#lead);
    for (let k = 0; k < this.#outputs; k++) multiplyRows(this.space, count, k);
  }

  add(squares = false): void {
    const { tile, stride } = this.space;
    // Capped, since a row without weight may hold anything, and 0 times Infinity is NaN.
    for (let at = 0; squares && at < this.#count * stride; at++) {
      tile[at] = Math.min(tile[at] * tile[at], Number.MAX_VALUE);
    }
    for (let k = 0; k < this.#outputs; k++) addRows(this.space, this.#count, k);
  }

  finish(): Float64Array {
    const { sums, stride, columns } = this.space;
    const packed = new Float64Array(this.#outputs * (columns + 1));
    for (let k = 0; k < this.#outputs; k++) {
      packed.set(sums.subarray(k * stride, k * stride + columns + 1), k * (columns + 1));
    }
    return packed;
  }
}

/** Centring would fill in the zeros, so it is made up for in the intercept and in the sums. */
class SparseTiles implements Tiles {
  readonly rows = SPARSE_TILE_ROWS;
  readonly predictions: Float64Array;
  readonly factors: Float64Array;
  readonly #x: SparseRows;
  readonly #frame: Frame;
  readonly #parameters: Float64Array;
  readonly #intercepts: Float64Array;
  #sums: Float64Array | undefined;
  #hasSquares = false;
  #first = 0;
  #count = 0;

  constructor(x: SparseRows, frame: Frame, parameters: Float64Array) {
    const { hasIntercept, center } = frame;
    const width = x.columns + 1;
    [this.#x, this.#frame, this.#parameters] = [x, frame, parameters];
    this.#intercepts = new Float64Array(parameters.length / width).map(
      (_, k) =>
        (hasIntercept ? parameters[k * width] : 0) -
        (center ? dot(center, parameters, 0, k * width + 1) : 0),
    );
    this.predictions = new Float64Array(this.#intercepts.length * this.rows);
    this.factors = new Float64Array(this.predictions.length);
  }

  load(first: number, count: number): void {
    const { values, indices, offsets, columns } = this.#x;
    const parameters = this.#parameters;
    [this.#first, this.#count] = [first, count];
    for (let k = 0; k < this.#intercepts.length; k++) {
      const weights = k * (columns + 1) + 1;
      for (let i = 0; i < count; i++) {
        let sum = this.#intercepts[k];
        for (let at = offsets[first + i], end = offsets[first + i + 1]; at < end; at++) {
          sum += values[at] * parameters[weights + indices[at]];
        }
        this.predictions[k * this.rows + i] = sum;
      }
    }
  }

  add(squares = false): void {
    const { values, indices, offsets, columns } = this.#x;
    const sums = (this.#sums ??= new Float64Array(this.#parameters.length));
    const { center } = this.#frame;
    this.#hasSquares = squares;
    for (let k = 0; k < this.#intercepts.length; k++) {
      const weights = k * (columns + 1) + 1;
      for (let i = 0, row = this.#first; i < this.#count; i++, row++) {
        const factor = this.factors[k * this.rows + i];
        if (factor === 0) continue;
        sums[weights - 1] += factor;
        for (let at = offsets[row], end = offsets[row + 1]; at < end; at++) {
          // (x - c)² = x (x - 2c) + c², of which `finish` adds the last.
          const other = squares ? values[at] - 2 * (center?.[indices[at]] ?? 0) : 1;
          sums[weights + indices[at]] += factor * values[at] * other;
        }
      }
    }
  }

  finish(): Float64Array {
    const { hasIntercept, center } = this.#frame;
    const sums = this.#sums ?? new Float64Array(this.#parameters.length);
    const shift = center && this.#hasSquares ? center.map((value) => -value * value) : center;
    for (let at = 0; at < sums.length; at += this.#x.columns + 1) {
      if (shift) addScaled(sums, -sums[at], shift, at + 1, 0, shift.length);
      if (!hasIntercept) sums[at] = 0;
    }
    return sums;
  }
}
