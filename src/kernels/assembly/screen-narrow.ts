// The screen for up to four columns: eight rows stay in registers while the centroids go by.
import { columns, k } from './centroids';
import { addProduct, constant, leftColumn, loadSquare, nextLabel, nextSecond } from './lanes';
import { rightColumn, storeVerdict } from './lanes';
import { INFINITY, panel, pivot } from './panel';

/** Returns whether any row is left in doubt. */
export function screenNarrow(rows: usize, count: i32, labels: usize, bounds: usize): bool {
  // See modules/centroids.ts on the `if`s.
  let hasDoubts = false;
  if (columns == 1) hasDoubts = screenOfWidth(rows, count, labels, bounds, 1);
  if (columns == 2) hasDoubts = screenOfWidth(rows, count, labels, bounds, 2);
  if (columns == 3) hasDoubts = screenOfWidth(rows, count, labels, bounds, 3);
  if (columns == 4) hasDoubts = screenOfWidth(rows, count, labels, bounds, 4);
  return hasDoubts;
}

/** Column `j` of four rows. The compiler shares the loads between the two columns of a pair. */
// @inline
function loadColumn(rows: usize, origin: usize, width: i32, j: i32): v128 {
  if (j >= width) return i32x4.splat(0);
  const rowBytes = (<usize>width) << 3;
  const pair = (<usize>(j & ~1)) << 3;
  const top = loadSquare(rows + pair, rowBytes, v128.load(origin + pair));
  const bottom = loadSquare(rows + pair + 2 * rowBytes, rowBytes, v128.load(origin + pair));
  return j & 1 ? rightColumn(top, bottom) : leftColumn(top, bottom);
}

/** L for one centroid and four rows, without its term in |x|². */
// @inline
function score(slot: usize, x0: v128, x1: v128, x2: v128, x3: v128, width: i32): v128 {
  let sum = addProduct(v128.load32_splat(slot, 4), x0, v128.load32_splat(slot, 8));
  if (width > 1) sum = addProduct(sum, x1, v128.load32_splat(slot, 12));
  if (width > 2) sum = addProduct(sum, x2, v128.load32_splat(slot, 16));
  return width > 3 ? addProduct(sum, x3, v128.load32_splat(slot, 20)) : sum;
}

// @inline
function squaredLength(x0: v128, x1: v128, x2: v128, x3: v128, width: i32): v128 {
  let sum = f32x4.mul(x0, x0);
  if (width > 1) sum = addProduct(sum, x1, x1);
  if (width > 2) sum = addProduct(sum, x2, x2);
  return width > 3 ? addProduct(sum, x3, x3) : sum;
}

// @inline
function screenOfWidth(rows: usize, count: i32, labels: usize, bounds: usize, width: i32): bool {
  const slotBytes = (<usize>(width + 2)) << 2;
  const start = panel;
  const end = start + slotBytes * <usize>k;
  const origin = pivot;
  let doubts = 0;
  for (let first = 0; first < count; first += 8, rows += (<usize>width) << 6) {
    // The first four rows are a, and the other four are b.
    const later = rows + ((<usize>width) << 5);
    const a0 = loadColumn(rows, origin, width, 0);
    const a1 = loadColumn(rows, origin, width, 1);
    const a2 = loadColumn(rows, origin, width, 2);
    const a3 = loadColumn(rows, origin, width, 3);
    const b0 = loadColumn(later, origin, width, 0);
    const b1 = loadColumn(later, origin, width, 1);
    const b2 = loadColumn(later, origin, width, 2);
    const b3 = loadColumn(later, origin, width, 3);
    let bestA = score(start, a0, a1, a2, a3, width);
    let bestB = score(start, b0, b1, b2, b3, width);
    let secondA = constant(INFINITY);
    let secondB = secondA;
    let labelA = i32x4.splat(0);
    let labelB = labelA;
    for (let slot = start + slotBytes; slot < end; slot += slotBytes) {
      const candidate = v128.load32_splat(slot);
      const a = score(slot, a0, a1, a2, a3, width);
      const b = score(slot, b0, b1, b2, b3, width);
      secondA = nextSecond(secondA, bestA, a);
      labelA = nextLabel(labelA, bestA, a, candidate);
      bestA = f32x4.pmin(bestA, a);
      secondB = nextSecond(secondB, bestB, b);
      labelB = nextLabel(labelB, bestB, b, candidate);
      bestB = f32x4.pmin(bestB, b);
    }

    const lengthA = squaredLength(a0, a1, a2, a3, width);
    const lengthB = squaredLength(b0, b1, b2, b3, width);
    const verdictA = storeVerdict(first, lengthA, bestA, secondA, labelA, labels, bounds);
    const verdictB = storeVerdict(first + 4, lengthB, bestB, secondB, labelB, labels, bounds);
    doubts |= i32x4.bitmask(v128.or(verdictA, verdictB));
  }
  return doubts != 0;
}
