import { FitkitError, invalidInput } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { show } from '../base/show.js';
import type { Steps } from '../base/steps.js';
import type { MatrixInput } from '../data/input.js';
import type { Rows } from '../data/rows.js';
import { metricOption, toMetric } from '../distance/metric-option.js';
import type { DistanceInput } from '../distance/metric-option.js';
import type { Solver } from '../engine/pass.js';
import { CoreEstimator } from '../estimator/core-estimator.js';
import { RUN_OPTIONS } from '../estimator/fit-options.js';
import type { Fit, Training } from '../estimator/fit.js';
import type { StateShape } from '../estimator/state-shape.js';
import { checkQuadTree, chooseIndex } from './choose-index.js';
import type { Found } from './collectors.js';
import { findNearest, findWithin } from './join.js';
import type { JoinSettings } from './join.js';
import { listNeighbors } from './neighbor-lists.js';
import type { KeptRows, Neighbor, SearchedNeighbors } from './neighbor-lists.js';
import { keepRows } from './training-rows.js';

/** The options of {@link KNN}. Only `k` and `distanceMetric` can change an answer. */
export interface KNNOptions {
  /** How many neighbours a query gets, or all rows if there are fewer. Default 5. */
  k: number;
  /** Default `'euclidean'`. */
  distanceMetric: DistanceInput;
  /** `'auto'`, the default, takes the quickest index. True forces a quadtree, and false a scan. */
  useQuadTree: 'auto' | boolean;
  /** The least number of blocks that queries are cut into. By default it follows from their cost. */
  blocks?: number;
  /**
   * The side of the join that a cluster sends to all its machines. With `'training-is-small'`, a model
   * that is fitted there keeps its rows, and otherwise a reference to their files.
   */
  sizeHint?: 'training-is-small' | 'queries-are-small';
}

/** What one search can be told. */
export interface NeighborSearchOptions {
  /** How many neighbours, in the place of the model's `k`. */
  readonly k?: number | undefined;
  /** The most threads to use, the calling one included. By default, one for each core. */
  readonly threads?: number | undefined;
}

export const KNN_OPTIONS: OptionDeclarations<KNNOptions> = {
  k: /* @__PURE__ */ option.integer({ min: 1, default: 5 }),
  distanceMetric: metricOption,
  useQuadTree: /* @__PURE__ */ option.oneOf(['auto', true, false], { default: 'auto' }),
  blocks: /* @__PURE__ */ option.integer({ min: 1 }),
  sizeHint: /* @__PURE__ */ option.oneOf(['training-is-small', 'queries-are-small']),
};

/** The method through which a cluster sees what a model has kept. */
export const FITTED = Symbol('fitkit.fitted');

/** The index of each model's rows. A fit builds it, and a loaded model's first search does. */
const joins = new WeakMap<Rows, JoinSettings>();

/** What all models that search their training rows have in common. */
export abstract class NeighborsModel<
  Options extends KNNOptions,
  State extends KeptRows,
