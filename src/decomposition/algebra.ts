// Linear algebra on a matrix of any height.
import { toPlainArray } from '../base/arrays.js';
import { countOrShareOption } from '../base/count-or-share.js';
import type { CountOrShare } from '../base/count-or-share.js';
import { invalidInput } from '../base/errors.js';
import type { OptionsInput } from '../base/option.js';
import { createRandom } from '../base/random.js';
import { DenseMatrix } from '../data/dense-matrix.js';
import type { MatrixInput } from '../data/input.js';
import type { Rows } from '../data/rows.js';
import type { Data } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import { compute, computeAsync } from '../estimator/compute.js';
import type { AsyncRunOptions, Computation, RunOptions } from '../estimator/compute.js';
import type { FitOptions } from '../estimator/fit-options.js';
import type { Plan, TrainingData } from '../estimator/fit.js';
import { readTraining } from '../estimator/read-training.js';
import { findGramian } from '../linalg/gramian.js';
import { orthonormalize } from '../linalg/orthonormal.js';
import { projectRows } from '../linalg/projection.js';
import { checkRange, STRICT_TRUST } from '../linalg/singular.js';
import type { Singular } from '../linalg/singular.js';
import { transpose } from '../linalg/vectors.js';
import { findMoments } from '../statistics/find-moments.js';
import { countFreedom } from '../statistics/moments.js';
import { findSpread } from '../statistics/scatter-moments.js';
import type { Source } from '../storage/feed.js';
import { isFeed } from '../storage/feed.js';
import { checkComponents, findPlainAxes, SOLVER_OPTIONS } from './axes-solver.js';
import type { AxesSolverOptions } from './axes-solver.js';

/** The options of {@link gramian} and {@link covariance}. */
export interface WeightedOptions extends RunOptions, Pick<FitOptions, 'sampleWeight'> {}

/** The options of {@link svd}. */
export interface SvdOptions extends OptionsInput<AxesSolverOptions>, RunOptions {
  /** How many singular values to find, or the fewest that have a share of the sum of squares. By default, all. */
  readonly components?: CountOrShare | undefined;
}

/** x ≈ u · diag(s) · vᵀ. */
export interface Svd {
  /** The left vectors, as columns: a row for each row of `x`. */
  readonly u: DenseMatrix;
  /** The singular values, largest first. */
  readonly s: number[];
  /** The right vectors, as columns. In each, the entry of the greatest size is positive. */
  readonly v: DenseMatrix;
}

/** The data, whose values are left to the first pass to check. */
export function readMatrix(x: unknown, plan: Plan<unknown, never>): Solver<TrainingData> {
  return readTraining(x, undefined, { ...plan, supervised: false, checksValues: true });
}

/** The Gram matrix about the means or about 0, and the weight of the rows. */
export function* findProducts(
  data: Data,
  isCentered: boolean,
  who: string,
): Solver<{ products: DenseMatrix; weight: number }> {
  const { moments, gram } = yield* findSpread(data, who, isCentered);
  const center = isCentered ? moments.means : undefined;
  const cure = 'Use fewer, or PCA to find a few axes.';
  const sums = checkRange(gram ?? (yield* findGramian(data, center, who, cure)), who);
  return { products: new DenseMatrix(sums, data.columns, data.columns), weight: moments.weight };
}

const GRAMIAN: Computation<unknown, DenseMatrix> = {
  declared: {},
  takesWeights: true,
  *solve(x, plan) {
    const { data } = yield* readMatrix(x, plan);
    return (yield* findProducts(data, false, plan.who)).products;
  },
};

const COVARIANCE: Computation<unknown, DenseMatrix> = {
  declared: {},
  takesWeights: true,
  *solve(x, plan) {
    const { data } = yield* readMatrix(x, plan);
    const { products, weight } = yield* findProducts(data, true, plan.who);
    if (data.rows < 2) throw invalidInput(plan.who, 'x has only 1 row. Pass at least 2.');
    const freedom = countFreedom(weight);
    products.data.forEach((sum, at, sums) => (sums[at] = sum / freedom));
    return products;
  },
};

const SVD: Computation<AxesSolverOptions & SvdOptions, Svd> = {
  declared: { components: /* @__PURE__ */ countOrShareOption(), ...SOLVER_OPTIONS },
  takesWeights: false,
  *solve(x, plan) {
    const { options, who, report } = plan;
    const { data, whole } = yield* readMatrix(x, plan);
    const moments = yield* findMoments(data, who);
    checkComponents(options.components, data, who);
    const request = { ...options, trust: STRICT_TRUST, report };
    const found = yield* findPlainAxes({ data, who }, moments, request);
    const count = found.values.length;
    const right = {
      s: toPlainArray(found.values),
      v: new DenseMatrix(transpose(found.axes, count, data.columns), data.columns, count),
    };
    return isFeed(x) ? (right as Svd) : { u: yield* findLeft(whole().x, found, who), ...right };
  },
};

/** x·v / s. Dividing by a small value magnifies rounding, so the vectors are then made orthogonal again. */
function* findLeft(x: Rows, { values, axes }: Singular, who: string): Solver<DenseMatrix> {
  const count = values.length;
  const products = (yield* projectRows(x, { axes }, who)).values;
  if (values[count - 1] > 1e-3 * values[0]) {
    return new DenseMatrix(
      products.map((product, at) => product / values[at % count]),
      x.rows,
      count,
    );
  }
  const vectors = yield* orthonormalize(
    transpose(products, x.rows, count),
    x.rows,
    createRandom(0, 'left'),
  );
  return new DenseMatrix(transpose(vectors, count, x.rows), x.rows, count);
}

/** XᵀX: the products of all pairs of columns, of which there may be 5,000. */
export function gramian(x: MatrixInput, options?: WeightedOptions): DenseMatrix {
  return compute('gramian', GRAMIAN, x, options);
}

/** Like {@link gramian}, but it also takes a `Source`, and can be cancelled. */
export function gramianAsync(
  x: MatrixInput | Source,
  options?: WeightedOptions & AsyncRunOptions,
): Promise<DenseMatrix> {
  return computeAsync('gramianAsync', GRAMIAN, x, options);
}

/** The sample covariance of all pairs of columns, with the divisor n − 1. Weights count as repeats. */
export function covariance(x: MatrixInput, options?: WeightedOptions): DenseMatrix {
  return compute('covariance', COVARIANCE, x, options);
}

/** Like {@link covariance}, but it also takes a `Source`, and can be cancelled. */
export function covarianceAsync(
  x: MatrixInput | Source,
  options?: WeightedOptions & AsyncRunOptions,
): Promise<DenseMatrix> {
  return computeAsync('covarianceAsync', COVARIANCE, x, options);
}

/**
 * The thin singular value decomposition, or its leading part.
 *
 * @example
 * ```ts
 * console.log(svd([[3, 0], [0, -4]]).s); // [ 4, 3 ]
 * ```
 */
export function svd(x: MatrixInput, options?: SvdOptions): Svd {
  return compute('svd', SVD, x, options);
}

/** Like {@link svd}, but it can be cancelled. */
export function svdAsync(x: MatrixInput, options?: SvdOptions & AsyncRunOptions): Promise<Svd>;
/** The same for a `Source`, without `u`, which would be as tall as that. */
export function svdAsync(
  x: MatrixInput | Source,
  options?: SvdOptions & AsyncRunOptions,
): Promise<Omit<Svd, 'u'>>;
export function svdAsync(x: MatrixInput | Source, options?: unknown): Promise<Svd> {
  return computeAsync('svdAsync', SVD, x, options);
}
