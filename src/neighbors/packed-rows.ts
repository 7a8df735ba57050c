// Dense rows as lengths and directions. A direction is a unit vector times `ONE`, rounded to int16.
import { allocateShared } from '../base/arrays.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { pickRows } from '../data/rows.js';
import type { DenseRows } from '../data/rows.js';
import { lengthOf } from '../distance/formulas.js';
import { toUnitRows } from '../distance/unit-rows.js';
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
  const center = geometry.canCenter ? findCenter(x, geometry) : new Float64Array(x.columns);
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
  { takesDirections }: Geometry,
): void {
  const { center, codes, lengths, group } = target;
  const pairs = Math.ceil(columns / 2);
  const moved = new Float64Array(2 * pairs);
  for (let row = from; row < to; row++) {
    const first = row * columns;
    const size = takesDirections ? lengthOf(values, first, first + columns) : 1;
    for (let j = 0; j < columns; j++) moved[j] = values[first + j] / (size || 1) - center[j];
    const length = lengthOf(moved, 0, columns);
    const unit = length || 1;
    // No bound holds for a row without a direction, and NaN passes every line.
    lengths[row] = size > 1e-290 && size < Infinity ? length : NaN;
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
function findCenter(x: DenseRows, { takesDirections }: Geometry): Float64Array {
  const spread = spreadRows(x, Math.min(CENTER_ROWS, x.rows));
  const { values, rows, columns } = takesDirections ? toUnitRows(spread) : spread;
  const sample = new Float64Array(rows);
  return new Float64Array(columns).map((_, j) => {
    for (let i = 0; i < rows; i++) sample[i] = values[i * columns + j];
    return sample.sort()[rows >> 1];
  });
}

/** A copy of `count` rows at even steps. */
export function spreadRows(x: DenseRows, count: number): DenseRows {
  const picked = new Int32Array(count).map((_, i) => Math.floor((i * x.rows) / count));
  return pickRows(x, picked) as DenseRows;
}
