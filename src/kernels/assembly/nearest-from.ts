// The nearest centroid of rows that had an answer before the centroids moved.
import { SHRINK, storeBounds, WIDEN } from './bounds';
import { centroids, columns, rowAt } from './centroids';
import { squaredDistance } from './distances';
import { nearest } from './nearest';

/**
 * Updates `labels` and `bounds`. A row is settled by its own centroid and that centroid's
 * neighbours if the triangle inequality rules out all others. The rest are copied to `spare` and
 * go through the full search. Returns how many those are.
 */
export function nearestFrom(
  rows: usize,
  count: i32,
  labels: usize,
  bounds: usize,
  neighbors: usize,
  gaps: usize,
  listed: i32,
  spare: usize,
): i32 {
  const room = <usize>((count + 7) & ~7);
  const places = spare;
  const spareLabels = places + (room << 2);
  const spareBounds = spareLabels + (room << 2);
  const spareRows = spareBounds + (room << 3);

  let left = 0;
  for (let i = 0; i < count; i++) {
    const row = rowAt(rows, i, columns);
    if (settleNearby(row, i, labels, bounds, neighbors, gaps, listed)) continue;
    copyRow(rowAt(spareRows, left, columns), row);
    store<i32>(places + (left++ << 2), i);
  }

  nearest(spareRows, left, spareLabels, spareBounds);
  for (let at = 0; at < left; at++) {
    const i = load<i32>(places + (at << 2));
    store<i32>(labels + (i << 2), load<i32>(spareLabels + (at << 2)));
    store<i64>(bounds + (i << 3), load<i64>(spareBounds + (at << 3)));
  }
  return left;
}

/** `memory.copy` calls into the runtime, which costs more than a short row. */
// @inline
function copyRow(to: usize, from: usize): void {
  const bytes = (<usize>columns) << 3;
  for (let at: usize = 0; at < bytes; at += 16) v128.store(to + at, v128.load(from + at));
}

/** A centroid at gap g from the row's own, which is at distance u, is at least g - u from the row. */
// @inline
function settleNearby(
  row: usize,
  i: i32,
  labels: usize,
  bounds: usize,
  neighbors: usize,
  gaps: usize,
  listed: i32,
): bool {
  const width = columns;
  let label = load<i32>(labels + (i << 2));
  gaps = rowAt(gaps, label, listed + 1);
  const far = <f64>load<f32>(bounds + (i << 3), 4);
  if (<f64>load<f32>(bounds + (i << 3)) < far) return true;

  let best = squaredDistance(row, rowAt(centroids, label, width), width);
  const own = sqrt(best) * WIDEN + 1e-30;
  if (own < far) {
    storeBounds(bounds, i, own, far);
    return true;
  }

  neighbors += (<usize>(label * listed)) << 2;
  if (!(2 * own < load<f64>(gaps + (listed << 3)) * SHRINK)) return false;

  let second: f64 = Infinity;
  let beyond = load<f64>(gaps) * SHRINK - own;
  for (let n = 0; n < listed && !(beyond > 0 && beyond * beyond > second); n++) {
    beyond = load<f64>(gaps + ((n + 1) << 3)) * SHRINK - own;
    const neighbor = load<i32>(neighbors + (n << 2));
    const distance = squaredDistance(row, rowAt(centroids, neighbor, width), width);
    if (distance < best || (distance == best && neighbor < label)) {
      second = best;
      best = distance;
      label = neighbor;
    } else if (distance < second) second = distance;
  }
  store<i32>(labels + (i << 2), label);
  storeBounds(bounds, i, sqrt(best), min(sqrt(second), beyond));
  return true;
}
