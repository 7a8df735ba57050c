// Without a penalty, rows that the columns set apart from all others have no best weights.
import type { Solver } from '../engine/pass.js';
import { dot, multiply, subtract } from '../linalg/vectors.js';
import type { NewtonMinimum } from '../optimization/newton.js';
import { timesHessian } from '../optimization/objective.js';
import type { Objective } from '../optimization/objective.js';

/** The warning for that. */
export const SEPARABLE =
  'the columns separate some targets perfectly, so the weights would grow without end. Set a regularization above 0.';

/** Whether Newton's last step has still moved predictions, where the loss has all but no curvature. */
export function* isRunningAway(
  objective: Objective,
  { point, model }: NewtonMinimum,
): Solver<boolean> {
  const isSingle = point.length === objective.data.columns + 1;
  if (objective.l1 + objective.l2 > 0 || !isSingle || model.curvature.length === point.length)
    return false;
  const step = subtract(point, model.point);
  const moved = dot(step, yield* timesHessian({ ...objective, earlier: undefined }, step));
  return (
    moved > 1e-7 &&
    dot(step, multiply(model.curvature, step)) < 1e-6 * moved * Math.min(1, model.value)
  );
}
