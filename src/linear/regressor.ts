import { toPlainArray } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import type { OptionsInput } from '../base/option.js';
import type { MatrixInput, RowInput, Vector } from '../data/input.js';
import type { Predictor } from '../estimator/interfaces.js';
import { typeOf } from '../estimator/saved-form.js';
import { scoreAmounts } from '../estimator/score.js';
import type { MetricOptions } from '../metrics/scoring-metric.js';
import { LinearModel, optionsFor, readParameters } from './linear-model.js';
import { untrainedState } from './linear-state.js';
import type { LinearState } from './linear-state.js';
import { predictRow } from './predictions.js';

/** The weights and the intercept of a regression. */
export interface RegressionWeights {
  /** One for each column. */
  readonly weights: Vector;
  /** By default 0. */
  readonly intercept?: number;
}

/** A linear model that predicts amounts. */
export abstract class LinearRegressor<
  Options extends { fitIntercept: boolean },
  State extends LinearState,
>
  extends LinearModel<Options, State>
  implements Predictor<MatrixInput, number, Options>
{
  /** A fitted model from weights that were found elsewhere. */
  static fromWeights<Model extends { options: object }>(
    this: new () => Model,
    given: RegressionWeights,
    options?: OptionsInput<Model['options']>,
  ): Model {
    const who = `${typeOf(this)}.fromWeights`;
    const { parameters, columns } = readParameters(given, who);
    if (parameters.length > columns + 1)
      throw invalidInput(who, 'weights has several rows. Pass one.');
    const model = new this() as unknown as LinearRegressor<{ fitIntercept: boolean }, LinearState>;
    return model
      .clone(optionsFor(given, options, typeOf(this)))
      .adopt(columns, untrainedState(parameters)) as unknown as Model;
  }

  /** The weight of each column. */
  get weights(): number[] {
    return toPlainArray(this.requireFit('weights').state.parameters, 1);
  }

  /** The intercept, which no penalty applies to. It is 0 without `fitIntercept`. */
  get intercept(): number {
    return this.requireFit('intercept').state.parameters[0];
  }

  /** The prediction for each row. */
  predict(x: MatrixInput): number[] {
    return this.#predict('predict', x);
  }

  /** The prediction for a single row. */
  predictOne(row: RowInput): number {
    const { state, options } = this.requireFit('predictOne');
    const raw = predictRow(this.readOne('predictOne', row), state.parameters, 0);
    return this.meanOf?.(options)(raw) ?? raw;
  }

  /** A pair of truth and prediction for each row. */
  evaluate(x: MatrixInput, y: ArrayLike<number>): [number, number][] {
    return this.#predict('evaluate', x, y).map((prediction, row) => [y[row], prediction]);
  }

  /** R²: the share of the variance of `y` that the predictions explain. */
  score(x: MatrixInput, y: ArrayLike<number | boolean>, options?: MetricOptions): number {
    return scoreAmounts(y, this.#predict('score', x, y), options);
  }

  /**
   * What turns w·x + b into a prediction, where that is not itself.
   * @internal
   */
  protected meanOf?(options: Readonly<Options>): (raw: number) => number;

  #predict(method: string, x: unknown, ...targets: [] | [unknown]): number[] {
    const raw = toPlainArray(this.predictRaw(method, x, ...targets));
    return this.meanOf ? raw.map(this.meanOf(this.requireFit(method).options)) : raw;
  }
}
