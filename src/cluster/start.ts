// From options to starting centroids.
import { tooLarge } from '../base/arrays.js';
import { invalidInput, invalidOption } from '../base/errors.js';
import { createRandom } from '../base/random.js';
import { showCount } from '../base/show.js';
import { toMetric } from '../distance/metric-option.js';
import { findZeroRows, toUnitRows } from '../distance/unit-rows.js';
import type { Solver } from '../engine/pass.js';
import { stageOf } from '../engine/progress.js';
import type { Report } from '../engine/progress.js';
import { breathe } from './breathing.js';
import { givenCentroids } from './kmeans-options.js';
import type { InitName, KMeansOptions } from './kmeans-options.js';
import type { Problem } from './problem.js';
import { isWorthSampling, Sampler } from './sample.js';
import { seedAtRandom, seedGreedily, seedInParallel } from './seeding.js';
import type { Seeding } from './seeding.js';

/** The most values that the centroids may have together. A fit holds several copies of them. */
const MOST_CENTROID_VALUES = 2 ** 26;

const SEEDINGS: Readonly<Record<InitName, Seeding>> = {
  'kmeans++': seedGreedily,
  'kmeans||': seedInParallel,
  random: seedAtRandom,
};

/** The number of clusters, checked against the other options and the width of the data. */
export function readK(options: Readonly<KMeansOptions>, columns: number, who: string): number {
  const { k } = options;
  const given = givenCentroids(options);
  if (k === undefined) {
    throw invalidOption(who, 'k is not set. Give the number of clusters: new KMeans({ k: 3 }).');
  }
  if (given && given.length !== k) {
    const problem = `k is ${k}, but init has ${showCount(given.length, 'centroid')}`;
    throw invalidOption(who, `${problem}. Leave k out, or make them agree.`);
  }
  if (given && given[0].length !== columns) {
    const problem = `x has ${showCount(columns, 'column')}, but init has ${given[0].length}`;
    throw invalidInput(who, `${problem}. Give centroids as wide as the rows.`);
  }
  if (k * columns > MOST_CENTROID_VALUES) {
    throw tooLarge(`${who}: ${k} centroids of ${columns} columns`, 8 * k * columns);
  }
  return k;
}

/** Throws unless there are rows enough for k clusters. */
export function checkEnoughRows(rows: number, k: number | undefined, who: string): void {
  if (k === undefined || k <= rows) return;
  const problem = `k is ${k}, but x has only ${showCount(rows, 'row')}`;
  throw invalidInput(who, `${problem}. Lower k, or pass more rows.`);
}

/** The centroids that the options give, ready for their metric, if they give any. */
export function readGivenStart(
  options: Readonly<KMeansOptions>,
  who: string,
): Float64Array | undefined {
  const given = givenCentroids(options);
  if (!given) return undefined;
  const columns = given[0].length;
  const start = { rows: given.length, columns, values: new Float64Array(given.length * columns) };
  given.forEach((row, c) => {
    start.values.set(row, c * columns);
  });
  if (toMetric(options.distanceMetric) !== 'cosine') return start.values;
  const zero = findZeroRows(start).at(0);
  if (zero === undefined) return toUnitRows(start).values;
  const problem = `centroid ${zero} is all zeros, and has no direction for the cosine metric`;
  throw invalidOption(who, `${problem}. Give another.`);
}

/** What one start depends on, beside the data. */
export interface StartPlan {
  readonly options: Readonly<KMeansOptions>;
  readonly given: Float64Array | undefined;
  readonly restart: number;
  readonly report: Report;
}

/** Seeds the centroids and, if asked to, refines them. Large data is refined on a sample. */
export function* chooseStart(problem: Problem, plan: StartPlan): Solver<Float64Array> {
  const { options, given, restart, report } = plan;
  const random = createRandom(options.seed, restart);
  const seed = (on: Problem, stage: Report): Solver<Float64Array> =>
    SEEDINGS[options.init as InitName](on, random, stage);
  if (!options.refine || problem.k === 1) return given ?? (yield* seed(problem, report));

  const sampler = isWorthSampling(problem) ? new Sampler(problem) : undefined;
  // k-means++ takes k passes, and refining makes up for whatever seeding on a sample misses.
  const seedsOnSample = sampler && options.init === 'kmeans++';
  const seedRows = seedsOnSample ? yield* sampler.draw(problem.mean, random) : problem;
  const seeds = given ?? (yield* seed(seedRows, stageOf(report, 0, 0.3)));
  const rows = sampler ? yield* sampler.draw(seeds, random) : problem;
  const { iterations } = options;
  return yield* breathe(rows, seeds, { iterations, random, report: stageOf(report, 0.3, 1) });
}
