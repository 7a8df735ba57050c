// Conjugate gradient on the problem of an equation space, without ever forming its matrix.
import type { EquationSpace } from './equations.js';
import { loadSimd } from './compiled/equations.js';

/** From the last iteration's vector, more steps gain next to nothing (Takács, Pilászy and Tikk). */
const STEPS = 3;

/** A problem of `count` entries. A step that would gain less than `leastGain` is not taken. */
export interface Descent {
  readonly count: number;
  readonly hasBase: boolean;
  readonly leastGain: number;
}

/**
 * Moves `solution` a few steps towards the minimum of xᵀA x - 2 b·x, and returns the value there. A is
 * the diagonal `ridges`, plus `base`, plus the entries.
 */
export function descend(space: EquationSpace, problem: Descent): number {
  const { picks, weights, pulls, base, ridges, solution, vectors } = space;
  const { count, hasBase, leastGain } = problem;
  for (let i = count; i % 4 !== 0; i++) {
    picks[i] = picks[0];
    weights[i] = pulls[i] = 0;
  }
  const simd = loadSimd();
  if (!simd) return descendTwin(space, problem);
  const baseAt = hasBase ? base.byteOffset : 0;
  return simd.descend(
    count,
    baseAt,
    ridges.byteOffset,
    solution.byteOffset,
    vectors.byteOffset,
    leastGain,
  );
}

/** {@link descend} without SIMD. The entries are padded to a multiple of four. */
export function descendTwin(space: EquationSpace, { count, hasBase, leastGain }: Descent): number {
  const { solution } = space;
  const gradient = multiplyRest(space, hasBase, solution);
  let value = -multiplyEntries(space, count, solution, { share: 1, out: gradient });
  value += dot(solution, 0, gradient);
  let squares = dot(gradient, 0, gradient);
  let direction = gradient.map((own) => 0 * own - own);
  for (let step = 1; step <= STEPS && squares > 0; step++) {
    const product = multiplyRest(space, hasBase, direction);
    // The last step needs no new gradient, only the curvature, which is half the work.
    if (step < STEPS) multiplyEntries(space, count, direction, { share: 0, out: product });
    const curvature = step < STEPS ? 0 : sumSquares(space, count, direction);
    const length = squares / (curvature + dot(direction, 0, product));
    if (!(length > 0 && length < Infinity && length * squares > leastGain)) break;
    value -= length * squares;
    direction.forEach((own, j) => (solution[j] += length * own));
    product.forEach((own, j) => (gradient[j] += length * own));
    const [last, next] = [squares, dot(gradient, 0, gradient)];
    direction = direction.map((own, j) => (next / last) * own - gradient[j]);
    squares = next;
  }
  return value;
}

/** The product of a vector with the ridges and the base. */
function multiplyRest(space: EquationSpace, hasBase: boolean, vector: Float64Array): Float64Array {
  const out = vector.map((own, j) => space.ridges[j] * own);
  for (let i = 0; hasBase && i < space.stride; i += 4) {
    const rows = [0, 1, 2, 3].map((own) => (i + own) * space.width);
    addFour(out, space.base, rows, vector.subarray(i, i + 4));
  }
  return out;
}

/** Adds Σ (weight x (v·vector) - share x pull) v to `out`, and returns Σ pull x (v·vector). */
function multiplyEntries(
  { table, picks, weights, pulls, stride }: EquationSpace,
  count: number,
  vector: Float64Array,
  { share, out }: { share: number; out: Float64Array },
): number {
  let [even, odd] = [0, 0];
  for (let i = 0; i < count; i += 4) {
    const rows = [0, 1, 2, 3].map((own) => picks[i + own] * stride);
    const dots = rows.map((row) => dot(table, row, vector));
    even += pulls[i] * dots[0] + pulls[i + 2] * dots[2];
    odd += pulls[i + 1] * dots[1] + pulls[i + 3] * dots[3];
    const factors = dots.map((product, own) => weights[i + own] * product - share * pulls[i + own]);
    addFour(out, table, rows, factors);
  }
  return even + odd;
}

/** Σ weight x (v·vector)². */
function sumSquares(space: EquationSpace, count: number, vector: Float64Array): number {
  const { table, picks, weights, stride } = space;
  const sums = [0, 0];
  for (let i = 0; i < count; i++) {
    const product = dot(table, picks[i] * stride, vector);
    sums[i % 2] += weights[i] * (product * product);
  }
  return sums[0] + sums[1];
}

function dot(values: Float64Array, at: number, vector: Float64Array): number {
  let [even, odd] = [0, 0];
  for (let j = 0; j < vector.length; j += 4) {
    even += values[at + j] * vector[j] + values[at + j + 2] * vector[j + 2];
    odd += values[at + j + 1] * vector[j + 1] + values[at + j + 3] * vector[j + 3];
  }
  return even + odd;
}

function addFour(
  out: Float64Array,
  values: Float64Array,
  rows: readonly number[],
  factors: ArrayLike<number>,
): void {
  for (let j = 0; j < out.length; j++) {
    const early = factors[0] * values[rows[0] + j] + factors[1] * values[rows[1] + j];
    out[j] += early + (factors[2] * values[rows[2] + j] + factors[3] * values[rows[3] + j]);
  }
}
