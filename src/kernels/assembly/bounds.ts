// Bounds on distances are kept in float32. They are widened by more than the rounding to float32
// and the error of a float64 distance together, so a bound that separates two centroids is proof.
// The 1e-30 covers the smallest float32 numbers, whose rounding is not relative.

export const WIDEN: f64 = 1 + 3e-7;
export const SHRINK: f64 = 1 - 3e-7;

/** Stores a row's answer: at most `near` from its centroid, and at least `far` from any other. */
// @inline
export function storeBounds(bounds: usize, row: i32, near: f64, far: f64): void {
  store<f32>(bounds + (row << 3), <f32>(near * WIDEN + 1e-30));
  store<f32>(bounds + (row << 3), <f32>smaller(far * SHRINK - 1e-30, 1e38), 4);
}

/** One instruction, where `max` takes several to treat NaN and -0 as the standard says. */
// @inline
export function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

// @inline
export function smaller(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}
