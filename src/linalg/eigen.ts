// Eigenvalues of a symmetric matrix, by Householder's reduction and the implicit QL method. It can pause,
// and makes only the vectors that are asked for, neither of which ml-matrix can.
import { powerOfTwoNear } from '../base/power-of-two.js';
import type { Steps } from '../base/steps.js';
import { addScaled, dot } from './vectors.js';

export interface Eigenproblem {
  /** Largest first. */
  readonly values: Float64Array;
  /** The vectors of the first `count` values, as rows. */
  findVectors(count: number): Steps<Float64Array>;
}

/** Rotations of the neighbouring places from `last` down, each as its cosine and its sine. */
interface Sweep {
  readonly last: number;
  readonly turns: Float64Array;
}

/** Of a finite matrix that has no eigenvalue below 0, but for rounding. */
export function* solveEigenproblem(given: Float64Array, size: number): Steps<Eigenproblem> {
  // With its large entries last, the method keeps the digits of the small ones.
  const places = Array.from({ length: size }, (_, j) => j).sort(
    (a, b) => given[a * (size + 1)] - given[b * (size + 1)],
  );
  const unit = powerOfTwoNear(given[places[size - 1] * (size + 1)]);
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) matrix[i * size + j] = given[places[i] * size + places[j]] / unit;
  }
  const [diagonal, beside] = [new Float64Array(size), new Float64Array(size)];
  for (let i = size - 1; i >= 0; i--) {
    diagonal[i] = matrix[i * (size + 1)];
    if (i > 0) beside[i - 1] = reflectRow(matrix, size, i);
    yield;
  }
  const sweeps = yield* diagonalize(diagonal, beside);
  const order = Array.from(diagonal.keys()).sort((a, b) => diagonal[b] - diagonal[a]);
  return {
    values: Float64Array.from(order, (place) => diagonal[place] * unit),
    *findVectors(count) {
      const vectors = new Float64Array(count * size);
      for (let k = 0; k < count; k++) {
        const vector = new Float64Array(size).fill(1, order[k], order[k] + 1);
        undo(vector, sweeps, matrix);
        places.forEach((place, j) => (vectors[k * size + place] = vector[j]));
        yield;
      }
      return vectors;
    },
  };
}

/**
 * Clears row i up to the place before its diagonal, and returns what is left there. The reflection is
 * I − u uᵀ, and u takes the row's place.
 */
function reflectRow(matrix: Float64Array, size: number, i: number): number {
  const u = matrix.subarray(i * size, i * size + i);
  const [last, before] = [u[i - 1], dot(u, u, 0, 0, i - 1)];
  if (before < 1e-290) {
    u.fill(0);
    return last;
  }
  const norm = Math.sqrt(before + last * last) * (last < 0 ? -1 : 1);
  u[i - 1] += norm;
  const scale = 1 / Math.sqrt(norm * u[i - 1]);
  for (let j = 0; j < i; j++) u[j] *= scale;

  // With p = A u and q = p − (u·p / 2) u, the rest becomes A − u qᵀ − q uᵀ.
  const q = new Float64Array(i);
  for (let row = 0; row < i; row++) {
    q[row] += dot(matrix, u, row * size, 0, row + 1);
    addScaled(q, u[row], matrix, 0, row * size, row);
  }
  addScaled(q, -dot(u, q) / 2, u);
  for (let row = 0; row < i; row++) {
    const [a, b] = [u[row], q[row]];
    for (let j = 0, at = row * size; j <= row; j++, at++) matrix[at] -= a * q[j] + b * u[j];
  }
  return -norm;
}

function* diagonalize(diagonal: Float64Array, beside: Float64Array): Steps<Sweep[]> {
  const sweeps: Sweep[] = [];
  for (let first = 0; first < diagonal.length;) {
    let end = first;
    // The matrix has been scaled to about 1, and `beside` ends with a zero.
    while (
      Math.abs(beside[end]) >
      Number.EPSILON * (Math.abs(diagonal[end]) + Math.abs(diagonal[end + 1]) + 1e-3)
    )
      end++;
    if (end === first) first++;
    else sweeps.push(sweep(diagonal, beside, first, end));
    yield;
  }
  return sweeps;
}

/** One QL step on places `first` to `end`, with Wilkinson's shift: a bulge is chased from the end upwards. */
function sweep(diagonal: Float64Array, beside: Float64Array, first: number, end: number): Sweep {
  const half = (diagonal[first + 1] - diagonal[first]) / 2;
  const shift =
    diagonal[first] -
    beside[first] ** 2 / (half + Math.hypot(half, beside[first]) * (half < 0 ? -1 : 1));
  const turns = new Float64Array(2 * (end - first));
  let kept = diagonal[end] - shift;
  let bulge = beside[end - 1];
  for (let i = end - 1, at = 0; i >= first; i--) {
    const length = Math.sqrt(kept * kept + bulge * bulge);
    const cos = (turns[at++] = length > 1e-150 ? kept / length : 1);
    const sin = (turns[at++] = length > 1e-150 ? bulge / length : 0);
    if (i < end - 1) beside[i + 1] = length;
    const mix = sin * (diagonal[i] - diagonal[i + 1]) + 2 * cos * beside[i];
    diagonal[i] -= sin * mix;
    diagonal[i + 1] += sin * mix;
    kept = beside[i] = cos * mix - beside[i];
    if (i === first) break;
    bulge = sin * beside[i - 1];
    beside[i - 1] *= cos;
  }
  return { last: end - 1, turns };
}

/** Takes a vector back through the rotations, and then the reflections. */
function undo(vector: Float64Array, sweeps: readonly Sweep[], reflections: Float64Array): void {
  for (let s = sweeps.length - 1; s >= 0; s--) {
    const { last, turns } = sweeps[s];
    let i = last + 1 - turns.length / 2;
    let carried = vector[i];
    for (let at = turns.length - 2; at >= 0; at -= 2, i++) {
      const next = vector[i + 1];
      vector[i] = turns[at] * carried + turns[at + 1] * next;
      carried = turns[at] * next - turns[at + 1] * carried;
    }
    vector[i] = carried;
  }
  const size = vector.length;
  for (let i = 2; i < size; i++)
    addScaled(vector, -dot(vector, reflections, 0, i * size, i), reflections, 0, i * size, i);
}
