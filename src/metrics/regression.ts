// Metrics of predicted amounts.
import { isList, sumOf } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { readVector } from '../data/input.js';
import { weighPairs } from './pairs.js';
import { createMetric } from './scoring-metric.js';
import type { MetricOptions, ScoringMetric } from './scoring-metric.js';

/** A metric of true and predicted numbers. */
export type NumberMetric = ScoringMetric<ArrayLike<number>, ArrayLike<number>>;

interface Errors {
  readonly truth: Float64Array;
  readonly errors: Float64Array;
  readonly weights: Float64Array;
}

function numberMetric(
  name: string,
  higherIsBetter: boolean,
  formula: (errors: Errors) => number,
): NumberMetric {
  const read = (list: unknown, side: string): Float64Array => {
    if (!isList((list as unknown[])[0])) return readVector(list, name, side);
    throw invalidInput(name, `${side} is an array of rows. Pass one number for each row.`);
  };
  const traits = { higherIsBetter, needs: 'predictions' } as const;
  return createMetric(name, traits, (truthList, prediction, options: MetricOptions) => {
    const weights = weighPairs(truthList, prediction, options, name);
    const truth = read(truthList, 'truth');
    const errors = read(prediction, 'prediction').map((value, i) => value - truth[i]);
    return formula({ truth, errors, weights });
  });
}

/** The weighted mean of a function of the values. A row without weight may hold anything. */
function meanOf(
  values: Float64Array,
  weights: Float64Array,
  of: (value: number) => number,
): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) if (weights[i] > 0) sum += weights[i] * of(values[i]);
  return sum / sumOf(weights);
}

/** In units of the mean magnitude, so that the squares neither overflow nor vanish. */
function rootMeanSquare(values: Float64Array, weights: Float64Array): number {
  const unit = meanOf(values, weights, Math.abs);
  if (unit === 0 || unit === Infinity) return unit;
  return unit * Math.sqrt(meanOf(values, weights, (value) => (value / unit) ** 2));
}

/** The mean of (prediction − truth)². */
export const meanSquaredError: NumberMetric = /* @__PURE__ */ numberMetric(
  'meanSquaredError',
  false,
  ({ errors, weights }) => meanOf(errors, weights, (error) => error * error),
);

/** The root of {@link meanSquaredError}, which is in the units of the truth. */
export const rootMeanSquaredError: NumberMetric = /* @__PURE__ */ numberMetric(
  'rootMeanSquaredError',
  false,
  ({ errors, weights }) => {
    const square = meanOf(errors, weights, (error) => error * error);
    return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : rootMeanSquare(errors, weights);
  },
);

/** The mean of |prediction − truth|. */
export const meanAbsoluteError: NumberMetric = /* @__PURE__ */ numberMetric(
  'meanAbsoluteError',
  false,
  ({ errors, weights }) => meanOf(errors, weights, Math.abs),
);

/**
 * The share of the truth's variance that the predictions explain: 1 is perfect, and 0 is no better
 * than its mean. For a constant truth it is 1 if they are perfect, and otherwise 0. For a single row
 * it is NaN.
 */
export const r2: NumberMetric = /* @__PURE__ */ numberMetric(
  'r2',
  true,
  ({ truth, errors, weights }) => {
    if (truth.length === 1) return NaN;
    // About one of the values, so that a constant has exactly no spread.
    const first = truth[weights.findIndex((weight) => weight > 0)];
    const shift = meanOf(truth, weights, (value) => value - first);
    const deviations = truth.map((value) => value - first - shift);
    const unit = meanOf(deviations, weights, Math.abs);
    if (unit === 0) return Number(meanOf(errors, weights, Math.abs) === 0);
    const square = (value: number): number => (value / unit) ** 2;
    return 1 - meanOf(errors, weights, square) / meanOf(deviations, weights, square);
  },
);
