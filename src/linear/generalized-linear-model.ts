import { invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import type { Solver } from '../engine/pass.js';
import type { Training } from '../estimator/fit.js';
import type { StateShape } from '../estimator/state-shape.js';
import { FAMILIES, LINKS } from '../optimization/families.js';
import type { FamilyName, LinkName } from '../optimization/families.js';
import { generalizedShape, solveGeneralized } from './generalized-solver.js';
import type { GeneralizedLinearModelOptions, GeneralizedState } from './generalized-solver.js';
import { LinearRegressor } from './regressor.js';
import { ITERATIONS } from './smooth-fit.js';
import { createSummary, withNames } from './summary.js';
import type { GeneralizedSummary, SummaryOptions } from './summary.js';

type Options = GeneralizedLinearModelOptions;

/**
 * A regression for shares, counts or positive amounts, in which a link of the target's mean is linear
 * in the columns. It predicts the mean.
 *
 * **Objective.** The mean of ½ deviance(y, μ), plus `regularization` x ½‖w‖², where link(μ) = w·x + b and
 * the deviance is that of the `family`.
 *
 * **Cost.** Up to 511 columns it uses Fisher scoring: an iteration takes at most rows x columns² + columns³,
 * and columns² of memory. Beyond that, or from 257 on for many sparse rows, it uses L-BFGS: each pass takes
 * the stored values, and memory is some thirty copies of the weights. A prediction takes at most the columns.
 *
 * @example
 * ```ts
 * const model = new GeneralizedLinearModel({ family: 'poisson' }).fit([[0], [1], [2]], [1, 2, 4]);
 * console.log(model.predictOne([3]).toFixed(2)); // 8.00
 * ```
 */
export class GeneralizedLinearModel extends LinearRegressor<Options, GeneralizedState> {
  static override readonly type: string = 'GeneralizedLinearModel';

  static override readonly declaredOptions: OptionDeclarations<Options> = {
    family: option.oneOf(Object.keys(FAMILIES) as FamilyName[], { default: 'gaussian' }),
    link: {
      ...option.oneOf(Object.keys(LINKS) as LinkName[]),
      defaultFrom: ({ family = 'gaussian' }) => FAMILIES[family].links[0],
    },
    regularization: option.number({ min: 0, default: 0 }),
    fitIntercept: option.boolean({ default: true }),
    iterations: option.integer({ min: 1, default: ITERATIONS }),
    convergenceThreshold: option.number({ min: 0, default: 1e-14 }),
  };

  /** Sets {@link GeneralizedLinearModelOptions.family}. */
  setFamily(family: FamilyName): this {
    return this.set('family', family);
  }

  /** Sets {@link GeneralizedLinearModelOptions.link}. */
  setLink(link: LinkName): this {
    return this.set('link', link);
  }

  /** Sets {@link GeneralizedLinearModelOptions.regularization}. */
  setRegularization(regularization: number): this {
    return this.set('regularization', regularization);
  }

  /** Sets {@link GeneralizedLinearModelOptions.iterations}. */
  setIterations(iterations: number): this {
    return this.set('iterations', iterations);
  }

  /** Sets {@link GeneralizedLinearModelOptions.convergenceThreshold}. */
  setConvergenceThreshold(convergenceThreshold: number): this {
    return this.set('convergenceThreshold', convergenceThreshold);
  }

  /** Standard errors, z and p values, confidence intervals and deviances. It needs no penalty. */
  summary(options?: SummaryOptions): GeneralizedSummary {
    const [fit, who] = [this.requireFit('summary'), this.who('summary')];
    const { inference, parameters } = fit.state;
    if (!inference) {
      const cure = 'Fit it with regularization 0, on at most 511 columns of a dense matrix.';
      throw invalidOption(who, `the model has no standard errors. ${cure}`);
    }
    return createSummary(
      { ...inference, parameters, hasIntercept: fit.options.fitIntercept, statistic: 'z' },
      {
        deviance: ['deviance', inference.deviance],
        nullDeviance: ['null deviance', inference.nullDeviance],
        dispersion: ['dispersion', inference.dispersion],
      },
      withNames(options, fit.schema),
      who,
    );
  }

  /** @internal */
  protected override meanOf({ link }: Options): (raw: number) => number {
    return LINKS[link].mean;
  }

  /** @internal */
  protected solve(training: Training<Options, GeneralizedState>): Solver<GeneralizedState> {
    return solveGeneralized(training);
  }

  /** @internal */
  protected override stateShape(options: Options, columns: number): StateShape<GeneralizedState> {
    return generalizedShape(options, columns);
  }
}