> extends CoreEstimator<Options, State> {
  /** Sets {@link KNNOptions.k}. */
  setK(k: number): this {
    return this.set('k', k);
  }

  /** Sets {@link KNNOptions.distanceMetric}. */
  setDistanceMetric(distanceMetric: DistanceInput): this {
    return this.set('distanceMetric', distanceMetric);
  }

  /** Sets {@link KNNOptions.useQuadTree}. */
  setUseQuadTree(useQuadTree: KNNOptions['useQuadTree']): this {
    return this.set('useQuadTree', useQuadTree);
  }

  /** Sets {@link KNNOptions.blocks}. */
  setBlocks(blocks: number): this {
    return this.set('blocks', blocks);
  }

  /** Sets {@link KNNOptions.sizeHint}. */
  setSizeHint(sizeHint: KNNOptions['sizeHint']): this {
    return this.set('sizeHint', sizeHint);
  }

  /** The nearest training rows of each query, in flat arrays. It is the quickest way to search. */
  search(queries: MatrixInput, options?: NeighborSearchOptions): SearchedNeighbors {
    const declared = { k: KNN_OPTIONS.k, threads: RUN_OPTIONS.threads };
    const { k, threads } = checkOptions(
      declared,
      options,
      this.who('search'),
    ) as NeighborSearchOptions;
    const find = (rows: Rows, fit: Fit<Options, State>): Solver<Found> => nearestTo(rows, fit, k);
    const { indices, distances } = this.use('search', queries, find, threads);
    const { origins } = this.requireFit('search').state;
    return { indices: origins ? indices.map((row) => origins[row]) : indices, distances };
  }

  /** For each query, the training rows at `radius` or nearer, nearest first. */
  searchRadius(
    queries: MatrixInput,
    radius: number,
    options?: Pick<NeighborSearchOptions, 'threads'>,
  ): Neighbor[][] {
    const who = this.who('searchRadius');
    const { threads }: NeighborSearchOptions = checkOptions(
      { threads: RUN_OPTIONS.threads },
      options,
      who,
    );
    checkRadius(radius, who);
    function* find(rows: Rows, fit: Fit<Options, State>): Solver<Neighbor[][]> {
      return listNeighbors(yield* findWithin(rows, yield* joinOf(fit), radius, who), fit.state);
    }
    return this.use('searchRadius', queries, find, threads);
  }

  /** @internal */
  [FITTED](): Pick<Fit<Options, State>, 'options' | 'state'> {
    return this.requireFit('predict');
  }

  /**
   * The state of a model whose rows are in this process.
   * @internal
   */
  protected abstract learn(training: Training<Options, State>): Solver<State>;

  /**
   * That of one whose rows stay on a cluster.
   * @internal
   */
  protected abstract refer(kept: KeptRows, training: Training<Options, State>): Solver<State>;

  /** @internal */
  protected *solve(training: Training<Options, State>): Solver<State> {
    const { far, data, options, who } = training;
    checkIndex(options, data.columns, who);
    if (!far) return yield* this.learn(training);
    if (options.sizeHint === 'training-is-small') {
      const whole = { ...(yield* far.collect(who)), weights: undefined };
      return yield* this.learn({ ...training, whole: () => whole });
    }
    // The rows stay on the cluster.
    const x = { rows: 0, columns: data.columns, values: new Float64Array(0) };
    return yield* this.refer({ x, origins: null, reference: far.reference }, training);
  }

  /**
   * What a loaded state must look like.
   * @internal
   */
  protected abstract shapeOf(columns: number, learned: Record<string, unknown>): StateShape<State>;

  /** @internal */
  protected override stateShape(
    options: Readonly<Options>,
    columns: number,
    learned: Record<string, unknown>,
  ): StateShape<State> {
    checkIndex(options, columns, 'its options');
    return this.shapeOf(columns, learned);
  }
}

/** Throws if the options force an index that cannot serve. */
function checkIndex(
  { useQuadTree, distanceMetric }: KNNOptions,
  columns: number,
  who: string,
): void {
  if (useQuadTree !== true) return;
  checkQuadTree(toMetric(distanceMetric), columns, who, "Leave useQuadTree at 'auto'.");
}

export function checkRadius(radius: unknown, who: string): void {
  if (typeof radius === 'number' && radius >= 0) return;
  throw invalidInput(who, `radius must be a number of at least 0, but it is ${show(radius)}.`);
}

/** Keeps and indexes the training rows. */
export function* learnRows(training: Training<KNNOptions, unknown>): Steps<KeptRows> {
  const { options, who } = training;
  const { x, weights } = training.whole();
  const state = yield* keepRows(x, weights, who);
  yield* joinOf({ options, state });
  return state;
}

type Fitted = Pick<Fit<KNNOptions, KeptRows>, 'options' | 'state'>;

/** How many neighbours each query gets. */
export function countNeighbors({ options, state }: Fitted, k = options.k): number {
  return Math.min(k, state.x.rows);
}

/** The neighbours of checked queries, by their places among the kept rows. */
export function* nearestTo(queries: Rows, fit: Fitted, k?: number): Solver<Found> {
  return yield* findNearest(queries, yield* joinOf(fit), countNeighbors(fit, k));
}

function* joinOf({ options, state: { x, reference } }: Fitted): Steps<JoinSettings> {
  if (reference) {
    const problem = 'This model was fitted on a cluster, and keeps only a reference to its files';
    const cure = "Use writePredictions with an engine, or fit with sizeHint: 'training-is-small'.";
    throw new FitkitError('engine', `${problem}. ${cure}`);
  }
  const known = joins.get(x);
  if (known) return known;
  const metric = toMetric(options.distanceMetric);
  const index = yield* chooseIndex(x, { ...options, metric });
  const join = { index, metric, blocks: options.blocks };
  joins.set(x, join);
  return join;
}
