import type { CentroidSpace } from './centroid-space.js';
import { squaredDistance } from './distances.js';
import { loadSimd } from './compiled/centroids.js';
import type { Simd } from './compiled/centroids.js';

/** Factors that keep a bound true when it is rounded to float32. */
export const WIDEN = 1 + 3e-7;
export const SHRINK = 1 - 3e-7;

/** How many centroids the pivot is the median of. */
const PIVOT_SAMPLE = 5;

/**
 * Fills `labels` with the nearest centroid of each row in the tile; a tie goes to the lower label.
 * With `keepBounds`, `bounds` gets two numbers for each row: the row is at most the first from its
 * centroid, and at least the second from every other. How tight they are is not promised.
 */
export function nearest(space: CentroidSpace, count: number, keepBounds = false): void {
  const simd = loadSimd();
  if (!simd) {
    nearestTwin(space, count);
    return;
  }
  pack(space, simd);
  const bounds = keepBounds ? space.bounds.byteOffset : 0;
  simd.nearest(space.rows.byteOffset, count, space.labels.byteOffset, bounds);
}

/**
 * The same answer, sooner, for rows whose `labels` and `bounds` are already true statements.
 * `neighbors` lists each centroid's nearest others in order, and `gaps` has the distances to them
 * and then to the next one. Returns how many rows have needed the full search.
 */
export function nearestFrom(space: CentroidSpace, count: number): number {
  const simd = loadSimd();
  if (!simd) {
    nearestTwin(space, count);
    return count;
  }
  pack(space, simd);
  const { rows, labels, bounds, neighbors, gaps, listed, spare } = space;
  return simd.nearestFrom(
    rows.byteOffset,
    count,
    labels.byteOffset,
    bounds.byteOffset,
    neighbors.byteOffset,
    gaps.byteOffset,
    listed,
    spare.byteOffset,
  );
}

/** {@link nearest} and {@link nearestFrom} without SIMD: a plain scan. */
export function nearestTwin(space: CentroidSpace, count: number): void {
  const { rows, centroids, labels, bounds, k, columns } = space;
  for (let i = 0; i < count; i++) {
    let [best, second, label] = [Infinity, Infinity, 0];
    for (let c = 0; c < k; c++) {
      const distance = squaredDistance(rows, i * columns, centroids, c * columns, columns);
      second = Math.min(second, Math.max(best, distance));
      if (distance < best) [best, label] = [distance, c];
    }
    labels[i] = label;
    bounds[2 * i] = Math.sqrt(best) * WIDEN + 1e-30;
    bounds[2 * i + 1] = Math.min(Math.sqrt(second) * SHRINK - 1e-30, 1e38);
  }
}

function pack(space: CentroidSpace, simd: Simd): void {
  if (space.isPacked) return;
  choosePivot(space);
  simd.packCentroids(space.pivot.byteOffset, space.panel.byteOffset, space.strip.byteOffset);
  space.isPacked = true;
}

/**
 * The screen is sharpest near its pivot. A median of a few centroids stays among the rows even
 * when one centroid has gone to a far outlier, which a mean would not.
 */
function choosePivot({ centroids, pivot, k, columns }: CentroidSpace): void {
  const sorted = new Float64Array(Math.min(k, PIVOT_SAMPLE));
  for (let j = 0; j < columns; j++) {
    for (let n = 0; n < sorted.length; n++) {
      const value = centroids[Math.floor((n * k) / sorted.length) * columns + j];
      let at = n;
      for (; at > 0 && sorted[at - 1] > value; at--) sorted[at] = sorted[at - 1];
      sorted[at] = value;
    }
    pivot[j] = sorted[sorted.length >> 1];
  }
}
