// The screen for five columns or more: a matrix product whose results are ranked as they come.
import { columns, k, rowAt } from './centroids';
import { addProduct, constant, leftColumn, loadSquare, nextLabel, nextSecond } from './lanes';
import { rightColumn, storeVerdict } from './lanes';
import { INFINITY, panel, pivot, strip } from './panel';

/** Writes four rows into one half of the strip, and returns their squared lengths. */
function fillStrip(rows: usize, half: usize): v128 {
  const rowBytes = (<usize>columns) << 3;
  const origin = pivot;
  let left = f32x4.splat(0);
  let right = left;
  for (let at: usize = 0; at < rowBytes; at += 16, half += 64) {
    const top = loadSquare(rows + at, rowBytes, v128.load(origin + at));
    const bottom = loadSquare(rows + at + 2 * rowBytes, rowBytes, v128.load(origin + at));
    const x0 = leftColumn(top, bottom);
    v128.store(half, x0);
    left = addProduct(left, x0, x0);
    if (at + 8 == rowBytes) break;
    const x1 = rightColumn(top, bottom);
    v128.store(half, x1, 32);
    right = addProduct(right, x1, x1);
  }
  return f32x4.add(left, right);
}

/**
 * Takes four centroids into the running best, second and label of four rows. Those three are kept
 * in memory, which leaves the registers to the product.
 */
// @inline
function rankFour(ranks: usize, a: v128, b: v128, c: v128, d: v128, candidates: usize): void {
  let best = v128.load(ranks);
  let second = v128.load(ranks, 16);
  let label = v128.load(ranks, 32);
  second = nextSecond(second, best, a);
  label = nextLabel(label, best, a, v128.load32_splat(candidates));
  best = f32x4.pmin(best, a);
  second = nextSecond(second, best, b);
  label = nextLabel(label, best, b, v128.load32_splat(candidates, 4));
  best = f32x4.pmin(best, b);
  second = nextSecond(second, best, c);
  label = nextLabel(label, best, c, v128.load32_splat(candidates, 8));
  best = f32x4.pmin(best, c);
  v128.store(ranks, f32x4.pmin(best, d));
  v128.store(ranks, nextSecond(second, best, d), 16);
  v128.store(ranks, nextLabel(label, best, d, v128.load32_splat(candidates, 12)), 32);
}

/** Best, second and label of the strip's first four rows, and then of its last four. */
const RANKS = memory.data(96, 16);

/** Ranks every centroid for the rows in the strip, in a register tile of 8 rows x 4 centroids. */
function rankStrip(): void {
  for (let ranks = RANKS; ranks < RANKS + 96; ranks += 48) {
    v128.store(ranks, constant(INFINITY));
    v128.store(ranks, constant(INFINITY), 16);
    v128.store(ranks, i32x4.splat(0), 32);
  }
  const start = strip;
  const end = start + ((<usize>columns) << 5);
  const count = k;
  let slot = panel;
  for (let first = 0; first < count; first += 4) {
    const candidates = slot;
    slot += 16;
    let a0 = v128.load32_splat(slot);
    let b0 = v128.load32_splat(slot, 4);
    let c0 = v128.load32_splat(slot, 8);
    let d0 = v128.load32_splat(slot, 12);
    let a1 = a0;
    let b1 = b0;
    let c1 = c0;
    let d1 = d0;
    let at = start;
    slot += 16;
    do {
      const x0 = v128.load(at);
      const x1 = v128.load(at, 16);
      const a = v128.load32_splat(slot);
      a0 = addProduct(a0, x0, a);
      a1 = addProduct(a1, x1, a);
      const b = v128.load32_splat(slot, 4);
      b0 = addProduct(b0, x0, b);
      b1 = addProduct(b1, x1, b);
      const c = v128.load32_splat(slot, 8);
      c0 = addProduct(c0, x0, c);
      c1 = addProduct(c1, x1, c);
      const d = v128.load32_splat(slot, 12);
      d0 = addProduct(d0, x0, d);
      d1 = addProduct(d1, x1, d);
      at += 32;
      slot += 16;
    } while (at < end);
    rankFour(RANKS, a0, b0, c0, d0, candidates);
    rankFour(RANKS + 48, a1, b1, c1, d1, candidates);
  }
}

/** Returns whether any row is left in doubt. */
export function screenWide(rows: usize, count: i32, labels: usize, bounds: usize): bool {
  let doubts = 0;
  for (let first = 0; first < count; first += 8) {
    const topLengths = fillStrip(rowAt(rows, first, columns), strip);
    const bottomLengths = fillStrip(rowAt(rows, first + 4, columns), strip + 16);
    rankStrip();
    for (let half = 0; half < 2; half++) {
      const ranks = RANKS + <usize>half * 48;
      const lengths = half ? bottomLengths : topLengths;
      const best = v128.load(ranks);
      const second = v128.load(ranks, 16);
      const label = v128.load(ranks, 32);
      const verdict = storeVerdict(first + 4 * half, lengths, best, second, label, labels, bounds);
      doubts |= i32x4.bitmask(verdict);
    }
  }
  return doubts != 0;
}
