// Rows or tables that are spread over the partitions of an RDD.
import { sumOf } from '../base/arrays.js';
import { uniteTypes } from '../data/columns.js';
import { toError, unwrap } from '../executor/outcome.js';
import type { Described } from '../executor/store-orders.js';
import { isOfRows } from '../executor/stored.js';
import type { Form, Stored, Summary, TablesSummary } from '../executor/stored.js';
import { shiftRows } from '../storage/feed.js';
import type { Part } from '../storage/feed.js';
import { joinTargets } from '../storage/stored-targets.js';
import type { RowsSummary } from '../storage/stores.js';
import { askEach } from './ask.js';
import { inOwnOrder, kept } from './jobs.js';
import type { Jobs, Rdd } from './jobs.js';
import { countPartitions, cutEvenly, isSkewed } from './partitions.js';
import type { Size } from './partitions.js';

/** The most that a partition should hold. Python has a whole one in memory when it is shuffled or repaired. */
export const PARTITION_BYTES = 2 ** 27;

export interface Spread<Own extends Summary = Summary> {
  readonly rdd: Rdd;
  readonly form: Form;
  readonly stored: Stored<Own>;
  /** Those of the partitions, in the order of the rows. */
  readonly sizes: readonly Size[];
}

export const totalBytes = ({ sizes }: Spread): number => sumOf(sizes.map(({ bytes }) => bytes));

export function toSpread(rdd: Rdd, form: Form, partitions: readonly Described<Summary>[]): Spread {
  const sizes = partitions.map(({ summary, bytes }) => ({ rows: summary.rows, bytes }));
  const starts: number[] = [];
  let start = 0;
  rdd.order.forEach((partition, rank) => {
    starts[partition] = start;
    start += sizes[rank].rows;
  });
  const summary = partitions
    .map((own) => own.summary)
    .reduce((a, b) =>
      isOfRows(a) ? joinRows(a, b as RowsSummary, form.who) : joinTables(a, b as TablesSummary),
    );
  return { rdd, form, sizes, stored: { id: rdd.id, starts, summary } };
}

function joinRows(a: RowsSummary, b: RowsSummary, who: string): RowsSummary {
  return {
    rows: a.rows + b.rows,
    columns: Math.max(a.columns, b.columns),
    isSparse: a.isSparse || b.isSparse,
    values: a.values + b.values,
    schema: a.schema ?? b.schema,
    targets: joinTargets(a.targets, b.targets, who),
  };
}

function joinTables(a: TablesSummary, b: TablesSummary): TablesSummary {
  const named = a.names.length > 0 ? a : b;
  return {
    ...named,
    rows: a.rows + b.rows,
    types: named.types.map((_, j) => uniteTypes(a.types[j], b.types[j])),
  };
}

/** Computes an RDD of stored parts. `starts` are the first rows of its partitions, for errors. */
export async function settle(
  jobs: Jobs,
  rdd: Rdd,
  form: Form,
  starts: readonly number[] = [],
): Promise<Spread> {
  const outcomes = await askEach(jobs, { rdd, call: ['describe', rdd.id] });
  const partitions = outcomes.map((outcome, rank) => {
    if (!('failure' in outcome)) return unwrap(outcome) as Described<Summary>;
    throw toError({
      ...outcome.failure,
      message: shiftRows(outcome.failure.message, starts[rdd.order[rank]] ?? 0),
    });
  });
  return toSpread(rdd, form, partitions);
}

/** Shuffles the rows into even partitions, unless they are about that already. Their order stays. */
export async function balance(
  jobs: Jobs,
  spread: Spread,
  stated = jobs.options.partitions,
): Promise<Spread> {
  const { sizes, form, stored } = spread;
  const count = Math.min(
    stored.summary.rows,
    stated ?? (await countPartitions(jobs, totalBytes(spread), PARTITION_BYTES)),
  );
  const hasRightCount = stated === undefined || sizes.length === count;
  if (count === 0 || (hasRightCount && !isSkewed(sizes, count))) return spread;

  const ends = cutEvenly(sizes, count);
  const input = jobs.node(['dealParts', { from: stored, ends }], [kept(spread.rdd)]);
  const rdd = await jobs.keep(
    ['gatherParts', form],
    [{ kind: 'shuffle', input, count: ends.length }],
    inOwnOrder(ends.length),
  );
  const even = await settle(jobs, rdd, form);
  jobs.drop(spread.rdd.id);
  return { ...even, stored: { ...even.stored, summary: stored.summary } };
}

/** Brings each row to the driver with the chance `share`. */
export async function drawParts(
  jobs: Jobs,
  { rdd, stored }: Spread,
  share: number,
): Promise<Part[]> {
  const outcomes = await askEach(jobs, { rdd, call: ['sample', { from: stored, share }] });
  return outcomes.flatMap((outcome) => unwrap(outcome) ?? []);
}
