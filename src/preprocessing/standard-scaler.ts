import { toPlainArray } from '../base/arrays.js';
import { invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import type { Solver } from '../engine/pass.js';
import type { Fit, Training } from '../estimator/fit.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import { findMoments } from '../statistics/find-moments.js';
import { mergeMoments } from '../statistics/moments.js';
import type { Moments } from '../statistics/moments.js';
import { ColumnScaler } from './column-scaler.js';
import { unitOf } from './scale-columns.js';
import type { Scaling } from './scale-columns.js';

/** The options of {@link StandardScaler}. */
export interface StandardScalerOptions {
  /** The mean that each column is given. Default 0. */
  mean: number;
  /** The deviation that each column is given, above 0. Default 1. */
  std: number;
  /**
   * Whether to subtract the mean. The default, `'auto'`, is settled at the fit: dense data is
   * centred, and sparse data is only scaled, so that it stays sparse.
   */
  center: 'auto' | boolean;
}

interface State extends Moments {
  readonly isCentered: boolean;
}

/**
 * Gives every column the same mean and deviation.
 *
 * **Objective.** x′ = (x − μ) / σ · `std` + `mean`, with each column's mean μ and population deviation σ.
 * A constant column becomes `mean`.
 *
 * **Cost.** A fit is one pass over the stored values, and keeps two numbers for each column. A transform
 * takes a step for each value of its output.
 *
 * @example
 * ```ts
 * console.log(new StandardScaler().fitTransform([[1], [3]]).getColumn(0)); // [ -1, 1 ]
 * ```
 */
export class StandardScaler extends ColumnScaler<StandardScalerOptions, State> {
  static override readonly type: string = 'StandardScaler';

  static override readonly declaredOptions: OptionDeclarations<StandardScalerOptions> = {
    mean: option.number({ default: 0 }),
    std: option.number({ above: 0, default: 1 }),
    center: option.oneOf(['auto', true, false], { default: 'auto' }),
  };

  /** The mean of each column of the training data. */
  get means(): number[] {
    return toPlainArray(this.requireFit('means').state.means);
  }

  /** The population deviation of each column of the training data: 0 for a constant column. */
  get deviations(): number[] {
    return toPlainArray(this.requireFit('deviations').state.deviations);
  }

  /** Sets {@link StandardScalerOptions.mean}. */
  setMean(mean: number): this {
    return this.set('mean', mean);
  }

  /** Sets {@link StandardScalerOptions.std}. */
  setStd(std: number): this {
    return this.set('std', std);
  }

  /** Sets {@link StandardScalerOptions.center}. */
  setCenter(center: 'auto' | boolean): this {
    return this.set('center', center);
  }

  /** @internal */
  protected *solve(training: Training<StandardScalerOptions, State>): Solver<State> {
    const { data, options, previous, who } = training;
    const wanted = options.center === 'auto' ? !data.isSparse : options.center;
    const isCentered = previous?.isCentered ?? wanted;
    if (!isCentered && options.mean !== 0) {
      const reason = options.center === false ? 'center is false' : 'sparse data is not centred';
      const cure = 'Set center to true, which gives dense output, or leave mean at 0.';
      throw invalidOption(who, `mean is ${options.mean}, but ${reason}. ${cure}`);
    }
    const moments = yield* findMoments(data, who);
    return { ...(previous ? mergeMoments(previous, moments) : moments), isCentered };
  }

  /** @internal */
  protected scalingOf({ state, options, columns }: Fit<StandardScalerOptions, State>): Scaling {
    const { means, deviations, isCentered } = state;
    return {
      from: isCentered ? means : new Float64Array(columns),
      fromUnit: deviations.map((deviation, j) => unitOf(deviation, means[j])),
      to: new Float64Array(columns).fill(options.mean),
      toUnit: new Float64Array(columns).fill(options.std),
      makesDense: isCentered,
    };
  }

  /** @internal */
  protected override stateShape(_options: unknown, columns: number): StateShape<State> {
    return {
      weight: member.amount,
      means: member.numbers(columns),
      deviations: member.numbers(columns, member.amount),
      isCentered: member.boolean,
    };
  }
}
