import { fTail } from '../base/distributions.js';
import { invalidInput, invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { subtract } from '../linalg/vectors.js';
import { listMoments } from '../statistics/moments.js';
import { readSample } from './samples.js';
import type { TestResultWithFreedom } from './samples.js';

/** The options of {@link tTest}. */
export interface TTestOptions {
  /** Whether the two samples measure the same things, in the same order. Default false. */
  readonly paired?: boolean | undefined;
  /** Whether to take the variances as equal, as Student did and SciPy does. By default it is Welch's test. */
  readonly equalVariances?: boolean | undefined;
  /** What the first mean is suspected to be, beside the second. Default `'two-sided'`. */
  readonly alternative?: 'two-sided' | 'less' | 'greater' | undefined;
}

/** A mean, its standard error, and the degrees of freedom of that. */
interface Estimate {
  readonly mean: number;
  readonly error: number;
  readonly freedom: number;
}

const WHO = 'tTest';

/**
 * Tests whether a sample has the mean of another, or a given one, by default 0.
 *
 * @example
 * ```ts
 * console.log(tTest([5.1, 4.9, 5.6], [6.2, 6.8, 6.4]).pValue.toFixed(4)); // 0.0104
 * ```
 */
export function tTest(
  sample: ArrayLike<number>,
  other: ArrayLike<number> | number = 0,
  options?: TTestOptions,
): TestResultWithFreedom {
  const declared = {
    paired: option.boolean(),
    equalVariances: option.boolean(),
    alternative: option.oneOf(['two-sided', 'less', 'greater']),
  };
  const { alternative = 'two-sided', ...design }: TTestOptions = checkOptions(
    declared,
    options,
    WHO,
  );
  const { mean, error, freedom } = compare(...readScaled(sample, other), design);
  if (error === 0 && mean === 0)
    throw invalidInput(
      WHO,
      'the values neither vary nor differ, so there is nothing to test. Pass others.',
    );
  const statistic = mean / error;
  const both = fTail(statistic * statistic, 1, freedom);
  const isAsSuspected = statistic < 0 === (alternative === 'less');
  return {
    statistic,
    pValue: alternative === 'two-sided' ? both : isAsSuspected ? both / 2 : 1 - both / 2,
    degreesOfFreedom: freedom,
  };
}

/** Both sides, shrunk by a power of two if their differences could overflow. That changes no statistic. */
function readScaled(sample: unknown, other: unknown): [Float64Array, Float64Array | number] {
  const first = readSample(sample, 'sample', 2, WHO);
  const isMean = Number.isFinite(other);
  const second = isMean ? Float64Array.of(other as number) : readSample(other, 'other', 2, WHO);
  const isHuge = [first, second].some((own) => own.some((value) => Math.abs(value) > 2 ** 960));
  const shrink = (own: Float64Array): Float64Array => (isHuge ? own.map((x) => x / 2 ** 64) : own);
  return [shrink(first), isMean ? shrink(second)[0] : shrink(second)];
}

function estimate(sample: Float64Array): Estimate {
  const { mean, deviation } = listMoments(sample, undefined, 0, sample.length);
  return { mean, error: deviation / Math.sqrt(sample.length - 1), freedom: sample.length - 1 };
}

function compare(
  sample: Float64Array,
  second: Float64Array | number,
  { paired, equalVariances }: TTestOptions,
): Estimate {
  if (typeof second === 'number') {
    if (paired)
      throw invalidOption(
        WHO,
        'paired needs two samples. Pass the second in the place of the mean.',
      );
    return estimate(sample.map((value) => value - second));
  }
  if (paired && second.length !== sample.length) {
    throw invalidInput(
      WHO,
      `the samples have ${sample.length} and ${second.length} values. Give paired ones the same length.`,
    );
  }
  if (paired) return estimate(subtract(sample, second));
  // From a common origin, so that an offset costs the difference of the means no digits.
  const [a, b] = [sample, second].map((own) => estimate(own.map((value) => value - sample[0])));
  const [mean, freedom] = [a.mean - b.mean, a.freedom + b.freedom];
  if (equalVariances) {
    const root = Math.hypot(
      ...[a, b].map((own) => own.error * Math.sqrt(own.freedom * (own.freedom + 1))),
    );
    return {
      mean,
      freedom,
      error: root * Math.sqrt((1 / sample.length + 1 / second.length) / freedom),
    };
  }
  const error = Math.hypot(a.error, b.error);
  return {
    mean,
    error,
    freedom:
      1 / ((a.error / error) ** 4 / a.freedom + (b.error / error) ** 4 / b.freedom) || freedom,
  };
}
