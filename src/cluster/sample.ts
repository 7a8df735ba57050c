import { concatenate, sumOf } from '../base/arrays.js';
import { drawSeed } from '../base/random.js';
import type { Random } from '../base/random.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { RowState } from '../engine/row-state.js';
import { onSample } from './problem.js';
import type { Problem } from './problem.js';
import { addTask, ownersTask, resetTask, takeTask } from './seeding-tasks.js';
import type { CostState } from './seeding-tasks.js';

const USUAL_ROWS = 20_000;
const USUAL_VALUES = 2 ** 22;
const LEAST_ROWS_PER_CLUSTER = 50;

function sampleSize({ data, k }: Problem): number {
  const usual = Math.min(USUAL_ROWS, USUAL_VALUES / Math.max(1, data.valuesPerRow));
  return Math.max(usual, LEAST_ROWS_PER_CLUSTER * k);
}

/** Whether the data is so much larger than a sample, or so far away, that drawing one saves work. */
export function isWorthSampling(problem: Problem): boolean {
  return problem.data.partitions !== undefined || problem.data.rows > 2.5 * sampleSize(problem);
}

/**
 * Draws bounded samples, given some centroids. A third goes by weight; a third by cost, so that a
 * small cluster without a centroid is not lost; and a third evenly to the centroids, so that one
 * with its own is not. Weights undo the bias: the sample's cost estimates the data's.
 */
export class Sampler {
  readonly #problem: Problem;
  readonly #state: RowState<CostState>;

  constructor(problem: Problem) {
    this.#problem = problem;
    this.#state = new RowState<CostState>(problem.data.rows, {
      costs: [Float64Array, 1],
      owners: [Int32Array, 1],
    });
  }

  *draw(centroids: Float64Array, random: Random): Solver<Problem> {
    const { data, metric } = this.#problem;
    const count = centroids.length / data.columns;
    yield* pass(data, resetTask, { metric }, this.#state);
    const cost = yield* pass(data, addTask, { centroids, metric }, this.#state);
    const owned = yield* pass(data, ownersTask, { metric, count }, this.#state);

    const [third, weight] = [sampleSize(this.#problem) / 3, sumOf(owned)];
    const perOwner = owned.map((own) => third / weight + third / count / own);
    const odds = { metric, perOwner, perCost: cost > 0 ? third / cost : 0, seed: drawSeed(random) };
    const taken = yield* pass(data, takeTask, odds, this.#state);
    const weights = concatenate(taken.map((part) => part.weights));
    return onSample(
      this.#problem,
      taken.map((part) => part.rows),
      weights,
    );
  }
}
