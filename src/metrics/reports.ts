// Results that are plain data, and that print as tables.
import { sumOf } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import type { Label } from '../data/labels.js';
import { formatTable, printsAs } from '../formats/text-table.js';
import { averageOf, countByClass, f1Of, precisionOf, recallOf } from './classification.js';
import type { ClassScore } from './classification.js';
import { readLabelPairs } from './pairs.js';
import { CLASS_OPTIONS } from './scoring-metric.js';
import type { ClassOptions } from './scoring-metric.js';

/** How often each class is taken for each. It prints as a table. */
export interface ConfusionMatrix<L extends Label = Label> {
  /** The class of each row and each column. */
  readonly classes: L[];
  /** `counts[i][j]` rows are of class i, and are predicted to be of class j. */
  readonly counts: number[][];
  /** The table. */
  toString(): string;
}

/** The scores of one class, or their average. */
export interface ClassScores {
  /** The share of the rows predicted to be of the class that are. */
  readonly precision: number;
  /** The share of the rows of the class that are predicted to be. */
  readonly recall: number;
  /** The harmonic mean of the two. */
  readonly f1: number;
  /** How many rows are of the class, or their weight. */
  readonly support: number;
}

/** The scores of every class. It prints as a table. */
export interface ClassificationReport<L extends Label = Label> {
  /** The scores of each class. */
  readonly classes: (ClassScores & { readonly label: L })[];
  /** The share of all rows that are right. */
  readonly accuracy: number;
  /** The mean over the classes that occur. */
  readonly macro: ClassScores;
  /** The mean weighted by support. */
  readonly weighted: ClassScores;
  /** The table. */
  toString(): string;
}

const MOST_CONFUSED_CLASSES = 4096;

/** Counts the pairs of true and predicted class, for up to 4,096 classes. */
export function confusionMatrix<L extends Label>(
  truth: ArrayLike<L>,
  prediction: ArrayLike<L>,
  options?: ClassOptions,
): ConfusionMatrix<L> {
  const who = 'confusionMatrix';
  const pairs = readLabelPairs(truth, prediction, checkOptions(CLASS_OPTIONS, options, who), who);
  const classes = pairs.classes as L[];
  if (classes.length > MOST_CONFUSED_CLASSES) {
    const problem = `there are ${classes.length} classes, and the limit is ${MOST_CONFUSED_CLASSES}`;
    throw new FitkitError('limit', `${who}: ${problem}. Use classificationReport, or merge some.`);
  }
  const counts = classes.map(() => classes.map(() => 0));
  pairs.weights.forEach((weight, i) => (counts[pairs.truth[i]][pairs.prediction[i]] += weight));
  return printsAs({ classes, counts }, () =>
    formatTable([
      ['true \\ predicted', ...classes.map(String)],
      ...counts.map((row, i) => [String(classes[i]), ...row.map(showAmount)]),
    ]),
  );
}

/** Precision, recall and F1 for each class, with their averages and the accuracy. */
export function classificationReport<L extends Label>(
  truth: ArrayLike<L>,
  prediction: ArrayLike<L>,
  options?: ClassOptions,
): ClassificationReport<L> {
  const who = 'classificationReport';
  const pairs = readLabelPairs(truth, prediction, checkOptions(CLASS_OPTIONS, options, who), who);
  const counts = countByClass(pairs);
  const support = sumOf(pairs.weights);
  const report: ClassificationReport<L> = {
    classes: counts.map((own, c) => ({
      label: pairs.classes[c] as L,
      ...scoresOf((score) => score(own), own.actual),
    })),
    accuracy: averageOf(recallOf, counts, 'micro'),
    macro: scoresOf((score) => averageOf(score, counts, 'macro'), support),
    weighted: scoresOf((score) => averageOf(score, counts, 'weighted'), support),
  };
  return printsAs(report, formatReport);
}

function scoresOf(apply: (score: ClassScore) => number, support: number): ClassScores {
  return { precision: apply(precisionOf), recall: apply(recallOf), f1: apply(f1Of), support };
}

function formatReport({ classes, accuracy, macro, weighted }: ClassificationReport): string {
  const line = (name: string, { precision, recall, f1, support }: ClassScores): string[] => [
    name,
    ...[precision, recall, f1].map((score) => score.toFixed(3)),
    showAmount(support),
  ];
  return formatTable([
    ['class', 'precision', 'recall', 'f1', 'support'],
    ...classes.map((scores) => line(String(scores.label), scores)),
    [],
    ['accuracy', '', '', accuracy.toFixed(3), showAmount(macro.support)],
    line('macro average', macro),
    line('weighted average', weighted),
  ]);
}

function showAmount(amount: number): string {
  return String(Number.isInteger(amount) ? amount : Number(amount.toPrecision(6)));
}
