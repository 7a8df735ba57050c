import { toPlainArray } from '../base/arrays.js';
import { option } from '../base/option.js';
import type { OptionDeclarations, OptionsInput } from '../base/option.js';
import type { MatrixInput } from '../data/input.js';
import type { Label, Untyped } from '../data/labels.js';
import type { Solver } from '../engine/pass.js';
import type { AsyncFitOptions, FitOptions } from '../estimator/fit-options.js';
import type { Training } from '../estimator/fit.js';
import type { StateShape } from '../estimator/state-shape.js';
import { THRESHOLD } from '../optimization/objective.js';
import { softmax } from '../optimization/point-loss.js';
import type { Source } from '../storage/feed.js';
import { classifierShape, countOutputs, LinearClassifier } from './classifier.js';
import type { ClassifierWeights } from './classifier.js';
import { optionsFor } from './linear-model.js';
import { solveLogistic } from './logistic-solver.js';
import type { LogisticRegressionOptions, LogisticState } from './logistic-solver.js';
import { isMemory, ITERATIONS } from './smooth-fit.js';
import { classesOption, classWeightOption } from './targets.js';

type Options = LogisticRegressionOptions;

/**
 * A classifier whose log-odds are linear in the columns; multinomial beyond two classes. It needs no scaling
 * to converge.
 *
 * **Objective.** The mean of −ln P(y | x), plus `regularization` x (ρ‖w‖₁ + (1 − ρ) ½‖w‖²), where ρ is
 * `l1Ratio`. P is the sigmoid of w·x + b for two classes, and otherwise the softmax of each class's.
 *
 * **Cost.** There are columns + 1 parameters for two classes, and that many for each of more. Up to 512 of
 * them it uses Newton's method: an iteration takes at most rows x parameters² + parameters³, and parameters²
 * of memory, of which the model keeps half for `partialFit`. Beyond that, or from 257 columns on for many
 * sparse rows, it uses L-BFGS: each pass takes stored values x classes, and memory is some thirty copies of
 * the parameters. A prediction takes at most the parameters.
 *
 * @typeParam L - The type of the labels. `fit` takes it from `y`.
 * @example
 * ```ts
 * const model = new LogisticRegression().fit([[0], [1], [4], [5]], ['no', 'no', 'yes', 'yes']);
 * console.log(model.predictOne([4.5])); // yes
 * console.log(model.predictProbabilities([[2.5]])[0][1].toFixed(2)); // 0.50
 * ```
 */
export class LogisticRegression<L extends Label = Label> extends LinearClassifier<
  Options,
  LogisticState,
  L,
  L
> {
  static override readonly type: string = 'LogisticRegression';

  static override readonly declaredOptions: OptionDeclarations<Options> = {
    regularization: option.number({ min: 0 }),
    l1Ratio: option.number({ min: 0, max: 1, default: 0 }),
    classWeight: classWeightOption,
    classes: classesOption,
    fitIntercept: option.boolean({ default: true }),
    iterations: option.integer({ min: 1, default: ITERATIONS }),
    convergenceThreshold: option.number({ min: 0, default: THRESHOLD }),
  };

  /** A fitted model from weights that were found elsewhere. */
  static fromWeights<L extends Label = number>(
    given: ClassifierWeights<L>,
    options?: OptionsInput<Options>,
  ): LogisticRegression<L> {
    return new LogisticRegression<L>(
      optionsFor(given, options, LogisticRegression.type),
    ).adoptWeights(given, [0, 1]);
  }

  /** Sets {@link LogisticRegressionOptions.regularization}. */
  setRegularization(regularization: number): this {
    return this.set('regularization', regularization);
  }

  /** Sets {@link LogisticRegressionOptions.l1Ratio}. */
  setL1Ratio(l1Ratio: number): this {
    return this.set('l1Ratio', l1Ratio);
  }

  /** Sets {@link LogisticRegressionOptions.classes}. */
  setClasses(classes: readonly L[]): this {
    return this.set('classes', classes);
  }

  /** Sets {@link LogisticRegressionOptions.iterations}. */
  setIterations(iterations: number): this {
    return this.set('iterations', iterations);
  }

  /** Sets {@link LogisticRegressionOptions.convergenceThreshold}. */
  setConvergenceThreshold(convergenceThreshold: number): this {
    return this.set('convergenceThreshold', convergenceThreshold);
  }

  /** Learns from `x` and its labels, and returns this object, typed by them. */
  override fit<Y extends L>(
    x: MatrixInput,
    y: ArrayLike<Y>,
    fitOptions?: FitOptions<OptionsInput<Options>>,
  ): LogisticRegression<Y> & this;
  /** The form that all estimators share. */
  override fit(x: MatrixInput, y?: Untyped<L>): this;
  /** The same with fit options. */
  override fit(
    x: MatrixInput,
    y?: Untyped<L> | FitOptions,
    fitOptions?: FitOptions<OptionsInput<Options>>,
  ): this;
  override fit(x: MatrixInput, ...rest: unknown[]): this {
    return super.fit(x, ...(rest as []));
  }

  /** Like `fit`, but the event loop turns and `signal` cancels. */
  override fitAsync<Y extends L>(
    x: MatrixInput,
    y: ArrayLike<Y>,
    fitOptions?: AsyncFitOptions<OptionsInput<Options>>,
  ): Promise<LogisticRegression<Y> & this>;
  /** The form that all estimators share. */
  override fitAsync(x: MatrixInput, y?: Untyped<L>): Promise<this>;
  /** The same with fit options. */
  override fitAsync(
    x: MatrixInput | Source,
    y?: Untyped<L> | AsyncFitOptions,
    fitOptions?: AsyncFitOptions<OptionsInput<Options>>,
  ): Promise<this>;
  override fitAsync(x: MatrixInput | Source, ...rest: unknown[]): Promise<this> {
    return super.fitAsync(x, ...(rest as []));
  }

  /** Learns from one more batch. Earlier ones count by the curvature of their loss, kept in the model. */
  partialFit<Y extends L>(
    x: MatrixInput,
    y: ArrayLike<Y>,
    fitOptions?: FitOptions<OptionsInput<Options>>,
  ): this {
    this.runFit('partialFit', x, [y, fitOptions]);
    return this;
  }

  /** For each row, the probability of each of `classes`. */
  predictProbabilities(x: MatrixInput): number[][] {
    return this.mapScores('predictProbabilities', [x], (scores) => {
      const chances = scores.length === 1 ? Float64Array.of(0, scores[0]) : scores;
      softmax(chances);
      return toPlainArray(chances);
    });
  }

  /** @internal */
  protected solve(training: Training<Options, LogisticState>): Solver<LogisticState> {
    return solveLogistic(training);
  }

  /** @internal */
  protected override stateShape(
    _options: unknown,
    columns: number,
    learned: Record<string, unknown>,
  ): StateShape<LogisticState> {
    const outputs = Array.isArray(learned.classes) ? countOutputs(learned.classes) : 1;
    return { ...classifierShape(columns, learned), memory: isMemory(columns, outputs) };
  }
}
