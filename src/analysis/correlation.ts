import { invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import type { Steps } from '../base/steps.js';
import { toDense } from '../data/convert.js';
import { checkFinite } from '../data/input.js';
import type { DenseMatrix } from '../data/dense-matrix.js';
import type { MatrixInput } from '../data/input.js';
import type { DenseRows } from '../data/rows.js';
import { findProducts, readMatrix } from '../decomposition/algebra.js';
import { dataOf } from '../engine/blocks.js';
import type { Data } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import { compute, computeAsync } from '../estimator/compute.js';
import type { AsyncRunOptions, Computation, RunOptions } from '../estimator/compute.js';
import type { Source } from '../storage/feed.js';

/** The options of {@link correlation}. */
export interface CorrelationOptions extends RunOptions {
  /** `'pearson'`, the default, is of the values; `'spearman'` is of their ranks, which needs all rows in memory. */
  readonly method?: 'pearson' | 'spearman' | undefined;
}

const CORRELATION: Computation<CorrelationOptions, DenseMatrix> = {
  declared: {
    method: /* @__PURE__ */ option.oneOf(['pearson', 'spearman'], { default: 'pearson' }),
  },
  takesWeights: false,
  checkSource({ method, engine }, who) {
    if (method !== 'spearman' || !engine) return;
    throw invalidOption(
      who,
      "'spearman' needs all rows in memory. Leave out the engine, or use 'pearson'.",
    );
  },
  *solve(x, plan) {
    const [{ who, options }, { data, whole }] = [plan, yield* readMatrix(x, plan)];
    if (options.method === 'pearson') return yield* correlate(data, true, who);
    yield* checkFinite(whole().x, who);
    const ranks = yield* rankColumns(yield* toDense(whole().x, who));
    return yield* correlate(dataOf(ranks, { isLocal: true }), false, who);
  },
};

function* correlate(data: Data, isCentered: boolean, who: string): Solver<DenseMatrix> {
  const { products: matrix } = yield* findProducts(data, isCentered, who);
  const [{ columns }, sums] = [data, matrix.data];
  const roots = new Float64Array(columns).map((_, j) => Math.sqrt(sums[j * (columns + 1)]) || NaN);
  sums.forEach((sum, at) => {
    const [i, j] = [Math.floor(at / columns), at % columns];
    sums[at] = i === j && sum > 0 ? 1 : Math.max(-1, Math.min(1, sum / (roots[i] * roots[j])));
  });
  return matrix;
}

/** For each value, how many of its column are below it, less how many are above: its rank, about their mean. */
function* rankColumns({ rows, columns, values }: DenseRows): Steps<DenseRows> {
  const ranks = new Float64Array(values.length);
  for (let j = 0; j < columns; j++) {
    const sorted = new Float64Array(rows).map((_, row) => values[row * columns + j]).sort();
    for (let at = j; at < values.length; at += columns) {
      ranks[at] =
        countBelow(sorted, values[at], false) + countBelow(sorted, values[at], true) - rows;
    }
    yield;
  }
  return { rows, columns, values: ranks };
}

function countBelow(sorted: Float64Array, value: number, orEqual: boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (orEqual ? sorted[middle] <= value : sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The correlation of all pairs of columns. That of a constant column is NaN.
 *
 * @example
 * ```ts
 * const ranks = correlation([[1, 1], [2, 8], [3, 27]], { method: 'spearman' });
 * console.log(ranks.get(0, 1).toFixed(2)); // 1.00
 * ```
 */
export function correlation(x: MatrixInput, options?: CorrelationOptions): DenseMatrix {
  return compute('correlation', CORRELATION, x, options);
}

/** Like {@link correlation}, but it also takes a `Source`, and can be cancelled. */
export function correlationAsync(
  x: MatrixInput | Source,
  options?: CorrelationOptions & AsyncRunOptions,
): Promise<DenseMatrix> {
  return computeAsync('correlationAsync', CORRELATION, x, options);
}
