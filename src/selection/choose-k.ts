import { invalidInput, invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionsInput } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { showCount } from '../base/show.js';
import { finish } from '../base/steps.js';
import { KMEANS_OPTIONS } from '../cluster/kmeans-options.js';
import type { InitName, KMeansOptions } from '../cluster/kmeans-options.js';
import { KMeans } from '../cluster/kmeans.js';
import { readFiniteRows } from '../data/input.js';
import type { MatrixInput } from '../data/input.js';
import { toMatrix } from '../data/matrix.js';
import type { Matrix } from '../data/matrix.js';
import { RUN_OPTIONS } from '../estimator/fit-options.js';
import type { FitOptions } from '../estimator/fit-options.js';
import { silhouette } from '../metrics/silhouette.js';
import { runTrials } from './trials.js';
import type { Trials } from './trials.js';

/** The options of {@link chooseK}. Those of `KMeans` go to every fit. */
export interface ChooseKOptions
  extends
    OptionsInput<Omit<KMeansOptions, 'k' | 'init' | 'decay'>>,
    Pick<FitOptions, 'threads' | 'onProgress' | 'onWarning'> {
  /** The least k to try. Default 2. */
  readonly min?: number | undefined;
  /** The greatest. By default 10, or one less than the rows. */
  readonly max?: number | undefined;
  /** How each fit starts. */
  readonly init?: InitName | undefined;
  /** The most rows that a silhouette is taken on. Default 5,000. */
  readonly sampleSize?: number | undefined;
}

/** How one k has done. */
export interface KResult {
  /** The number of clusters. */
  readonly k: number;
  /** The cost of its fit. */
  readonly cost: number;
  /** The silhouette of its labels, or NaN if there is only one cluster. */
  readonly silhouette: number;
}

const WHO = 'chooseK';

/**
 * Fits `KMeans` for each k from `min` to `max`, and picks the one with the highest silhouette, the
 * least in a tie. The cost always falls with k, and is there to draw an elbow.
 *
 * @example
 * ```ts
 * const x = [[0], [1], [10], [11], [20], [21]];
 * console.log(chooseK(x, { max: 5 }).k); // 3
 * ```
 */
export function chooseK(
  x: MatrixInput,
  options?: ChooseKOptions,
): { k: number; results: KResult[] } {
  const { min = 2, max, threads, onProgress, onWarning, ...rest } = readOptions(options);
  const rows = toMatrix(finish(readFiniteRows(x, WHO)));
  const most = max ?? Math.max(min, Math.min(10, rows.rows - 1));
  if (most < min) throw invalidOption(WHO, `max is ${most}, which is below min, ${min}. Raise it.`);
  if (most > rows.rows) {
    const problem = `k would reach ${most}, but x has only ${showCount(rows.rows, 'row')}`;
    throw invalidInput(WHO, `${problem}. Lower max.`);
  }
  const trials = tryEach(rows, { ...rest, min, max: most, threads });
  const results = runTrials(trials, { threads, onProgress, onWarning });
  const rank = (result: KResult): number =>
    Number.isNaN(result.silhouette) ? -2 : result.silhouette;
  return { k: results.reduce((a, b) => (rank(b) > rank(a) ? b : a)).k, results };
}

function readOptions(options: unknown): ChooseKOptions {
  const { refine, restarts, iterations, convergenceThreshold, distanceMetric, seed } =
    KMEANS_OPTIONS;
  const { threads, onProgress, onWarning } = RUN_OPTIONS;
  const declared = {
    min: option.integer({ min: 1 }),
    max: option.integer({ min: 1 }),
    sampleSize: option.integer({ min: 2 }),
    init: option.oneOf(['kmeans++', 'kmeans||', 'random']),
    refine,
    restarts,
    iterations,
    convergenceThreshold,
    distanceMetric,
    seed,
    threads,
    onProgress,
    onWarning,
  };
  return checkOptions(declared, options, WHO);
}

function* tryEach(
  x: Matrix,
  { min, max, sampleSize, threads, ...shared }: ChooseKOptions & { min: number; max: number },
): Trials<KResult[]> {
  const measuring = {
    distanceMetric: shared.distanceMetric,
    seed: shared.seed,
    sampleSize,
    threads,
  };
  const results: KResult[] = [];
  for (let k = min; k <= max; k++) {
    const model = new KMeans({ ...shared, k });
    yield { model, training: { x, y: undefined }, index: k - min, total: max - min + 1 };
    const isDivided = model.clusterSizes.filter(Boolean).length > 1;
    const score = isDivided ? silhouette(x, model.predict(x), measuring) : NaN;
    results.push({ k, cost: model.cost, silhouette: score });
  }
  return results;
}
