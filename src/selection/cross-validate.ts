import { isList, isRecord, sumOf } from '../base/arrays.js';
import { FitkitError, invalidInput, invalidOption } from '../base/errors.js';
import { isFunction, option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import type { Declarations } from '../base/options.js';
import { show } from '../base/show.js';
import type { Dataset } from '../data/dataset.js';
import { checkSynchronous, RUN_OPTIONS } from '../estimator/fit-options.js';
import type { AsyncFitOptions, FitOptions } from '../estimator/fit-options.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { hasMethod } from '../estimator/pipeline-steps.js';
import type { InputOf } from '../estimator/pipeline-types.js';
import type { Split } from './folds.js';
import { checkScorable, scorePart, toPart } from './score-part.js';
import type { AnyMetric, Score } from './score-part.js';
import { isImplicit } from './score-ratings.js';
import { runTrials, runTrialsAsync } from './trials.js';
import type { Trial, Trials } from './trials.js';

/** Folds that a model can be fitted on: of its input, or of datasets of it. */
export type FoldsFor<Model> = readonly Split<
  InputOf<Model> | Dataset<InputOf<Model>, ArrayLike<unknown>>
>[];

/** The options of {@link crossValidate}. In its progress, `iteration` counts finished fits. */
export interface ValidationOptions extends Pick<
  FitOptions,
  'threads' | 'onProgress' | 'onWarning'
> {
  /**
   * How a testing part is scored. By default it is the model's `score`; for a clusterer, the cost for
   * each row; and for rating triples, the root mean squared error.
   */
  readonly metric?: AnyMetric | undefined;
}

/** What the asynchronous twins take as well. */
export type Cancellable = Pick<AsyncFitOptions, 'signal' | 'engine'>;

/** The scores of a model on some folds. */
export interface Validation {
  /** The score on each fold's testing part, as the metric gives it: an error is not negated. */
  readonly scores: number[];
  /** Their mean. */
  readonly mean: number;
  /** Their population deviation. */
  readonly std: number;
}

/**
 * Fits a clone of the model on each training part, and scores it on the testing part. The model
 * itself is not changed. Put all preprocessing in its pipeline, so that no testing row shapes a fit.
 *
 * @example
 * ```ts
 * const data = { x: [[0], [1], [2], [10], [11], [12]], y: [0, 0, 0, 1, 1, 1] };
 * const folds = kFoldSplit(data, 3, { stratify: true });
 * console.log(crossValidate(new KNNClassifier({ k: 1 }), folds, { metric: f1 }).mean); // 1
 * ```
 */
export function crossValidate<Model extends AnyEstimator>(
  model: Model,
  folds: FoldsFor<Model>,
  options?: ValidationOptions,
): Validation {
  const who = 'crossValidate';
  const { metric, ...rest } = readValidationOptions(options, who);
  checkSynchronous(rest, who, `${who}Async`);
  return runTrials(validate(model, folds, { metric, who, warn: rest.onWarning }), rest);
}

/** Like {@link crossValidate}, but the event loop turns during the fits, and `signal` cancels. */
export async function crossValidateAsync<Model extends AnyEstimator>(
  model: Model,
  folds: FoldsFor<Model>,
  options?: ValidationOptions & Cancellable,
): Promise<Validation> {
  const who = 'crossValidateAsync';
  const { metric, ...rest } = readValidationOptions(options, who);
  return runTrialsAsync(validate(model, folds, { metric, who, warn: rest.onWarning }), rest);
}

/** How the folds of one call are scored. */
export interface Scoring {
  readonly metric: AnyMetric | undefined;
  readonly who: string;
  readonly warn: ((message: string) => void) | undefined;
}

export function readValidationOptions(
  options: unknown,
  who: string,
  more: Declarations = {},
): ValidationOptions & Cancellable {
  if (isList(options))
    throw invalidInput(who, 'pass folds in the place of x and y: kFoldSplit({ x, y }, 5).');
  const expected = "a metric that is imported from 'fitkit', such as accuracy, or a function";
  const metric = option.custom(expected, isFunction);
  return checkOptions({ metric, ...more, ...RUN_OPTIONS }, options, who);
}

export function checkModel(
  model: unknown,
  what: string,
  who: string,
): asserts model is AnyEstimator {
  if (isRecord(model) && hasMethod(model, 'fit') && hasMethod(model, 'clone')) return;
  throw invalidOption(who, `${what} must be an estimator or a pipeline, but it is ${show(model)}.`);
}

export function checkFolds(folds: unknown, who: string): asserts folds is Split<unknown>[] {
  const isFold = (fold: unknown): boolean =>
    isRecord(fold) && 'training' in fold && 'testing' in fold;
  if (Array.isArray(folds) && folds.length > 0 && Array.from(folds).every(isFold)) return;
  const cure = isFold(folds) ? 'For a single split, pass [split].' : 'Pass kFoldSplit(data, 5).';
  const problem = `folds must be an array of { training, testing }, but it is ${show(folds)}`;
  throw invalidInput(who, `${problem}. ${cure}`);
}

/** Fits a clone on one fold, and scores it. */
export function* tryFold(
  original: AnyEstimator,
  fold: Split<unknown>,
  place: Pick<Trial, 'index' | 'total'>,
  { metric, who, warn = console.warn }: Scoring,
): Trials<Score> {
  const [model, training] = [original.clone(), toPart(fold.training)];
  checkScorable(model, training, metric, who);
  if (!metric && place.index === 0 && isImplicit(model)) {
    warn(
      `${who}: an implicit model ranks items, and predicts no amounts. Pass metric: ndcgAtK(10).`,
    );
  }
  yield { model, training, ...place };
  return scorePart(model, { training, testing: toPart(fold.testing) }, metric, who);
}

/** An error about a row gives its place in a part, which is not its place in the user's data. */
export function inFold(error: unknown, fold: number): unknown {
  if (!(error instanceof FitkitError) || !/\[\d+\]/.test(error.message)) return error;
  const place = `This was in folds[${fold}], and rows are counted within its parts.`;
  return new FitkitError(error.code, `${error.message} ${place}`, { cause: error });
}

export function summarise(scores: number[]): Validation {
  const mean = sumOf(scores) / scores.length;
  const std = Math.sqrt(sumOf(scores.map((score) => (score - mean) ** 2)) / scores.length);
  return { scores, mean, std };
}

/** Why a score can be NaN, and what to do. */
export const NO_SCORE =
  'A testing part may have one row, or one class. Use fewer folds, or { stratify: true }.';

function* validate(model: unknown, folds: unknown, scoring: Scoring): Trials<Validation> {
  const { who, warn = console.warn } = scoring;
  checkModel(model, 'model', who);
  checkFolds(folds, who);
  const scores: number[] = [];
  for (const [index, fold] of folds.entries()) {
    try {
      scores.push((yield* tryFold(model, fold, { index, total: folds.length }, scoring)).value);
    } catch (error) {
      throw inFold(error, index);
    }
  }
  const undefinedAt = scores.findIndex(Number.isNaN);
  if (undefinedAt >= 0) warn(`${who}: the score of folds[${undefinedAt}] is NaN. ${NO_SCORE}`);
  return summarise(scores);
}
