// Products of sparse rows with some axes, which lie one after the other. Each axis has a shift, which is
// taken off its products, so that rows can be centred and yet stay sparse.
import type { SparseRows } from '../data/rows.js';
import { loadSimd } from './compiled/decomposition.js';
import type { Simd } from './compiled/decomposition.js';
import { createWorkspace } from './workspace.js';
import type { Workspace } from './workspace.js';

/** The kernels take so many axes at once. */
const PANEL = 8;

export interface ShiftedAxes {
  readonly axes: Float64Array;
  readonly shifts: Float64Array;
}

/** For each axis, with f = weight x (row·axis − shift): Σ f x row, and Σ f. */
export interface SparseGramTimes {
  readonly sums: Float64Array;
  readonly totals: Float64Array;
}

/** The kernels copy the axes, which does not pay for rows with fewer values than one of those. */
function loadFor({ values, columns }: SparseRows): Simd | undefined {
  return values.length < columns ? undefined : loadSimd();
}

/** A block of rows in this thread's workspace. */
class PanelSpace {
  readonly arrays: Workspace<
    Record<
      'weights' | 'shifts' | 'totals' | 'products' | 'axes' | 'panel',
      [typeof Float64Array, number]
    >
  >;
  readonly #x: SparseRows;
  readonly #simd: Simd;
  /** The length of an axis here, which is even. */
  readonly #stride: number;

  constructor(x: SparseRows, simd: Simd) {
    [this.#x, this.#simd, this.#stride] = [x, simd, x.columns + (x.columns % 2)];
    const { values, indices, offsets, ...arrays } = createWorkspace({
      values: [Float64Array, x.values.length],
      indices: [Int32Array, x.values.length],
      offsets: [Int32Array, x.rows + 1],
      weights: [Float64Array, x.rows],
      shifts: [Float64Array, PANEL],
      totals: [Float64Array, PANEL],
      products: [Float64Array, PANEL * x.rows],
      axes: [Float64Array, PANEL * this.#stride],
      panel: [Float64Array, PANEL * this.#stride],
    });
    this.arrays = arrays;
    values.set(x.values);
    indices.set(x.indices);
    offsets.set(x.offsets);
    simd.useSparseRows(values.byteOffset, indices.byteOffset, offsets.byteOffset);
  }

  /** Fills `products` for `count` axes from `first` on, without their shifts. */
  multiply(given: Float64Array, first: number, count: number): void {
    const { axes, panel, products } = this.arrays;
    const { rows, columns } = this.#x;
    for (let k = 0, at = first * columns; k < count; k++)
      axes.set(given.subarray(at, (at += columns)), k * this.#stride);
    axes.fill(0, count * this.#stride);
    this.#simd.toPanel(axes.byteOffset, 8 * this.#stride, panel.byteOffset);
    this.#simd.multiplySparse(rows, panel.byteOffset, products.byteOffset);
  }

  /** Turns those products into the sums and the totals of the same axes. */
  sumRows(found: SparseGramTimes, first: number, count: number): void {
    const { axes, panel, products, shifts, weights, totals } = this.arrays;
    const { rows, columns } = this.#x;
    const places = [panel.fill(0), products, shifts, weights, totals.fill(0)];
    this.#simd.addSparse(rows, ...places.map(({ byteOffset }) => byteOffset));
    this.#simd.fromPanel(axes.byteOffset, 8 * this.#stride, panel.byteOffset);
    for (let k = 0, at = 0; k < count; k++, at += this.#stride)
      found.sums.set(axes.subarray(at, at + columns), (first + k) * columns);
    found.totals.set(totals.subarray(0, count), first);
  }
}

/** For each row, its product with each axis. */
export function projectSparse(x: SparseRows, { axes, shifts }: ShiftedAxes): Float64Array {
  const simd = loadFor(x);
  if (!simd) return projectSparseTwin(x, { axes, shifts });
  const [space, all] = [new PanelSpace(x, simd), new Float64Array(x.rows * shifts.length)];
  for (let first = 0; first < shifts.length; first += PANEL) {
    const count = Math.min(PANEL, shifts.length - first);
    space.multiply(axes, first, count);
    takeProducts(space.arrays.products, shifts, first, count, all);
  }
  return all;
}

function takeProducts(
  products: Float64Array,
  shifts: Float64Array,
  first: number,
  count: number,
  all: Float64Array,
): void {
  for (let from = 0, to = first; from < products.length; from += PANEL, to += shifts.length) {
    for (let k = 0; k < count; k++) all[to + k] = products[from + k] - shifts[first + k];
  }
}

/** {@link projectSparse} without SIMD. */
export function projectSparseTwin(x: SparseRows, { axes, shifts }: ShiftedAxes): Float64Array {
  const all = new Float64Array(x.rows * shifts.length);
  for (let k = 0; k < shifts.length; k++) {
    for (let row = 0; row < x.rows; row++)
      all[row * shifts.length + k] = multiplyRow(x, row, axes, k) - shifts[k];
  }
  return all;
}

function multiplyRow(
  { values, indices, offsets, columns }: SparseRows,
  row: number,
  axes: Float64Array,
  k: number,
): number {
  let sum = 0;
  for (let at = offsets[row]; at < offsets[row + 1]; at++)
    sum += values[at] * axes[k * columns + indices[at]];
  return sum;
}

/** Without `weights`, each row has 1. */
export function sparseGramTimes(
  x: SparseRows,
  { axes, shifts }: ShiftedAxes,
  weights?: Float64Array,
): SparseGramTimes {
  const simd = loadFor(x);
  if (!simd) return sparseGramTimesTwin(x, { axes, shifts }, weights);
  const found = { sums: new Float64Array(axes.length), totals: new Float64Array(shifts.length) };
  const space = new PanelSpace(x, simd);
  space.arrays.weights.fill(1).set(weights ?? []);
  for (let first = 0; first < shifts.length; first += PANEL) {
    const count = Math.min(PANEL, shifts.length - first);
    space.arrays.shifts.fill(0).set(shifts.subarray(first, first + count));
    space.multiply(axes, first, count);
    space.sumRows(found, first, count);
  }
  return found;
}

/** {@link sparseGramTimes} without SIMD. */
export function sparseGramTimesTwin(
  x: SparseRows,
  { axes, shifts }: ShiftedAxes,
  weights?: Float64Array,
): SparseGramTimes {
  const { values, indices, offsets, columns } = x;
  const [sums, totals] = [new Float64Array(axes.length), new Float64Array(shifts.length)];
  for (let k = 0; k < shifts.length; k++) {
    for (let row = 0; row < x.rows; row++) {
      const factor = (multiplyRow(x, row, axes, k) - shifts[k]) * (weights ? weights[row] : 1);
      totals[k] += factor;
      for (let at = offsets[row]; at < offsets[row + 1]; at++)
        sums[k * columns + indices[at]] += values[at] * factor;
    }
  }
  return { sums, totals };
}
