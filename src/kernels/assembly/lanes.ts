// Steps that both screens share. Each lane of a vector holds one row.
import { CONSTANTS, FAR_FACTOR, LOWER_SHARE, NEAR_FACTOR, OVERFLOW } from './panel';
import { UNDERFLOW, UPPER_FACTOR, UPPER_SHARE } from './panel';

/** Columns j and j + 1 of two neighbouring rows, from the pivot, as (a0, b0, a1, b1). */
// @inline
export function loadSquare(at: usize, rowBytes: usize, origin: v128): v128 {
  const a = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(at), origin));
  const b = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(at + rowBytes), origin));
  return f32x4.shuffle(a, b, 0, 4, 1, 5);
}

/** The first column of the four rows in two squares. */
// @inline
export function leftColumn(top: v128, bottom: v128): v128 {
  return f64x2.shuffle(top, bottom, 0, 2);
}

// @inline
export function rightColumn(top: v128, bottom: v128): v128 {
  return f64x2.shuffle(top, bottom, 1, 3);
}

// @inline
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** The second least value, once `value` has been seen too. */
// @inline
export function nextSecond(second: v128, best: v128, value: v128): v128 {
  return f32x4.pmin(second, f32x4.pmax(best, value));
}

/** The label of the least value. Candidates rise, so a maximum does the work of a select. */
// @inline
export function nextLabel(label: v128, best: v128, value: v128, candidate: v128): v128 {
  return i32x4.max_s(label, v128.and(f32x4.lt(value, best), candidate));
}

// @inline
export function constant(place: usize): v128 {
  return v128.load(CONSTANTS + place);
}

/**
 * Stores the labels of four rows, or -1 where the screen leaves a doubt, and returns them. `best`
 * and `second` are the two least L, still without their term in |x|².
 */
// @inline
export function storeVerdict(
  first: i32,
  squaredLength: v128,
  best: v128,
  second: v128,
  label: v128,
  labels: usize,
  bounds: usize,
): v128 {
  const lower = addProduct(second, squaredLength, constant(LOWER_SHARE));
  const slack = addProduct(constant(UNDERFLOW), squaredLength, constant(UPPER_SHARE));
  const upper = f32x4.mul(f32x4.add(best, slack), constant(UPPER_FACTOR));
  const certain = v128.and(f32x4.lt(upper, lower), f32x4.lt(squaredLength, constant(OVERFLOW)));
  const verdict = v128.or(label, v128.not(certain));
  v128.store(labels + (first << 2), verdict);
  if (bounds) {
    const near = f32x4.mul(f32x4.sqrt(upper), constant(NEAR_FACTOR));
    const far = f32x4.mul(f32x4.sqrt(lower), constant(FAR_FACTOR));
    v128.store(bounds + (first << 3), f32x4.shuffle(near, far, 0, 4, 1, 5));
    v128.store(bounds + (first << 3), f32x4.shuffle(near, far, 2, 6, 3, 7), 16);
  }
  return verdict;
}
