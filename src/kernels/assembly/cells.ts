// Sorts a tile of points into the cells of a grid. The twins, in ../cells.ts, say what the kernels mean.

/** Added to a whole number, it leaves that in the low bits. */
const TWO_TO_52: f64 = 4503599627370496;

let points: usize = 0;
let rowBytes: usize = 0;
let cells: usize = 0;
let counts: usize = 0;

export function useCells(pointsAt: usize, columns: usize, cellsAt: usize, countsAt: usize): void {
  points = pointsAt;
  rowBytes = columns << 3;
  cells = cellsAt;
  counts = countsAt;
}

/** Points go in pairs. The mask keeps what lies beyond an odd count from leaving `slices`. */
export function findCells(
  count: i32,
  column: i32,
  shrink: f64,
  low: f64,
  width: f64,
  slices: usize,
  sliceCount: f64,
): void {
  const step = rowBytes;
  const factor = f64x2.splat(shrink);
  const origin = f64x2.splat(low);
  const side = f64x2.splat(width);
  const scale = f64x2.splat(sliceCount);
  const shift = f64x2.splat(TWO_TO_52);
  let at = points + (column << 3);
  for (let cell = cells, end = cell + count; cell < end; cell += 2, at += 2 * step) {
    const values = v128.load64_lane(at + step, v128.load64_zero(at), 1);
    const shares = f64x2.div(f64x2.sub(f64x2.mul(factor, values), origin), side);
    const places = f64x2.add(f64x2.floor(f64x2.mul(shares, scale)), shift);
    const first = <u32>load<u8>(slices + i32x4.extract_lane(places, 0));
    const second = <u32>load<u8>(slices + (i32x4.extract_lane(places, 2) & 511));
    store<u16>(cell, load<u16>(cell) | first | (second << 8));
  }
}

export function tallyCells(count: i32, boxes: usize): void {
  const step = rowBytes;
  const tallies = counts;
  for (let cell = cells, end = cell + count, point = points; cell < end; cell++, point += step) {
    const own = <usize>load<u8>(cell);
    increment(tallies + (own << 2));
    const low = boxes + 2 * step * own;
    const high = low + step;
    let at: usize = 0;
    for (; at + 8 < step; at += 16) {
      const pair = v128.load(point + at);
      v128.store(low + at, f64x2.pmin(v128.load(low + at), pair));
      v128.store(high + at, f64x2.pmax(v128.load(high + at), pair));
    }
    if (at == step) continue;
    const last = v128.load64_zero(point + at);
    v128.store64_lane(low + at, f64x2.pmin(v128.load64_zero(low + at), last), 0);
    v128.store64_lane(high + at, f64x2.pmax(v128.load64_zero(high + at), last), 0);
  }
}

export function dealPoints(
  count: i32,
  cellCount: i32,
  rows: usize,
  dealtPoints: usize,
  dealtRows: usize,
): void {
  const step = rowBytes;
  const next = counts;
  const end = cells + count;
  for (let cell = cells; cell < end; cell++) increment(next + ((<usize>load<u8>(cell)) << 2));
  for (let at = next, start = 0; at < next + (cellCount << 2); at += 4) {
    const own = load<i32>(at);
    store<i32>(at, start);
    start += own;
  }
  for (let cell = cells, point = points; cell < end; cell++, point += step, rows += 4) {
    const place = <usize>increment(next + ((<usize>load<u8>(cell)) << 2));
    store<i32>(dealtRows + (place << 2), load<i32>(rows));
    const to = dealtPoints + place * step;
    let at: usize = 0;
    for (; at + 8 < step; at += 16) v128.store(to + at, v128.load(point + at));
    if (at < step) store<f64>(to + at, load<f64>(point + at));
  }
}

/** Returns the count from before. */
// @inline
function increment(at: usize): i32 {
  const count = load<i32>(at);
  store<i32>(at, count + 1);
  return count;
}
