// Sets up the first-order methods, for the optimisers and for FlinkML's regression.
import { invalidInput, invalidOption } from '../base/errors.js';
import type { Solver } from '../engine/pass.js';
import { descend } from '../optimization/descent.js';
import type { DescentPlan } from '../optimization/descent.js';
import { evaluate, findDiagonal } from '../optimization/objective.js';
import type { Evaluation, Objective } from '../optimization/objective.js';
import { forSolver } from '../optimization/sample.js';
import { stateAt, warnIfUnfinished } from './linear-state.js';
import type { Caller, LinearState } from './linear-state.js';

/** What the caller's options say of a descent. `advice` is for one that diverges, `cure` for one that crawls. */
export type DescentOptions = Omit<DescentPlan, 'means' | 'diagonal' | 'who'> & {
  readonly cure: string;
};

/** The Hessian's diagonal at zero. If the loss is straight there, that of the squared loss stands in. */
export function* findScales(objective: Objective): Solver<Float64Array> {
  const zeros = new Float64Array(objective.data.columns + 1);
  const diagonal = yield* findDiagonal(objective, zeros);
  const isBent = diagonal[0] > 0 || !objective.frame.hasIntercept;
  return isBent
    ? diagonal
    : yield* findDiagonal({ ...objective, loss: { name: 'squared' } }, zeros);
}

/** The objective at the start, which must be finite. */
export function* evaluateStart(
  objective: Objective,
  start: Float64Array,
  who: string,
): Solver<Evaluation> {
  const first = yield* evaluate(objective, start);
  if (first.value < Infinity) return first;
  const cure = 'Give initial weights at which they are, or scale x and y.';
  throw invalidInput(who, `the loss and its derivative are not finite at the start. ${cure}`);
}

/** Gradient descent. `centered` gives the objective and the means; the steps are on the raw columns. */
export function* solveByDescent(
  centered: Objective,
  start: Float64Array,
  options: DescentOptions,
  training: Caller,
): Solver<LinearState> {
  const { who, report, warn } = training;
  if (options.method?.name === 'bottou' && options.regularization === 0) {
    throw invalidOption(who, 'Bottou divides by regularizationConstant, which is 0. Raise it.');
  }
  const { hasIntercept, center: means } = centered.frame;
  const data = forSolver(centered.data, start.length, false);
  const objective = { ...centered, data, frame: { hasIntercept } };
  const first = yield* evaluateStart(objective, start, who);
  const diagonal = yield* findScales({ ...centered, data });
  const descent = yield* descend(objective, first, { ...options, means, diagonal, who }, report);

  const state = stateAt(descent);
  if (descent.hasCrawled)
    warn(`the loss falls too slowly to go on, but is far from its minimum. ${options.cure}`);
  else warnIfUnfinished(state, training, options.cure);
  return state;
}
