// The centroids in float32, laid out for the screen. ./nearest.ts explains e, L and U.
import { SHRINK, WIDEN } from './bounds';
import { centroids, columns, k, rowAt } from './centroids';

/** Up to this width the rows stay in registers while the centroids go by one at a time. */
export const NARROW = 4;
/** Below this squared length no product overflows float32. */
const LONGEST: f32 = 1e36;

/**
 * The screen's constants, a vector each. They are read from memory because V8 would otherwise
 * work them out again at every turn of a loop.
 */
export const CONSTANTS = memory.data(128, 16);
export const LOWER_SHARE = 0;
export const UPPER_SHARE = 16;
export const UPPER_FACTOR = 32;
export const UNDERFLOW = 48;
export const OVERFLOW = 64;
export const NEAR_FACTOR = 80;
export const FAR_FACTOR = 96;
export const INFINITY = 112;

/** The point from which rows and centroids are measured, in float64. */
export let pivot: usize = 0;
/** Groups of one centroid, or four if they are wide: labels, (1 - e)|c|², then -2c by column. */
export let panel: usize = 0;
/** Eight rows in float32, column by column. */
export let strip: usize = 0;
export let canScreen = false;

/** Prepares the current centroids for `nearest`. */
export function packCentroids(pivotAt: usize, panelAt: usize, stripAt: usize): void {
  pivot = pivotAt;
  panel = panelAt;
  strip = stripAt;
  const error = (1.1 * <f64>(2 * columns + 24)) / 16777216;
  canScreen = error < 0.05;
  storeConstants(error);

  const group = columns <= NARROW ? 1 : 4;
  const stride = (<usize>group) << 2;
  for (let c = 0; c < k || c % group != 0; c++) {
    const slot = panel + <usize>(c / group) * stride * <usize>(columns + 2) + ((c % group) << 2);
    let squaredLength: f64 = 0;
    for (let j = 0; j < columns; j++) {
      const at = (<usize>j) << 3;
      const value =
        c < k ? load<f64>(rowAt(centroids, c, columns) + at) - load<f64>(pivot + at) : 0;
      squaredLength += value * value;
      store<f32>(slot + stride * <usize>(j + 2), <f32>(-2 * value));
    }
    if (!(squaredLength < LONGEST)) canScreen = false;
    store<i32>(slot, c);
    // The centroids that fill up the last group are infinitely far away.
    store<f32>(slot + stride, c < k ? <f32>((1 - error) * squaredLength) : Infinity);
  }
}

function storeConstants(error: f64): void {
  v128.store(CONSTANTS + LOWER_SHARE, f32x4.splat(<f32>(1 - error)));
  v128.store(CONSTANTS + UPPER_SHARE, f32x4.splat(<f32>(1 + 5 * error)));
  v128.store(CONSTANTS + UPPER_FACTOR, f32x4.splat(<f32>(1 / (1 - 4 * error))));
  // More than all that underflow can lose.
  v128.store(CONSTANTS + UNDERFLOW, f32x4.splat(1e-30));
  v128.store(CONSTANTS + OVERFLOW, f32x4.splat(LONGEST));
  v128.store(CONSTANTS + NEAR_FACTOR, f32x4.splat(<f32>WIDEN));
  v128.store(CONSTANTS + FAR_FACTOR, f32x4.splat(<f32>SHRINK));
  v128.store(CONSTANTS + INFINITY, f32x4.splat(Infinity));
}
