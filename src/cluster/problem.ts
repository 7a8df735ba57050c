import { sumOf } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { joinRows } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { inSearchBlocks, suitsKernels } from '../distance/choose-search.js';
import { isEuclidean } from '../distance/metric.js';
import type { Metric } from '../distance/metric.js';
import { dataOf } from '../engine/blocks.js';
import type { Data } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import { findMoments } from '../statistics/find-moments.js';
import { Assignment } from './assignment.js';
import type { Space } from './assignment.js';

/** Data to cluster, with what every stage of the algorithm needs to know about it. */
export interface Problem extends Space {
  readonly k: number;
  /** The centroid of all rows. */
  readonly mean: Float64Array;
  /** The variance of a column, on average. Under the cosine metric, that of the directions. */
  readonly meanVariance: number;
}

/** A column this many deviations from 0 is summed about its mean, so that no digits are lost. */
const FAR_FROM_ZERO = 8;

/** Looks at the data once. This is also where values that are not finite are refused. */
export function* createProblem(
  rows: Data,
  k: number,
  metric: Metric,
  who: string,
): Solver<Problem> {
  const { weight, means, deviations } = yield* findMoments(rows, who);
  const data = forManyPasses(rows, k, metric);
  if (metric === 'cosine') return yield* createCosineProblem(data, k, who);

  const variance = sumOf(deviations.map((deviation) => deviation * deviation));
  const isTiny = variance < 1e-280 && deviations.some((deviation) => deviation > 0);
  if (isTiny || !(variance * Math.max(1, weight) < 1e300)) {
    throw invalidInput(
      who,
      `the rows of x are so ${isTiny ? 'close together' : 'far apart'} that their squared ` +
        'distances do not fit in a number. Put a StandardScaler before KMeans.',
    );
  }
  // Sparse rows are summed as they are stored, unless they are written out for the kernels.
  const canShift = !data.isSparse || (isEuclidean(metric) && suitsKernels(true, data.columns));
  const origin = means.map((mean, j) =>
    canShift && Math.abs(mean) > FAR_FROM_ZERO * deviations[j] ? roundOff(mean, deviations[j]) : 0,
  );
  return { data, metric, origin, k, mean: means, meanVariance: variance / data.columns };
}

function forManyPasses(data: Data, k: number, metric: Metric): Data {
  return { ...inSearchBlocks(data, k, metric), isRevisited: true };
}

/** A number near `mean` with few digits, so that the sums of round data stay exact. */
function roundOff(mean: number, deviation: number): number {
  let unit = 1;
  while (unit > deviation && unit > 1e-300) unit /= 2;
  const rounded = Math.round(mean / unit) * unit;
  return deviation > 0 && Number.isFinite(rounded) ? rounded : mean;
}

function* createCosineProblem(data: Data, k: number, who: string): Solver<Problem> {
  const space: Space = { data, metric: 'cosine', origin: new Float64Array(data.columns) };
  const anyDirection = space.origin.map((_, j) => (j === 0 ? 1 : 0));
  const all = yield* Assignment.create(space, anyDirection);
  const [weight] = all.weights;
  if (weight === 0) {
    const problem = 'every row of x is zero, and has no direction for the cosine metric';
    throw invalidInput(who, `${problem}. Pass other rows, or use another metric.`);
  }
  const squaredLength = sumOf(all.sums.map((sum) => (sum / weight) ** 2));
  const meanVariance = Math.max(0, 1 - squaredLength) / data.columns;
  return { ...space, k, mean: yield* all.findMeans(), meanVariance };
}

/** The same problem on a few weighted rows that stand for all, and that stay in this process. */
export function onSample(problem: Problem, parts: readonly Rows[], weights: Float64Array): Problem {
  const sample = dataOf(joinRows(parts), { weights, isLocal: true });
  return { ...problem, data: forManyPasses(sample, problem.k, problem.metric) };
}
