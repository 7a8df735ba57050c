import { isList, isRecord } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { option } from '../base/option.js';
import { powerOfTwoNear } from '../base/power-of-two.js';
import { show } from '../base/show.js';
import { readUnnamed } from '../data/any-table.js';
import { placeNames, printCell } from '../data/columns.js';
import type { ColumnType, Schema } from '../data/columns.js';
import { checkNotEmpty, SOURCE } from '../data/input.js';
import { isTableLike, readTable } from '../data/read-table.js';
import type { Blocks } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { compute, computeAsync } from '../estimator/compute.js';
import type { AsyncRunOptions, Computation, RunOptions } from '../estimator/compute.js';
import type { Plan } from '../estimator/fit.js';
import { readTraining } from '../estimator/read-training.js';
import { formatTable, printShort, printsAs } from '../formats/text-table.js';
import type { CellsInput } from '../preprocessing/one-hot-encoder.js';
import { filledTask, meanOf, squaresTask } from '../statistics/filled-values.js';
import type { ValueBlock } from '../statistics/filled-values.js';
import { findQuantiles } from '../statistics/quantiles.js';
import { isFeed, isSource } from '../storage/feed.js';
import type { Source } from '../storage/feed.js';
import { cutInMemory, tablesOf } from '../storage/table-blocks.js';

/** The options of {@link describe}. */
export interface DescribeOptions extends RunOptions {
  /** The shares, from 0 to 1, at which to find quantiles. By default 0.25, 0.5 and 0.75. */
  readonly quantiles?: readonly number[] | undefined;
}

/** One column. Booleans count as 0 and 1, and dates as milliseconds. Text has NaN for all but its counts. */
export interface ColumnSummary {
  /** That of a table's column, or else `x0`, `x1` and so on. */
  readonly name: string;
  /** What it holds. */
  readonly type: ColumnType;
  /** How many values it has, without its gaps. */
  readonly count: number;
  /** How many gaps it has. */
  readonly gaps: number;
  /** The mean. */
  readonly mean: number;
  /** The sample deviation, with the divisor n − 1. */
  readonly deviation: number;
  /** The least value. */
  readonly min: number;
  /** The exact quantiles that were asked for, interpolated linearly between two values. */
  readonly quantiles: number[];
  /** The greatest value. */
  readonly max: number;
}

/** What {@link describe} takes: a table, a matrix, rows of any cells, or the values of one column. */
export type Describable =
  CellsInput | ArrayLike<number | boolean | string | Date | null | undefined>;

type Options = Required<Pick<DescribeOptions, 'quantiles'>>;
type Values = Schema & { readonly blocks: Blocks<ValueBlock> };

const areShares = (value: unknown): boolean =>
  Array.isArray(value) &&
  value.length <= 101 &&
  Array.from(value).every((share) => typeof share === 'number' && share >= 0 && share <= 1);

/** A source of LibSVM is sparse rows, and any other is a table. */
function computationFor(data: unknown): Computation<Options, ColumnSummary[]> {
  const isSparse = isSource(data) && data[SOURCE].description.format === 'libsvm';
  return {
    declared: {
      quantiles: option.custom(
        'an array of up to 101 shares, each from 0 to 1, as in [0.25]',
        areShares,
        {
          default: [0.25, 0.5, 0.75],
        },
      ),
    },
    takesWeights: false,
    *solve(x, plan) {
      const isMatrix = isFeed(x) ? isSparse : !isList(x) && !isTableLike(x);
      return yield* summarize(
        yield* (isMatrix ? readMatrixValues : readTableValues)(x, plan),
        plan,
      );
    },
  };
}

function* readMatrixValues(x: unknown, plan: Plan<Options, never>): Solver<Values> {
  const { data } = yield* readTraining(x, undefined, {
    ...plan,
    supervised: false,
    checksValues: false,
    allowsGaps: true,
  });
  const names = placeNames(data.columns);
  return { blocks: data, names, types: names.map(() => 'number') };
}

