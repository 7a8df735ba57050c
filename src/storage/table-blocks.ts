// A table as blocks for passes, whether it is in memory or comes from a source.
import { now } from '../base/steps.js';
import { sliceColumn } from '../data/columns.js';
import type { Column, Columns, Schema } from '../data/columns.js';
import type { Block, Blocks } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';

/** Some columns of some rows. It shares no memory with other blocks, so it is cheap to send. */
export interface TableBlock extends Block {
  readonly columns: readonly Column[];
  readonly weights?: Float64Array;
}

export interface Tables extends Blocks<TableBlock>, Schema {
  /** The columns of the first block. */
  first(): Solver<readonly Column[]>;
  /** Only the columns at these places. */
  select(places: readonly number[]): Tables;
}

/** What {@link Tables} are made from. */
export interface CutTable extends Schema {
  readonly rows: number;
  readonly isLocal?: boolean;
  readonly blocks: readonly Block[];
  fetch(block: Block, column: number): Column;
}

/** Enough rows to be worth a message, and few enough for a block of documents to take milliseconds. */
const BLOCK_ROWS = 2 ** 11;
const BLOCK_CELLS = 2 ** 18;

export function tablesOf(
  store: CutTable,
  weights?: Float64Array,
  places?: readonly number[],
): Tables {
  const chosen = places ?? store.names.map((_, j) => j);
  return {
    rows: store.rows,
    isLocal: store.isLocal,
    names: chosen.map((j) => store.names[j]),
    types: chosen.map((j) => store.types[j]),
    list: () => store.blocks,
    load: (block) => ({
      start: block.start,
      rows: block.rows,
      columns: chosen.map((j) => store.fetch(block, j)),
      weights: weights?.slice(block.start, block.start + block.rows),
    }),
    first: () => now(chosen.map((j) => store.fetch(store.blocks[0], j))),
    select: (some) =>
      tablesOf(
        store,
        weights,
        some.map((i) => chosen[i]),
      ),
  };
}

/** A table in memory. Its passes stay in this process, as its rows do. */
export function cutInMemory({ rows, names, columns }: Columns): CutTable {
  const step = Math.min(BLOCK_ROWS, Math.max(64, Math.ceil(BLOCK_CELLS / columns.length)));
  return {
    rows,
    names,
    types: columns.map(({ type }) => type),
    isLocal: true,
    blocks: Array.from({ length: Math.max(1, Math.ceil(rows / step)) }, (_, i) => ({
      start: i * step,
      rows: Math.min(step, rows - i * step),
    })),
    fetch: (block, j) => sliceColumn(columns[j], block.start, block.start + block.rows),
  };
}
