// The normal equations of some rows of a table. The twins, in ../equations.ts and ../descend.ts, say what they mean.
import { addCell, addLanes, addProduct } from './products';

/** As many entries as there is room for in the panels. */
const TILE = 64;

const STEPS = 3;

let table: usize = 0;
/** The bytes of a row of the table. One of the matrix has 32 more. */
let stride: usize = 0;
let picks: usize = 0;
let weights: usize = 0;
let pulls: usize = 0;

export function useEntries(
  tableAt: usize,
  rowBytes: usize,
  picksAt: usize,
  weightsAt: usize,
  pullsAt: usize,
): void {
  table = tableAt;
  stride = rowBytes;
  picks = picksAt;
  weights = weightsAt;
  pulls = pullsAt;
}

// @inline
function rowOf(entry: i32): usize {
  return table + <usize>load<i32>(picks + (entry << 2)) * stride;
}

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

/** `vectors` is three in a row: the gradient, the direction and the product. `base` may be 0. */
export function descend(
  count: i32,
  base: usize,
  ridges: usize,
  solution: usize,
  vectors: usize,
  leastGain: f64,
): f64 {
  const gradient = vectors;
  const direction = vectors + stride;
  const product = direction + stride;
  multiplyRest(base, ridges, solution, gradient);
  let change = -multiplyEntries(count, solution, 1, gradient);
  change += dot(solution, gradient);
  let squares = dot(gradient, gradient);
  combine(direction, 0, gradient, -1, gradient);
  for (let step = 1; step <= STEPS && squares > 0; step++) {
    multiplyRest(base, ridges, direction, product);
    if (step < STEPS) multiplyEntries(count, direction, 0, product);
    const curvature = step < STEPS ? 0 : sumSquares(count, direction);
    const length = squares / (curvature + dot(direction, product));
    if (!(length > 0 && length < Infinity && length * squares > leastGain)) break;
    change -= length * squares;
    combine(solution, 1, solution, length, direction);
    if (step == STEPS) break;
    combine(gradient, 1, gradient, length, product);
    const next = dot(gradient, gradient);
    combine(direction, next / squares, direction, -1, gradient);
    squares = next;
  }
  return change;
}

function multiplyEntries(count: i32, vector: usize, share: f64, out: usize): f64 {
  let pulled = f64x2.splat(0);
  for (let i = 0; i < count; i += 4) {
    const first = rowOf(i);
    const second = rowOf(i + 1);
    const third = rowOf(i + 2);
    const fourth = rowOf(i + 3);
    const early = dotTwo(first, second, vector);
    const late = dotTwo(third, fourth, vector);
    pulled = addTwo(pulled, pulls + (i << 3), early, late);
    const earlyFactors = factorsOf(i, early, share);
    addFour(out, first, second, third, fourth, earlyFactors, factorsOf(i + 2, late, share));
  }
  return sumLanes(pulled);
}

function sumSquares(count: i32, vector: usize): f64 {
  let sum = f64x2.splat(0);
  for (let i = 0; i < count; i += 2) {
    const products = dotTwo(rowOf(i), rowOf(i + 1), vector);
    sum = addProduct(sum, v128.load(weights + (i << 3)), f64x2.mul(products, products));
  }
  return sumLanes(sum);
}

function multiplyRest(base: usize, ridges: usize, vector: usize, out: usize): void {
  const step = stride + 32;
  for (let at: usize = 0; at < stride; at += 16) {
    v128.store(out + at, f64x2.mul(v128.load(ridges + at), v128.load(vector + at)));
  }
  if (base == 0) return;
  for (const end = vector + stride; vector < end; vector += 32, base += 4 * step) {
    const third = base + 2 * step;
    addFour(out, base, base + step, third, third + step, v128.load(vector), v128.load(vector, 16));
  }
}

// @inline
function dotTwo(first: usize, second: usize, vector: usize): v128 {
  let a = f64x2.splat(0);
  let b = a;
  for (let at: usize = 0, end = stride; at < end; at += 32) {
    const low = v128.load(vector + at);
    const high = v128.load(vector + at, 16);
    a = addTwo(a, first + at, low, high);
    b = addTwo(b, second + at, low, high);
  }
  return addLanes(a, b);
}

function dot(a: usize, b: usize): f64 {
  return f64x2.extract_lane(dotTwo(a, a, b), 0);
}

function combine(out: usize, p: f64, a: usize, q: f64, b: usize): void {
  for (let at: usize = 0; at < stride; at += 16) {
    const first = f64x2.mul(f64x2.splat(p), v128.load(a + at));
    v128.store(out + at, addProduct(first, f64x2.splat(q), v128.load(b + at)));
  }
}

// @inline
function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

// @inline
function addTwo(sum: v128, at: usize, low: v128, high: v128): v128 {
  return f64x2.add(sum, addProduct(f64x2.mul(v128.load(at), low), v128.load(at, 16), high));
}

// @inline
function factorsOf(entry: i32, products: v128, share: f64): v128 {
  const pull = f64x2.mul(f64x2.splat(share), v128.load(pulls + (entry << 3)));
  return f64x2.sub(f64x2.mul(v128.load(weights + (entry << 3)), products), pull);
}

/** Adds four rows to `out`, each times its factor. */
// @inline
function addFour(
  out: usize,
  first: usize,
  second: usize,
  third: usize,
  fourth: usize,
  earlyFactors: v128,
  lateFactors: v128,
): void {
  const a = v128.shuffle<f64>(earlyFactors, earlyFactors, 0, 0);
  const b = v128.shuffle<f64>(earlyFactors, earlyFactors, 1, 1);
  const c = v128.shuffle<f64>(lateFactors, lateFactors, 0, 0);
  const d = v128.shuffle<f64>(lateFactors, lateFactors, 1, 1);
  for (let at: usize = 0, end = stride; at < end; at += 16) {
    const early = addProduct(f64x2.mul(a, v128.load(first + at)), b, v128.load(second + at));
    const late = addProduct(f64x2.mul(c, v128.load(third + at)), d, v128.load(fourth + at));
    v128.store(out + at, f64x2.add(v128.load(out + at), f64x2.add(early, late)));
  }
}
