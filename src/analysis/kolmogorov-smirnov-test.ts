import { normalTail } from '../base/distributions.js';
import { invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { oneSampleTail, twoSampleTail } from './kolmogorov.js';
import { readSample } from './samples.js';
import type { TestResult } from './samples.js';

const WHO = 'kolmogorovSmirnovTest';

/**
 * Tests whether a sample has the distribution of another, or a continuous one: the standard `'normal'`, or a
 * cumulative function of your own. The statistic is the greatest gap between the two cumulative shares. The
 * p-value is two-sided, and exact up to 10,000 values without ties.
 *
 * @example
 * ```ts
 * const { statistic, pValue } = kolmogorovSmirnovTest([1, 2, 3], [4, 5, 6]);
 * console.log(statistic, pValue.toFixed(2)); // 1 0.10
 * ```
 */
export function kolmogorovSmirnovTest(
  sample: ArrayLike<number>,
  other: ArrayLike<number> | 'normal' | ((value: number) => number),
): TestResult {
  const sorted = readSample(sample, 'sample', 1, WHO).sort();
  if (other === 'normal') return testAgainst(sorted, (value) => normalTail(-value));
  if (typeof other === 'function') return testAgainst(sorted, other);
  if (typeof other === 'object')
    return testBetween(sorted, readSample(other, 'other', 1, WHO).sort());
  throw invalidInput(
    WHO,
    `other is ${show(other)}. Pass a second sample, 'normal', or a cumulative function.`,
  );
}

function testAgainst(sorted: Float64Array, cumulate: (value: number) => unknown): TestResult {
  let [statistic, last] = [0, 0];
  sorted.forEach((value, i) => {
    const share = cumulate(value);
    if (typeof share !== 'number' || !(share >= last - 1e-9 && share <= 1 + 1e-9)) {
      throw invalidInput(
        WHO,
        `the function gives ${show(share)} for ${value}. Pass one that rises from 0 to 1.`,
      );
    }
    statistic = Math.max(
      statistic,
      (last = share) - i / sorted.length,
      (i + 1) / sorted.length - share,
    );
  });
  return { statistic, pValue: oneSampleTail(statistic, sorted.length) };
}

function testBetween(a: Float64Array, b: Float64Array): TestResult {
  let steps = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const value = Math.min(a[i], b[j]);
    while (i < a.length && a[i] === value) i++;
    while (j < b.length && b[j] === value) j++;
    steps = Math.max(steps, Math.abs(i * b.length - j * a.length));
  }
  return {
    statistic: steps / (a.length * b.length),
    pValue: twoSampleTail(steps, a.length, b.length),
  };
}
