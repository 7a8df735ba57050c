// The hinge loss on a tile of dense or sparse rows. The twins, in ../hinge.ts, say what it means.

let values: usize = 0;
/** It is 0 for dense rows. */
let indices: usize = 0;
let offsets: usize = 0;
let signs: usize = 0;
let parameters: usize = 0;
let lead: f64 = 0;

export function useHingeTile(
  tileValues: usize,
  tileIndices: usize,
  tileOffsets: usize,
  tileSigns: usize,
  localParameters: usize,
  constant: f64,
): void {
  values = tileValues;
  indices = tileIndices;
  offsets = tileOffsets;
  signs = tileSigns;
  parameters = localParameters;
  lead = constant;
}

export function findLacks(count: i32, lacks: usize): void {
  for (let i = 0; i < count; i++) store<f64>(lacks + (i << 3), lackOf(i));
}

export function stepDuals(
  count: i32,
  order: usize,
  alphas: usize,
  limits: usize,
  lacks: usize,
  scale: f64,
): void {
  for (let turn = 0; turn < count; turn++) {
    const i = load<i32>(order + (turn << 2));
    const lack = lackOf(i);
    store<f64>(lacks + (i << 3), lack);
    const old = load<f64>(alphas + (i << 3));
    const limit = load<f64>(limits + (i << 3));
    if (lack > 0 ? old == limit : old == 0) continue;
    const start = load<i32>(offsets + (i << 2));
    const length = load<i32>(offsets + (i << 2), 4) - start;
    const row = values + (start << 3);
    const alpha = min(limit, max(0, old + lack / (scale * (lead + denseDot(row, row, length)))));
    store<f64>(alphas + (i << 3), alpha);
    addRow(start, length, (alpha - old) * load<f64>(signs + (i << 3)) * scale);
  }
}

// @inline
function lackOf(i: i32): f64 {
  const start = load<i32>(offsets + (i << 2));
  const length = load<i32>(offsets + (i << 2), 4) - start;
  const row = values + (start << 3);
  const sum = indices
    ? sparseDot(row, indices + (start << 2), length)
    : denseDot(row, parameters + 8, length);
  return 1 - load<f64>(signs + (i << 3)) * (sum + lead * load<f64>(parameters));
}

// @inline
function denseDot(a: usize, b: usize, length: i32): f64 {
  let low = f64x2.splat(0);
  let high = low;
  for (; length > 3; length -= 4, a += 32, b += 32) {
    low = f64x2.add(low, f64x2.mul(v128.load(a), v128.load(b)));
    high = f64x2.add(high, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
  }
  const both = f64x2.add(low, high);
  let sum = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
  for (; length > 0; length--, a += 8, b += 8) sum += load<f64>(a) * load<f64>(b);
  return sum;
}

// @inline
function sparseDot(row: usize, columns: usize, length: i32): f64 {
  const weights = parameters + 8;
  let first: f64 = 0;
  let second: f64 = 0;
  let third: f64 = 0;
  let fourth: f64 = 0;
  for (; length > 3; length -= 4, row += 32, columns += 16) {
    first += load<f64>(row) * load<f64>(weights + (load<i32>(columns) << 3));
    second += load<f64>(row, 8) * load<f64>(weights + (load<i32>(columns, 4) << 3));
    third += load<f64>(row, 16) * load<f64>(weights + (load<i32>(columns, 8) << 3));
    fourth += load<f64>(row, 24) * load<f64>(weights + (load<i32>(columns, 12) << 3));
  }
  let sum = first + third + (second + fourth);
  for (; length > 0; length--, row += 8, columns += 4) {
    sum += load<f64>(row) * load<f64>(weights + (load<i32>(columns) << 3));
  }
  return sum;
}

// @inline
function addRow(start: i32, length: i32, factor: f64): void {
  store<f64>(parameters, load<f64>(parameters) + lead * factor);
  let row = values + (start << 3);
  let weights = parameters + 8;
  if (indices) {
    for (let columns = indices + (start << 2); length > 0; length--, row += 8, columns += 4) {
      const at = weights + (load<i32>(columns) << 3);
      store<f64>(at, load<f64>(at) + factor * load<f64>(row));
    }
    return;
  }
  const pair = f64x2.splat(factor);
  for (; length > 1; length -= 2, row += 16, weights += 16) {
    v128.store(weights, f64x2.add(v128.load(weights), f64x2.mul(pair, v128.load(row))));
  }
  if (length) store<f64>(weights, load<f64>(weights) + factor * load<f64>(row));
}
