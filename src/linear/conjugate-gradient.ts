// Least squares for data too wide to factor, by conjugate gradients on the normal equations.
import type { Solver } from '../engine/pass.js';
import { reportIteration } from '../engine/progress.js';
import type { Report } from '../engine/progress.js';
import { addScaled, dot } from '../linalg/vectors.js';
import type { NewtonMinimum } from '../optimization/newton.js';
import { estimateFall, evaluate, findDiagonal, timesHessian } from '../optimization/objective.js';
import type { Objective } from '../optimization/objective.js';

/** It ends when the objective could fall by this share of what it was at the start. */
const LEAST_FALL = 1e-22;

/**
 * From zero weights the steps stay in the span of the rows, which gives the least norm. Scaling the
 * columns would spoil that, so it is done only if an l2 term makes the answer unique.
 */
export function* solveIteratively(
  objective: Objective,
  start: Float64Array,
  iterations: number,
  report: Report,
): Solver<NewtonMinimum> {
  const diagonal = yield* findDiagonal(objective, start);
  const { gradient, value: first } = yield* evaluate(objective, start);
  const scale = (vector: Float64Array): Float64Array =>
    vector.map((entry, j) => (diagonal[j] > 0 ? entry / (objective.l2 > 0 ? diagonal[j] : 1) : 0));
  const [point, history] = [start.slice(), [] as number[]];
  let [value, uphill] = [first, scale(gradient)];
  let [size, converged] = [dot(gradient, uphill), false];
  while (!converged && history.length < iterations) {
    const change = yield* timesHessian(objective, uphill);
    const length = size && size / dot(uphill, change);
    addScaled(point, -length, uphill);
    addScaled(gradient, -length, change);
    value = Math.max(0, value - (length * size) / 2);
    history.push(value);
    reportIteration(report, history, iterations);

    converged = estimateFall(gradient, diagonal) <= LEAST_FALL * first;
    const [scaled, before] = [scale(gradient), size];
    size = dot(gradient, scaled);
    uphill = addScaled(scaled, size / before, uphill);
  }
  return { point, history, converged, model: { point, value, gradient, curvature: diagonal } };
}
