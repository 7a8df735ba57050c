// Checks of the arrays that hold one value for each row: weights and targets.
import { allocate, isList } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import type { FitkitError } from '../base/errors.js';
import { CHECKED_LATER } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { show, showCount } from '../base/show.js';
import { finish, inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { isLabel } from './labels.js';

/** Throws unless `list` is an array with one value for each row. */
export function checkOnePerRow(
  list: unknown,
  rows: number,
  who: string,
  name: string,
): asserts list is ArrayLike<unknown> {
  if (!isList(list)) {
    throw invalidInput(
      who,
      `${name} must be an array with one value for each row, but it is ${show(list)}.`,
    );
  }
  if (list.length !== rows) {
    throw invalidInput(
      who,
      `${name} has ${showCount(list.length, 'value')}, but there ${rows === 1 ? 'is' : 'are'} ${showCount(rows, 'row')}. ` +
        'Give one for each row.',
    );
  }
}

/** A checked copy of `sampleWeight`. */
export function* readWeights(list: unknown, rows: number, who: string): Steps<Float64Array> {
  checkOnePerRow(list, rows, who, 'sampleWeight');
  const weights = allocate(Float64Array, rows);
  let total = 0;
  yield* inSteps(rows, 1, (from, to) => {
    let sum = 0;
    for (let i = from; i < to; i++) {
      const weight = list[i];
      if (typeof weight !== 'number' || !(weight >= 0 && weight < Infinity)) {
        const rule = 'every weight must be a finite number of at least 0';
        throw invalidInput(who, `sampleWeight[${i}] is ${show(weight)}; ${rule}.`);
      }
      sum += weights[i] = weight;
    }
    total += sum;
  });
  if (total === 0) throw invalidInput(who, 'sampleWeight is all zeros; give some row a weight.');
  if (total === Infinity) {
    throw invalidInput(who, 'sampleWeight adds up to Infinity. Divide it by its largest value.');
  }
  return weights;
}

/** The weights in an options object that can have nothing else. */
export function readSampleWeight(
  options: unknown,
  rows: number,
  who: string,
): Float64Array | undefined {
  const { sampleWeight } = checkOptions({ sampleWeight: CHECKED_LATER }, options, who);
  return sampleWeight === undefined ? undefined : finish(readWeights(sampleWeight, rows, who));
}

/** Throws unless every target is a finite number, a string or a boolean. */
export function* checkTargets(y: unknown, rows: number, who: string): Steps<void> {
  if (y === undefined) throw invalidInput(who, 'y is missing. Pass one target for each row of x.');
  checkOnePerRow(y, rows, who, 'y');
  yield* inSteps(rows, 1, (from, to) => {
    for (let i = from; i < to; i++) {
      const target = y[i];
      if (isLabel(target)) continue;
      const rule = 'every target must be a finite number, a string or a boolean';
      throw invalidInput(
        who,
        `y[${i}] is ${show(target)}; ${rule}. ${isList(target) ? 'Pass y.flat().' : 'Leave such rows out.'}`,
      );
    }
  });
}

/** Checked targets as numbers. `classifier` is the model that strings call for. */
export function* readAmounts(
  y: ArrayLike<unknown>,
  who: string,
  classifier: string,
): Steps<Float64Array> {
  const amounts = allocate(Float64Array, y.length);
  yield* inSteps(y.length, 1, (from, to) => {
    for (let i = from; i < to; i++) {
      if (typeof y[i] === 'string') throw notAnAmount(who, `y[${i}]`, y[i], classifier);
      amounts[i] = Number(y[i]);
    }
  });
  return amounts;
}

export function notAnAmount(
  who: string,
  place: string,
  value: unknown,
  classifier: string,
): FitkitError {
  const cure = `Convert it to a number, or use a classifier such as ${classifier}.`;
  return invalidInput(who, `${place} is ${show(value)}, but a regression needs amounts. ${cure}`);
}
