// Non-negative least squares, by Lawson and Hanson's active set from a warm start.
import { lengthOf } from '../distance/formulas.js';
import { solveEquations } from '../kernels/equations.js';
import type { EquationSpace } from '../kernels/equations.js';
import { dot, mirrorUpper } from '../linalg/vectors.js';

/** Sweeps of coordinate descent, which find most of the zeros for less than one exact solve each. */
const SWEEPS = 4;

/** A slope this small beside the right side is rounding. */
const LEAST_SLOPE = 1e-11;

interface Problem {
  readonly space: EquationSpace;
  /** The first this many unknowns are at least 0. */
  readonly bounded: number;
  /** A copy of the matrix, with both triangles. */
  readonly matrix: Float64Array;
  /** The present point, which always keeps the bounds. */
  readonly x: Float64Array;
  readonly isHeld: Uint8Array;
}

const problems = new WeakMap<EquationSpace, Problem>();

/** Like `solveEquations`, with the first `bounded` unknowns at least 0. It starts from `solution`. */
export function solveNonNegative(space: EquationSpace, bounded: number): void {
  const problem = setUp(space, bounded);
  const { x, isHeld } = problem;
  for (let sweep = 0; sweep < SWEEPS; sweep++) descendCoordinates(problem);
  for (let j = 0; j < bounded; j++) isHeld[j] = Number(x[j] === 0);
  // No step raises the loss. The limit only ends a cycle that rounding has caused.
  for (let step = 0; step < 5 * space.size; step++) {
    if (stepToMinimum(problem) && !releaseSteepest(problem)) break;
  }
  space.solution.set(x);
}

function setUp(space: EquationSpace, bounded: number): Problem {
  const { stride, width, size } = space;
  let problem = problems.get(space);
  if (!problem) {
    const matrix = new Float64Array(width * width);
    const x = new Float64Array(stride);
    problems.set(space, (problem = { space, bounded, matrix, x, isHeld: new Uint8Array(size) }));
  }
  problem.matrix.set(space.matrix);
  mirrorUpper(problem.matrix, width);
  problem.x.set(space.solution);
  return problem;
}

/** Half the rate at which the loss falls as unknown j rises. */
function slopeOf({ space, matrix, x }: Problem, j: number): number {
  return space.right[j] - dot(x, matrix, 0, j * space.width, space.size);
}

function descendCoordinates(problem: Problem): void {
  const { space, bounded, matrix, x } = problem;
  for (let j = 0; j < space.size; j++) {
    const diagonal = matrix[j * space.width + j];
    const best = diagonal > 0 ? x[j] + slopeOf(problem, j) / diagonal : 0;
    x[j] = j < bounded ? Math.max(0, best) : best;
  }
}

/** Moves towards the minimum over the unknowns that are not held. Returns false if a bound stops it. */
function stepToMinimum({ space, bounded, matrix, x, isHeld }: Problem): boolean {
  const { size, width, solution } = space;
  space.matrix.set(matrix.subarray(0, space.matrix.length));
  // An unknown whose diagonal entry is 0 comes out as 0.
  for (let j = 0; j < bounded; j++) if (isHeld[j]) space.matrix[j * width + j] = 0;
  solveEquations(space);

  // The share of the way that can be gone, and the unknown that then reaches 0.
  let [share, stop] = [1, -1];
  for (let j = 0; j < bounded; j++) {
    const reach = solution[j] < 0 ? x[j] / (x[j] - solution[j]) : Infinity;
    if (reach <= share) {
      share = reach;
      stop = j;
    }
  }
  for (let j = 0; j < size; j++) {
    const value = stop < 0 ? solution[j] : x[j] + share * (solution[j] - x[j]);
    x[j] = j < bounded ? Math.max(0, value) : value;
  }
  if (stop >= 0) {
    x[stop] = 0;
    isHeld[stop] = 1;
  }
  return stop < 0;
}

/** Frees the held unknown that would most like to rise. Returns false if none would. */
function releaseSteepest(problem: Problem): boolean {
  const { space, bounded, isHeld } = problem;
  let steepest = LEAST_SLOPE * lengthOf(space.right, 0, space.size);
  let found = -1;
  for (let j = 0; j < bounded; j++) {
    const slope = isHeld[j] ? slopeOf(problem, j) : 0;
    if (slope > steepest) {
      steepest = slope;
      found = j;
    }
  }
  if (found >= 0) isHeld[found] = 0;
  return found >= 0;
}
