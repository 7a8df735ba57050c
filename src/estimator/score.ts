import { invalidOption } from '../base/errors.js';
import type { Label } from '../data/labels.js';
import { accuracy } from '../metrics/classification.js';
import { r2 } from '../metrics/regression.js';
import type { MetricOptions } from '../metrics/scoring-metric.js';

/** Whether a predictor gives classes or amounts. */
export type PredictorKind = 'classifier' | 'regressor';

/** Accuracy or R², for a user's predictor that may not have said which kind it is. */
export function scorePredictions(
  truth: ArrayLike<unknown>,
  predictions: readonly unknown[],
  { kind, ...options }: MetricOptions & { readonly kind: string | undefined },
  who: string,
): number {
  return (kind ?? findKind(Array.from(truth).concat(predictions), who)) === 'classifier'
    ? accuracy(truth as Label[], predictions as Label[], options)
    : r2(truth as number[], predictions as number[], options);
}

/** R², for a regressor that takes booleans as 0 and 1. */
export function scoreAmounts(
  y: ArrayLike<number | boolean>,
  predictions: readonly number[],
  options?: MetricOptions,
): number {
  const truth = Array.from(y, (target) => (typeof target === 'boolean' ? Number(target) : target));
  return r2(truth, predictions, options);
}

function findKind(values: readonly unknown[], who: string): PredictorKind {
  if (typeof values[0] !== 'number') return 'classifier';
  if (!values.every(Number.isInteger)) return 'regressor';
  const cure = "Give the class a member: static kind = 'classifier', or 'regressor'.";
  throw invalidOption(who, `whole numbers could be classes or amounts. ${cure}`);
}
