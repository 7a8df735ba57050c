// CoCoA (arXiv 1409.1458) and CoCoA+ (arXiv 1502.03508) for the hinge loss. In a round every block
// improves its own dual variables against the shared weights, and the changes are averaged or added.
import { invalidInput } from '../base/errors.js';
import type { TargetData } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { reportIteration } from '../engine/progress.js';
import type { Report } from '../engine/progress.js';
import { RowState } from '../engine/row-state.js';
import { addScaled, dot } from '../linalg/vectors.js';
import type { Minimum, Stopping } from '../optimization/objective.js';
import { roundTask } from './sdca-task.js';
import type { DualState, RoundMessage } from './sdca-task.js';

/** One class against the rest: minimise λ ½‖w‖² + Σ weight x hinge / `weight`. */
export interface HingeProblem extends Pick<
  RoundMessage,
  'positive' | 'lead' | 'kept' | 'caution' | 'steps' | 'seed'
> {
  readonly data: TargetData;
  readonly weight: number;
  readonly regularization: number;
  /** Whether there is only one block. */
  readonly isLone: boolean;
  readonly who: string;
}

export interface HingeMinimum extends Minimum {
  /** The objective less the dual's, over the objective. The minimum lies between the two. */
  readonly gap: number;
}

/** Rows stay active within this share of the usual error of a margin. */
const SLACK = 0.3;

/**
 * Unscaled data can take tens of thousands of passes. On a small, lone block a pass costs less than
 * the round around it, so after this many rounds each takes more of them.
 */
const PATIENT_ROUNDS = 100;
const MOST_PASSES = 100;
const MOST_ROUND_VALUES = 2 ** 18;

function stepsOf({ steps, data, isLone }: HingeProblem, round: number): number | undefined {
  if (steps !== undefined || !isLone || round < PATIENT_ROUNDS) return steps;
  const affordable = Math.floor(MOST_ROUND_VALUES / (data.rows * (data.valuesPerRow + 1)));
  return data.rows * Math.max(1, Math.min(MOST_PASSES, affordable));
}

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
    const steps: number | undefined =
      isLikelyLast || round === iterations ? 0 : stepsOf(problem, round);
    const result = yield* pass(
      data,
      roundTask,
      { ...shared, parameters, scale, steps, slack, round },
      state,
    );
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
    slack = SLACK * Math.sqrt(result.errors / (result.movers || 1));
  }
}
