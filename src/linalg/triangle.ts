// Upper triangular factors R of a symmetric matrix RᵀR. A row of zeros marks a column that depends
// on earlier ones; solutions are 0 there.
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { addScaled, dot } from './vectors.js';

/** A square, row-major matrix with zeros below its diagonal. */
export interface Triangle {
  readonly size: number;
  readonly values: Float64Array;
}

/** A pivot this small beside its diagonal entry is rounding. */
const LEAST_PIVOT = 1e-13;

/** Cholesky's factor of a positive semidefinite matrix, of which the upper triangle is read. */
export function* cholesky(matrix: Float64Array, size: number): Steps<Triangle> {
  // Built by columns, each stored as a row, so that the inner products run along memory.
  const values = new Float64Array(size * size);
  yield* inSteps(size, (size * size) / 64, (from, to) => {
    for (let j = from; j < to; j++) {
      for (let i = 0; i < j; i++) {
        const rest = matrix[i * size + j] - dot(values, values, i * size, j * size, i);
        values[j * size + i] = values[i * size + i] === 0 ? 0 : rest / values[i * size + i];
      }
      const pivot = matrix[j * size + j] - dot(values, values, j * size, j * size, j);
      values[j * size + j] = pivot > LEAST_PIVOT * matrix[j * size + j] ? Math.sqrt(pivot) : 0;
    }
  });
  for (let j = 1; j < size; j++) {
    for (let i = 0; i < j; i++) values[i * size + j] = values[j * size + i];
    values.fill(0, j * size, j * size + j);
  }
  return { size, values };
}

/** The x of R x = b. */
export function solveUpper({ size, values }: Triangle, b: Float64Array): Float64Array {
  const x = b.slice();
  for (let i = size - 1; i >= 0; i--) {
    const pivot = values[i * size + i];
    const known = dot(values, x, i * size + i + 1, i + 1, size - i - 1);
    x[i] = pivot === 0 ? 0 : (x[i] - known) / pivot;
  }
  return x;
}

/** The x of Rᵀ x = b. */
function solveLower({ size, values }: Triangle, b: Float64Array): Float64Array {
  const x = b.slice();
  for (let i = 0; i < size; i++) {
    x[i] = values[i * size + i] === 0 ? 0 : x[i] / values[i * size + i];
    if (x[i] !== 0) addScaled(x, -x[i], values, i + 1, i * size + i + 1, size - i - 1);
  }
  return x;
}

/** The x of RᵀR x = b. */
export function solveSymmetric(triangle: Triangle, b: Float64Array): Float64Array {
  return solveUpper(triangle, solveLower(triangle, b));
}

/** bᵀ (RᵀR)⁻¹ b. */
export function inverseForm(triangle: Triangle, b: Float64Array): number {
  const half = solveLower(triangle, b);
  return dot(half, half);
}

/** The diagonal of (RᵀR)⁻¹. */
export function* inverseDiagonal(triangle: Triangle): Steps<Float64Array> {
  const { size } = triangle;
  const diagonal = new Float64Array(size);
  yield* inSteps(size, (size * size) / 64, (from, to) => {
    for (let j = from; j < to; j++) {
      diagonal[j] = inverseForm(triangle, new Float64Array(size).fill(1, j, j + 1));
    }
  });
  return diagonal;
}
