import { addInto, sumOf } from '../base/arrays.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { inSearchBlocks, suitsKernels } from '../distance/choose-search.js';
import { lengthOf } from '../distance/formulas.js';
import { isEuclidean, isUsers } from '../distance/metric.js';
import type { Metric } from '../distance/metric.js';
import { dataOf } from '../engine/blocks.js';
import type { Data } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { RowState } from '../engine/row-state.js';
import {
  COST,
  labelType,
  countListed,
  MEMBERS,
  SIZE,
  TOTALS,
  WEIGHT,
} from '../kernels/centroid-space.js';
import { squaredDistance } from '../kernels/distances.js';
import { measureDrift, neighborsTask } from './bounds.js';
import type { Drift, Neighborhoods } from './bounds.js';
import { reassignTask } from './reassign-task.js';
import type { LabelState } from './reassign-task.js';
import { recountTask } from './recount-task.js';
import { addSums, toWhole } from './tally.js';
import { findFarthest } from './top-rows.js';

/** Rows, and how they are measured and summed. */
export interface Space {
  readonly data: Data;
  readonly metric: Metric;
  /** The point from which sums are taken. */
  readonly origin: Float64Array;
  /** Overrides the choice of {@link boundsPay}. The result is the same either way. */
  readonly usesBounds?: boolean;
}

/** A running total that has shrunk to this share of its peak has lost too many digits to trust. */
const LEAST_SHARE = 1e-6;

/**
 * Bounds cost some 20 ns for a row in doubt, and a table of the gaps between centroids. They pay
 * when a full search costs more than the first, and a pass much more than the second.
 */
function boundsPay({ rows, columns }: Data, k: number): boolean {
  return k * (columns + 3) >= 400 && rows >= 20 * k;
}

/**
 * Every row's label under a set of centroids, with the totals of each cluster.
 *
 * On the kernels, a pass reports only the rows that have moved, and the totals are kept up to date
 * here. A fresh pass counts all rows again; elsewhere every pass is fresh.
 */
export class Assignment {
  readonly k: number;
  centroids: Float64Array;
  /** For each cluster, Σw(x - origin). */
  sums: Float64Array = new Float64Array(0);
  /** Whether the totals come straight from the rows. */
  isFresh = false;
  readonly #space: Space;
  readonly #isOnKernels: boolean;
  readonly #state: RowState<LabelState>;
  #totals: Float64Array = new Float64Array(0);
  /** The greatest that each total has been since the last fresh pass. */
  #peaks: Float64Array = new Float64Array(0);

  private constructor(space: Space, centroids: Float64Array) {
    const { data, metric } = space;
    this.k = centroids.length / data.columns;
    this.centroids = centroids;
    this.#space = space;
    this.#isOnKernels = isEuclidean(metric) && suitsKernels(data.isSparse, data.columns);
    const labels = [labelType(this.k), 1] as const;
    const usesBounds =
      this.#isOnKernels && this.k > 1 && (space.usesBounds ?? boundsPay(data, this.k));
    const layout = usesBounds ? { labels, bounds: [Float32Array, 2] as const } : { labels };
    this.#state = new RowState<LabelState>(data.rows, layout);
  }

  /** Assigns every row to its nearest centroid. */
  static *create(space: Space, centroids: Float64Array): Solver<Assignment> {
    const assignment = new Assignment(space, centroids);
    yield* assignment.#reassign(true);
    return assignment;
  }

  /** How many rows each cluster has. */
  get sizes(): Float64Array {
    return this.#column(SIZE);
  }

  get weights(): Float64Array {
    return this.#column(WEIGHT);
  }

  get costs(): Float64Array {
    return this.#column(COST);
  }

  get cost(): number {
    return sumOf(this.costs);
  }

