// CoCoA (arXiv 1409.1458) and CoCoA+ (arXiv 1502.03508) for the hinge loss. In a round every block
// improves its own dual variables against the shared weights, and the changes are averaged or added.
import { invalidInput } from '../base/errors.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { reportIteration } from '../engine/progress.js';
import type { Report } from '../engine/progress.js';
import { RowState } from '../engine/row-state.js';
import { addScaled, dot } from '../linalg/vectors.js';
import type { Minimum, Stopping } from '../optimization/objective.js';
import { restartDuals } from './dual-restart.js';
import { roundTask } from './sdca-task.js';
import type { DualState, HingeProblem } from './sdca-task.js';

export interface HingeMinimum extends Minimum {
  /** The objective less the dual's, over the objective. The minimum lies between the two. */
  readonly gap: number;
}

/** Rows stay active within this share of the usual error of a margin. */
const SLACK = 0.3;

/** Runs rounds until the duality gap is at most `threshold`, and returns the best point that it has met. */
export function* runCocoa(
  problem: HingeProblem,
  { iterations, threshold }: Stopping,
  report: Report,
): Solver<HingeMinimum> {
  const { data, weight, regularization, who, positive, lead, kept, caution, seed } = problem;
  const shared = { positive, lead, kept, caution, seed };
  const state = new RowState<DualState>(data.rows, {
    alphas: [Float64Array, 1],
  });
  const scale = 1 / (regularization * weight);
  const history: number[] = [];
  let parameters: Float64Array = new Float64Array(data.columns + 1);
  let best = { point: parameters, value: Infinity };
  let [gap, isLikelyLast, slack] = [1, false, 0];
  // A round first measures the weights of the one before it. The last does nothing else.
  for (let round = 0; ;) {
    const steps: number | undefined = isLikelyLast || round === iterations ? 0 : problem.steps;
    const message = { ...shared, parameters, scale, steps, slack, round };
    const result = yield* pass(data, roundTask, message, state);
    const penalty = (regularization * dot(parameters, parameters)) / 2;
    const value = result.loss / weight + penalty;
    if (!Number.isFinite(value))
      throw invalidInput(who, 'the products of x overflow. Put a StandardScaler first.');
    // The dual always rises, but the objective does not always fall.
    if (value < best.value) best = { point: parameters, value };
    const before = gap;
    gap = Math.max(0, 1 - (result.alphas / weight - penalty) / best.value);
    if (round > history.length) {
      history.push(best.value);
      reportIteration(report, history, iterations);
      const converged = gap <= threshold;
      if (converged || round === iterations) return { point: best.point, history, gap, converged };
    }
    isLikelyLast = steps !== 0 && gap * (gap / before) <= threshold;
    if (steps === 0) continue;
    round++;
    parameters = addScaled(result.change, 1, parameters);
    if (round === problem.patience && round < iterations && problem.steps === undefined) {
      const restart = yield* restartDuals(problem, state, threshold);
      if (restart) parameters = restart.parameters;
      if (restart && restart.best.value < best.value) best = restart.best;
    }
    slack = SLACK * Math.sqrt(result.errors / (result.movers || 1));
  }
}
