// Sparse rows times a panel of eight axes. The twins, in ../sparse-products.ts, say what it means.
//
// The panel has the eight values of a column side by side, so a stored value reads one cache line.

let values: usize = 0;
let indices: usize = 0;
let offsets: usize = 0;

export function useSparseRows(ownValues: usize, ownIndices: usize, ownOffsets: usize): void {
  values = ownValues;
  indices = ownIndices;
  offsets = ownOffsets;
}

/** Turns eight axes, each `stride` bytes after the last, into a panel. */
export function toPanel(axes: usize, stride: usize, panel: usize): void {
  for (let j: usize = 0; j < stride; j += 16, panel += 128) {
    for (let k: usize = 0; k < 8; k += 2)
      turnSquare(axes + k * stride + j, stride, panel + (k << 3), 64);
  }
}

/** The reverse of that. */
export function fromPanel(axes: usize, stride: usize, panel: usize): void {
  for (let j: usize = 0; j < stride; j += 16, panel += 128) {
    for (let k: usize = 0; k < 8; k += 2)
      turnSquare(panel + (k << 3), 64, axes + k * stride + j, stride);
  }
}

// @inline
function turnSquare(from: usize, fromStride: usize, to: usize, toStride: usize): void {
  const upper = v128.load(from);
  const lower = v128.load(from + fromStride);
  v128.store(to, f64x2.shuffle(upper, lower, 0, 2));
  v128.store(to + toStride, f64x2.shuffle(upper, lower, 1, 3));
}

/** Writes eight products for each row. */
export function multiplySparse(rows: usize, panel: usize, products: usize): void {
  const ownValues = values;
  const ownIndices = indices;
  for (let row = offsets, last = row + (rows << 2); row < last; row += 4, products += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at = load<usize>(row), end = load<usize>(row, 4); at < end; at++) {
      const value = v128.load64_splat(ownValues + (at << 3));
      const line = panel + (load<usize>(ownIndices + (at << 2)) << 6);
      a = f64x2.add(a, f64x2.mul(value, v128.load(line)));
      b = f64x2.add(b, f64x2.mul(value, v128.load(line, 16)));
      c = f64x2.add(c, f64x2.mul(value, v128.load(line, 32)));
      d = f64x2.add(d, f64x2.mul(value, v128.load(line, 48)));
    }
    v128.store(products, a);
    v128.store(products, b, 16);
    v128.store(products, c, 32);
    v128.store(products, d, 48);
  }
}

/** Adds each row to the panel, times (product - shift) x weight, and adds those factors to `totals`. */
export function addSparse(
  rows: usize,
  panel: usize,
  products: usize,
  shifts: usize,
  weights: usize,
  totals: usize,
): void {
  const ownValues = values;
  const ownIndices = indices;
  for (
    let row = offsets, last = row + (rows << 2);
    row < last;
    row += 4, products += 64, weights += 8
  ) {
    const weight = v128.load64_splat(weights);
    const a = f64x2.mul(f64x2.sub(v128.load(products), v128.load(shifts)), weight);
    const b = f64x2.mul(f64x2.sub(v128.load(products, 16), v128.load(shifts, 16)), weight);
    const c = f64x2.mul(f64x2.sub(v128.load(products, 32), v128.load(shifts, 32)), weight);
    const d = f64x2.mul(f64x2.sub(v128.load(products, 48), v128.load(shifts, 48)), weight);
    addLine(totals, f64x2.splat(1), a, b, c, d);
    for (let at = load<usize>(row), end = load<usize>(row, 4); at < end; at++) {
      const line = panel + (load<usize>(ownIndices + (at << 2)) << 6);
      addLine(line, v128.load64_splat(ownValues + (at << 3)), a, b, c, d);
    }
  }
}

// @inline
function addLine(line: usize, value: v128, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(line, f64x2.add(v128.load(line), f64x2.mul(value, a)));
  v128.store(line, f64x2.add(v128.load(line, 16), f64x2.mul(value, b)), 16);
  v128.store(line, f64x2.add(v128.load(line, 32), f64x2.mul(value, c)), 32);
  v128.store(line, f64x2.add(v128.load(line, 48), f64x2.mul(value, d)), 48);
}
