// Dense rows as lengths and directions. A direction is a unit vector times `ONE`, rounded to int16.
import { allocateShared } from '../base/arrays.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import type { DenseRows } from '../data/rows.js';
import { lengthOf } from '../distance/formulas.js';
import { placeOfRow, ROW_GROUP } from '../kernels/screen-pairs.js';
import type { Geometry } from './geometry.js';
import { describeLengths, FLOAT_ROUNDING } from './sieve.js';
import type { Lengths } from './sieve.js';

/** By Cauchy and Schwarz, no part of the product of two directions then comes near 2³¹. */
export const ONE = 32_767;

/** Beyond this width, rounding leaves too little of a direction. */
export const WIDEST_PACKED = 2 ** 16;

/** The center is the median of this many rows. */
const CENTER_ROWS = 31;

/** Rows as the kernel takes them. */
export interface PackedRows extends Lengths {
  /** The point from which lengths and directions are taken. */
  readonly center: Float64Array;
  readonly codes: Int16Array;
}

/** The most that the product of two directions is off. Each is off by half a unit in each column. */
export function productError(columns: number): number {
  return Math.ceil(ONE * Math.sqrt(columns) + columns / 4 + 2 * FLOAT_ROUNDING * ONE * ONE);
}

export function* packRows(x: DenseRows, geometry: Geometry): Steps<PackedRows> {
  const padded = ROW_GROUP * Math.ceil(x.rows / ROW_GROUP);
  const length = padded * 2 * Math.ceil(x.columns / 2);
  const codes = allocateShared(Int16Array, length, `The index of ${x.rows} rows`);
  const center = geometry.canCenter ? findCenter(x) : new Float64Array(x.columns);
  const target = { center, codes, lengths: new Float64Array(x.rows), group: ROW_GROUP };
  yield* inSteps(x.rows, x.columns, (from, to) => {
    packInto(target, x, [from, to], geometry);
  });
  return { center, codes, ...describeLengths(target.lengths, padded) };
}

/** Writes the lengths and directions of rows `from` to `to`. */
export function packInto(
  target: Pick<PackedRows, 'center' | 'codes' | 'lengths'> & { readonly group: number },
  { values, columns }: DenseRows,
  [from, to]: readonly [number, number],
  { ignoresLength }: Geometry,
): void {
  const { center, codes, lengths, group } = target;
  const pairs = Math.ceil(columns / 2);
  const moved = new Float64Array(2 * pairs);
  for (let row = from; row < to; row++) {
    for (let j = 0, at = row * columns; j < columns; j++) moved[j] = values[at++] - center[j];
    const length = lengthOf(moved, 0, columns);
    const unit = length || 1;
    lengths[row] = ignoresLength ? 1 : length;
    let at = placeOfRow(row, pairs, group);
    for (let j = 0; j < columns; j += 2, at += 2 * group) {
      codes[at] = round((moved[j] / unit) * ONE);
      codes[at + 1] = round((moved[j + 1] / unit) * ONE);
    }
  }
}

/** `Math.round` has a branch that these values would mispredict. */
function round(value: number): number {
  return ((value + 32_768.5) | 0) - 32_768;
}

/** Errors grow with the distance from the center, and an outlier would drag a mean away. */
function findCenter({ values, rows, columns }: DenseRows): Float64Array {
  const sample = new Float64Array(Math.min(CENTER_ROWS, rows));
  return new Float64Array(columns).map((_, j) => {
    for (let i = 0; i < sample.length; i++) {
      sample[i] = values[Math.floor((i * rows) / sample.length) * columns + j];
    }
    return sample.sort()[sample.length >> 1];
  });
}
