// Ridge, Lasso and ElasticNet, which differ only in how their penalty is mixed.
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import type { Solver } from '../engine/pass.js';
import type { Training } from '../estimator/fit.js';
import type { StateShape } from '../estimator/state-shape.js';
import { THRESHOLD } from '../optimization/objective.js';
import { linearShape } from './linear-state.js';
import type { LinearState } from './linear-state.js';
import { solveSquared, squaredObjective } from './regression-solver.js';
import { LinearRegressor } from './regressor.js';
import { ITERATIONS, MOST_DIRECT_COLUMNS } from './smooth-fit.js';
import { surveyOf, surveyToSolve } from './survey.js';
import { withAmounts } from './targets.js';

/** The options of {@link Ridge} and {@link Lasso}. */
export interface PenalizedOptions {
  /** The factor on the penalty. By default 1 / rows for Ridge, and 0.01 for the others. */
  regularization?: number;
  /** Whether there is an intercept. Default true. */
  fitIntercept: boolean;
  /** Whether the weights must be at least 0. Default false. */
  nonNegative: boolean;
  /** The most iterations, where the solve is not direct. Default 10,000. */
  iterations: number;
  /** Stop when the objective can fall by only about this share of itself. Default 1e-10. */
  convergenceThreshold: number;
}

/** The options of {@link ElasticNet}. */
export interface ElasticNetOptions extends PenalizedOptions {
  /** The share of the penalty that is ‖w‖₁; the rest is ½‖w‖². Default 0.5. */
  l1Ratio: number;
}

function declare(regularization?: number): OptionDeclarations<PenalizedOptions> {
  return {
    regularization: option.number({ min: 0, default: regularization }),
    fitIntercept: option.boolean({ default: true }),
    nonNegative: option.boolean({ default: false }),
    iterations: option.integer({ min: 1, default: ITERATIONS }),
    convergenceThreshold: option.number({ min: 0, default: THRESHOLD }),
  };
}

/** A regression that minimises the mean of ½(p − y)², plus `regularization` times a penalty. */
export abstract class PenalizedRegression<Options extends PenalizedOptions> extends LinearRegressor<
  Options,
  LinearState
> {
  /** Sets {@link PenalizedOptions.regularization}. */
  setRegularization(regularization: number): this {
    return this.set('regularization', regularization);
  }

  /** Sets {@link PenalizedOptions.nonNegative}. */
  setNonNegative(nonNegative: boolean): this {
    return this.set('nonNegative', nonNegative);
  }

  /** Sets {@link PenalizedOptions.iterations}. */
  setIterations(iterations: number): this {
    return this.set('iterations', iterations);
  }

  /** Sets {@link PenalizedOptions.convergenceThreshold}. */
  setConvergenceThreshold(convergenceThreshold: number): this {
    return this.set('convergenceThreshold', convergenceThreshold);
  }

  /** @internal */
  protected abstract l1RatioOf(options: Readonly<Options>): number;

  /** @internal */
  protected override takesFewPasses(options: Readonly<Options>, columns: number): boolean {
    return this.l1RatioOf(options) === 0 && !options.nonNegative && columns <= MOST_DIRECT_COLUMNS;
  }

  /** @internal */
  protected *solve(training: Training<Options, LinearState>): Solver<LinearState> {
    const { options, who } = training;
    const data = yield* withAmounts(training);
    const isDirect = this.takesFewPasses(options, data.columns);
    const survey = yield* (isDirect ? surveyToSolve : surveyOf)(data, who);
    const { regularization = 1 / survey.weight, fitIntercept, nonNegative, iterations } = options;
    const l1Ratio = this.l1RatioOf(options);
    const objective = squaredObjective(data, survey, {
      l1: l1Ratio * regularization,
      l2: (1 - l1Ratio) * regularization,
      nonNegative,
      hasIntercept: fitIntercept,
    });
    const stopping = { iterations, threshold: options.convergenceThreshold };
    const found = yield* solveSquared(objective, survey, stopping, training);
    // These models take no batches and give no summary, so they keep nothing else.
    const { parameters, converged, history } = found;
    return { parameters, converged, history };
  }

  /** @internal */
  protected override stateShape(_options: unknown, columns: number): StateShape<LinearState> {
    return linearShape(columns);
  }
}