function* readTableValues(x: unknown, { who }: Plan<Options, never>): Solver<Values> {
  if (isFeed(x)) {
    const store = yield* x.storeTables(who);
    return { blocks: store.view(), names: store.names, types: store.types };
  }
  const isFlat = isList(x) && !isList(x[0]) && (!isRecord(x[0]) || x[0] instanceof Date);
  const rows = isFlat ? Array.from(x, (value) => [value]) : x;
  const table = cutInMemory(
    yield* isTableLike(rows) ? readTable(rows, who) : readUnnamed(rows, who),
  );
  return { ...table, blocks: tablesOf(table) };
}

function* summarize(
  { blocks, names, types }: Values,
  { who, options }: Plan<Options, never>,
): Solver<ColumnSummary[]> {
  checkNotEmpty({ rows: blocks.rows, columns: names.length }, who);
  const tallies = yield* pass(blocks, filledTask, undefined);
  const infinite = tallies.findIndex(
    ({ least, greatest }) => least === -Infinity || greatest === Infinity,
  );
  if (infinite >= 0)
    throw invalidInput(
      who,
      `the column ${show(names[infinite])} has an infinite value. Replace it by a number or a gap.`,
    );

  const means = Float64Array.from(tallies, meanOf);
  const units = Float64Array.from(tallies, ({ least, greatest }) =>
    powerOfTwoNear(greatest / 2 - least / 2),
  );
  const squares = yield* pass(blocks, squaresTask, { means, units });
  const quantiles = yield* findQuantiles(blocks, tallies, options.quantiles);
  const summaries = tallies.map(({ weight: count, least, greatest }, j): ColumnSummary => {
    const known = (value: number): number => (types[j] === 'text' || count === 0 ? NaN : value);
    return {
      name: names[j],
      type: types[j],
      count,
      gaps: blocks.rows - count,
      mean: known(means[j]),
      deviation: known(units[j] * Math.sqrt(squares[j] / (count - 1))),
      min: known(least),
      quantiles: quantiles[j].map(known),
      max: known(greatest),
    };
  });
  return printsAs(summaries, (own) => printSummaries(own, options.quantiles));
}

function printSummary(summary: ColumnSummary): string[] {
  const { name, type, count, gaps, mean, deviation, min, quantiles, max } = summary;
  const print = (value: number): string => {
    if (Number.isNaN(value)) return '';
    return type === 'date' ? printCell(new Date(value)).replace(/T.*/, '') : printShort(value);
  };
  const spread =
    type === 'date' && count > 1 ? `${printShort(deviation / 864e5)} days` : print(deviation);
  const places = [min, ...quantiles, max].map(print);
  return [name, type, String(count), String(gaps), print(mean), spread, ...places];
}

function printSummaries(summaries: readonly ColumnSummary[], shares: readonly number[]): string {
  const percents = shares.map((share) => `${printShort(100 * share)}%`);
  return formatTable([
    ['', 'type', 'count', 'gaps', 'mean', 'deviation', 'min', ...percents, 'max'],
    ...summaries.map(printSummary),
  ]);
}

/**
 * A summary of each column. The array prints as a table.
 *
 * @example
 * ```ts
 * const [age] = describe([{ age: 20 }, { age: null }, { age: 40 }]);
 * console.log(age.mean, age.gaps); // 30 1
 * ```
 */
export function describe(data: Describable, options?: DescribeOptions): ColumnSummary[] {
  return compute('describe', computationFor(data), data, options);
}

/** Like {@link describe}, but it also takes a `Source`, and can be cancelled. */
export function describeAsync(
  data: Describable | Source,
  options?: DescribeOptions & AsyncRunOptions,
): Promise<ColumnSummary[]> {
  return computeAsync('describeAsync', computationFor(data), data, options);
}
