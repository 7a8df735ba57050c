// The checks that metrics share: truth and prediction side by side, with weights and classes.
import { invalidInput, invalidOption } from '../base/errors.js';
import { show, showCount } from '../base/show.js';
import { finish } from '../base/steps.js';
import {
  checkList,
  compareLabels,
  encodeLabels,
  isFraction,
  recode,
  uniteClasses,
} from '../data/labels.js';
import type { EncodedLabels, Label } from '../data/labels.js';
import { readWeights } from '../data/row-values.js';
import type { ClassOptions, MetricOptions } from './scoring-metric.js';

/** Truth and prediction as indices into the same classes. */
export interface LabelPairs {
  readonly classes: Label[];
  readonly truth: Int32Array;
  readonly prediction: Int32Array;
  readonly weights: Float64Array;
}

/** Checks that there is one prediction for each truth, and returns the weight of each pair. */
export function weighPairs(
  truth: unknown,
  prediction: unknown,
  { sampleWeight }: MetricOptions,
  who: string,
): Float64Array {
  checkList(truth, who, 'truth');
  checkList(prediction, who, 'prediction');
  if (truth.length !== prediction.length) {
    const problem = `truth has ${showCount(truth.length, 'value')}, but prediction has ${prediction.length}`;
    throw invalidInput(who, `${problem}. Give one of each for every row.`);
  }
  if (truth.length === 0) throw invalidInput(who, 'truth is empty; at least one row is needed.');
  if (sampleWeight === undefined) return new Float64Array(truth.length).fill(1);
  return finish(readWeights(sampleWeight, truth.length, who));
}

/** Reads true and predicted labels. */
export function readLabelPairs(
  truthList: unknown,
  predictionList: unknown,
  options: ClassOptions,
  who: string,
): LabelPairs {
  const weights = weighPairs(truthList, predictionList, options, who);
  const truth = finish(encodeLabels(truthList, who, 'truth'));
  const prediction = finish(encodeLabels(predictionList, who, 'prediction'));
  const given = readClasses(options, who) ?? [];
  const types = new Set(given.map((label) => typeof label));
  if (given.length > 0 && !truth.classes.some((label) => types.has(typeof label))) {
    const problem = `truth has ${show(truth.classes[0])}, but the classes are like ${show(given[0])}`;
    throw invalidInput(who, `${problem}. Convert one side, so that both have the same type.`);
  }
  checkComparable(uniteClasses(truth.classes, given), prediction, who);
  const classes = [...new Set([...given, ...uniteClasses(truth.classes, prediction.classes)])];
  return {
    classes,
    truth: recode(truth, classes).codes,
    prediction: recode(prediction, classes).codes,
    weights,
  };
}

/** The `classes` option, checked. */
export function readClasses({ classes }: ClassOptions, who: string): Label[] | undefined {
  if (classes === undefined) return undefined;
  const different = finish(encodeLabels(classes, who, 'classes')).classes.length;
  if (different === classes.length) return Array.from(classes);
  throw invalidOption(who, 'classes has a label twice. List each once.');
}

/** Refuses predictions that could never be right, which would silently score 0. */
function checkComparable(known: Label[], { classes, codes }: EncodedLabels, who: string): void {
  const [labels, types] = [new Set(known), new Set(known.map((label) => typeof label))];
  classes.forEach((label, code) => {
    const isScore = isFraction(label) && !labels.has(label);
    if (types.has(typeof label) && !isScore) return;
    const cure = types.has(typeof label)
      ? 'Pass predicted labels here; scores are for rocAuc, and amounts for r2.'
      : 'Convert one side, so that both have the same type.';
    const problem = `prediction[${codes.indexOf(code)}] is ${show(label)}`;
    throw invalidInput(who, `${problem}, but the classes are like ${show(known[0])}. ${cure}`);
  });
}

/** The index of the positive class: the one that is named, or else the greatest. */
export function findPositive(
  classes: readonly Label[],
  positive: Label | undefined,
  who: string,
): number {
  if (positive === undefined) {
    // A lone 0, -1 or false is the negative class of the usual pair.
    const isNegative = classes.length === 1 && [0, -1, false].includes(classes[0] as number);
    return isNegative ? 1 : classes.indexOf(classes.toSorted(compareLabels)[classes.length - 1]);
  }
  if (classes.includes(positive)) return classes.indexOf(positive);
  // Beside a single class, it may be the one that does not occur.
  if (classes.length === 1 && typeof positive === typeof classes[0]) return 1;
  const listed = classes.slice(0, 10).map(show).join(', ');
  throw invalidOption(who, `positive is ${show(positive)}. Name one of the classes: ${listed}.`);
}
