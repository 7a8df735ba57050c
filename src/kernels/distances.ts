import type { CentroidSpace } from './centroid-space.js';
import { loadSimd } from './compiled/centroids.js';

/**
 * |a - b|² over `length` values, from `a[i]` and `b[j]` on. The four running sums are the lanes of
 * the SIMD kernel, so every path through the library gives the same bits for a distance.
 */
export function squaredDistance(
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  length: number,
): number {
  let [s0, s1, s2, s3] = [0, 0, 0, 0];
  for (const end = i + (length & ~3); i < end; i += 4, j += 4) {
    s0 += square(a[i] - b[j]);
    s1 += square(a[i + 1] - b[j + 1]);
    s2 += square(a[i + 2] - b[j + 2]);
    s3 += square(a[i + 3] - b[j + 3]);
  }
  s0 += s2;
  s1 += s3;
  if (length & 2) {
    s0 += square(a[i++] - b[j++]);
    s1 += square(a[i++] - b[j++]);
  }
  return s0 + s1 + (length & 1 ? square(a[i] - b[j]) : 0);
}

const square = (value: number): number => value * value;

/** Fills `distances` with the `count` x k squared distances from the tile to the centroids. */
export function squaredDistances(space: CentroidSpace, count: number): void {
  const simd = loadSimd();
  if (simd) simd.squaredDistances(space.rows.byteOffset, count, space.distances.byteOffset);
  else squaredDistancesTwin(space, count);
}

/** {@link squaredDistances} without SIMD. */
export function squaredDistancesTwin(space: CentroidSpace, count: number): void {
  const { rows, centroids, distances, k, columns } = space;
  for (let i = 0; i < count; i++) {
    for (let c = 0; c < k; c++) {
      distances[i * k + c] = squaredDistance(rows, i * columns, centroids, c * columns, columns);
    }
  }
}

/** Fills `distances` with each row's squared distance to the centroid that `labels` names. */
export function ownDistances(space: CentroidSpace, count: number): void {
  const { rows, labels, distances } = space;
  const simd = loadSimd();
  if (simd) simd.ownDistances(rows.byteOffset, count, labels.byteOffset, distances.byteOffset);
  else ownDistancesTwin(space, count);
}

/** {@link ownDistances} without SIMD. */
export function ownDistancesTwin(space: CentroidSpace, count: number): void {
  const { rows, centroids, labels, distances, columns } = space;
  for (let i = 0; i < count; i++) {
    distances[i] = squaredDistance(rows, i * columns, centroids, labels[i] * columns, columns);
  }
}
