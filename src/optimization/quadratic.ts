// Minimises a quadratic with the l1 term and the bounds of an objective, in this process.
import type { Steps } from '../base/steps.js';
import { dropColumn } from '../linalg/householder.js';
import { cholesky, solveSymmetric } from '../linalg/triangle.js';
import type { Triangle } from '../linalg/triangle.js';
import { addScaled, subtract } from '../linalg/vectors.js';
import { isWeight, l1Term, slopeAt, softThreshold } from './objective.js';
import type { Objective, Quadratic } from './objective.js';

const MOST_ROUNDS = 200;

/** It has settled when a sweep gains this share of the objective and of all that has been gained. */
const LEAST_GAIN = 1e-20;

/** A point on the way, with the gradient of the quadratic there. */
interface Walk {
  readonly objective: Objective;
  readonly hessian: Float64Array;
  readonly point: Float64Array;
  readonly gradient: Float64Array;
}

/**
 * Coordinate descent soon finds about which weights are 0, but crawls if columns are correlated. So
 * it takes turns with an exact solve for the others.
 */
export function* minimizeQuadratic(objective: Objective, model: Quadratic): Steps<Float64Array> {
  const { point, gradient, curvature: hessian } = model;
  if (objective.l1 === 0 && !objective.nonNegative) {
    return subtract(point, solveSymmetric(yield* cholesky(hessian, point.length), gradient));
  }
  const walk = { objective, hessian, point: point.slice(), gradient: gradient.slice() };
  const size = Math.abs(model.value) + l1Term(objective, point);
  for (let round = 0, gained = 0; round < MOST_ROUNDS; round++) {
    // About as much work as a solve.
    for (let sweeps = 5 + point.length / 8; sweeps > 0; sweeps--) {
      yield;
      const gain = sweep(walk);
      gained += gain;
      if (gain <= LEAST_GAIN * (gained + size)) return walk.point;
    }
    yield* solveForFree(walk);
  }
  return walk.point;
}

function move({ hessian, point, gradient }: Walk, j: number, to: number): void {
  if (to !== point[j]) addScaled(gradient, to - point[j], hessian, 0, j * point.length);
  point[j] = to;
}

/** Takes each parameter to its own minimum, and returns about how much that has gained. */
function sweep(walk: Walk): number {
  const { objective, hessian, point, gradient } = walk;
  let gain = 0;
  for (let j = 0; j < point.length; j++) {
    const curvature = hessian[j * point.length + j];
    if (!(curvature > 0)) continue;
    let best = point[j] - gradient[j] / curvature;
    if (isWeight(objective, j)) {
      best = softThreshold(
        objective.nonNegative ? Math.max(0, best) : best,
        objective.l1 / curvature,
      );
    }
    gain += curvature * (best - point[j]) ** 2;
    move(walk, j, best);
  }
  return gain;
}

/** Moves the parameters that are not 0 to their joint minimum. One that reaches 0 stays there. */
function* solveForFree(walk: Walk): Steps<void> {
  const { objective, hessian, point } = walk;
  const free = Array.from(point.keys()).filter((j) => point[j] !== 0 || !isWeight(objective, j));
  const part = new Float64Array(free.length ** 2);
  free.forEach((i, a) => {
    free.forEach((j, b) => (part[a * free.length + b] = hessian[i * point.length + j]));
    // Where columns depend on each other, this sends the step far along the flat, until a weight is 0.
    part[a * free.length + a] *= 1 + 1e-12;
  });
  const triangle = yield* cholesky(part, free.length);
  for (let blocker; (blocker = stepFree(walk, free, triangle)) >= 0; yield)
    dropColumn(triangle, blocker);
}

/** Goes towards that minimum until a weight is 0, and returns its place in `free`, or else -1. */
function stepFree(walk: Walk, free: readonly number[], triangle: Triangle): number {
  const { objective, point, gradient } = walk;
  const slopes = Float64Array.from(free, (j) => slopeAt(objective, j, point[j], gradient[j]));
  const back = solveSymmetric(triangle, slopes);

  let [share, blocker] = [1, -1];
  free.forEach((j, a) => {
    const reach = point[j] / back[a];
    if (isWeight(objective, j) && reach > 0 && reach < share) [share, blocker] = [reach, a];
  });
  free.forEach((j, a) => {
    move(walk, j, a === blocker ? 0 : point[j] - share * back[a]);
  });
  return blocker;
}