/**
 * Least squares with a penalty that shrinks all weights. scikit-learn's `alpha` is `regularization` times
 * the rows.
 *
 * **Objective.** The mean of ½(w·x + b − y)², plus `regularization` x ½‖w‖².
 *
 * **Cost.** A direct solve takes rows x columns² + columns³, and columns² of memory. Beyond 1,024 columns,
 * or from 257 on for many sparse rows, it iterates: each pass takes the stored values, and memory grows as
 * the columns. With `nonNegative` it costs what {@link Lasso} does. A prediction takes at most the columns.
 *
 * @example
 * ```ts
 * const model = new Ridge({ regularization: 1 }).fit([[-1], [1]], [-2, 2]);
 * console.log(model.weights[0].toFixed(2)); // 1.00
 * ```
 */
export class Ridge extends PenalizedRegression<PenalizedOptions> {
  static override readonly type: string = 'Ridge';

  static override readonly declaredOptions: OptionDeclarations<PenalizedOptions> = declare();

  /** @internal */
  protected l1RatioOf(): number {
    return 0;
  }
}

/**
 * Least squares with a penalty that makes weights exactly 0. `regularization` is scikit-learn's `alpha`.
 *
 * **Objective.** The mean of ½(w·x + b − y)², plus `regularization` x ‖w‖₁.
 *
 * **Cost.** Up to 1,024 columns, one pass of rows x columns² gives a matrix of columns², on which each sweep
 * of coordinate descent takes columns², and each exact solve between sweeps up to columns³. Beyond that, or
 * from 257 columns on for many sparse rows, it uses OWL-QN: each pass takes the stored values, and memory is
 * some thirty copies of the weights. A prediction takes at most the columns.
 *
 * @example
 * ```ts
 * const x = [[-1, -1], [-1, 1], [1, -1], [1, 1]];
 * const model = new Lasso({ regularization: 0.5 }).fit(x, [-2.1, -1.9, 1.9, 2.1]);
 * console.log(model.weights[0].toFixed(2), model.weights[1]); // 1.50 0
 * ```
 */
export class Lasso extends PenalizedRegression<PenalizedOptions> {
  static override readonly type: string = 'Lasso';

  static override readonly declaredOptions: OptionDeclarations<PenalizedOptions> = declare(0.01);

  /** @internal */
  protected l1RatioOf(): number {
    return 1;
  }
}

/**
 * Least squares with a mix of both penalties, which shares weight among correlated columns.
 *
 * **Objective.** The mean of ½(w·x + b − y)², plus `regularization` x (ρ‖w‖₁ + (1 − ρ) ½‖w‖²), where ρ is
 * `l1Ratio`.
 *
 * **Cost.** Up to 1,024 columns, one pass of rows x columns² gives a matrix of columns², on which each sweep
 * of coordinate descent takes columns², and each exact solve between sweeps up to columns³. Beyond that, or
 * from 257 columns on for many sparse rows, it uses OWL-QN: each pass takes the stored values, and memory is
 * some thirty copies of the weights. A prediction takes at most the columns.
 *
 * @example
 * ```ts
 * const model = new ElasticNet({ regularization: 1 }).fit([[-1, -1], [1, 1]], [-3, 3]);
 * console.log(model.weights.map((weight) => weight.toFixed(2)).join(' ')); // 1.00 1.00
 * ```
 */
export class ElasticNet extends PenalizedRegression<ElasticNetOptions> {
  static override readonly type: string = 'ElasticNet';

  static override readonly declaredOptions: OptionDeclarations<ElasticNetOptions> = {
    ...declare(0.01),
    l1Ratio: option.number({ min: 0, max: 1, default: 0.5 }),
  };

  /** Sets {@link ElasticNetOptions.l1Ratio}. */
  setL1Ratio(l1Ratio: number): this {
    return this.set('l1Ratio', l1Ratio);
  }

  /** @internal */
  protected l1RatioOf({ l1Ratio }: ElasticNetOptions): number {
    return l1Ratio;
  }
}
