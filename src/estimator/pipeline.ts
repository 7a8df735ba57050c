import { isList, isRecord } from '../base/arrays.js';
import { INSPECT, outline } from '../base/brief.js';
import { FitkitError, invalidInput, invalidOption } from '../base/errors.js';
import type { MatrixInput } from '../data/input.js';
import type { Matrix } from '../data/matrix.js';
import type { MetricOptions } from '../metrics/scoring-metric.js';
import type { Source } from '../storage/feed.js';
import type { Json } from './encode.js';
import type { AsyncFitOptions, FitOptions } from './fit-options.js';
import type { InputShape } from './fit.js';
import type { AnyEstimator, TargetInput } from './interfaces.js';
import { TRANSFORM_ONE } from './one-row.js';
import type { HasShortcut } from './one-row.js';
import { call, checkSteps, flatten, hasMethod, inputOf, nameOf } from './pipeline-steps.js';
import { planSteps, prepareRows, readPerStep, scoresOwnRows } from './pipeline-steps.js';
import type { ChainedAs, CheckedSteps, IfLastHas, InputOf } from './pipeline-types.js';
import type {
  LabelOf,
  OptionsOf,
  ParametersOf,
  ResultOf,
  RowOf,
  StepList,
} from './pipeline-types.js';
import { damagedModel, loadWith, readSavedForm, writeSavedForm } from './saved-form.js';
import type { LoadOptions, SavedModel } from './saved-form.js';
import { fitInSlices, fitNow, INPUT, PLAN } from './training.js';
import type { Trainer } from './training.js';

export type { ChainedAs, StepsOf } from './pipeline-types.js';

/** What a pipeline's method takes as `x`, if its last step has that method. */
type InputFor<S extends StepList, Method extends string> = IfLastHas<S, Method, InputOf<S[0]>>;

/** The method of the last step whose result `fitPredict` gives. */
type FitPredictBy<S extends StepList> = [ResultOf<S, 'predict'>] extends [never]
  ? 'fitPredict'
  : 'predict';

/**
 * Steps in a row, each fitted on the output of the one before. It is a transformer or a predictor,
 * as its last step is. Make one with {@link pipeline} or with the chain methods.
 *
 * **Objective.** None of its own: each step minimises its own, in turn.
 *
 * **Cost.** The sum of its steps' costs, and the memory of the output of one or two of them.
 *
 * @example
 * ```ts
 * const model = new StandardScaler().chainPredictor(new MultipleLinearRegression());
 * model.fit([[10], [20], [30]], [1, 2, 3]);
 * console.log(model.predictOne([50]).toFixed(1)); // 5.0
 * ```
 *
 * @typeParam L - The type of the labels that a last classifier was fitted on. `fit` takes it from `y`.
 */
export class Pipeline<S extends StepList = StepList, L = never> {
  /** The name under which pipelines are saved. */
  static readonly type: string = 'Pipeline';

  /** The very objects that the pipeline was given. A fit changes all of them, or none. */
  readonly steps: S;

  /** The steps, with those of nested pipelines in their place. */
  readonly #flat: readonly AnyEstimator[];
  readonly #hasShortcuts: boolean;

