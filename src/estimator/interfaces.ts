import type { OptionsInput } from '../base/option.js';
import type { MatrixInput, RowInput } from '../data/input.js';
import type { Matrix } from '../data/matrix.js';
import type { MetricOptions } from '../metrics/scoring-metric.js';
import type { Source } from '../storage/feed.js';
import type { AsyncFitOptions, FitOptions } from './fit-options.js';
import type { ChainedAs, Pipeline, StepsOf } from './pipeline.js';
import type { SavedModel } from './saved-form.js';

/** The targets of a fit: any array or typed array, with one value for each row. */
export type TargetInput = ArrayLike<unknown>;

/** Something that learns from data. */
export interface Estimator<Input = MatrixInput, Options = object> {
  /** The options for the next fit, defaults included. */
  readonly options: Readonly<Options>;
  /** Whether a fit has succeeded. */
  readonly fitted: boolean;
  /** Learns from `x` alone, and returns this object. A failed fit leaves it as it was. */
  fit(x: Input, fitOptions?: FitOptions<OptionsInput<Options>>): this;
  /** Learns from `x` and the targets `y`. */
  fit(x: Input, y: TargetInput | undefined, fitOptions?: FitOptions<OptionsInput<Options>>): this;
  /** Like `fit`, but it lets the event loop turn, and it can be cancelled. */
  fitAsync(x: Input | Source, fitOptions?: AsyncFitOptions<OptionsInput<Options>>): Promise<this>;
  /** The same with targets. */
  fitAsync(
    x: Input,
    y: TargetInput | undefined,
    fitOptions?: AsyncFitOptions<OptionsInput<Options>>,
  ): Promise<this>;
  /** An unfitted copy, with some options changed. */
  clone(overrides?: OptionsInput<Options>): this;
  /** The saved form, which `JSON.stringify` writes and `fromJSON` reads. */
  toJSON(): SavedModel;
}

/** An estimator that turns rows into other rows. */
export interface Transformer<
  Input = MatrixInput,
  Output = Matrix,
  Options = object,
> extends Estimator<Input, Options> {
  /** One new row for each row of `x`. */
  transform(x: Input): Output;
  /** `fit`, then `transform` of the same rows. */
  fitTransform(x: Input, y?: TargetInput): Output;
  /** Undoes `transform`, where that is possible. */
  inverseTransform?(x: Output): unknown;
  /** A pipeline of this transformer and another. */
  chainTransformer<Next extends AnyEstimator>(
    next: ChainedAs<'transform', Output, Next>,
  ): Pipeline<readonly [...StepsOf<this>, Next]>;
  /** A pipeline of this transformer and a predictor. */
  chainPredictor<Last extends AnyEstimator>(
    last: ChainedAs<'predict', Output, Last>,
  ): Pipeline<readonly [...StepsOf<this>, Last]>;
}

/** An estimator that gives an answer for each row. */
export interface Predictor<
  Input = MatrixInput,
  Prediction = unknown,
  Options = object,
  Row = RowInput,
> extends Estimator<Input, Options> {
  /** One prediction for each row of `x`. */
  predict(x: Input): Prediction[];
  /** The prediction for a single row. */
  predictOne(row: Row): Prediction;
}

/** A predictor that learns from targets, and so can be scored against them. */
export interface SupervisedPredictor<
  Input = MatrixInput,
  Prediction = unknown,
  Options = object,
  Row = RowInput,
> extends Predictor<Input, Prediction, Options, Row> {
  /** A pair of truth and prediction for each row. */
  evaluate(x: Input, y: TargetInput): [truth: unknown, prediction: unknown][];
  /** The accuracy of a classifier, or the R² of a regressor. */
  score(x: Input, y: TargetInput, options?: MetricOptions): number;
}

/** Any estimator or pipeline, whatever its input. */
export interface AnyEstimator {
  /** The options for the next fit. */
  readonly options: object;
  /** Whether a fit has succeeded. */
  readonly fitted: boolean;
  /** Learns from data. */
  fit(x: never, y: never, fitOptions?: never): unknown;
  /** An unfitted copy. */
  clone(overrides?: never): AnyEstimator;
  /** The saved form. */
  toJSON(): SavedModel;
}
