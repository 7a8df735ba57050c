// The classes that users extend. They get plain matrices, and need know nothing of passes.
import { copyOf } from '../base/arrays.js';
import { invalidInput, invalidOption } from '../base/errors.js';
import { show } from '../base/show.js';
import { readRows } from '../data/input.js';
import type { MatrixInput, RowInput } from '../data/input.js';
import { toMatrix } from '../data/matrix.js';
import type { Matrix } from '../data/matrix.js';
import { checkOnePerRow } from '../data/row-values.js';
import { withValues } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import type { Solver } from '../engine/pass.js';
import type { MetricOptions } from '../metrics/scoring-metric.js';
import { CoreEstimator } from './core-estimator.js';
import { CoreTransformer } from './core-transformer.js';
import type { Fit, Training } from './fit.js';
import type { SupervisedPredictor, TargetInput } from './interfaces.js';
import { scorePredictions } from './score.js';
import type { PredictorKind } from './score.js';

/** What `learn` is told, beside its data. */
export interface LearnContext<Options> {
  /** The options of this fit, defaults included. */
  readonly options: Readonly<Options>;
  /** The checked weight of each row, if the caller gave any. */
  readonly sampleWeight: Float64Array | undefined;
  /** Reports trouble that does not stop the fit. */
  readonly warn: (message: string) => void;
}

type LearnArguments<Options> = [Matrix, ArrayLike<unknown> | undefined, LearnContext<Options>];

/** A user's code may sort, scale or keep what it is given, which must not reach the caller's data. */
function ownMatrixOf(x: Rows): Matrix {
  return toMatrix(withValues(x, copyOf(x.values)));
}

/** Waits a step first, so that `fitAsync` can pause before the user's code holds the thread. */
function* learnArguments<Options>(
  training: Training<Options, unknown>,
): Solver<LearnArguments<Options>> {
  const [{ options, warn }, whole] = [training, training.whole()];
  yield;
  const y = (whole.y as unknown[] | undefined)?.slice();
  return [ownMatrixOf(whole.x), y, { options, sampleWeight: whole.weights, warn }];
}

/** The base of an estimator of your own that neither transforms nor predicts. */
export abstract class BaseEstimator<
  Options extends object = object,
  State = unknown,
> extends CoreEstimator<Options, State> {
  /** What the last fit has learned. */
  protected get state(): State {
    return this.requireFit('state').state;
  }

  /** Returns what is learned from checked data, as plain data that can be saved. */
  protected abstract learn(
    x: Matrix,
    y: ArrayLike<unknown> | undefined,
    context: LearnContext<Options>,
  ): State;

  /** @internal */
  protected *solve(training: Training<Options, State>): Solver<State> {
    return this.learn(...(yield* learnArguments(training)));
  }
}

/**
 * The base of a transformer of your own. Write `apply`, and `learn` if there is anything to learn.
 * Checks, cloning, saving and chaining come with the class.
 */
export abstract class BaseTransformer<
  Options extends object = object,
  State = undefined,
> extends CoreTransformer<Options, State> {
  /** What the last fit has learned. */
  protected get state(): State {
    return this.requireFit('state').state;
  }

  /** Returns what is learned from checked data, as plain data that can be saved. */
  protected learn?(
    x: Matrix,
    y: ArrayLike<unknown> | undefined,
    context: LearnContext<Options>,
  ): State;

  /** Returns one new row for each row of `x`. */
  protected abstract apply(x: Matrix, state: State, options: Readonly<Options>): MatrixInput;

  /** Returns the names of the output's columns, for `featureNames`. */
  protected rename?(names: string[], state: State, options: Readonly<Options>): string[];

  /** @internal */
  protected override nameOutput(names: string[], fit: Fit<Options, State>, who: string): string[] {
    if (this.rename) return this.rename(names, fit.state, fit.options);
    const cure = 'Give the class a method: rename(names) { return names; }';
    throw invalidOption(who, `the transformer does not name its columns. ${cure}`);
  }

  /** @internal */
  protected *solve(training: Training<Options, State>): Solver<State> {
    return this.learn?.(...(yield* learnArguments(training))) as State;
  }

  /** @internal */
  protected *transformRows(x: Rows, fit: Fit<Options, State>, who: string): Solver<Rows> {
    const output = this.apply(ownMatrixOf(x), fit.state, fit.options);
    const rows = yield* readRows(output, who, 'apply(x)');
    if (rows.rows === x.rows) return rows;
    const problem = `apply returned ${rows.rows} rows for ${x.rows}`;
    throw invalidInput(who, `${problem}. A transformer must return one for each.`);
  }
}

/**
 * The base of a predictor of your own. Write `learn` and `apply`. It needs targets unless the class
 * sets `supervised` to false.
 */
export abstract class BasePredictor<
  Options extends object = object,
  State = unknown,
  Prediction = number,
>
  extends BaseEstimator<Options, State>
  implements SupervisedPredictor<MatrixInput, Prediction, Options>
{
  static override readonly supervised: boolean = true;

  /** Whether `score` is accuracy or R². It is needed only if targets and predictions are all whole. */
  static readonly kind?: PredictorKind;

  /** One prediction for each row of `x`. */
  predict(x: MatrixInput): Prediction[] {
    return this.use('predict', x, (rows, fit, who) => this.#predictRows(rows, fit, who));
  }

  /** The prediction for a single row. */
  predictOne(row: RowInput): Prediction {
    return this.predict([this.readOne('predictOne', row)])[0];
  }

  /** A pair of truth and prediction for each row. */
  evaluate<Truth>(x: MatrixInput, y: ArrayLike<Truth>): [Truth, Prediction][] {
    return this.#predictBeside('evaluate', x, y).map((prediction, row) => [y[row], prediction]);
  }

  /** The accuracy of a classifier, or the R² of a regressor. */
  score(x: MatrixInput, y: TargetInput, options?: MetricOptions): number {
    const { kind } = this.constructor as typeof BasePredictor;
    return scorePredictions(
      y,
      this.#predictBeside('score', x, y),
      { ...options, kind },
      this.who('score'),
    );
  }

  /** Returns one prediction for each row of `x`. */
  protected abstract apply(x: Matrix, state: State, options: Readonly<Options>): Prediction[];

  #predictBeside(method: string, x: MatrixInput, y: unknown): Prediction[] {
    return this.use(method, x, (rows, fit, who) => {
      checkOnePerRow(y, rows.rows, who, 'y');
      return this.#predictRows(rows, fit, who);
    });
  }

  *#predictRows(x: Rows, fit: Fit<Options, State>, who: string): Solver<Prediction[]> {
    yield;
    const predictions = this.apply(ownMatrixOf(x), fit.state, fit.options);
    if (Array.isArray(predictions) && predictions.length === x.rows) return predictions;
    const problem = `apply returned ${show(predictions)} for ${x.rows} rows`;
    throw invalidInput(who, `${problem}. A predictor must return an array with one for each.`);
  }
}
