// The best split in a histogram. The twin, in ../splits.ts, says what it means.
//
// A cell has its rows at byte 0, its weight at 8 and its sums from 16 on. `best` has the column at byte
// 0, the bins on each side at 8 and 16, the gaps' side at 24, the gain at 32, and the left cell from 40 on.

const GAP: usize = 255;
const MARGIN: f64 = 1 + 1e-10;

let cells: usize = 0;
let marks: usize = 0;
let filled: usize = 0;
let total: usize = 0;
let means: usize = 0;
let side: usize = 0;
let best: usize = 0;
let cellBytes: usize = 0;
let fewest: f64 = 0;

export function useHistograms(
  nodeMeans: usize,
  leftSide: usize,
  bestSplit: usize,
  filledBins: usize,
  nodeTotal: usize,
  allCells: usize,
  allMarks: usize,
  width: usize,
  fewestRows: f64,
): void {
  cells = allCells;
  marks = allMarks;
  filled = filledBins;
  total = nodeTotal;
  means = nodeMeans;
  side = leftSide;
  best = bestSplit;
  cellBytes = width << 3;
  fewest = fewestRows;
}

export function scanHistogram(slot: usize, column: f64): i32 {
  const own = cells + (slot << 8) * cellBytes;
  const hasGaps = load<u8>(marks + (slot << 8), GAP) != 0;
  const count = takeMarks(marks + (slot << 8));
  scan(own, column, false, !hasGaps);
  if (hasGaps) {
    // Now the gaps start on the left, so their bit is taken out of the bins to go through.
    store<u8>(filled, load<u8>(filled, 31) & 127, 31);
    scan(own, column, true, true);
    empty(own + GAP * cellBytes, cellBytes);
  } else if (load<f64>(best) == column) {
    store<f64>(best, 2 * load<f64>(best, 48) > load<f64>(total, 8) ? 1 : 0, 24);
  }
  return count;
}

/** Turns the marks into a bit each of `filled`, wipes them, and counts them. */
// @inline
function takeMarks(own: usize): i32 {
  let count = 0;
  for (let word = filled, end = word + 32; word < end; word += 8, own += 64) {
    let bits = takeSixteen(own) | (takeSixteen(own + 16) << 16);
    bits |= (takeSixteen(own + 32) << 32) | (takeSixteen(own + 48) << 48);
    store<u64>(word, bits);
    count += <i32>popcnt(bits);
  }
  return count;
}

// @inline
function takeSixteen(own: usize): u64 {
  const bits = <u32>i8x16.bitmask(v128.load(own));
  v128.store(own, i8x16.splat(0));
  return bits;
}

/** If the last vector would pass the cell's end, it is stored 8 bytes earlier. */
// @inline
function empty(cell: usize, bytes: usize): void {
  store<u64>(cell, 0);
  store<u64>(cell, 0, 8);
  store<u64>(cell, 0, 16);
  for (let k: usize = 24; k < bytes; k += 16)
    v128.store(cell + k - 8 * <usize>(k + 8 == bytes), i8x16.splat(0));
}

/** It tries the border before each bin, and then adds the bin to the left side. */
function scan(own: usize, column: f64, gapsGoLeft: bool, empties: bool): void {
  const bytes = cellBytes;
  const gaps = own + GAP * bytes;
  const whole = load<f64>(total, 8);
  const mean = load<f64>(means, 16);
  let rows = gapsGoLeft ? load<f64>(gaps) : 0;
  let weight = gapsGoLeft ? load<f64>(gaps, 8) : 0;
  let sum = gapsGoLeft ? load<f64>(gaps, 16) : 0;
  for (let k: usize = 24; k < bytes; k += 8)
    store<f64>(side + k, gapsGoLeft ? load<f64>(gaps + k) : 0);
  let toBeat = (load<f64>(best, 32) * MARGIN) / whole;
  let left: usize = 0;
  // Before the first bin there is no border, and NaN beats nothing.
  let squares: f64 = NaN;
  for (let first: usize = 0; first < 256; first += 64) {
    for (let bits = load<u64>(filled + (first >> 3)); bits; bits &= bits - 1) {
      const bin = first + <usize>ctz(bits);
      const product = weight * (whole - weight);
      if (squares > toBeat * product) {
        if (product > 0 && rows >= fewest && load<f64>(total) - rows >= fewest) {
          toBeat = (MARGIN * squares) / product;
          store<f64>(best, column);
          store<f64>(best, <i32>left, 8);
          store<f64>(best, <i32>bin, 16);
          store<f64>(best, <i32>gapsGoLeft, 24);
          store<f64>(best, (squares / product) * whole, 32);
          store<f64>(best, rows, 40);
          store<f64>(best, weight, 48);
          store<f64>(best, sum, 56);
        }
      }
      const cell = own + bin * bytes;
      left = bin;
      rows += load<f64>(cell);
      weight += load<f64>(cell, 8);
      sum += load<f64>(cell, 16);
      squares = (sum - mean * weight) * (sum - mean * weight);
      if (bytes > 24) squares += addOtherOutputs(cell, bytes, weight);
      if (empties) empty(cell, bytes);
    }
  }
}

// @inline
function addOtherOutputs(cell: usize, bytes: usize, weight: f64): f64 {
  const both = f64x2.splat(weight);
  let squares = f64x2.splat(0);
  let k: usize = 24;
  for (; k + 8 < bytes; k += 16) {
    const sums = f64x2.add(v128.load(side + k), v128.load(cell + k));
    v128.store(side + k, sums);
    const excess = f64x2.sub(sums, f64x2.mul(v128.load(means + k), both));
    squares = f64x2.add(squares, f64x2.mul(excess, excess));
  }
  let even = f64x2.extract_lane(squares, 0);
  if (k < bytes) {
    const sum = load<f64>(side + k) + load<f64>(cell + k);
    store<f64>(side + k, sum);
    const excess = sum - load<f64>(means + k) * weight;
    even += excess * excess;
  }
  return even + f64x2.extract_lane(squares, 1);
}
