import { concatenate, sumOf } from '../base/arrays.js';
import { drawSeed } from '../base/random.js';
import type { Random } from '../base/random.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { RowState } from '../engine/row-state.js';
import { onSample } from './problem.js';
import type { Problem } from './problem.js';
import { addTask, resetTask, takeTask } from './seeding-tasks.js';
import type { CostState } from './seeding-tasks.js';

const USUAL_ROWS = 20_000;
const USUAL_VALUES = 2 ** 22;
const LEAST_ROWS_PER_CLUSTER = 50;

function sampleSize({ data, k }: Problem): number {
  const usual = Math.min(USUAL_ROWS, USUAL_VALUES / Math.max(1, data.valuesPerRow));
  return Math.max(usual, LEAST_ROWS_PER_CLUSTER * k);
}

/** Whether the data is so much larger than a sample that drawing one saves work. */
export function isWorthSampling(problem: Problem): boolean {
  return problem.data.rows > 2.5 * sampleSize(problem);
}

/**
 * Draws bounded samples. Half of each goes by weight and half by cost under some centroids, so a
 * small, far cluster is not lost. Weights undo the bias: the sample's cost estimates the data's.
 */
export class Sampler {
  readonly #problem: Problem;
  readonly #state: RowState<CostState>;

  constructor(problem: Problem) {
    this.#problem = problem;
    this.#state = new RowState<CostState>(problem.data.rows, { costs: [Float64Array, 1] });
  }

  *draw(centroids: Float64Array, random: Random): Solver<Problem> {
    const { data, metric } = this.#problem;
    const blocks = yield* pass(data, resetTask, { metric }, this.#state);
    const weight = sumOf(blocks.map(({ totals }) => totals[0]));
    const cost = yield* pass(data, addTask, { centroids, metric }, this.#state);

    const half = sampleSize(this.#problem) / 2;
    const perCost = cost > 0 ? half / cost : 0;
    const odds = { metric, perWeight: half / weight, perCost, seed: drawSeed(random) };
    const taken = yield* pass(data, takeTask, odds, this.#state);
    const weights = concatenate(taken.map((part) => part.weights));
    return onSample(
      this.#problem,
      taken.map((part) => part.rows),
      weights,
    );
  }
}
