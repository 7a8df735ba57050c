import { toPlainArray } from '../base/arrays.js';
import { invalidInput, invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import type { Solver } from '../engine/pass.js';
import type { Fit, Training } from '../estimator/fit.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import { findExtremes, mergeExtremes } from '../statistics/extremes.js';
import type { Extremes } from '../statistics/extremes.js';
import { ColumnScaler } from './column-scaler.js';
import { unitOf } from './scale-columns.js';
import type { Scaling } from './scale-columns.js';

/** The options of {@link MinMaxScaler}. */
export interface MinMaxScalerOptions {
  /** What each column's least value becomes. Default 0. */
  min: number;
  /** What each column's greatest value becomes, above `min`. Default 1. */
  max: number;
}

/**
 * Gives every column the same range. Values outside the training range are not clipped. Sparse rows stay
 * sparse if 0 stays 0 in at least half the columns.
 *
 * **Objective.** x′ = (x − low) / (high − low) · (`max` − `min`) + `min`, with each column's least and
 * greatest value. A constant column becomes `min`.
 *
 * **Cost.** A fit is one pass over the stored values, and keeps two numbers for each column. A transform
 * takes a step for each value of its output.
 *
 * @example
 * ```ts
 * console.log(new MinMaxScaler().fitTransform([[2], [3], [6]]).getColumn(0)); // [ 0, 0.25, 1 ]
 * ```
 */
export class MinMaxScaler extends ColumnScaler<MinMaxScalerOptions, Extremes> {
  static override readonly type: string = 'MinMaxScaler';

  static override readonly declaredOptions: OptionDeclarations<MinMaxScalerOptions> = {
    min: option.number({ default: 0 }),
    max: option.number({ default: 1 }),
  };

  /** The least value of each column of the training data. */
  get minimums(): number[] {
    return toPlainArray(this.requireFit('minimums').state.minimums);
  }

  /** The greatest value of each column of the training data. */
  get maximums(): number[] {
    return toPlainArray(this.requireFit('maximums').state.maximums);
  }

  /** Sets {@link MinMaxScalerOptions.min}. */
  setMin(min: number): this {
    return this.set('min', min);
  }

  /** Sets {@link MinMaxScalerOptions.max}. */
  setMax(max: number): this {
    return this.set('max', max);
  }

  /** @internal */
  protected *solve(training: Training<MinMaxScalerOptions, Extremes>): Solver<Extremes> {
    const { data, options, previous, who } = training;
    checkRange(options, who);
    const found = yield* findExtremes(data, who);
    const { minimums, maximums } = previous ? mergeExtremes(previous, found) : found;
    const wide = maximums.findIndex((high, j) => high - minimums[j] === Infinity);
    if (wide < 0) return { minimums, maximums };
    const problem = `the range of column ${wide} is too wide to be a number`;
    throw invalidInput(who, `${problem}. Use StandardScaler, or leave its outliers out.`);
  }

  /** @internal */
  protected scalingOf({ state, options, columns }: Fit<MinMaxScalerOptions, Extremes>): Scaling {
    const { minimums, maximums } = state;
    return {
      from: minimums,
      fromUnit: maximums.map((high, j) => unitOf(high - minimums[j], high)),
      to: new Float64Array(columns).fill(options.min),
      toUnit: new Float64Array(columns).fill(options.max - options.min),
    };
  }

  /** @internal */
  protected override stateShape(
    options: MinMaxScalerOptions,
    columns: number,
  ): StateShape<Extremes> {
    checkRange(options, 'MinMaxScaler');
    return { minimums: member.numbers(columns), maximums: member.numbers(columns) };
  }
}

/** Left until the fit, because two setters in a row may pass through a wrong range. */
function checkRange({ min, max }: MinMaxScalerOptions, who: string): void {
  if (max - min > 0 && max - min < Infinity) return;
  throw invalidOption(who, `min is ${min} and max is ${max}. Set max a finite way above min.`);
}
