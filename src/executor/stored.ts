// The rows or tables of a source, of which each partition has some.
import type { Solver } from '../engine/pass.js';
import type { Scan } from '../storage/feed.js';
import type { PlacedPart } from '../storage/parts.js';
import { StoredRows } from '../storage/stored-rows.js';
import type { RowsIndex } from '../storage/stored-rows.js';
import { StoredTables } from '../storage/stored-tables.js';
import type { TablesIndex } from '../storage/stored-tables.js';
import type { RowsSummary } from '../storage/stores.js';
import type { Contents } from './partition-file.js';
import type { Site } from './site.js';

/** How parts are to be stored. */
export type Form = { readonly who: string } & (
  { readonly kind: 'rows'; readonly allowsGaps: boolean } | { readonly kind: 'tables' }
);

export type TablesSummary = Omit<TablesIndex, 'blocks'>;

export type Summary = RowsSummary | TablesSummary;

/** An RDD whose partitions are runs of rows. */
export interface Located {
  readonly id: number;
  /** The first row of each partition. */
  readonly starts: readonly number[];
}

/** `summary` is that of all partitions, which settles what a single one cannot know. */
export interface Stored<Own extends Summary = Summary> extends Located {
  readonly summary: Own;
}

export const isOfRows = (summary: Summary): summary is RowsSummary => 'columns' in summary;

/** Makes the task's output of whatever `scan` gives. */
export function* storeParts(form: Form, site: Site, scan: Scan): Solver<Contents<Summary>> {
  if (form.kind === 'rows') {
    const { summary, index } = yield* StoredRows.from(site.output, scan, form.who, form.allowsGaps);
    return { summary, index };
  }
  const { index } = yield* StoredTables.from(site.output, scan, form.who);
  const { rows, names, isNamed, types } = index;
  return { summary: { rows, names, isNamed, types }, index };
}

export function openRows(
  { id, summary }: Stored<RowsSummary>,
  site: Site,
  input?: number,
): StoredRows {
  const { file, index } = site.openPartition<RowsIndex>(id, input);
  return new StoredRows(file, '', {
    ...index,
    columns: summary.columns,
    isSparse: summary.isSparse,
  });
}

export function openTables({ id, summary }: Stored<TablesSummary>, site: Site): StoredTables {
  const { file, index } = site.openPartition<TablesIndex>(id);
  return new StoredTables(file, { ...summary, rows: index.rows, blocks: index.blocks });
}

/** The parts of one partition, placed among all rows. `names` are the columns to take from tables. */
export function* partsOf(
  stored: Stored,
  site: Site,
  { names, partition = site.partition }: { names?: readonly string[]; partition?: number } = {},
): Generator<PlacedPart> {
  const { summary } = stored;
  const parts = isOfRows(summary)
    ? openRows({ ...stored, summary }, site).parts()
    : openTables({ ...stored, summary }, site).parts(names);
  for (const part of parts) yield { ...part, start: stored.starts[partition] + part.start };
}
