import { option } from '../base/option.js';
import type { OptionDeclarations, OptionsInput } from '../base/option.js';
import type { MatrixInput } from '../data/input.js';
import type { Label, Untyped } from '../data/labels.js';
import type { Solver } from '../engine/pass.js';
import type { AsyncFitOptions, FitOptions } from '../estimator/fit-options.js';
import type { Training } from '../estimator/fit.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import type { Source } from '../storage/feed.js';
import { classifierShape, LinearClassifier, placeOfGreatest } from './classifier.js';
import type { ClassifierWeights } from './classifier.js';
import { optionsFor } from './linear-model.js';
import { solveSVM } from './svm-solver.js';
import type { SVMOptions, SVMState } from './svm-solver.js';
import { classWeightOption } from './targets.js';

/** Options in which the compiler can see whether predictions are scores. */
type Given<Scores> = OptionsInput<SVMOptions> & { outputDecisionFunction?: Scores | undefined };

/**
 * A linear support vector machine. It runs CoCoA until the duality gap proves that it is near the minimum.
 * Several classes go each against the rest.
 *
 * **Objective.** The mean of max(0, 1 − y (w·x + b)) for y = ±1, plus `regularization` x ½(‖w‖² + b²). The
 * intercept is a constant feature, and so is penalised too, as in LIBLINEAR.
 *
 * **Cost.** A round takes the stored values, once for two classes and otherwise for each. Memory is a dual
 * variable and an index for each row, and a copy of the weights for each block. If the rounds crawl, on up to
 * 511 columns it turns to Newton's method, at rows x columns² an iteration. A prediction takes at most the
 * columns, for each row of weights.
 *
 * @typeParam L - The type of the labels. `fit` takes it from `y`.
 * @typeParam Scores - Whether `outputDecisionFunction` is set.
 * @example
 * ```ts
 * const model = new SVM().fit([[0], [1], [4], [5]], ['low', 'low', 'high', 'high']);
 * console.log(model.predictOne([6])); // high
 * ```
 */
export class SVM<L extends Label = Label, Scores extends boolean = false> extends LinearClassifier<
  SVMOptions,
  SVMState,
  L,
  Scores extends true ? number : L
