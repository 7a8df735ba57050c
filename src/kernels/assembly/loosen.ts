// Keeps the bounds of rows true after the centroids have moved. The twin, ../loosen.ts, says how.
import { larger, smaller, storeBounds, WIDEN } from './bounds';
import { rowAt } from './centroids';

/** Writes the rows that are in doubt, counted from `first`, and returns how many there are. */
export function loosenBounds(
  first: i32,
  count: i32,
  labels: usize,
  bounds: usize,
  moves: usize,
  doubtful: usize,
): i32 {
  let found = 0;
  for (let i = 0; i < count; i++) {
    const move = rowAt(moves, load<i32>(labels + (i << 2)), 5);
    const near = (<f64>load<f32>(bounds + (i << 3)) + load<f64>(move)) * WIDEN;
    const before = <f64>load<f32>(bounds + (i << 3), 4);
    const byShift = before - load<f64>(move, 8);
    const byGap = load<f64>(move, 16) - near;
    const byBoth = smaller(before - load<f64>(move, 24), load<f64>(move, 32) - near);
    storeBounds(bounds, i, near, larger(larger(byShift, byGap), byBoth));
    // Counted rather than branched on, because the outcome is too random to predict.
    store<i32>(doubtful + (found << 2), first + i);
    found += <i32>!(load<f32>(bounds + (i << 3)) < load<f32>(bounds + (i << 3), 4));
  }
  return found;
}
