// How a model is fitted on a training part and scored on a testing part, for each kind of part.
import { sumOf } from '../base/arrays.js';
import { invalidInput, invalidOption } from '../base/errors.js';
import { show } from '../base/show.js';
import { finish } from '../base/steps.js';
import { isDataset } from '../data/dataset.js';
import type { Dataset } from '../data/dataset.js';
import { encodeLabels, isFraction } from '../data/labels.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { call, flatten, hasMethod, nameOf } from '../estimator/pipeline-steps.js';
import { rootMeanSquaredError } from '../metrics/regression.js';
import type { ClassOptions, MetricTraits } from '../metrics/scoring-metric.js';
import { areRatings, compareRankings, compareRatings } from './score-ratings.js';
import { pickerOf } from './splittable.js';

/** Any metric of fitkit's or of `defineMetric`, or a plain function of truth and prediction. */
export type AnyMetric = Partial<MetricTraits> &
  ((truth: never, prediction: never, options?: never) => number);

/** A part of a fold, whichever form it came in. */
export type Part = Dataset<unknown, unknown>;

/** A score, and which way is better. */
export interface Score {
  readonly value: number;
  readonly higherIsBetter: boolean | undefined;
}

/** The methods that can serve each need, in order of preference. */
const METHODS = {
  predictions: ['predict'],
  scores: ['decisionFunction', 'predictProbabilities'],
  probabilities: ['predictProbabilities'],
  rankings: ['recommend'],
} as const;

export function toPart(part: unknown): Part {
  return isDataset(part) ? part : { x: part, y: undefined };
}

/** Throws, before any time goes into a fit, if the model could not be scored on such a part. */
export function checkScorable(
  model: AnyEstimator,
  { x, y }: Part,
  metric: AnyMetric | undefined,
  who: string,
): void {
  const last = lastStepOf(model);
  if (metric?.name === 'silhouette') {
    throw invalidOption(who, 'silhouette compares no truth with a prediction. Use chooseK.');
  }
  if (
    hasMethod(last, 'computeCost') &&
    /^(accuracy|precision|recall|f1)$/.test(metric?.name ?? '')
  ) {
    throw invalidOption(who, "a cluster's number is not a class. Use adjustedRandIndex.");
  }
  const isRatings = y === undefined && areRatings(x, last);
  if (metric || isRatings) methodFor(last, metric, who);
  if (isRatings || (!metric && hasMethod(last, 'computeCost'))) return;
  if (y === undefined) {
    throw invalidInput(who, 'the folds have no targets to score by. Split a dataset: { x, y }.');
  }
  if (metric || hasMethod(last, 'score')) return;
  const cure = 'End the pipeline with a predictor, or pass a metric.';
  throw invalidOption(who, `${nameOf(last)} has no score. ${cure}`);
}

/** Scores a fitted model. Of its training part, only the classes are looked at. */
export function scorePart(
  model: AnyEstimator,
  { training, testing }: Record<'training' | 'testing', Part>,
  metric: AnyMetric | undefined,
  who: string,
): Score {
  const { x, y, sampleWeight } = testing;
  const last = lastStepOf(model);
  if (!metric && y !== undefined && hasMethod(last, 'score')) {
    return { value: call(model, 'score', x, y, { sampleWeight }) as number, higherIsBetter: true };
  }
  if (!metric && hasMethod(last, 'computeCost')) {
    const rows = sampleWeight ? sumOf(sampleWeight) : pickerOf(x, who).rows;
    const cost = call(model, 'computeCost', x, { sampleWeight }) as number;
    return { value: cost / rows, higherIsBetter: false };
  }
  const used: AnyMetric = metric ?? rootMeanSquaredError;
  const method = methodFor(last, used, who);
  if (used.needs === 'rankings') {
    return apply(used, compareRankings(last, testing, used.k, who), {}, who);
  }
  if (y === undefined)
    return apply(used, compareRatings(model, testing, who), { sampleWeight }, who);
  const classes = findClasses(last, training.y, who);
  return apply(used, [y, call(model, method, x)], { sampleWeight, classes }, who);
}

function apply(metric: AnyMetric, pair: unknown[], options: ClassOptions, who: string): Score {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const value: unknown = metric(
    pair[0] as never,
    pair[1] as never,
    Object.fromEntries(given) as never,
  );
  if (typeof value === 'number') return { value, higherIsBetter: metric.higherIsBetter };
  throw invalidOption(who, `the metric returned ${show(value)}. It must return a number.`);
}

export function lastStepOf(model: AnyEstimator): AnyEstimator {
  return flatten([model]).at(-1) as AnyEstimator;
}

function methodFor(last: AnyEstimator, metric: AnyMetric | undefined, who: string): string {
  const needs = metric?.needs ?? 'predictions';
  const method = METHODS[needs].find((name) => hasMethod(last, name));
  if (method) return method;
  // A binomial model's prediction is a probability.
  if (needs !== 'rankings' && (last.options as { family?: string }).family === 'binomial')
    return 'predict';
  const problem = `the metric needs ${needs}, but ${nameOf(last)} has no ${METHODS[needs].join(' or ')}`;
  throw invalidOption(who, `${problem}. Use another metric or model.`);
}

/** A testing part may lack some classes, which must not change what its metric means. */
function findClasses(last: AnyEstimator, y: unknown, who: string): ClassOptions['classes'] {
  if ('classes' in last) return last.classes as ClassOptions['classes'];
  if (Array.prototype.some.call(y, isFraction)) return undefined;
  return finish(encodeLabels(y, who, 'y')).classes;
}
