import { toPlainArray, toPlainRows } from '../base/arrays.js';
import type { OptionDeclarations, OptionsInput } from '../base/option.js';
import type { DenseMatrix } from '../data/dense-matrix.js';
import type { MatrixInput, RowInput } from '../data/input.js';
import { readSampleWeight } from '../data/row-values.js';
import type { Rows } from '../data/rows.js';
import { costOfRows, labelRows, measureRows } from '../distance/measure.js';
import { toMetric } from '../distance/metric-option.js';
import type { DistanceInput } from '../distance/metric-option.js';
import type { Centers } from '../distance/search.js';
import type { Solver } from '../engine/pass.js';
import { numberedNames } from '../estimator/feature-names.js';
import { readFitArguments } from '../estimator/fit-options.js';
import type { FitOptions } from '../estimator/fit-options.js';
import type { Fit, Training } from '../estimator/fit.js';
import type { Predictor, TargetInput } from '../estimator/interfaces.js';
import type { StateShape } from '../estimator/state-shape.js';
import { StreamingTransformer } from '../estimator/streaming-transformer.js';
import type { MetricOptions } from '../metrics/scoring-metric.js';
import { KMEANS_OPTIONS, readCentroids } from './kmeans-options.js';
import type { KMeansOptions } from './kmeans-options.js';
import { solveKMeans } from './kmeans-solver.js';
import { kmeansShape, untrainedState } from './kmeans-state.js';
import type { KMeansState } from './kmeans-state.js';
import { solveBatch } from './mini-batch.js';
import { readGivenStart, readK } from './start.js';

/** The fit options of {@link KMeans}. */
type KMeansFitOptions = FitOptions<OptionsInput<KMeansOptions>>;

/**
 * Groups rows around k centroids, by Lloyd's algorithm from a refined k-means++ start. A centroid is the
 * mean of its rows; under the cosine metric it is the mean of their directions, scaled to length 1.
 *
 * `partialFit` is mini-batch k-means. Unless the model is fitted or `init` is a matrix, the first
 * batch chooses the start and needs at least k rows.
 *
 * **Objective.** A local minimum of the cost Σ wᵢ ‖xᵢ − c(xᵢ)‖², where c(x) is the centroid nearest to x.
 * Under a metric that is not Euclidean, the cost sums the distances themselves.
 *
 * **Cost.** An iteration takes at most rows × columns × k steps, and far fewer once few rows move. A fit
 * also keeps a label and two bounds for each row. A prediction takes columns × k steps.
 *
 * @example
 * ```ts
 * const model = new KMeans({ k: 2 }).fit([[0], [1], [10], [11]]);
 * console.log(model.cost); // 1
 * console.log(model.predictOne([0.2]) === model.predictOne([0.7])); // true
 * ```
 */
