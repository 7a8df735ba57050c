// Breathing k-means (Fritzke, arXiv 2006.15666). Lloyd's algorithm cannot carry a centroid from a
// crowded region to a neglected one. A breath does: it adds centroids where the cost is highest,
// descends, removes as many where they are least use, and descends again.
import { concatenate } from '../base/arrays.js';
import type { Random } from '../base/random.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { toUnitRows } from '../distance/unit-rows.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { reportNothing } from '../engine/progress.js';
import type { Report } from '../engine/progress.js';
import { squaredDistance } from '../kernels/distances.js';
import type { Assignment } from './assignment.js';
import { descend } from './lloyd.js';
import type { Problem } from './problem.js';
import { utilityTask } from './utility-task.js';

/** How many centroids the first breath adds. Each breath that gains nothing lowers it by one. */
const DEPTH = 5;
/** A breath, or an iteration within one, counts as a gain if it lowers the cost by this share. */
const LEAST_GAIN = 1e-4;
const MOST_BREATHS = 100;
const MOST_ITERATIONS = 50;
/** A new centroid starts this share of the way from its parent to the next one. */
const NUDGE = 0.01;

/** Returns centroids whose cost is no higher than that of a descent from `start`. */
export function* breathe(
  problem: Problem,
  start: Float64Array,
  { iterations, random, report }: { iterations: number; random: Random; report: Report },
): Solver<Float64Array> {
  const stopping = { iterations: Math.min(iterations, MOST_ITERATIONS), gain: LEAST_GAIN };
  function* settle(centroids: Float64Array): Solver<Assignment> {
    return (yield* descend(problem, centroids, stopping, reportNothing)).assignment;
  }

  const firstDepth = Math.min(DEPTH, problem.k, problem.data.rows - problem.k);
  let best = yield* settle(start);
  let current = best;
  for (let depth = firstDepth, n = 0; depth > 0 && best.cost > 0 && n < MOST_BREATHS; n++) {
    const full = yield* settle(yield* breatheIn(problem, current, depth, random));
    current = yield* settle(yield* breatheOut(problem, full, depth));
    if (current.cost < (1 - LEAST_GAIN) * best.cost) best = current;
    else depth--;
    report({ iteration: 0, fraction: 1 - depth / firstDepth, loss: best.cost });
  }
  return best.centroids;
}

/** Adds a centroid right beside each of the `count` that have the highest cost. */
function* breatheIn(
  { data: { columns }, metric }: Problem,
  { centroids, costs }: Assignment,
  count: number,
  random: Random,
): Steps<Float64Array> {
  const parts = [centroids];
  for (const parent of inRisingOrder(costs).slice(-count)) {
    const { gap } = yield* findNeighbor(centroids, parent, columns);
    const reach = (NUDGE * gap) / Math.sqrt(columns);
    const values = centroids
      .subarray(parent * columns, (parent + 1) * columns)
      .map((value) => value + reach * (2 * random() - 1));
    parts.push(metric === 'cosine' ? toUnitRows({ rows: 1, columns, values }).values : values);
  }
  return concatenate(parts);
}

/**
 * Removes the `count` centroids of least utility. Of two that share a cluster, each looks useless
 * while the other is there, so removing one protects its nearest neighbour.
 */
function* breatheOut(
  { data, metric }: Problem,
  { centroids, k }: Assignment,
  count: number,
): Solver<Float64Array> {
  const { columns } = data;
  const utilities = yield* pass(data, utilityTask, { centroids, metric });
  const removed = new Set<number>();
  const kept = new Set<number>();
  for (const c of inRisingOrder(utilities)) {
    if (removed.size === count) break;
    if (kept.has(c)) continue;
    removed.add(c);
    if (kept.size + count < k) kept.add((yield* findNeighbor(centroids, c, columns)).neighbor);
  }
  const left = Array.from(utilities.keys()).filter((c) => !removed.has(c));
  return concatenate(left.map((c) => centroids.subarray(c * columns, (c + 1) * columns)));
}

function inRisingOrder(values: Float64Array): number[] {
  return Array.from(values.keys()).sort((a, b) => values[a] - values[b]);
}

/** The centroid nearest to centroid `c`, and the Euclidean gap between them. */
function* findNeighbor(
  centroids: Float64Array,
  c: number,
  columns: number,
): Steps<{ neighbor: number; gap: number }> {
  let [neighbor, least] = [c, Number.MAX_VALUE];
  yield* inSteps(centroids.length / columns, columns, (from, to) => {
    for (let other = from; other < to; other++) {
      const squared = squaredDistance(centroids, c * columns, centroids, other * columns, columns);
      if (other !== c && squared < least) [neighbor, least] = [other, squared];
    }
  });
  return { neighbor, gap: Math.sqrt(least) };
}
