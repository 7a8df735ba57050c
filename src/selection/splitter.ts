// Everything that this file exports is a member of `Splitter`.
import { isList, sumOf, toPlainArray } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { isShare, option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { showCount } from '../base/show.js';
import { createFolds, rowsWhere } from './folds.js';
import type { Split } from './folds.js';
import { assignParts } from './split-options.js';
import type { SplitOptions } from './split-options.js';
import { pickerOf } from './splittable.js';
import type { PartOf, Splittable } from './splittable.js';

/**
 * A training part with `fraction` of the rows, and a testing part with the rest. Here and in every
 * split, the parts have the type of `data`, their rows keep their order, and a boolean in the place
 * of the options means `precise`.
 *
 * @example
 * ```ts
 * const { training, testing } = trainTestSplit({ x: [[1], [2], [3], [4]], y: [0, 0, 1, 1] }, 0.75);
 * console.log(training.x.length, testing.y.length); // 3 1
 * ```
 */
export function trainTestSplit<Data extends Splittable>(
  data: Data,
  fraction = 0.6,
  options?: SplitOptions | boolean,
): Split<PartOf<Data>> {
  const who = 'trainTestSplit';
  const [training, testing] = split(who, data, readFraction(fraction, who), options);
  return { training, testing };
}

/** Three parts, with sizes in the proportions of `weights`. */
export function trainTestHoldoutSplit<Data extends Splittable>(
  data: Data,
  weights: ArrayLike<number> = [6, 3, 1],
  options?: SplitOptions | boolean,
): Split<PartOf<Data>> & { readonly holdout: PartOf<Data> } {
  const who = 'trainTestHoldoutSplit';
  const [training, testing, holdout] = split(who, data, readWeights(weights, who, 3), options);
  return { training, testing, holdout };
}

/** A part with `fraction` of the rows, and then the rest. */
export function randomSplit<Data extends Splittable>(
  data: Data,
  fraction: number,
  options?: SplitOptions | boolean,
): [PartOf<Data>, PartOf<Data>] {
  const who = 'randomSplit';
  return split(who, data, readFraction(fraction, who), options) as [PartOf<Data>, PartOf<Data>];
}

/** One part for each weight, with sizes in their proportions. */
export function multiRandomSplit<Data extends Splittable>(
  data: Data,
  weights: ArrayLike<number>,
  options?: SplitOptions | boolean,
): PartOf<Data>[] {
  const who = 'multiRandomSplit';
  return split(who, data, readWeights(weights, who), options);
}

/**
 * k folds, each of which tests on its own share of the rows and trains on the rest. A part is made
 * when it is read, so leave a matrix unchanged while its folds are in use.
 */
export function kFoldSplit<Data extends Splittable>(
  data: Data,
  k: number,
  options?: SplitOptions | boolean,
): Split<PartOf<Data>>[] {
  const who = 'kFoldSplit';
  const picker = pickerOf(data, who);
  const { rows } = picker;
  option.integer({ min: 2 }).check(k, 'k', who);
  checkRows(rows, k, k, who);
  const parts = assignParts({ who, data, rows, weights: new Array<number>(k).fill(1), options });
  return createFolds(picker, k, {
    training: (fold, row) => parts[row] !== fold,
    testing: (fold, row) => parts[row] === fold,
  });
}

/**
 * k folds of rows that are in order of time. Each tests on one of the last k stretches of
 * ⌊rows / (k + 1)⌋ rows, and trains on all rows before it but the last `gap`.
 */
export function timeSeriesSplit<Data extends Splittable>(
  data: Data,
  k: number,
  options?: { readonly gap?: number },
): Split<PartOf<Data>>[] {
  const who = 'timeSeriesSplit';
  const picker = pickerOf(data, who);
  option.integer({ min: 1 }).check(k, 'k', who);
  checkRows(picker.rows, k + 1, k, who);
  const size = Math.floor(picker.rows / (k + 1));
  const startOf = (fold: number): number => picker.rows - (k - fold) * size;
  const declared = { gap: option.integer({ min: 0, max: startOf(0) - 1 }) };
  const { gap = 0 } = checkOptions(declared, options, who) as { gap?: number };
  return createFolds(picker, k, {
    training: (fold, row) => row < startOf(fold) - gap,
    testing: (fold, row) => row >= startOf(fold) && row < startOf(fold + 1),
  });
}

function split<Data>(who: string, data: Data, weights: number[], options: unknown): PartOf<Data>[] {
  const picker = pickerOf(data, who);
  const { rows } = picker;
  const parts = assignParts({ who, data, rows, weights, options });
  return weights.map(
    (_, part) => picker.pick(rowsWhere(rows, (row) => parts[row] === part)) as PartOf<Data>,
  );
}

function readFraction(value: unknown, who: string): number[] {
  if (isList(value)) throw invalidInput(who, 'pass rows and targets as one dataset: { x, y }.');
  const fraction = option
    .custom<number>('a number between 0 and 1, such as 0.8', isShare)
    .check(value, 'fraction', who);
  return [fraction, 1 - fraction];
}

function readWeights(value: unknown, who: string, count?: number): number[] {
  const areWeights = (list: unknown): boolean =>
    isList(list) &&
    list.length === (count ?? list.length) &&
    Array.from(list).every((weight) => typeof weight === 'number' && weight >= 0) &&
    sumOf(list as number[]) > 0 &&
    sumOf(list as number[]) < Infinity;
  const expected = `an array of ${count ?? 'finite'} numbers, none negative and not all 0`;
  return toPlainArray(option.custom<number[]>(expected, areWeights).check(value, 'weights', who));
}

function checkRows(rows: number, needed: number, k: number, who: string): void {
  if (rows >= needed) return;
  const problem = `${k} folds need ${needed} rows, but data has only ${showCount(rows, 'row')}`;
  throw invalidInput(who, `${problem}. Lower k.`);
}
