// Chooses the solver for a squared loss.
import type { TargetData } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import { THRESHOLD } from '../optimization/objective.js';
import type { Objective, Stopping } from '../optimization/objective.js';
import { forSolver } from '../optimization/sample.js';
import { solveIteratively } from './conjugate-gradient.js';
import { solveExactly } from './least-squares.js';
import type { Solution } from './least-squares.js';
import { allocateParameters, stateAt, warnIfUnfinished } from './linear-state.js';
import type { Caller, LinearState } from './linear-state.js';
import {
  ITERATIONS,
  minimize,
  MORE_ITERATIONS,
  recall,
  remember,
  suitsHessian,
} from './smooth-fit.js';
import type { Memory } from './smooth-fit.js';
import type { Survey } from './survey.js';

/** The penalty and the intercept of a regression. */
export type Terms = Pick<Objective, 'l1' | 'l2' | 'nonNegative'> & {
  readonly hasIntercept: boolean;
};

/** The mean squared loss of some data, and perhaps of earlier batches too, with a penalty. */
export function squaredObjective(
  data: TargetData,
  survey: Survey,
  terms: Terms,
  memory?: Memory,
): Objective {
  const { hasIntercept, ...penalty } = terms;
  const center = hasIntercept ? (memory?.center ?? survey.means) : undefined;
  const weight = survey.weight + (memory?.weight ?? 0);
  const earlier = memory && recall(memory);
  return {
    data,
    loss: { name: 'squared' },
    frame: { hasIntercept, center },
    weight,
    earlier,
    ...penalty,
  };
}

/** The minimum of such an objective: directly where that is possible, and else by iterations. */
export function* solveSquared(
  objective: Objective,
  survey: Survey,
  { iterations = ITERATIONS, threshold = THRESHOLD }: Partial<Stopping>,
  training: Caller,
): Solver<Solution | (LinearState & { memory: Memory })> {
  const { data, frame, earlier, l1, nonNegative } = objective;
  const start = earlier?.point ?? allocateParameters(data.columns, 1, training.who);
  if (!earlier && frame.hasIntercept) start[0] = survey.targets.mean;
  const isLinear = l1 === 0 && !nonNegative && !earlier;
  if (isLinear && suitsHessian(objective, start.length))
    return yield* solveExactly(objective, survey);

  const minimum = isLinear
    ? yield* solveIteratively(
        { ...objective, data: forSolver(data, start.length, false) },
        start,
        iterations,
        training.report,
      )
    : yield* minimize(objective, start, { iterations, threshold }, training.report);
  const state = stateAt(minimum, frame.center);
  warnIfUnfinished(state, training, MORE_ITERATIONS);
  return { ...state, memory: remember(objective, minimum.model) };
}