export class KMeans
  extends StreamingTransformer<KMeansOptions, KMeansState, DenseMatrix>
  implements Predictor<MatrixInput, number, KMeansOptions>
{
  static override readonly type: string = 'KMeans';

  static override readonly declaredOptions: OptionDeclarations<KMeansOptions> = KMEANS_OPTIONS;

  /** @internal */
  static override readonly checksValues: boolean = true;

  /** A fitted model from centroids that were found elsewhere. Its sizes and cost are 0. */
  static fromCentroids(centroids: MatrixInput, options?: OptionsInput<KMeansOptions>): KMeans {
    const who = 'KMeans.fromCentroids';
    const init = readCentroids(centroids, who, 'centroids');
    const model = new KMeans(options).setInit(init);
    const columns = init[0].length;
    const k = readK(model.options, columns, who);
    return model.adopt(
      columns,
      untrainedState(readGivenStart(model.options, who) as Float64Array, k),
    );
  }

  /** A copy of the centroids. A label is an index into it. */
  get centroids(): number[][] {
    const { state, columns } = this.requireFit('centroids');
    return toPlainRows(state.centroids, state.sizes.length, columns);
  }

  /** How many training rows each cluster has, whatever their weights. */
  get clusterSizes(): number[] {
    return toPlainArray(this.requireFit('clusterSizes').state.sizes);
  }

  /** The weight of each cluster's rows. `partialFit` multiplies it by `decay` at each batch. */
  get clusterWeights(): number[] {
    return toPlainArray(this.requireFit('clusterWeights').state.weights);
  }

  /** The cost of the training rows under `centroids`; after `partialFit`, of the last batch. */
  get cost(): number {
    return this.requireFit('cost').state.cost;
  }

  /** How many iterations followed the start that was kept. Each batch of `partialFit` adds one. */
  get iterationsRun(): number {
    return this.requireFit('iterationsRun').state.iterationsRun;
  }

  /** Whether the rows or the centroids stopped moving, rather than the iterations running out. */
  get converged(): boolean {
    return this.requireFit('converged').state.converged;
  }

  /** The cost after each of those iterations. `partialFit` keeps the last 1,000. */
  get history(): number[] {
    return toPlainArray(this.requireFit('history').state.history);
  }

  /** Sets {@link KMeansOptions.k}. */
  setK(k: number): this {
    return this.set('k', k);
  }

  /** Sets {@link KMeansOptions.init}. */
  setInit(init: KMeansOptions['init']): this {
    return this.set('init', init);
  }

  /** Sets {@link KMeansOptions.refine}. */
  setRefine(refine: boolean): this {
    return this.set('refine', refine);
  }

  /** Sets {@link KMeansOptions.restarts}. */
  setRestarts(restarts: number): this {
    return this.set('restarts', restarts);
  }

  /** Sets {@link KMeansOptions.iterations}. */
  setIterations(iterations: number): this {
    return this.set('iterations', iterations);
  }

  /** Sets {@link KMeansOptions.convergenceThreshold}. */
  setConvergenceThreshold(convergenceThreshold: number): this {
    return this.set('convergenceThreshold', convergenceThreshold);
  }

  /** Sets {@link KMeansOptions.distanceMetric}. */
  setDistanceMetric(distanceMetric: DistanceInput): this {
    return this.set('distanceMetric', distanceMetric);
  }

  /** Sets {@link KMeansOptions.decay}, from the next batch on. */
  setDecay(decay: number): this {
    return this.set('decay', decay);
  }

  /** Sets {@link KMeansOptions.seed}. */
  setSeed(seed: number): this {
    return this.set('seed', seed);
  }

  /** `fit`, then `predict` on the same rows. */
  fitPredict(x: MatrixInput, fitOptions?: KMeansFitOptions): number[];
  /** The same. The targets are ignored. */
  fitPredict(x: MatrixInput, y: TargetInput | undefined, fitOptions?: KMeansFitOptions): number[];
  fitPredict(x: MatrixInput, ...rest: unknown[]): number[] {
    const { threads } = readFitArguments(rest[0], rest[1], 'KMeans.fitPredict').fitOptions;
    this.runFit('fitPredict', x, rest);
    return this.#label('fitPredict', x, threads);
  }

  /** The label of each row: the index of its nearest centroid, the lowest in a tie. */
  predict(x: MatrixInput): number[] {
    return this.#label('predict', x);
  }

  /** The label of a single row. */
  predictOne(row: RowInput): number {
    return this.#label('predictOne', [this.readOne('predictOne', row)])[0];
  }

  /** The cost of any rows under `centroids`. */
  computeCost(x: MatrixInput, options?: MetricOptions): number {
    return this.use('computeCost', x, (rows, fit, who) =>
      costOfRows(rows, centersOf(fit), readSampleWeight(options, rows.rows, who)),
    );
  }

  /** @internal */
  protected solve(training: Training<KMeansOptions, KMeansState>): Solver<KMeansState> {
    return training.isBatch ? solveBatch(training) : solveKMeans(training);
  }

  /**
   * The distance from each row to each centroid.
   * @internal
   */
  protected transformRows(
    x: Rows,
    fit: Fit<KMeansOptions, KMeansState>,
    who: string,
  ): Solver<Rows> {
    return measureRows(x, centersOf(fit), who);
  }

  /** @internal */
  protected override nameOutput(
    _names: string[],
    { state }: Fit<KMeansOptions, KMeansState>,
    who: string,
  ): string[] {
    return numberedNames('cluster', state.sizes.length, who);
  }

  /** @internal */
  protected override stateShape(options: KMeansOptions, columns: number): StateShape<KMeansState> {
    return kmeansShape(readK(options, columns, 'KMeans'), columns);
  }

  #label(method: string, x: MatrixInput, threads?: number): number[] {
    return toPlainArray(
      this.use(method, x, (rows, fit) => labelRows(rows, centersOf(fit)), threads),
    );
  }
}

function centersOf({ state, options }: Fit<KMeansOptions, KMeansState>): Centers {
  return { centroids: state.centroids, metric: toMetric(options.distanceMetric) };
}
