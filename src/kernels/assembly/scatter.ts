// The Gram matrix of centred rows. The twins, in ../scatter.ts, add in the same order.
// A panel is four columns of every row of a tile, so that a cell of the matrix reads two in sequence.
import { addCell } from './products';

/** Writes the rows less `center` into panels. Past a row's end they hold what follows it. */
export function packRows(
  rows: usize,
  count: i32,
  rowBytes: usize,
  stride: usize,
  center: usize,
  panels: usize,
): void {
  for (let at: usize = 0; at < stride; at += 32) {
    const low = v128.load(center + at);
    const high = v128.load(center + at, 16);
    let from = rows + at;
    for (const end = panels + ((<usize>count) << 5); panels < end; panels += 32, from += rowBytes) {
      v128.store(panels, f64x2.sub(v128.load(from), low));
      v128.store(panels, f64x2.sub(v128.load(from, 16), high), 16);
    }
  }
}

/** Writes `values` less `center` into one column of a panel. */
export function packColumn(values: usize, count: i32, center: f64, column: usize): void {
  for (let i = 0; i < count; i++, values += 8, column += 32) {
    store<f64>(column, load<f64>(values) - center);
  }
}

/** Writes the panels times the weights into `weighted`. A row without weight becomes zeros in both. */
export function weighPanels(
  panels: usize,
  count: i32,
  stride: usize,
  weights: usize,
  weighted: usize,
): void {
  for (let at: usize = 0; at < stride; at += 32) {
    for (let i = 0; i < count; i++, panels += 32, weighted += 32) {
      const weight = v128.load64_splat(weights + ((<usize>i) << 3));
      const isKept = f64x2.ne(weight, f64x2.splat(0));
      const low = v128.and(v128.load(panels), isKept);
      const high = v128.and(v128.load(panels, 16), isKept);
      v128.store(panels, low);
      v128.store(panels, high, 16);
      v128.store(weighted, f64x2.mul(low, weight));
      v128.store(weighted, f64x2.mul(high, weight), 16);
    }
  }
}

/** Adds up each column of the panels. */
export function sumPanels(panels: usize, count: i32, stride: usize, sums: usize): void {
  for (let at = sums; at < sums + stride; at += 32) {
    let low = f64x2.splat(0);
    let high = low;
    for (const end = panels + ((<usize>count) << 5); panels < end; panels += 32) {
      low = f64x2.add(low, v128.load(panels));
      high = f64x2.add(high, v128.load(panels, 16));
    }
    v128.store(at, f64x2.add(v128.load(at), low));
    v128.store(at, f64x2.add(v128.load(at, 16), high), 16);
  }
}

/** Adds the product of two sets of panels to `gram`, in the 4 x 4 cells on and above its diagonal. */
export function multiplyPanels(
  left: usize,
  right: usize,
  count: i32,
  stride: usize,
  gram: usize,
): void {
  const bytes = (<usize>count) << 5;
  for (let a: usize = 0; a < stride; a += 32, left += bytes, right += bytes) {
    for (let b = a, other = right; b < stride; b += 32, other += bytes) {
      addCell(left, other, bytes, gram + (a >> 3) * stride + b, stride);
    }
  }
}
