// What rows add to their clusters. The twin, ../tally.ts, describes the arrays.
import { centroids, columns, k, rowAt } from './centroids';
import { squaredDistance } from './distances';

let origin: usize = 0;
let sums: usize = 0;
let totals: usize = 0;
let touched: usize = 0;

/** Says where {@link tally} keeps its results. */
export function useTotals(originAt: usize, sumsAt: usize, totalsAt: usize, touchedAt: usize): void {
  origin = originAt;
  sums = sumsAt;
  totals = totalsAt;
  touched = touchedAt;
}

/**
 * Moves each row whose label has changed from its previous cluster to its new one, or, if `fresh`,
 * adds every row to its cluster. `weights` is 0 if all are 1. Returns how many rows with weight
 * have a new label.
 */
export function tally(
  rows: usize,
  count: i32,
  weights: usize,
  previous: usize,
  labels: usize,
  fresh: bool,
): i32 {
  // Bare pairs are common, and cheap enough for loops and tests to matter. See modules/centroids.ts on the `if`s.
  const isBarePair = columns == 2 && !weights;
  let moved = 0;
  if (isBarePair) {
    if (fresh) addAll(rows, count, 0, labels, 2);
    moved = moveRows(rows, count, 0, previous, labels, fresh, 2);
  }
  if (!isBarePair) {
    if (fresh) addAll(rows, count, weights, labels, columns);
    moved = moveRows(rows, count, weights, previous, labels, fresh, columns);
  }
  return moved;
}

// @inline
function addAll(rows: usize, count: i32, weights: usize, labels: usize, width: i32): void {
  for (let i = 0; i < count; i++) addRow(rows, weights, i, load<i32>(labels + (i << 2)), 1, width);
}

// @inline
function moveRows(
  rows: usize,
  count: i32,
  weights: usize,
  previous: usize,
  labels: usize,
  fresh: bool,
  width: i32,
): i32 {
  const inBytes = k <= 256;
  let moved = 0;
  for (let first = 0; first < count; first += 64) {
    let changed = changedLabels(previous, labels, first, inBytes);
    if (count - first < 64) changed &= ((<i64>1) << (count - first)) - 1;
    if (!weights) moved += <i32>popcnt(changed);
    for (; changed && (weights || !fresh); changed &= changed - 1) {
      const i = first + <i32>ctz(changed);
      if (weights) moved += <i32>(load<f64>(weights + (i << 3)) > 0);
      if (fresh) continue;
      const from = inBytes ? <i32>load<u8>(previous + i) : load<i32>(previous + (i << 2));
      addRow(rows, weights, i, from, -1, width);
      addRow(rows, weights, i, load<i32>(labels + (i << 2)), 1, width);
    }
  }
  if (!inBytes) memory.copy(previous, labels, count << 2);
  for (let i = 0; inBytes && i < count; i += 16)
    v128.store(previous + i, toBytes(labels + (i << 2)));
  return moved;
}

/** Sixteen labels, a byte each. */
// @inline
function toBytes(labels: usize): v128 {
  const low = i16x8.narrow_i32x4_s(v128.load(labels), v128.load(labels, 16));
  const high = i16x8.narrow_i32x4_s(v128.load(labels, 32), v128.load(labels, 48));
  return i8x16.narrow_i16x8_u(low, high);
}

/** A bit for each of the 64 labels from `first` on that differ. */
// @inline
function changedLabels(previous: usize, labels: usize, first: i32, inBytes: bool): i64 {
  let same: i64 = 0;
  const start = labels + (first << 2);
  for (let n = 0; inBytes && n < 64; n += 16) {
    const equal = i8x16.eq(toBytes(start + (n << 2)), v128.load(previous + first + n));
    same |= (<i64>i8x16.bitmask(equal)) << n;
  }
  for (let n = 0; !inBytes && n < 64; n += 4) {
    const equal = i32x4.eq(v128.load(previous + ((first + n) << 2)), v128.load(start + (n << 2)));
    same |= (<i64>i32x4.bitmask(equal)) << n;
  }
  return ~same;
}

/** Adds row `i` to a cluster, or with a sign of -1 takes it out. */
// @inline
function addRow(rows: usize, weights: usize, i: i32, label: i32, sign: f64, width: i32): void {
  const total = rowAt(totals, label, 4);
  const share = weights ? sign * load<f64>(weights + (i << 3)) : sign;
  if (weights) addPair(total + 16, f64x2(sign, share == 0 ? 0 : sign));
  if (weights && share == 0) return;

  const row = rowAt(rows, i, width);
  addPair(total, f64x2(share, share * squaredDistance(row, rowAt(centroids, label, width), width)));
  store<u8>(touched + label, 1);
  const sum = rowAt(sums, label, width);
  const from = origin;
  const paired = (<usize>(width & ~1)) << 3;
  if (width >= 2) addShare(sum, row, from, share);
  for (let at: usize = 16; at < paired; at += 16) addShare(sum + at, row + at, from + at, share);
  if (width & 1) {
    const last = load<f64>(row + paired) - load<f64>(from + paired);
    store<f64>(sum + paired, load<f64>(sum + paired) + last * share);
  }
}

// @inline
function addShare(sum: usize, row: usize, from: usize, share: f64): void {
  addPair(sum, f64x2.mul(f64x2.sub(v128.load(row), v128.load(from)), f64x2.splat(share)));
}

// @inline
function addPair(at: usize, pair: v128): void {
  v128.store(at, f64x2.add(v128.load(at), pair));
}