  /** Like {@link pipeline}, which also has the compiler check that the steps fit together. */
  constructor(steps: S);
  constructor(steps: S, ...more: unknown[]) {
    // JavaScript may pass the steps as it does to `pipeline`.
    const list: unknown[] = [steps, more].flat();
    checkSteps(list, 'pipeline');
    this.steps = Object.freeze(list) as S;
    this.#flat = flatten(this.steps);
    this.#hasShortcuts = this.#flat.every((step, i, all) =>
      i < all.length - 1 ? TRANSFORM_ONE in step : hasMethod(step, 'predictOne'),
    );
  }

  /** Loads a pipeline whose steps are all among `types`. `fromJSON` knows the built-in ones. */
  static fromJSON(saved: string | object, options?: LoadOptions): Pipeline {
    const types = options?.types ?? [];
    const who = 'Pipeline.fromJSON';
    const { state } = readSavedForm(saved, who, Pipeline.type);
    try {
      if (!isRecord(state) || !Array.isArray(state.steps)) throw new Error('it has no steps');
      const known = types.includes(Pipeline) ? types : [...types, Pipeline];
      return new Pipeline(state.steps.map((step) => loadWith(step, known, who) as AnyEstimator));
    } catch (cause) {
      throw damagedModel(who, cause);
    }
  }

  /** The options of each step. */
  get options(): OptionsOf<S> {
    return Object.freeze(this.steps.map((step) => step.options)) as OptionsOf<S>;
  }

  /** Whether every step is fitted. */
  get fitted(): boolean {
    return this.#flat.every((step) => step.fitted);
  }

  /** Fits every step, up to a classifier, and returns this pipeline typed by the labels. */
  fit<Y extends LabelOf<S>>(
    x: InputOf<S[0]>,
    y: ArrayLike<Y>,
    fitOptions?: FitOptions<ParametersOf<S>>,
  ): Pipeline<S, Y> & this;
  /** Fits every step, and returns this pipeline. `sampleWeight` goes to all of them. */
  fit(x: InputOf<S[0]>, y?: TargetInput): this;
  /** The same with fit options. */
  fit(x: InputOf<S[0]>, y: TargetInput | undefined, fitOptions?: FitOptions<ParametersOf<S>>): this;
  /** The same with fit options, and no targets. */
  fit(x: InputOf<S[0]>, fitOptions?: FitOptions<ParametersOf<S>>): this;
  fit(x: unknown, ...rest: unknown[]): this {
    fitNow(this, { type: Pipeline.type, method: 'fit', x, rest });
    return this;
  }

  /** Like `fit`, but the event loop turns and `signal` cancels. */
  fitAsync<Y extends LabelOf<S>>(
    x: InputOf<S[0]>,
    y: ArrayLike<Y>,
    fitOptions?: AsyncFitOptions<ParametersOf<S>>,
  ): Promise<Pipeline<S, Y> & this>;
  /** The same without a classifier. */
  fitAsync(x: InputOf<S[0]>, y?: TargetInput): Promise<this>;
  /** The same with fit options. */
  fitAsync(
    x: InputOf<S[0]>,
    y: TargetInput | undefined,
    fitOptions?: AsyncFitOptions<ParametersOf<S>>,
  ): Promise<this>;
  /** The same with fit options, and no targets. A `Source` brings its own. */
  fitAsync(x: InputOf<S[0]> | Source, fitOptions?: AsyncFitOptions<ParametersOf<S>>): Promise<this>;
  async fitAsync(x: unknown, ...rest: unknown[]): Promise<this> {
    await fitInSlices(this, { type: Pipeline.type, method: 'fitAsync', x, rest });
    return this;
  }

  /** Teaches one more batch to every step, each on the output of those before it as they now are. */
  partialFit(
    x: InputOf<S[0]>,
    y?: TargetInput | FitOptions<ParametersOf<S>>,
    fitOptions?: FitOptions<ParametersOf<S>>,
  ): this {
    for (const step of this.#flat) this.#require(step, 'partialFit');
    fitNow(this, { type: Pipeline.type, method: 'partialFit', x, rest: [y, fitOptions] });
    return this;
  }

  /** `fit`, then `transform` of the same rows. */
  fitTransform(
    x: InputFor<S, 'transform'>,
    y?: TargetInput | FitOptions<ParametersOf<S>>,
    fitOptions?: FitOptions<ParametersOf<S>>,
  ): ResultOf<S, 'transform'> {
    this.#requireLast('transform');
    const fitCall = { type: Pipeline.type, method: 'fitTransform', x, rest: [y, fitOptions] };
    return fitNow(this, fitCall, true) as ResultOf<S, 'transform'>;
  }

  /** `fit`, then `predict` on the same rows, up to a classifier. */
  fitPredict<Y extends LabelOf<S>>(
    x: InputFor<S, 'predict'>,
    y: ArrayLike<Y>,
    fitOptions?: FitOptions<ParametersOf<S>>,
  ): Y[];
  /** `fit`, then `predict` on the same rows; or the last step's `fitPredict`, if it has only that. */
  fitPredict(
    x: InputFor<S, FitPredictBy<S>>,
    y?: TargetInput | FitOptions<ParametersOf<S>>,
    fitOptions?: FitOptions<ParametersOf<S>>,
  ): ResultOf<S, FitPredictBy<S>>;
  fitPredict(x: unknown, y?: unknown, fitOptions?: unknown): unknown {
    const last = this.#flat.at(-1) as AnyEstimator;
    const fitCall = { type: Pipeline.type, method: 'fitPredict', x, rest: [y, fitOptions] };
    if (scoresOwnRows(last)) return fitNow(this, fitCall, true);
    this.#requireLast('predict');
    fitNow(this, fitCall);
    return this.#through('predict', x);
  }

  /** Takes `x` through every step. */
  transform(x: InputFor<S, 'transform'>): ResultOf<S, 'transform'> {
    return this.#through('transform', x);
  }

  /** Takes `x` back through every step, all of which need an inverse. */
  inverseTransform(x: MatrixInput): Matrix {
    const steps = this.#flat;
    for (const step of steps) this.#require(step, 'inverseTransform');
    this.#requireFitted('inverseTransform');
    return steps.reduceRight<unknown>(
      (rows, step) => call(step, 'inverseTransform', rows),
      x,
    ) as Matrix;
  }

  /** The last step's predictions for the transformed rows. */
  predict(x: InputFor<S, 'predict'>): [L] extends [never] ? ResultOf<S, 'predict'> : L[] {
    return this.#through('predict', x) as never;
  }

  /** The prediction for a single row. */
  predictOne(
    row: IfLastHas<S, 'predictOne', RowOf<S[0]>>,
  ): [L] extends [never] ? ResultOf<S, 'predictOne'> : L {
    if (isList(row) && isList(row[0])) {
      const problem = 'row must be one row, such as [1, 2], but it is an array of rows.';
      throw invalidInput('Pipeline.predictOne', problem);
    }
    if (this.#hasShortcuts && this.fitted) {
      let values: unknown = row;
      const last = this.#flat.length - 1;
      for (let i = 0; i < last; i++)
        values = (this.#flat[i] as unknown as HasShortcut)[TRANSFORM_ONE](values);
      return call(this.#flat[last], 'predictOne', values) as never;
    }
    return (this.#through('predict', [row]) as unknown[])[0] as never;
  }

  /** The last step's class probabilities. */
  predictProbabilities(
    x: InputFor<S, 'predictProbabilities'>,
  ): ResultOf<S, 'predictProbabilities'> {
    return this.#through('predictProbabilities', x);
  }

  /** The last step's raw scores. */
  decisionFunction(x: InputFor<S, 'decisionFunction'>): ResultOf<S, 'decisionFunction'> {
    return this.#through('decisionFunction', x);
  }

  /** The last step's pairs of truth and prediction. */
  evaluate<Truth>(
    x: InputFor<S, 'evaluate'>,
    y: ArrayLike<Truth>,
  ): [Truth, [L] extends [never] ? ResultOf<S, 'predictOne'> : L][] {
    return this.#through('evaluate', x, y) as never;
  }

  /** The last step's score. */
  score(x: InputFor<S, 'score'>, y: TargetInput, options?: MetricOptions): ResultOf<S, 'score'> {
    return this.#through('score', x, y, options);
  }

  /** The last step's cost. */
  computeCost(x: InputFor<S, 'computeCost'>, options?: MetricOptions): ResultOf<S, 'computeCost'> {
    return this.#through('computeCost', x, options);
  }

  /** The names of the columns that come out of the last transformer. */
  featureNames(inputNames?: readonly string[]): string[] {
    const transformers = this.#flat.filter((step) => hasMethod(step, 'transform'));
    this.#requireFitted('featureNames');
    for (const step of transformers.length > 0 ? transformers : this.steps)
      this.#require(step, 'featureNames');
    return transformers.reduce<unknown>(
      (names, step) => call(step, 'featureNames', names),
      inputNames,
    ) as string[];
  }

  /** A longer pipeline, with these same step objects and then `next`. */
  chainTransformer<Next extends AnyEstimator>(
    next: ChainedAs<'transform', ResultOf<S, 'transform'>, Next>,
  ): Pipeline<readonly [...S, Next]> {
    return chain(this.steps, next, 'transform');
  }

  /** A longer pipeline, with these same step objects and then `last`. */
  chainPredictor<Last extends AnyEstimator>(
    last: ChainedAs<'predict', ResultOf<S, 'transform'>, Last>,
  ): Pipeline<readonly [...S, Last]> {
    return chain(this.steps, last, 'predict');
  }

  /** A pipeline of unfitted copies. `overrides` has one entry for each step. */
  clone(overrides?: ParametersOf<S>): this {
    const changes = readPerStep(overrides, this.steps.length, 'Pipeline.clone');
    return new Pipeline(this.steps.map((step, i) => step.clone(changes[i] as never))) as never;
  }

  /** The saved form, which holds that of each step. */
  toJSON(): SavedModel {
    const steps = this.steps.map(
      (step) => this.#require(step, 'toJSON').toJSON() as unknown as Json,
    );
    return writeSavedForm(Pipeline.type, {}, { steps });
  }

  /** A summary of each step, which is also what `console.log` prints. */
  toString(): string {
    const print = (step: AnyEstimator): string =>
      INSPECT in step ? (step[INSPECT] as () => string)() : nameOf(step);
    return outline(Pipeline.type, this.steps.map(print));
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** @internal */
  [PLAN](parameters: unknown, method: string): Trainer {
    const perStep = readPerStep(parameters, this.steps.length, `Pipeline.${method}`);
    return planSteps(this.steps, perStep, method);
  }

  /** @internal */
  [INPUT](): InputShape | undefined {
    return inputOf(this.#flat[0]);
  }

  /** Transforms `x` by all steps but the last, and calls a method of that one. */
  #through<Method extends string>(
    method: Method,
    x: unknown,
    ...rest: unknown[]
  ): ResultOf<S, Method> {
    const last = this.#requireLast(method);
    this.#requireFitted(method);
    return call(last, method, prepareRows(this.#flat, x), ...rest) as ResultOf<S, Method>;
  }

  #requireLast(method: string): AnyEstimator {
    return this.#require(this.#flat.at(-1) as AnyEstimator, method);
  }

  #require(step: AnyEstimator, method: string): AnyEstimator {
    if (hasMethod(step, method)) return step;
    const problem = `the step ${nameOf(step)} has no ${method}`;
    const isClusterer = method === 'score' && hasMethod(step, 'computeCost');
    const cure = isClusterer ? 'Call computeCost instead.' : 'Use a step that has, in its place.';
    throw invalidOption(`Pipeline.${method}`, `${problem}. ${cure}`);
  }

  #requireFitted(method: string): void {
    if (this.fitted) return;
    const message = `Pipeline.${method}: the pipeline is not fitted. Call fit first.`;
    throw new FitkitError('not-fitted', message);
  }
}

/**
 * Chains transformers, and perhaps a last predictor. A step that cannot take the output of the one
 * before it does not compile.
 *
 * @example
 * ```ts
 * const x = [[1, 100], [2, 110], [8, 900], [9, 950]];
 * const model = pipeline(new StandardScaler(), new KMeans({ k: 2 })).fit(x);
 * console.log(model.steps[1].clusterSizes); // [ 2, 2 ]
 * ```
 */
export function pipeline<S extends StepList>(
  ...steps: S extends CheckedSteps<S> ? S : CheckedSteps<S>
): Pipeline<Readonly<S>> {
  return new Pipeline(steps as unknown as S);
}

/** What the chain methods do. `method` is the one that the new step must have. */
export function chain<Longer>(
  steps: StepList,
  next: unknown,
  method: 'transform' | 'predict',
): Longer {
  const longer = new Pipeline([...steps, next as AnyEstimator]);
  const last = flatten(longer.steps).at(-1) as AnyEstimator;
  if (hasMethod(last, method)) return longer as Longer;
  const methods = ['chainTransformer', 'chainPredictor'];
  const [called, other] = method === 'transform' ? methods : methods.reverse();
  throw invalidOption(called, `${nameOf(last)} has no ${method}. Use ${other} for it.`);
}
