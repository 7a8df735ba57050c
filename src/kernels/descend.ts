// Conjugate gradient on the problem of an equation space, without ever forming its matrix.
import { BUNDLE } from './equations.js';
import type { EquationSpace } from './equations.js';
import { loadSimd } from './compiled/equations.js';

/** From the last iteration's vector, more steps gain next to nothing (Takács, Pilászy and Tikk). */
const STEPS = 3;

/**
 * Moves `solution` a few steps towards the minimum of xᵀA x - 2 b·x, and returns the value there. A is
 * the diagonal `ridges`, plus `base`, plus `count` entries. A step that would gain less than `leastGain`
 * is not taken.
 */
export function descend(space: EquationSpace, count: number, leastGain: number): number {
  const { picks, weights, pulls, base } = space;
  // The last bundle is filled up with entries that add nothing.
  for (; count % BUNDLE !== 0; count++) {
    picks[count] = picks[0];
    weights[count] = pulls[count] = 0;
  }
  const simd = loadSimd();
  return simd ? simd.descend(count, base ? 1 : 0, leastGain) : descendTwin(space, count, leastGain);
}

/** {@link descend} without SIMD. The entries are padded to whole bundles. */
export function descendTwin(space: EquationSpace, count: number, leastGain: number): number {
  const { solution } = space;
  const gradient = multiplyRest(space, solution);
  let value = -multiplyEntries(space, count, solution, { share: 1, out: gradient });
  value += dot(solution, 0, gradient);
  let squares = dot(gradient, 0, gradient);
  // The kernel's form of -gradient, which gives a zero the same sign.
  let direction = gradient.map((own) => 0 * own - own);
  for (let step = 1; step <= STEPS && squares > 0; step++) {
    const product = multiplyRest(space, direction);
    // The last step needs no new gradient, only the curvature, which is half the work.
    if (step < STEPS) multiplyEntries(space, count, direction, { share: 0, out: product });
    const curvature = step < STEPS ? 0 : sumSquares(space, count, direction);
    const length = squares / (curvature + dot(direction, 0, product));
    if (!(length > 0 && length < Infinity && length * squares > leastGain)) break;
    value -= length * squares;
    direction.forEach((own, j) => (solution[j] += length * own));
    product.forEach((own, j) => (gradient[j] += length * own));
    const last = squares;
    const next = dot(gradient, 0, gradient);
    direction = direction.map((own, j) => (next / last) * own - gradient[j]);
    squares = next;
  }
  return value;
}

/** The product of a vector with the ridges and the base. */
function multiplyRest({ base, ridges, stride }: EquationSpace, vector: Float64Array): Float64Array {
  const out = vector.map((own, j) => ridges[j] * own);
  return base ? out.map((own, j) => own + dot(base, j * stride, vector)) : out;
}

/** Adds Σ (weight x (v·vector) - share x pull) v to `out`, and returns Σ pull x (v·vector). */
function multiplyEntries(
  { table, picks, weights, pulls, stride }: EquationSpace,
  count: number,
  vector: Float64Array,
  { share, out }: { share: number; out: Float64Array },
): number {
  const sums = [0, 0];
  for (let first = 0; first < count; first += BUNDLE) {
    const rows = [0, 1, 2, 3].map((own) => picks[first + own] * stride);
    const factors = rows.map((row, own) => {
      const i = first + own;
      const product = dot(table, row, vector);
      sums[i % 2] += pulls[i] * product;
      return weights[i] * product - share * pulls[i];
    });
    addFour(out, table, rows, factors);
  }
  return sums[0] + sums[1];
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

/** The sums go in the order of the kernel's two lanes. */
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
