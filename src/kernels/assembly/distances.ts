import { centroids, columns, k, rowAt } from './centroids';

/** |a - b|², added up in exactly the order of its twin, so that both give the same bits. */
// @inline
export function squaredDistance(a: usize, b: usize, width: i32): f64 {
  let low = f64x2.splat(0);
  if (width >= 4) {
    let high = f64x2.splat(0);
    const end = a + ((<usize>(width & ~3)) << 3);
    for (; a < end; a += 32, b += 32) {
      const first = f64x2.sub(v128.load(a), v128.load(b));
      const second = f64x2.sub(v128.load(a, 16), v128.load(b, 16));
      low = f64x2.add(low, f64x2.mul(first, first));
      high = f64x2.add(high, f64x2.mul(second, second));
    }
    low = f64x2.add(low, high);
  }
  if (width & 2) {
    const pair = f64x2.sub(v128.load(a), v128.load(b));
    low = width >= 4 ? f64x2.add(low, f64x2.mul(pair, pair)) : f64x2.mul(pair, pair);
    a += 16;
    b += 16;
  }
  let sum = f64x2.extract_lane(low, 0) + f64x2.extract_lane(low, 1);
  if (width & 1) {
    const last = load<f64>(a) - load<f64>(b);
    sum += last * last;
  }
  return sum;
}

/** Writes the count x k squared distances from the rows to the centroids. */
export function squaredDistances(rows: usize, count: i32, out: usize): void {
  // See modules/centroids.ts on the `if`s.
  if (columns == 2) distancesOfWidth(rows, count, out, 2);
  if (columns == 3) distancesOfWidth(rows, count, out, 3);
  if (columns != 2 && columns != 3) distancesOfWidth(rows, count, out, columns);
}

// @inline
function distancesOfWidth(rows: usize, count: i32, out: usize, width: i32): void {
  const first = centroids;
  const end = rowAt(first, k, width);
  for (let i = 0; i < count; i++) {
    const row = rowAt(rows, i, width);
    for (let centroid = first; centroid < end; centroid += (<usize>width) << 3, out += 8) {
      store<f64>(out, squaredDistance(row, centroid, width));
    }
  }
}

/** Writes each row's squared distance to the centroid that its label names. */
export function ownDistances(rows: usize, count: i32, labels: usize, out: usize): void {
  const width = columns;
  for (let i = 0; i < count; i++) {
    const centroid = rowAt(centroids, load<i32>(labels + (i << 2)), width);
    store<f64>(out + (i << 3), squaredDistance(rowAt(rows, i, width), centroid, width));
  }
}
