// The nearest centroid of each row: screened in float32, settled in float64.
//
// With x and c measured from a pivot among the centroids, the screen works out
//
//   L = (1 - e)(|x|² + |c|²) - 2 x·c,   e = (2 columns + 24) 2^-24, with a tenth to spare.
//
// Rounding the inputs, the products and the sums to float32 errs by less than e (|x|² + |c|²), so
// the squared distance D lies between L and L + 2e (|x|² + |c|²). As |c|² <= 2|x|² + 2D, also
//
//   D <= U = (L + 6e |x|²) / (1 - 4e).
//
// If the least U is below the second least L, the label is certain. If not, as for ties and for
// values beyond float32's range, the row is scanned in float64.
//
// Each SIMD lane holds one row, so there are no branches and no sums across lanes.
import { storeBounds } from './bounds';
import { centroids, columns, k, rowAt } from './centroids';
import { squaredDistance } from './distances';
import { canScreen, NARROW } from './panel';
import { screenNarrow } from './screen-narrow';
import { screenWide } from './screen-wide';

/**
 * Writes each row's label and, unless `bounds` is 0, its pair of bounds. Rows are read and written
 * in eights, so every array needs room up to the next multiple of eight.
 */
export function nearest(rows: usize, count: i32, labels: usize, bounds: usize): void {
  if (!canScreen) {
    for (let i = 0; i < count; i++) scanRow(rows, i, labels, bounds);
    return;
  }
  const hasDoubts =
    columns <= NARROW
      ? screenNarrow(rows, count, labels, bounds)
      : screenWide(rows, count, labels, bounds);
  // Doubtful rows wait until now, because a call inside the screen would spill its registers.
  for (let first = 0; hasDoubts && first < count; first += 8) {
    const at = labels + (first << 2);
    if (!i32x4.bitmask(v128.or(v128.load(at), v128.load(at, 16)))) continue;
    for (let i = first; i < min(first + 8, count); i++) {
      if (load<i32>(labels + (i << 2)) < 0) scanRow(rows, i, labels, bounds);
    }
  }
}

/** The exact answer for one row. A tie goes to the lower label. */
function scanRow(rows: usize, i: i32, labels: usize, bounds: usize): void {
  const row = rowAt(rows, i, columns);
  let best: f64 = Infinity;
  let second: f64 = Infinity;
  let label = 0;
  for (let c = 0; c < k; c++) {
    const distance = squaredDistance(row, rowAt(centroids, c, columns), columns);
    if (distance < best) {
      second = best;
      best = distance;
      label = c;
    } else if (distance < second) second = distance;
  }
  store<i32>(labels + (i << 2), label);
  if (bounds) storeBounds(bounds, i, sqrt(best), sqrt(second));
}
