import { MOVE } from './centroid-space.js';
import type { CentroidSpace } from './centroid-space.js';
import { SHRINK, WIDEN } from './nearest.js';
import { loadSimd } from './compiled/centroids.js';

/**
 * Keeps the `bounds` of `count` rows true after the `moves` of the centroids, going by their
 * `labels` alone. Fills `doubtful` with the rows, counted from `first`, whose bounds no longer
 * prove their label, and returns how many they are.
 */
export function loosenBounds(space: CentroidSpace, first: number, count: number): number {
  const simd = loadSimd();
  if (!simd) return loosenBoundsTwin(space, first, count);
  const { labels, bounds, moves, doubtful } = space;
  return simd.loosenBounds(
    first,
    count,
    labels.byteOffset,
    bounds.byteOffset,
    moves.byteOffset,
    doubtful.byteOffset,
  );
}

/**
 * {@link loosenBounds} without SIMD. A centroid that has shifted by s is at most s nearer than it
 * was; one at gap g from the row's own, which is within u, is at least g - u away. The first rule
 * may be used for all others, or the second, or the first for close ones and the second beyond.
 */
export function loosenBoundsTwin(space: CentroidSpace, first: number, count: number): number {
  const { labels, bounds, moves, doubtful } = space;
  let found = 0;
  for (let i = 0; i < count; i++) {
    const at = MOVE * labels[i];
    const near = (bounds[2 * i] + moves[at]) * WIDEN;
    const before = bounds[2 * i + 1];
    const byShift = before - moves[at + 1];
    const byGap = moves[at + 2] - near;
    const byBoth = Math.min(before - moves[at + 3], moves[at + 4] - near);
    bounds[2 * i] = near * WIDEN + 1e-30;
    bounds[2 * i + 1] = Math.min(Math.max(byShift, byGap, byBoth) * SHRINK - 1e-30, 1e38);
    if (!(bounds[2 * i] < bounds[2 * i + 1])) doubtful[found++] = first + i;
  }
  return found;
}