  /** The clusters that have no row with weight. */
  get emptyClusters(): number[] {
    const empty: number[] = [];
    for (let c = 0; c < this.k; c++) if (this.#totals[c * TOTALS + MEMBERS] === 0) empty.push(c);
    return empty;
  }

  /** The mean of each cluster. One that has none, being empty or without direction, stays put. */
  *findMeans(): Solver<Float64Array> {
    const means = yield* this.#divideSums();
    if (this.isFresh) return means;
    // If the rows lie far closer to their mean than those that have left, the sums are mostly noise.
    const costs = this.#costsAfter(yield* this.findShifts(means));
    if (costs.every((cost, c) => cost >= LEAST_SHARE * this.#peaks[c * TOTALS + COST]))
      return means;
    yield* this.refresh();
    return yield* this.#divideSums();
  }

  /** The squared distance from each centroid to its successor. */
  *findShifts(next: Float64Array): Steps<Float64Array> {
    const shifts = new Float64Array(this.k);
    const { columns } = this.#space.data;
    yield* inSteps(this.k, columns, (from, to) => {
      for (let c = from; c < to; c++) {
        shifts[c] = squaredDistance(this.centroids, c * columns, next, c * columns, columns);
      }
    });
    return shifts;
  }

  /**
   * Moves the centroids and reassigns the rows. Unless `fresh`, each cluster with weight must move
   * to its mean. Returns how many rows have a new label.
   */
  *moveTo(next: Float64Array, shifts: Float64Array, fresh: boolean): Solver<number> {
    this.#costsAfter(shifts).forEach((cost, c) => (this.#totals[c * TOTALS + COST] = cost));
    this.centroids = next;
    const moved = yield* this.#reassign(fresh, yield* this.#findDrift(shifts));
    if (this.#hasLostDigits()) yield* this.refresh();
    return moved;
  }

  /** Up to `count` different rows that are not on a centroid, the farthest first. */
  findFarthest(count: number): Solver<Float64Array[]> {
    const { data, metric } = this.#space;
    return findFarthest(data, { centroids: this.centroids, metric }, count, this.#state);
  }

  /** Makes the totals exact. */
  *refresh(): Solver<void> {
    if (this.isFresh) return;
    yield* this.#reassign(true, yield* this.#findDrift(new Float64Array(this.k)));
  }

  #column(place: number): Float64Array {
    const column = new Float64Array(this.k);
    for (let c = 0; c < this.k; c++) column[c] = this.#totals[c * TOTALS + place];
    return column;
  }

  *#divideSums(): Steps<Float64Array> {
    const means = new Float64Array(this.centroids.length);
    const { columns } = this.#space.data;
    yield* inSteps(this.k, columns, (from, to) => {
      for (let c = from; c < to; c++) {
        const [start, end] = [c * columns, (c + 1) * columns];
        if (!this.#writeMean(c, means)) means.set(this.centroids.subarray(start, end), start);
      }
    });
    return means;
  }

  /** About its mean m, a cluster costs W |m - c|² less than about c. */
  #costsAfter(shifts: Float64Array): Float64Array {
    const { weights } = this;
    return this.costs.map((cost, c) => cost - weights[c] * shifts[c]);
  }

  #writeMean(c: number, means: Float64Array): boolean {
    const { data, metric, origin } = this.#space;
    const [start, totals] = [c * data.columns, c * TOTALS];
    // Rows that all lie on their centroid keep it: the mean of 0.1, 0.1 and 0.1 is not quite 0.1.
    const isExact = this.#totals[totals + COST] === 0 && !isUsers(metric);
    if (this.#totals[totals + MEMBERS] === 0 || isExact) return false;
    const { sums } = this;
    const divisor =
      metric === 'cosine'
        ? lengthOf(sums, start, start + data.columns)
        : this.#totals[totals + WEIGHT];
    for (let j = 0; j < data.columns; j++) means[start + j] = origin[j] + sums[start + j] / divisor;
    return divisor > 0;
  }

  *#reassign(fresh: boolean, drift?: Drift): Solver<number> {
    const { data, metric, origin } = this.#space;
    const { centroids } = this;
    const { moved, totals, sums } = this.#isOnKernels
      ? yield* pass(data, reassignTask, { centroids, origin, fresh, drift }, this.#state)
      : yield* pass(data, recountTask, { centroids, origin, metric }, this.#state);
    this.isFresh = fresh || !this.#isOnKernels;
    this.sums = this.isFresh ? toWhole(sums) : addSums(this.sums, sums);
    this.#totals = this.isFresh ? totals : addInto(this.#totals, totals);
    this.#peaks = this.#totals.map((total, at) =>
      this.isFresh ? total : Math.max(total, this.#peaks[at]),
    );
    for (const c of this.emptyClusters) this.#clear(c);
    return moved;
  }

  /** Removes what rounding has left behind in a cluster that has lost all its weight. */
  #clear(c: number): void {
    const { columns } = this.#space.data;
    if (this.#peaks[c * TOTALS + WEIGHT] === 0) return;
    this.sums.fill(0, c * columns, (c + 1) * columns);
    for (const at of [c * TOTALS + WEIGHT, c * TOTALS + COST])
      this.#totals[at] = this.#peaks[at] = 0;
  }

  /** True when a far outlier or a heavy row has left a cluster, or a cluster has closed in on its rows. */
  #hasLostDigits(): boolean {
    return this.#totals.some(
      (total, at) => at % TOTALS <= COST && !(total >= LEAST_SHARE * this.#peaks[at]),
    );
  }

  *#findDrift(shifts: Float64Array): Solver<Drift | undefined> {
    if (!this.#state.layout.bounds) return undefined;
    const { k, centroids } = this;
    const listed = countListed(k);
    const state = new RowState<Neighborhoods>(k, {
      neighbors: [Int32Array, listed],
      gaps: [Float64Array, listed + 1],
    });
    const rows = dataOf(
      { rows: k, columns: centroids.length / k, values: centroids },
      { isLocal: true },
    );
    const metric = 'squared-euclidean';
    yield* pass(inSearchBlocks(rows, k, metric), neighborsTask, { centroids, metric }, state);
    const { weights } = this;
    const radii = this.costs.map((cost, c) => Math.sqrt(cost / weights[c]));
    return measureDrift(shifts, radii, state.whole);
  }
}
