// The normal equations of some rows of a table. The twins, in ../equations.ts, say what they mean.
import { pulls, rowOf, stride, weights } from './entries';
import { addCell, addProduct } from './products';

/** As many entries as there is room for in the panels. */
const TILE = 64;

export function addEquations(count: i32, panels: usize, matrix: usize, right: usize): void {
  const rowBytes = stride;
  const plain = panels + <usize>TILE * rowBytes;
  for (let first = 0; first < count; first += TILE) {
    const entries = min(TILE, count - first);
    const bytes = (<usize>entries) << 5;
    gather(first, entries, panels, plain, right);
    for (let a: usize = 0; a < rowBytes; a += 32) {
      for (let b = a; b < rowBytes; b += 32) {
        const cell = matrix + (a >> 3) * (rowBytes + 32) + b;
        addCell(panels + (a >> 5) * bytes, plain + (b >> 5) * bytes, bytes, cell, rowBytes + 32);
      }
    }
  }
}

/** Copies rows into panels of four columns, weighted and as they are, and adds them to `right`. */
function gather(first: i32, count: i32, scaled: usize, plain: usize, right: usize): void {
  const rowBytes = stride;
  const panelBytes = (<usize>count) << 5;
  for (let i = 0; i < count; i++) {
    const row = rowOf(first + i);
    const weight = v128.load64_splat(weights + ((first + i) << 3));
    const pull = v128.load64_splat(pulls + ((first + i) << 3));
    for (let at: usize = 0, to = (<usize>i) << 5; at < rowBytes; at += 32, to += panelBytes) {
      const low = v128.load(row + at);
      const high = v128.load(row + at, 16);
      v128.store(plain + to, low);
      v128.store(plain + to, high, 16);
      v128.store(scaled + to, f64x2.mul(low, weight));
      v128.store(scaled + to, f64x2.mul(high, weight), 16);
      v128.store(right + at, addProduct(v128.load(right + at), low, pull));
      v128.store(right + at, addProduct(v128.load(right + at, 16), high, pull), 16);
    }
  }
}

export function solveEquations(
  size: i32,
  matrix: usize,
  right: usize,
  leastPivot: f64,
  solution: usize,
): void {
  const last = stride;
  const rowBytes = last + 32;
  for (let i: usize = 0, row = matrix; i < <usize>size; i++, row += rowBytes) {
    const diagonal = load<f64>(row + (i << 3));
    store<f64>(row + last, load<f64>(right + (i << 3)));
    eliminate(matrix, row, i << 3, rowBytes);
    const pivot = load<f64>(row + (i << 3));
    const scale = pivot > leastPivot * diagonal ? 1 / Math.sqrt(pivot) : 0;
    for (let at = (i << 3) & ~15; at <= last; at += 16) {
      v128.store(row + at, f64x2.mul(v128.load(row + at), f64x2.splat(scale)));
    }
    store<f64>(row + (i << 3), scale);
    store<f64>(solution + (i << 3), load<f64>(row + last));
  }
  for (let i = size - 1; i >= 0; i--) {
    const end = solution + (i << 3);
    const value = load<f64>(end) * load<f64>(matrix + <usize>i * rowBytes + (i << 3));
    store<f64>(end, value);
    for (let at = solution, above = matrix + (i << 3); at < end; at += 8, above += rowBytes) {
      store<f64>(at, load<f64>(at) - load<f64>(above) * value);
    }
  }
}

/** Takes the rows above from `row`, eight columns at a time. Those left of `column` are spoilt. */
// @inline
function eliminate(matrix: usize, row: usize, column: usize, rowBytes: usize): void {
  for (let end = <isize>rowBytes; end > <isize>column; end -= 64) {
    // A first group of only four columns starts in the row above, and leaves that part alone.
    const at = <usize>(end - 64);
    let a = v128.load(row + at);
    let b = v128.load(row + at, 16);
    let c = v128.load(row + at, 32);
    let d = v128.load(row + at, 48);
    for (let above = matrix; above < row; above += rowBytes) {
      const factor = v128.load64_splat(above + column);
      a = f64x2.sub(a, f64x2.mul(factor, v128.load(above + at)));
      b = f64x2.sub(b, f64x2.mul(factor, v128.load(above + at, 16)));
      c = f64x2.sub(c, f64x2.mul(factor, v128.load(above + at, 32)));
      d = f64x2.sub(d, f64x2.mul(factor, v128.load(above + at, 48)));
    }
    v128.store(row + at, c, 32);
    v128.store(row + at, d, 48);
    if (end < 64) break;
    v128.store(row + at, a);
    v128.store(row + at, b, 16);
  }
}
