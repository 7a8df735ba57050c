import { isList, sumOf } from '../base/arrays.js';
import { chiSquaredTail } from '../base/distributions.js';
import { invalidInput, invalidOption } from '../base/errors.js';
import { CHECKED_LATER, option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { finish } from '../base/steps.js';
import { toDense } from '../data/convert.js';
import { readFiniteRows } from '../data/input.js';
import type { MatrixInput, Vector } from '../data/input.js';
import { readSample } from './samples.js';
import type { TestResultWithFreedom } from './samples.js';

/** The options of {@link chiSquaredTest}. */
export interface ChiSquaredOptions {
  /** For a list: the counts or the shares that are expected, which are scaled to its total. By default, equal ones. */
  readonly expected?: Vector | undefined;
  /** For a table of 2 x 2: whether to apply Yates's correction, as SciPy and R do. Default true. */
  readonly correction?: boolean | undefined;
}

const WHO = 'chiSquaredTest';

/**
 * Pearson's test: whether a list of counts fits what is expected, or whether the rows and the columns of a
 * table of counts are independent. The second argument may be just `expected`.
 *
 * @example
 * ```ts
 * console.log(chiSquaredTest([60, 40]).statistic); // 4
 * ```
 */
export function chiSquaredTest(
  observed: Vector | MatrixInput,
  options?: ChiSquaredOptions | Vector,
): TestResultWithFreedom {
  const declared = { expected: CHECKED_LATER, correction: option.boolean() };
  const { expected, correction = true }: ChiSquaredOptions = checkOptions(
    declared,
    isList(options) ? { expected: options } : options,
    WHO,
  );
  if (isList(observed) && typeof observed[0] !== 'object')
    return testFit(readSample(observed, 'observed', 2, WHO), expected);
  if (expected)
    throw invalidOption(
      WHO,
      'expected is for a list of counts, but observed is a table. Leave it out.',
    );
  return testIndependence(observed, correction);
}

function testFit(counts: Float64Array, expected: unknown): TestResultWithFreedom {
  checkCounts(counts, (i) => `observed[${i}]`);
  const shares =
    expected === undefined ? counts.map(() => 1) : readSample(expected, 'expected', 0, WHO);
  if (shares.length !== counts.length || shares.some((share) => share <= 0)) {
    throw invalidInput(
      WHO,
      `expected must have a number above 0 for each of the ${counts.length} counts. Leave out what cannot occur.`,
    );
  }
  const scale = sumOf(counts) / sumOf(shares);
  return compare(
    counts,
    shares.map((share) => share * scale),
    counts.length - 1,
    0,
  );
}

function testIndependence(table: unknown, correction: boolean): TestResultWithFreedom {
  const { rows, columns, values } = finish(
    toDense(finish(readFiniteRows(table, WHO, 'observed')), WHO),
  );
  checkCounts(values, (at) => `observed[${Math.floor(at / columns)}][${at % columns}]`);
  if (rows < 2 || columns < 2)
    throw invalidInput(
      WHO,
      `observed is ${rows} x ${columns}. Pass at least 2 x 2, or a flat list.`,
    );
  const [ofRows, ofColumns] = [new Float64Array(rows), new Float64Array(columns)];
  values.forEach((count, at) => {
    ofRows[Math.floor(at / columns)] += count;
    ofColumns[at % columns] += count;
  });
  for (const [side, totals] of Object.entries({ row: ofRows, column: ofColumns })) {
    if (totals.includes(0))
      throw invalidInput(
        WHO,
        `${side} ${totals.indexOf(0)} of observed is all zeros. Leave it out.`,
      );
  }
  const [total, freedom] = [sumOf(ofRows), (rows - 1) * (columns - 1)];
  const expected = values.map(
    (_, at) => ofRows[Math.floor(at / columns)] * (ofColumns[at % columns] / total),
  );
  return compare(values, expected, freedom, correction && freedom === 1 ? 0.5 : 0);
}

function checkCounts(counts: Float64Array, placeOf: (at: number) => string): void {
  const at = counts.findIndex((count) => count < 0);
  if (at >= 0)
    throw invalidInput(WHO, `${placeOf(at)} is ${counts[at]}. Pass counts of at least 0.`);
  if (sumOf(counts) === 0) throw invalidInput(WHO, 'observed is all zeros. Pass some counts.');
}

function compare(
  counts: Float64Array,
  expected: Float64Array,
  freedom: number,
  slack: number,
): TestResultWithFreedom {
  const statistic = sumOf(
    counts.map(
      (count, at) => Math.max(0, Math.abs(count - expected[at]) - slack) ** 2 / expected[at],
    ),
  );
  return { statistic, pValue: chiSquaredTail(statistic, freedom), degreesOfFreedom: freedom };
}
