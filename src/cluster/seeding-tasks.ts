// Passes that keep each row's cost under the centroids chosen so far, and draw rows by it.
import { addInto, appendInto, sumOf } from '../base/arrays.js';
import { createRandom } from '../base/random.js';
import { pickRows } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { searchFor } from '../distance/choose-search.js';
import type { Metric } from '../distance/metric.js';
import type { Centers } from '../distance/search.js';
import type { RowBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { pointOf, pullsOf } from './points.js';

/** Each row's least cost so far and, where it is wanted, the candidate that gives it. */
export type CostState = {
  readonly costs: Float64Array;
  readonly owners?: Int32Array;
};

/** For each block, by its first row, a total for each of some choices. */
export type BlockTotals = { readonly start: number; readonly totals: Float64Array }[];

/** Forgets all centroids, and gives each block's weight. */
export const resetTask: Task<RowBlock, { readonly metric: Metric }, BlockTotals, CostState> = {
  name: 'kmeans.reset',
  run(block, { metric }, { costs }) {
    costs.fill(Infinity);
    const pulls = pullsOf(block, metric);
    return [{ start: block.start, totals: Float64Array.of(pulls ? sumOf(pulls) : block.rows) }];
  },
  combine: appendInto,
};

/** New centroids. `firstOwner` is how many came before them. */
type Additions = Centers & { readonly firstOwner?: number };

function lowerCosts(block: RowBlock, additions: Additions, { costs, owners }: CostState): void {
  const found = searchFor(additions, block).nearest(block);
  for (let row = 0; row < block.rows; row++) {
    if (!(found.costs[row] < costs[row])) continue;
    costs[row] = found.costs[row];
    if (owners) owners[row] = (additions.firstOwner ?? 0) + found.labels[row];
  }
}

/** Each row's weighted cost. */
function weigh(costs: Float64Array, pulls: Float64Array | undefined): Float64Array {
  if (!pulls) return costs;
  const weighted = new Float64Array(costs.length);
  for (let row = 0; row < costs.length; row++) {
    if (pulls[row] > 0) weighted[row] = pulls[row] * costs[row];
  }
  return weighted;
}

/** Adds centroids, and gives the total cost. */
export const addTask: Task<RowBlock, Additions, number, CostState> = {
  name: 'kmeans.add',
  run(block, additions, state) {
    lowerCosts(block, additions, state);
    return sumOf(weigh(state.costs, pullsOf(block, additions.metric)));
  },
  combine: (earlier, later) => earlier + later,
};

/** Adds the first centroid of the message, and gives the cost if each other were added too. */
export const tryTask: Task<RowBlock, Centers, BlockTotals, CostState> = {
  name: 'kmeans.try',
  run(block, centers, { costs }) {
    const search = searchFor(centers, block);
    const pulls = pullsOf(block, centers.metric);
    const totals = new Float64Array(search.k - 1);
    search.measure(block, (first, count, measured) => {
      const rowCosts = costs.subarray(first, first + count);
      addTrials(measured, rowCosts, pulls?.subarray(first, first + count), totals);
    });
    return [{ start: block.start, totals }];
  },
  combine: appendInto,
};

function addTrials(
  measured: Float64Array,
  costs: Float64Array,
  pulls: Float64Array | undefined,
  totals: Float64Array,
): void {
  const trials = totals.length;
  for (let i = 0, at = 0; i < costs.length; i++, at += trials + 1) {
    const cost = (costs[i] = measured[at] < costs[i] ? measured[at] : costs[i]);
    const pull = pulls ? pulls[i] : 1;
    if (pull === 0) continue;
    for (let trial = 0; trial < trials; trial++) {
      const tried = measured[at + 1 + trial];
      totals[trial] += pull * (tried < cost ? tried : cost);
    }
  }
}

/** The centroid that was chosen last, if any, and where in which block each draw has fallen. */
export interface Draws extends Centers {
  readonly draws: readonly { readonly start: number; readonly offset: number }[];
}

/** Finds the drawn rows: by weighted cost, or by weight alone before the first centroid. */
export const locateTask: Task<RowBlock, Draws, Float64Array[], CostState> = {
  name: 'kmeans.locate',
  run(block, message, state) {
    const draws = message.draws.filter(({ start }) => start === block.start);
    if (draws.length === 0) return [];
    const pulls = pullsOf(block, message.metric);
    const isFirst = message.centroids.length === 0;
    if (!isFirst) lowerCosts(block, message, state);
    const chances = weigh(isFirst ? new Float64Array(block.rows).fill(1) : state.costs, pulls);
    return draws.map(({ offset }) => pointOf(block, locate(chances, offset).index, message.metric));
  },
  combine: appendInto,
};

/** Where `target` falls when the chances are laid end to end. It never lands on a chance of 0. */
export function locate(
  chances: ArrayLike<number>,
  target: number,
): { index: number; offset: number } {
  let index = 0;
  let before = 0;
  for (let i = 0, sum = 0; i < chances.length && sum <= target; sum += chances[i++]) {
    if (chances[i] === 0) continue;
    index = i;
    before = sum;
  }
  return { index, offset: target - before };
}

/** A row is taken with probability w (`perOwner[owner]` + `perCost` cost), or at most 1. */
export interface Odds {
  readonly metric: Metric;
  readonly perOwner?: Float64Array;
  readonly perCost: number;
  readonly seed: number;
}

/** Rows from one block, with weights that make them stand for the rows left out. */
export type Taken = { readonly rows: Rows; readonly weights: Float64Array }[];

/** Takes each row independently of the others. */
export const takeTask: Task<RowBlock, Odds, Taken, CostState> = {
  name: 'kmeans.take',
  run(block, { metric, perOwner, perCost, seed }, { costs, owners }) {
    const random = createRandom(seed, block.start);
    const pulls = pullsOf(block, metric);
    const picked: number[] = [];
    const weights: number[] = [];
    for (let row = 0; row < block.rows; row++) {
      const pull = pulls ? pulls[row] : 1;
      if (pull === 0) continue;
      const base = perOwner && owners ? perOwner[owners[row]] : 0;
      const probability = pull * (base + (perCost > 0 ? perCost * costs[row] : 0));
      if (!(random() < probability)) continue;
      picked.push(row);
      weights.push(pull / Math.min(1, probability));
    }
    return [{ rows: pickRows(block, picked), weights: Float64Array.from(weights) }];
  },
  combine: appendInto,
};

/** Gives the weight of the rows that each of `count` candidates owns. */
export const ownersTask: Task<
  RowBlock,
  { readonly metric: Metric; readonly count: number },
  Float64Array,
  CostState
> = {
  name: 'kmeans.owners',
  run(block, { metric, count }, { owners }) {
    const pulls = pullsOf(block, metric);
    const weights = new Float64Array(count);
    for (let row = 0; owners && row < block.rows; row++)
      weights[owners[row]] += pulls ? pulls[row] : 1;
    return weights;
  },
  combine: addInto,
};
