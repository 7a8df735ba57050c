// Metrics of predicted labels. A share of nothing, such as the precision of no predictions, is 0.
import { sumOf } from '../base/arrays.js';
import { invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import { isLabel } from '../data/labels.js';
import type { Label } from '../data/labels.js';
import { findPositive, readLabelPairs } from './pairs.js';
import type { LabelPairs } from './pairs.js';
import { createMetric } from './scoring-metric.js';
import type { ClassOptions, ScoringMetric } from './scoring-metric.js';

/** How the scores of several classes become one. */
export interface AverageOptions extends ClassOptions {
  /**
   * `'binary'` scores the positive class alone, and is the default for two classes. `'macro'`, the
   * default for more, is the mean over the classes that occur. `'weighted'` weighs them by their true
   * rows, and `'micro'` pools their counts.
   */
  readonly average?: 'binary' | 'macro' | 'weighted' | 'micro' | undefined;
  /** The class that `'binary'` scores, against all others. By default the greater of two. */
  readonly positive?: Label | undefined;
}

/** A metric of true and predicted labels. */
export type LabelMetric<Options = ClassOptions> = ScoringMetric<
  ArrayLike<Label>,
  ArrayLike<Label>,
  Options
>;

/** The weight of the rows that are of a class, that are predicted to be, and that are both. */
export interface ClassCounts {
  actual: number;
  predicted: number;
  right: number;
}

export type ClassScore = (counts: ClassCounts) => number;

const share = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);

export const precisionOf: ClassScore = ({ right, predicted }) => share(right, predicted);
export const recallOf: ClassScore = ({ right, actual }) => share(right, actual);
export const f1Of: ClassScore = ({ right, actual, predicted }) =>
  share(2 * right, actual + predicted);

export function countByClass({ classes, truth, prediction, weights }: LabelPairs): ClassCounts[] {
  const counts = classes.map(() => ({ actual: 0, predicted: 0, right: 0 }));
  for (let i = 0; i < truth.length; i++) {
    counts[truth[i]].actual += weights[i];
    counts[prediction[i]].predicted += weights[i];
    if (truth[i] === prediction[i]) counts[truth[i]].right += weights[i];
  }
  return counts;
}

/** One score for all classes. */
export function averageOf(
  score: ClassScore,
  counts: readonly ClassCounts[],
  average: 'macro' | 'weighted' | 'micro',
): number {
  const total = (of: ClassScore): number => sumOf(counts.map(of));
  const actual = total((one) => one.actual);
  if (average === 'micro') {
    return score({ actual, predicted: actual, right: total((one) => one.right) });
  }
  if (average === 'weighted') return total((one) => one.actual * score(one)) / actual;
  return total(score) / total((one) => Number(one.actual + one.predicted > 0));
}

export const POSITIVE = /* @__PURE__ */ option.custom('a label', isLabel);

function averagedMetric(name: string, score: ClassScore): LabelMetric<AverageOptions> {
  const declared = {
    average: option.oneOf(['binary', 'macro', 'weighted', 'micro']),
    positive: POSITIVE,
  };
  const traits = { higherIsBetter: true, needs: 'predictions', options: declared } as const;
  return createMetric(name, traits, (truth, prediction, options: AverageOptions) => {
    const pairs = readLabelPairs(truth, prediction, options, name);
    const counts = countByClass(pairs);
    const canBeBinary = counts.length <= 2 || options.positive !== undefined;
    const { average = canBeBinary ? 'binary' : 'macro', positive } = options;
    if (average !== 'binary' && positive === undefined) return averageOf(score, counts, average);
    if (average !== 'binary') {
      throw invalidOption(name, `positive has no meaning for '${average}'. Leave one of them out.`);
    }
    if (!canBeBinary) {
      const problem = `average is 'binary', but there are ${counts.length} classes`;
      throw invalidOption(name, `${problem}. Name the positive one, or use 'macro'.`);
    }
    const own = counts.at(findPositive(pairs.classes, positive, name));
    return own ? score(own) : 0;
  });
}

/** The share of the rows whose predicted label is right. */
export const accuracy: LabelMetric = /* @__PURE__ */ createMetric(
  'accuracy',
  { higherIsBetter: true, needs: 'predictions' },
  (truth, prediction, options, who) =>
    averageOf(recallOf, countByClass(readLabelPairs(truth, prediction, options, who)), 'micro'),
);

/** The share of the rows predicted to be of a class that are. It is 0 if none are predicted. */
export const precision: LabelMetric<AverageOptions> = /* @__PURE__ */ averagedMetric(
  'precision',
  precisionOf,
);

/** The share of the rows of a class that are predicted to be. It is 0 if the class has none. */
export const recall: LabelMetric<AverageOptions> = /* @__PURE__ */ averagedMetric(
  'recall',
  recallOf,
);

/** The harmonic mean of precision and recall. It is 0 if both are. */
export const f1: LabelMetric<AverageOptions> = /* @__PURE__ */ averagedMetric('f1', f1Of);
