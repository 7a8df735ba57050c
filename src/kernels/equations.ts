// Many small least-squares problems on the rows of one table. An entry picks a row v, and adds
// weight x (v·x)² - 2 pull x (v·x) to what is minimised.
import { loadSimd } from './simd.js';
import { createWorkspace } from './workspace.js';

/** Products are summed this many entries at a time. */
const TILE = 64;

/** A pivot this small beside its diagonal entry is rounding. */
const LEAST_PIVOT = 1e-12;

/** The length of a row of the table, and of every vector: `size` values and then zeros. */
export function strideOf(size: number): number {
  return 4 * Math.ceil(size / 4);
}

/** A table, the entries of one problem, and its equations. */
export type EquationSpace = ReturnType<typeof createEquationSpace>;

/** Makes this thread's workspace one for a copy of `table`, and up to `most` entries. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the layout is the type
export function createEquationSpace(table: Float64Array, size: number, most: number) {
  const stride = strideOf(size);
  // A row of a matrix has room for the right side too.
  const width = stride + 4;
  const arrays = createWorkspace({
    table: [Float64Array, table.length],
    picks: [Int32Array, most + 3],
    weights: [Float64Array, most + 3],
    pulls: [Float64Array, most + 3],
    panels: [Float64Array, 2 * TILE * stride],
    // A symmetric matrix, both of whose triangles count. Of `matrix`, only the upper does.
    base: [Float64Array, stride * width],
    matrix: [Float64Array, stride * width],
    right: [Float64Array, stride],
    solution: [Float64Array, stride],
    vector: [Float64Array, stride],
    product: [Float64Array, stride],
  });
  arrays.table.set(table);
  for (const array of [arrays.base, arrays.solution, arrays.vector]) array.fill(0);
  const [picks, weights, pulls] = [arrays.picks, arrays.weights, arrays.pulls].map(
    (array) => array.byteOffset,
  );
  loadSimd()?.useEntries(arrays.table.byteOffset, 8 * stride, picks, weights, pulls);
  return Object.assign(arrays, { size, stride, width });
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
  else
    simd.solveEquations(
      size,
      matrix.byteOffset,
      right.byteOffset,
      LEAST_PIVOT,
      solution.byteOffset,
    );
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

/** Adds Σ (weight x (v·`vector`) - share x pull) v to `product`, and returns Σ pull x (v·`vector`). */
export function multiplyEntries(space: EquationSpace, count: number, share: number): number {
  const { picks, weights, pulls, vector, product } = space;
  for (let i = count; i % 4 !== 0; i++) {
    picks[i] = picks[0];
    weights[i] = pulls[i] = 0;
  }
  const simd = loadSimd();
  return simd
    ? simd.multiplyEntries(count, vector.byteOffset, share, product.byteOffset)
    : multiplyEntriesTwin(space, count, share);
}

/** {@link multiplyEntries} without SIMD, four entries at a time. */
export function multiplyEntriesTwin(space: EquationSpace, count: number, share: number): number {
  const { table, picks, weights, pulls, stride } = space;
  let [even, odd] = [0, 0];
  for (let i = 0; i < count; i += 4) {
    const rows = [0, 1, 2, 3].map((own) => picks[i + own] * stride);
    const dots = rows.map((row) => dotTwin(space, row));
    even += pulls[i] * dots[0] + pulls[i + 2] * dots[2];
    odd += pulls[i + 1] * dots[1] + pulls[i + 3] * dots[3];
    const factors = dots.map((dot, own) => weights[i + own] * dot - share * pulls[i + own]);
    addFourTwin(space, table, rows, factors);
  }
  return even + odd;
}

/** Adds `base` x `vector` to `product`. */
export function multiplyBase(space: EquationSpace): void {
  const { base, vector, product } = space;
  const simd = loadSimd();
  if (simd) simd.multiplyBase(base.byteOffset, vector.byteOffset, product.byteOffset);
  else multiplyBaseTwin(space);
}

/** {@link multiplyBase} without SIMD. */
export function multiplyBaseTwin(space: EquationSpace): void {
  for (let i = 0; i < space.stride; i += 4) {
    const rows = [0, 1, 2, 3].map((own) => (i + own) * space.width);
    addFourTwin(space, space.base, rows, space.vector.subarray(i, i + 4));
  }
}

function dotTwin({ table, vector, stride }: EquationSpace, row: number): number {
  let [even, odd] = [0, 0];
  for (let j = 0; j < stride; j += 4) {
    even += table[row + j] * vector[j] + table[row + j + 2] * vector[j + 2];
    odd += table[row + j + 1] * vector[j + 1] + table[row + j + 3] * vector[j + 3];
  }
  return even + odd;
}

function addFourTwin(
  { product, stride }: EquationSpace,
  values: Float64Array,
  rows: readonly number[],
  factors: ArrayLike<number>,
): void {
  for (let j = 0; j < stride; j++) {
    const early = factors[0] * values[rows[0] + j] + factors[1] * values[rows[1] + j];
    product[j] += early + (factors[2] * values[rows[2] + j] + factors[3] * values[rows[3] + j]);
  }
}
