// Mini-batch k-means: each centroid is the running mean of all rows that it has ever been given.
import { addInto } from '../base/arrays.js';
import { toMetric } from '../distance/metric-option.js';
import { labelTask } from '../distance/tasks.js';
import { toUnitRows } from '../distance/unit-rows.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { reportNothing } from '../engine/progress.js';
import type { Training } from '../estimator/fit.js';
import { squaredDistance } from '../kernels/distances.js';
import { Assignment } from './assignment.js';
import type { KMeansOptions } from './kmeans-options.js';
import { untrainedState } from './kmeans-state.js';
import type { KMeansState } from './kmeans-state.js';
import { createProblem } from './problem.js';
import type { Problem } from './problem.js';
import { checkEnoughRows, chooseStart, readGivenStart, readK } from './start.js';
import { findFarthest } from './top-rows.js';

/** A stream may be endless, so the history keeps only this many batches. */
const LONGEST_HISTORY = 1000;

/** A cluster whose weight has decayed to this share of the heaviest is given a new place. */
const DYING_SHARE = 1e-8;

/** The whole of `KMeans.partialFit`. */
export function* solveBatch(training: Training<KMeansOptions, KMeansState>): Solver<KMeansState> {
  const { data, options, previous, who } = training;
  const given = previous ? undefined : readGivenStart(options, who);
  if (!previous && !given) checkEnoughRows(data.rows, options.k, who);
  const k = readK(options, data.columns, who);
  const problem = yield* createProblem(data, k, toMetric(options.distanceMetric), who);
  const plan = { options, given, restart: 0, report: reportNothing };
  const before = previous ?? untrainedState(yield* chooseStart(problem, plan), k);

  const moved = yield* takeIn(problem, before, options.decay);
  const { centroids, sizes, weights } = yield* revive(problem, moved, options.decay);
  const cost = yield* pass(problem.data, labelTask, { centroids, metric: problem.metric });
  let shift = squaredDistance(before.centroids, 0, centroids, 0, centroids.length);
  if (!previous) shift = Infinity;
  const converged = shift <= options.convergenceThreshold * problem.meanVariance;
  const history = Float64Array.of(...before.history.slice(1 - LONGEST_HISTORY), cost);
  const iterationsRun = before.iterationsRun + 1;
  training.report({ iteration: iterationsRun, fraction: 1, loss: cost });
  return { centroids, sizes, weights, cost, iterationsRun, converged, history };
}

type Clusters = Pick<KMeansState, 'centroids' | 'sizes' | 'weights'>;

/** Moves each centroid towards the mean of its new rows, by their share of its weight. */
function* takeIn(problem: Problem, before: Clusters, decay: number): Solver<Clusters> {
  const { columns } = problem.data;
  const batch = yield* Assignment.create({ ...problem, usesBounds: false }, before.centroids);
  const centroids = yield* batch.findMeans();
  const added = batch.weights;
  const weights = before.weights.map((weight, c) => weight * decay + added[c]);
  for (let c = 0; c < problem.k; c++) {
    if (added[c] === 0 || added[c] === weights[c]) continue;
    const values = centroids.subarray(c * columns, (c + 1) * columns);
    for (let j = 0; j < columns; j++) {
      const old = before.centroids[c * columns + j];
      values[j] = old + (values[j] - old) * (added[c] / weights[c]);
    }
    if (problem.metric === 'cosine') toUnitRows({ rows: 1, columns, values }, values);
  }
  return { centroids, sizes: addInto(batch.sizes, before.sizes), weights };
}

/**
 * Gives the worst-served rows to clusters that can get no others: copies of another centroid, left
 * by a first batch with too few distinct rows, and those that the data has drifted away from. A
 * given centroid that has merely had no rows yet stays where it is.
 */
function* revive(problem: Problem, clusters: Clusters, decay: number): Solver<Clusters> {
  const { data, metric } = problem;
  const { centroids, weights } = clusters;
  const least = decay < 1 ? DYING_SHARE * weights.reduce((a, b) => Math.max(a, b)) : 0;
  const dead = Array.from(weights.keys()).filter((c) =>
    weights[c] > 0 ? weights[c] < least : isCopy(centroids, c, data.columns),
  );
  if (dead.length === 0) return clusters;

  const points = yield* findFarthest(data, { centroids, metric }, dead.length);
  const revived = { ...clusters, centroids: centroids.slice() };
  points.forEach((point, i) => {
    revived.centroids.set(point, dead[i] * data.columns);
    revived.sizes[dead[i]] = revived.weights[dead[i]] = 0;
  });
  return revived;
}

function isCopy(centroids: Float64Array, c: number, columns: number): boolean {
  for (let other = 0; other < c; other++) {
    if (squaredDistance(centroids, c * columns, centroids, other * columns, columns) === 0)
      return true;
  }
  return false;
}