> {
  static override readonly type: string = 'SVM';

  static override readonly declaredOptions: OptionDeclarations<SVMOptions> = {
    regularization: option.number({ above: 0 }),
    iterations: option.integer({ min: 1, default: 1000 }),
    localIterations: option.integer({ min: 1 }),
    blocks: option.integer({ min: 1 }),
    stepsize: option.number({ above: 0, default: 1 }),
    aggregation: option.oneOf(['add', 'average'], { default: 'add' }),
    convergenceThreshold: option.number({ min: 0, default: 1e-3 }),
    fitIntercept: option.boolean({ default: true }),
    thresholdValue: option.number({ default: 0, live: true }),
    outputDecisionFunction: option.boolean({ default: false, live: true }),
    classWeight: classWeightOption,
    seed: option.integer({ default: 0 }),
  };

  /** @internal */
  static override readonly checksValues: boolean = false;

  /** Checks the options. An unknown one is an error that suggests the nearest. */
  // eslint-disable-next-line @typescript-eslint/no-useless-constructor -- it infers `Scores`
  constructor(options?: Given<Scores>) {
    super(options);
  }

  /** A fitted model from weights that were found elsewhere. */
  static fromWeights<L extends Label = number, Scores extends boolean = false>(
    given: ClassifierWeights<L>,
    options?: Given<Scores>,
  ): SVM<L, Scores> {
    return new SVM<L, Scores>(optionsFor(given, options, SVM.type)).adoptWeights(given, [-1, 1]);
  }

  /** The share of the objective by which it may still be above its minimum; the worst of any class. */
  get dualityGap(): number {
    return this.requireFit('dualityGap').state.gap ?? NaN;
  }

  /** Sets {@link SVMOptions.regularization}. */
  setRegularization(regularization: number): this {
    return this.set('regularization', regularization);
  }

  /** Sets {@link SVMOptions.iterations}. */
  setIterations(iterations: number): this {
    return this.set('iterations', iterations);
  }

  /** Sets {@link SVMOptions.localIterations}. */
  setLocalIterations(localIterations: number): this {
    return this.set('localIterations', localIterations);
  }

  /** Sets {@link SVMOptions.blocks}. */
  setBlocks(blocks: number): this {
    return this.set('blocks', blocks);
  }

  /** Sets {@link SVMOptions.stepsize}. */
  setStepsize(stepsize: number): this {
    return this.set('stepsize', stepsize);
  }

  /** Sets {@link SVMOptions.aggregation}. */
  setAggregation(aggregation: SVMOptions['aggregation']): this {
    return this.set('aggregation', aggregation);
  }

  /** Sets {@link SVMOptions.convergenceThreshold}. */
  setConvergenceThreshold(convergenceThreshold: number): this {
    return this.set('convergenceThreshold', convergenceThreshold);
  }

  /** Sets {@link SVMOptions.thresholdValue}, at once. */
  setThresholdValue(thresholdValue: number): this {
    return this.set('thresholdValue', thresholdValue);
  }

  /** Sets {@link SVMOptions.outputDecisionFunction}, at once, and returns this object typed by it. */
  setOutputDecisionFunction<Output extends boolean>(
    outputDecisionFunction: Output,
  ): SVM<L, Output> {
    return this.set('outputDecisionFunction', outputDecisionFunction) as unknown as SVM<L, Output>;
  }

  /** Sets {@link SVMOptions.seed}. */
  setSeed(seed: number): this {
    return this.set('seed', seed);
  }

  /** A copy that has learned nothing, typed by its new `outputDecisionFunction`. */
  override clone<Output extends boolean>(
    overrides: Given<Output> & { outputDecisionFunction: Output },
  ): SVM<L, Output>;
  /** A copy that has learned nothing, with some options changed. */
  override clone(overrides?: OptionsInput<SVMOptions>): this;
  override clone(overrides?: OptionsInput<SVMOptions>): unknown {
    return super.clone(overrides);
  }

  /** Learns from `x` and its labels, and returns this object, typed by them. */
  override fit<Y extends L>(
    x: MatrixInput,
    y: ArrayLike<Y>,
    fitOptions?: FitOptions<OptionsInput<SVMOptions>>,
  ): SVM<Y, Scores> & this;
  /** The form that all estimators share. */
  override fit(x: MatrixInput, y?: Untyped<L>): this;
  /** The same with fit options. */
  override fit(
    x: MatrixInput,
    y?: Untyped<L> | FitOptions,
    fitOptions?: FitOptions<OptionsInput<SVMOptions>>,
  ): this;
  override fit(x: MatrixInput, ...rest: unknown[]): this {
    return super.fit(x, ...(rest as []));
  }

  /** Like `fit`, but the event loop turns and `signal` cancels. */
  override fitAsync<Y extends L>(
    x: MatrixInput,
    y: ArrayLike<Y>,
    fitOptions?: AsyncFitOptions<OptionsInput<SVMOptions>>,
  ): Promise<SVM<Y, Scores> & this>;
  /** The form that all estimators share. */
  override fitAsync(x: MatrixInput, y?: Untyped<L>): Promise<this>;
  /** The same with fit options. */
  override fitAsync(
    x: MatrixInput | Source,
    y?: Untyped<L> | AsyncFitOptions,
    fitOptions?: AsyncFitOptions<OptionsInput<SVMOptions>>,
  ): Promise<this>;
  override fitAsync(x: MatrixInput | Source, ...rest: unknown[]): Promise<this> {
    return super.fitAsync(x, ...(rest as []));
  }

  /** @internal */
  protected override predictor(
    method: string,
  ): (scores: Float64Array) => Scores extends true ? number : L {
    if (!this.requireFit(method).options.outputDecisionFunction) return super.predictor(method);
    return (scores) => scores[placeOfGreatest(scores)] as never;
  }

  /** @internal */
  protected override labeller(method: string): (scores: Float64Array) => Label {
    return super.labeller(method, this.requireFit(method).options.thresholdValue);
  }

  /** @internal */
  protected solve(training: Training<SVMOptions, SVMState>): Solver<SVMState> {
    return solveSVM(training);
  }

  /** @internal */
  protected override stateShape(
    _options: unknown,
    columns: number,
    learned: Record<string, unknown>,
  ): StateShape<SVMState> {
    return {
      ...classifierShape(columns, learned),
      gap: (gap) => gap === undefined || member.amount(gap),
    };
  }
}
