// What the tests of significance share.
import { isList } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { show, showCount } from '../base/show.js';

/** The outcome of a test. */
export interface TestResult {
  /** How far the data is from what the null hypothesis expects. */
  readonly statistic: number;
  /** The chance of a statistic at least that far, if the null hypothesis holds. */
  readonly pValue: number;
}

/** The same, with the shape of the statistic's distribution. */
export interface TestResultWithFreedom extends TestResult {
  /** They need not be whole. */
  readonly degreesOfFreedom: number;
}

/** A checked copy of at least `fewest` finite numbers. */
export function readSample(
  sample: unknown,
  name: string,
  fewest: number,
  who: string,
): Float64Array {
  if (!isList(sample))
    throw invalidInput(who, `${name} must be an array of numbers, but it is ${show(sample)}.`);
  if (sample.length < fewest)
    throw invalidInput(
      who,
      `${name} has ${showCount(sample.length, 'value')}. Pass at least ${fewest}.`,
    );
  return new Float64Array(sample.length).map((_, i) => {
    if (Number.isFinite(sample[i])) return sample[i] as number;
    throw invalidInput(
      who,
      `${name}[${i}] is ${show(sample[i])}; every value must be a finite number. Leave gaps out.`,
    );
  });
}
