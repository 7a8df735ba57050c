// Metrics of a classifier's scores or probabilities.
import { isList, sumOf } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { option } from '../base/option.js';
import { show, showCount } from '../base/show.js';
import { finish } from '../base/steps.js';
import { readRows, readVector } from '../data/input.js';
import type { Vector } from '../data/input.js';
import { encodeLabels, recode } from '../data/labels.js';
import type { Label } from '../data/labels.js';
import type { DenseRows } from '../data/rows.js';
import { POSITIVE } from './classification.js';
import { findPositive, readClasses, weighPairs } from './pairs.js';
import { createMetric } from './scoring-metric.js';
import type { ClassOptions, ScoringMetric } from './scoring-metric.js';

/** For each row, one number for the positive class, or one for each class. */
export type ClassValues = Vector | readonly Vector[];

/** The options of {@link logLoss}. */
export interface LogLossOptions extends ClassOptions {
  /** The class that a single number for each row speaks for. By default the greater of two. */
  readonly positive?: Label | undefined;
}

/** The options of {@link rocAuc}. */
export interface RocAucOptions extends LogLossOptions {
  /** With several classes: the plain mean of their areas (the default), or one weighted by rows. */
  readonly average?: 'macro' | 'weighted' | undefined;
}

/** Scores beside the truth. */
export interface Scored extends DenseRows {
  /** The class that each column speaks for. */
  readonly labels: readonly Label[];
  /** Each row's class, as a column. With one column, it is 0 for the positive class. */
  readonly truth: Int32Array;
  readonly weights: Float64Array;
}

/** Probabilities that are rounded for print still add up to within this of 1. */
const SUM_TOLERANCE = 0.05;

export function readScored(
  list: unknown,
  scores: unknown,
  options: LogLossOptions,
  who: string,
): Scored {
  const weights = weighPairs(list, scores, options, who);
  const x = isList((scores as unknown[])[0])
    ? (finish(readRows(scores, who, 'prediction')) as DenseRows)
    : { rows: weights.length, columns: 1, values: readVector(scores, who, 'prediction') };
  const present = finish(encodeLabels(list, who, 'truth'));
  const known = readClasses(options, who) ?? present.classes;
  // A class that the model has never seen has no column.
  const classes = [...new Set([...known, ...present.classes])];
  const { codes } = recode(present, classes);
  if (x.columns === known.length && x.columns > 1)
    return { ...x, labels: known, truth: codes, weights };
  if (x.columns === 1 && (known.length <= 2 || options.positive !== undefined)) {
    const positive = findPositive(known, options.positive, who);
    const truth = codes.map((code) => Number(code !== positive));
    return { ...x, labels: known.slice(positive, positive + 1), truth, weights };
  }
  throw invalidInput(
    who,
    `prediction has ${showCount(x.columns, 'value')} for a row, but the number of classes is ` +
      `${known.length}. Pass the true labels first, then a value for each class, and { classes } if truth lacks some.`,
  );
}

/** Visits each score from the lowest up, with the weights of its rows of the column's class and of others. */
export function visitTies(
  { rows, columns, values, truth, weights }: Scored,
  column: number,
  visit: (positives: number, negatives: number) => void,
): void {
  const scores = new Float64Array(rows).map((_, i) => values[i * columns + column]);
  const order = new Int32Array(rows).map((_, i) => i).sort((a, b) => scores[a] - scores[b]);
  for (let at = 0; at < rows;) {
    let [tiedPositives, tiedNegatives] = [0, 0];
    for (const score = scores[order[at]]; at < rows && scores[order[at]] === score; at++) {
      if (truth[order[at]] === column) tiedPositives += weights[order[at]];
      else tiedNegatives += weights[order[at]];
    }
    visit(tiedPositives, tiedNegatives);
  }
}

/** The chance that a row of the column's class outscores a row of another, with ties as half. */
export function areaOf(scored: Scored, column: number): number {
  let [area, positives, negatives] = [0, 0, 0];
  visitTies(scored, column, (tiedPositives, tiedNegatives) => {
    area += tiedPositives * (negatives + tiedNegatives / 2);
    positives += tiedPositives;
    negatives += tiedNegatives;
  });
  return area / (positives * negatives);
}

/**
 * The area under the ROC curve. With more than two classes it is the mean, over those that occur,
 * of each against the rest, or that of the `positive` one alone. It is NaN if only one class occurs.
 */
export const rocAuc: ScoringMetric<
  ArrayLike<Label>,
  ClassValues,
  RocAucOptions
> = /* @__PURE__ */ createMetric(
  'rocAuc',
  {
    higherIsBetter: true,
    needs: 'scores',
    options: { positive: POSITIVE, average: /* @__PURE__ */ option.oneOf(['macro', 'weighted']) },
  },
  (truth, scores, options, who) => {
    const scored = readScored(truth, scores, options, who);
    if (scored.columns > 1 && options.positive !== undefined)
      return areaOf(scored, findPositive(scored.labels, options.positive, who));
    if (scored.columns <= 2) return areaOf(scored, scored.columns - 1);
    const supports = new Float64Array(scored.columns);
    scored.truth.forEach((column, i) => {
      if (column < scored.columns) supports[column] += scored.weights[i];
    });
    const shares = options.average === 'weighted' ? supports : supports.map(Math.sign);
    return sumOf(shares.map((part, c) => part && part * areaOf(scored, c))) / sumOf(shares);
  },
);

/** The probability that a row gives to its true class. */
function probabilityOf({ columns, values, truth }: Scored, i: number, who: string): number {
  const row = values.subarray(i * columns, (i + 1) * columns);
  const outside = row.find((value) => value < 0 || value > 1);
  if (outside !== undefined || (columns > 1 && Math.abs(sumOf(row) - 1) > SUM_TOLERANCE)) {
    const problem = outside === undefined ? `adds up to ${sumOf(row)}` : `has ${show(outside)}`;
    const cure = 'Pass probabilities, as predictProbabilities gives them.';
    throw invalidInput(who, `prediction[${i}] ${problem}. ${cure}`);
  }
  if (columns === 1) return truth[i] === 0 ? row[0] : 1 - row[0];
  return row.at(truth[i]) ?? 0;
}

/**
 * The mean of −ln p, where p is the probability given to the true class. It is kept finite by taking
 * p as at least 2⁻⁵², so a confident mistake costs 36.04.
 */
export const logLoss: ScoringMetric<
  ArrayLike<Label>,
  ClassValues,
  LogLossOptions
> = /* @__PURE__ */ createMetric(
  'logLoss',
  { higherIsBetter: false, needs: 'probabilities', options: { positive: POSITIVE } },
  (truth, probabilities, options, who) => {
    const scored = readScored(truth, probabilities, options, who);
    const losses = scored.weights.map(
      (weight, i) => -weight * Math.log(Math.max(Number.EPSILON, probabilityOf(scored, i, who))),
    );
    return sumOf(losses) / sumOf(scored.weights);
  },
);
