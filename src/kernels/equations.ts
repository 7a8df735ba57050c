// Many small least-squares problems on the rows of one table. An entry picks a row v, and adds
// weight x (v·x)² - 2 pull x (v·x) to what is minimised.
import { loadSimd } from './compiled/equations.js';
import { createWorkspace } from './workspace.js';

/** Products are summed this many entries at a time. */
const TILE = 64;

/** Conjugate gradient takes rows in bundles of this many. */
export const BUNDLE = 4;

/** A pivot this small beside its diagonal entry is rounding. */
const LEAST_PIVOT = 1e-12;

/** The length of a row of the table, and of every vector: `size` values and then zeros. */
export function strideOf(size: number): number {
  return 4 * Math.ceil(size / 4);
}

/** A table, the entries of one problem, and its equations. */
export type EquationSpace = ReturnType<typeof createEquationSpace>;

/**
 * Makes this thread's workspace one for a copy of `table`, and up to `most` entries. `base` is a
 * symmetric matrix of `stride` rows and columns, which is a part of every problem.
 */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the layout is the type
export function createEquationSpace(
  table: Float64Array,
  size: number,
  most: number,
  base?: Float64Array,
) {
  const stride = strideOf(size);
  // A row of a matrix has room for the right side too.
  const width = stride + 4;
  const entries = most + BUNDLE;
  const arrays = createWorkspace({
    table: [Float64Array, table.length],
    picks: [Int32Array, entries],
    weights: [Float64Array, entries],
    pulls: [Float64Array, entries],
    // Copies of the picked rows, as panels or as bundles.
    panels: [Float64Array, Math.max(2 * TILE, entries) * stride],
    bundledBase: [Float64Array, base?.length ?? 0],
    // Only the upper triangle counts.
    matrix: [Float64Array, stride * width],
    right: [Float64Array, stride],
    solution: [Float64Array, stride],
    ridges: [Float64Array, stride],
    vectors: [Float64Array, 3 * stride],
    sums: [Float64Array, 2],
    factors: [Float64Array, Math.max(TILE, stride)],
  });
  arrays.table.set(table);
  for (const array of [arrays.solution, arrays.ridges]) array.fill(0);
  if (base) bundleRows(base, stride, arrays.bundledBase);
  const placesOf = (...names: (keyof typeof arrays)[]): number[] =>
    names.map((name) => arrays[name].byteOffset);
  const simd = loadSimd();
  simd?.useEntries(arrays.table.byteOffset, 8 * stride, ...placesOf('picks', 'weights', 'pulls'));
  simd?.useDescent(
    ...placesOf('panels', 'bundledBase', 'ridges', 'solution', 'vectors', 'factors'),
  );
  return Object.assign(arrays, { size, stride, width, base });
}

/** A bundle holds the first two values of each of its rows, then the next two, and so on. */
function bundleRows(rows: Float64Array, stride: number, bundles: Float64Array): void {
  for (let i = 0; i < rows.length / stride; i++) {
    const first = (i - (i % BUNDLE)) * stride + 2 * (i % BUNDLE);
    for (let j = 0; j < stride; j += 2) {
      bundles[first + BUNDLE * j] = rows[i * stride + j];
      bundles[first + BUNDLE * j + 1] = rows[i * stride + j + 1];
    }
  }
}

/**
 * Turns the amounts r that are in `weights` into the weights alpha |r|, and into pulls that are 1 more
 * than those where r is positive, and otherwise 0. Sets `sums` to the sum of the pulls, and the count of
 * the positive amounts.
 */
export function weighAmounts(space: EquationSpace, count: number, alpha: number): void {
  const simd = loadSimd();
  // The kernel takes them in pairs.
  space.weights[count] = 0;
  if (simd) simd.weighAmounts(count, alpha, space.sums.byteOffset);
  else weighAmountsTwin(space, count, alpha);
}

/** {@link weighAmounts} without SIMD. */
export function weighAmountsTwin(space: EquationSpace, count: number, alpha: number): void {
  const { weights, pulls, sums } = space;
  const pulled = [0, 0];
  sums[1] = 0;
  for (let i = 0; i < count; i++) {
    const isPositive = weights[i] > 0;
    weights[i] = alpha * Math.abs(weights[i]);
    pulled[i % 2] += pulls[i] = isPositive ? 1 + weights[i] : 0;
    sums[1] += Number(isPositive);
  }
  sums[0] = pulled[0] + pulled[1];
}

/** Adds Σ weight v vᵀ to `matrix`, and Σ pull v to `right`. */
export function addEquations(space: EquationSpace, count: number): void {
  const { panels, matrix, right } = space;
  const simd = loadSimd();
  if (simd) simd.addEquations(count, panels.byteOffset, matrix.byteOffset, right.byteOffset);
  else addEquationsTwin(space, count);
}

/** {@link addEquations} without SIMD. */
export function addEquationsTwin(space: EquationSpace, count: number): void {
  const { table, picks, weights, pulls, matrix, right, size, stride, width } = space;
  for (let first = 0; first < count; first += TILE) {
    const end = Math.min(count, first + TILE);
    for (let a = 0; a < size; a++) {
      for (let i = first; i < end; i++) right[a] += table[picks[i] * stride + a] * pulls[i];
      for (let b = a; b < size; b++) {
        let sum = 0;
        for (let i = first; i < end; i++) {
          sum += table[picks[i] * stride + a] * weights[i] * table[picks[i] * stride + b];
        }
        matrix[a * width + b] += sum;
      }
    }
  }
}

/**
 * Sets `solution` to the x of `matrix` x = `right`, by Cholesky's method, which uses `matrix` up. An
 * unknown whose column depends on earlier ones, or whose diagonal entry is 0, is 0.
 */
export function solveEquations(space: EquationSpace): void {
  const { size, matrix, right, solution } = space;
  const simd = loadSimd();
  if (!simd) solveEquationsTwin(space);
  else {
    simd.solveEquations(
      size,
      matrix.byteOffset,
      right.byteOffset,
      LEAST_PIVOT,
      solution.byteOffset,
    );
  }
}

/** {@link solveEquations} without SIMD. The diagonal keeps the inverse of the factor's. */
export function solveEquationsTwin(space: EquationSpace): void {
  const { size, stride, width, matrix, right, solution } = space;
  for (let i = 0, row = 0; i < size; i++, row += width) {
    const diagonal = matrix[row + i];
    matrix[row + stride] = right[i];
    for (let above = 0; above < row; above += width) {
      for (let j = i; j <= stride; j++) matrix[row + j] -= matrix[above + i] * matrix[above + j];
    }
    const scale = matrix[row + i] > LEAST_PIVOT * diagonal ? 1 / Math.sqrt(matrix[row + i]) : 0;
    for (let j = i; j <= stride; j++) matrix[row + j] *= scale;
    matrix[row + i] = scale;
    solution[i] = matrix[row + stride];
  }
  for (let i = size - 1; i >= 0; i--) {
    solution[i] *= matrix[i * width + i];
    for (let j = 0; j < i; j++) solution[j] -= matrix[j * width + i] * solution[i];
  }
}
