// Products of a tile of rows in float64. The twins, in ../products.ts, add in the same order.
// A tile's `stride` is in bytes, and is a multiple of 32.

/** Writes each row as `lead`, then its values less `center`, then zeros. */
export function centerRows(
  raw: usize,
  count: i32,
  columns: i32,
  center: usize,
  lead: f64,
  tile: usize,
  stride: usize,
): void {
  const rowBytes = (<usize>columns) << 3;
  for (let i = 0; i < count; i++, raw += rowBytes, tile += stride) {
    store<f64>(tile, lead);
    for (let at: usize = 0; at < rowBytes; at += 16) {
      v128.store(tile + at, f64x2.sub(v128.load(raw + at), v128.load(center + at)), 8);
    }
    for (let at = rowBytes + 8; at < stride; at += 8) store<f64>(tile + at, 0);
  }
}

/** The dot product of each row with `vector`. Rows go in fours, so there must be room for that. */
export function multiplyRows(
  tile: usize,
  count: i32,
  stride: usize,
  vector: usize,
  out: usize,
): void {
  for (let i = 0; i < count; i += 4, tile += 4 * stride, out += 32) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    const second = tile + stride;
    const third = second + stride;
    const fourth = third + stride;
    for (let at: usize = 0; at < stride; at += 16) {
      const pair = v128.load(vector + at);
      a = addProduct(a, v128.load(tile + at), pair);
      b = addProduct(b, v128.load(second + at), pair);
      c = addProduct(c, v128.load(third + at), pair);
      d = addProduct(d, v128.load(fourth + at), pair);
    }
    v128.store(out, addLanes(a, b));
    v128.store(out, addLanes(c, d), 16);
  }
}

/** Adds Σ factor x row to `sums`. Rows go in fours, and those past `count` must be finite. */
export function addRows(tile: usize, count: i32, stride: usize, factors: usize, sums: usize): void {
  for (let i = 0; i < count; i += 4, tile += 4 * stride, factors += 32) {
    const a = v128.load64_splat(factors);
    const b = v128.load64_splat(factors, 8);
    const c = v128.load64_splat(factors, 16);
    const d = v128.load64_splat(factors, 24);
    const second = tile + stride;
    const third = second + stride;
    const fourth = third + stride;
    for (let at: usize = 0; at < stride; at += 16) {
      const early = addProduct(f64x2.mul(a, v128.load(tile + at)), b, v128.load(second + at));
      const late = addProduct(f64x2.mul(c, v128.load(third + at)), d, v128.load(fourth + at));
      v128.store(sums + at, f64x2.add(v128.load(sums + at), f64x2.add(early, late)));
    }
  }
}

/** Adds Σ factor x row x rowᵀ to `gram`, in the 4 x 4 cells on and above its diagonal. */
export function addGram(
  tile: usize,
  count: i32,
  stride: usize,
  factors: usize,
  panels: usize,
  gram: usize,
): void {
  const panelBytes = (<usize>count) << 5;
  const plain = panels + <usize>count * stride;
  const used = packPanels(tile, count, stride, factors, panels, plain);
  for (let a: usize = 0; a < stride; a += 32) {
    for (let b = a; b < stride; b += 32) {
      const cell = gram + (a >> 3) * stride + b;
      addCell(panels + (a >> 5) * panelBytes, plain + (b >> 5) * panelBytes, used, cell, stride);
    }
  }
}

/**
 * Copies the rows whose factor is not 0 into panels of four columns, once times that factor and
 * once as they are. Returns how many bytes of a panel they fill.
 */
function packPanels(
  tile: usize,
  count: i32,
  stride: usize,
  factors: usize,
  scaled: usize,
  plain: usize,
): usize {
  const panelBytes = (<usize>count) << 5;
  let used: usize = 0;
  for (let i = 0; i < count; i++, tile += stride, factors += 8) {
    if (load<f64>(factors) == 0) continue;
    const factor = v128.load64_splat(factors);
    for (let at: usize = 0, to = used; at < stride; at += 32, to += panelBytes) {
      const low = v128.load(tile + at);
      const high = v128.load(tile + at, 16);
      v128.store(plain + to, low);
      v128.store(plain + to, high, 16);
      v128.store(scaled + to, f64x2.mul(low, factor));
      v128.store(scaled + to, f64x2.mul(high, factor), 16);
    }
    used += 32;
  }
  return used;
}

/** One cell, whose sixteen sums stay in eight registers. */
export function addCell(left: usize, right: usize, bytes: usize, cell: usize, stride: usize): void {
  let low0 = f64x2.splat(0);
  let low1 = low0;
  let low2 = low0;
  let low3 = low0;
  let high0 = low0;
  let high1 = low0;
  let high2 = low0;
  let high3 = low0;
  for (const end = left + bytes; left < end; left += 32, right += 32) {
    const low = v128.load(right);
    const high = v128.load(right, 16);
    let value = v128.load64_splat(left);
    low0 = addProduct(low0, value, low);
    high0 = addProduct(high0, value, high);
    value = v128.load64_splat(left, 8);
    low1 = addProduct(low1, value, low);
    high1 = addProduct(high1, value, high);
    value = v128.load64_splat(left, 16);
    low2 = addProduct(low2, value, low);
    high2 = addProduct(high2, value, high);
    value = v128.load64_splat(left, 24);
    low3 = addProduct(low3, value, low);
    high3 = addProduct(high3, value, high);
  }
  addFour(cell, low0, high0);
  addFour(cell + stride, low1, high1);
  addFour(cell + 2 * stride, low2, high2);
  addFour(cell + 3 * stride, low3, high3);
}

// @inline
function addFour(at: usize, low: v128, high: v128): void {
  v128.store(at, f64x2.add(v128.load(at), low));
  v128.store(at, f64x2.add(v128.load(at, 16), high), 16);
}

// @inline
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** The sum of the lanes of `a`, and that of `b`. */
// @inline
export function addLanes(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}
