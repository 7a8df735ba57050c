// The ways to choose starting centroids. Each gives k of them, with copies if the rows are too few.
import { concatenate, sumOf } from '../base/arrays.js';
import { drawSeed } from '../base/random.js';
import type { Random } from '../base/random.js';
import { toDense } from '../data/convert.js';
import { joinRows } from '../data/rows.js';
import { toUnitRows } from '../distance/unit-rows.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { reportNothing } from '../engine/progress.js';
import type { Report } from '../engine/progress.js';
import { RowState } from '../engine/row-state.js';
import { descend } from './lloyd.js';
import { onSample } from './problem.js';
import type { Problem } from './problem.js';
import { addTask, locate, locateTask, ownersTask, resetTask } from './seeding-tasks.js';
import { takeTask, tryTask } from './seeding-tasks.js';
import type { BlockTotals, CostState } from './seeding-tasks.js';
import { drawByLot } from './top-rows.js';

export type Seeding = (problem: Problem, random: Random, report: Report) => Solver<Float64Array>;

/** The rounds of k-means||, each of which takes about 2k rows. */
const ROUNDS = 5;

/** k different rows, drawn by weight. */
export function* seedAtRandom({ data, metric, k }: Problem, random: Random): Solver<Float64Array> {
  return fillUp(yield* drawByLot(data, { metric, count: k, seed: drawSeed(random) }), k);
}

/**
 * Greedy k-means++. Each further centroid is the best of 2 + ln k rows, drawn in proportion to
 * their cost under the centroids so far. It takes a pass for each centroid.
 */
export function* seedGreedily(
  problem: Problem,
  random: Random,
  report: Report,
): Solver<Float64Array> {
  const { data, metric, k } = problem;
  const state = new RowState<CostState>(data.rows, { costs: [Float64Array, 1] });
  const drawer = new Drawer(problem, state, random);
  const chosen = [yield* drawer.drawFirst()];
  const trials = 2 + Math.floor(Math.log(k));

  // Trying the first centroid against itself gives each block's cost under it alone.
  let candidates = chosen.slice();
  for (let round = 0; ; round++) {
    const centroids = concatenate([chosen[chosen.length - 1], ...candidates]);
    const tried = yield* pass(data, tryTask, { centroids, metric }, state);
    const costs = candidates.map((_, trial) => sumOf(tried.map(({ totals }) => totals[trial])));
    const cost = Math.min(...costs);
    const best = costs.indexOf(cost);
    if (round > 0) chosen.push(candidates[best]);
    report({ iteration: 0, fraction: chosen.length / k, loss: cost });
    if (chosen.length === k || cost === 0) return fillUp(chosen, k);
    candidates = yield* drawer.draw(tried, best, chosen[chosen.length - 1], trials);
  }
}

/**
 * k-means||. A few passes each take many rows in proportion to their cost. Weighted by the rows
 * nearest to them, these candidates are then clustered in this process.
 */
export function* seedInParallel(
  problem: Problem,
  random: Random,
  report: Report,
): Solver<Float64Array> {
  const { data, metric, k } = problem;
  const state = new RowState<CostState>(data.rows, {
    costs: [Float64Array, 1],
    owners: [Int32Array, 1],
  });
  const first = yield* new Drawer(problem, state, random).drawFirst();
  const parts = [{ rows: 1, columns: data.columns, values: first }];
  let count = 1;
  let cost = yield* pass(data, addTask, { centroids: first, metric }, state);
  for (let round = 1; cost > 0 && (round <= ROUNDS || count < k) && round <= 10 * ROUNDS; round++) {
    const odds = { metric, perCost: (2 * k) / cost, seed: drawSeed(random) };
    const taken = joinRows((yield* pass(data, takeTask, odds, state)).map(({ rows }) => rows));
    if (taken.rows === 0) continue;
    const added = yield* toDense(metric === 'cosine' ? toUnitRows(taken) : taken, 'KMeans');
    cost = yield* pass(
      data,
      addTask,
      { centroids: added.values, metric, firstOwner: count },
      state,
    );
    parts.push(added);
    count += added.rows;
    report({ iteration: 0, fraction: Math.min(1, round / ROUNDS), loss: cost });
  }

  const weights = yield* pass(data, ownersTask, { metric, count }, state);
  const candidates = onSample(problem, parts, weights);
  const start = yield* seedGreedily(candidates, random, reportNothing);
  const { assignment } = yield* descend(candidates, start, { iterations: 30 }, reportNothing);
  return assignment.centroids;
}

function fillUp(points: readonly Float64Array[], k: number): Float64Array {
  return concatenate(Array.from({ length: k }, (_, c) => points.at(c) ?? points[0]));
}

/**
 * Draws rows in two stages: a block by its total, then a row within it. A row of weight 2 takes the
 * same stretch of the draw as two copies of it would.
 */
class Drawer {
  readonly #problem: Problem;
  readonly #state: RowState<CostState>;
  readonly #random: Random;

  constructor(problem: Problem, state: RowState<CostState>, random: Random) {
    this.#problem = problem;
    this.#state = state;
    this.#random = random;
  }

  /** Starts afresh, and draws one row by weight. */
  *drawFirst(): Solver<Float64Array> {
    const { data, metric } = this.#problem;
    const weights = yield* pass(data, resetTask, { metric }, this.#state);
    const [first] = yield* this.draw(weights, 0, new Float64Array(0), 1);
    return first;
  }

  /** Draws rows by their cost once `latest` is a centroid. That gave the totals of this `trial`. */
  *draw(
    blocks: BlockTotals,
    trial: number,
    latest: Float64Array,
    count: number,
  ): Solver<Float64Array[]> {
    const { data, metric } = this.#problem;
    const chances = blocks.map(({ totals }) => totals[trial]);
    const total = sumOf(chances);
    const targets = Float64Array.from({ length: count }, () => this.#random() * total).sort();
    const draws = Array.from(targets, (target) => {
      const { index, offset } = locate(chances, target);
      return { start: blocks[index].start, offset };
    });
    return yield* pass(data, locateTask, { centroids: latest, metric, draws }, this.#state);
  }
}
