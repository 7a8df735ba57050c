// A table as blocks for passes, whether it is in memory or comes from a source.
import { invalidInput } from '../base/errors.js';
import { rowsToTable } from '../data/any-table.js';
import { filledType, sliceColumn, uniteTypes, widen } from '../data/columns.js';
import type { Column, Columns, ColumnType, Schema } from '../data/columns.js';
import type { Block, Blocks } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import { Feed, isTablePart } from './feed.js';
import type { Part } from './feed.js';
import { fetchAll } from './shelf.js';
import type { Shelf, Shelved } from './shelf.js';

/** Some columns of some rows. It shares no memory with other blocks, so it is cheap to send. */
export interface TableBlock extends Block {
  readonly columns: readonly Column[];
  readonly weights?: Float64Array;
}

export interface Tables extends Blocks<TableBlock>, Schema {
  readonly load: (listed: Block) => TableBlock;
  /** Only the columns at these places. */
  select(places: readonly number[]): Tables;
}

/** What {@link Tables} are made from. */
export interface TableStore extends Schema {
  readonly rows: number;
  readonly isLocal?: boolean;
  readonly blocks: readonly Block[];
  fetch(block: Block, column: number): Column;
}

/** Enough rows to be worth a message, and few enough for a block of documents to take milliseconds. */
const BLOCK_ROWS = 2 ** 11;
const BLOCK_CELLS = 2 ** 18;
/** The most rows of a stored block, so that what a transformer makes of one stays small. */
const STORED_ROWS = 2 ** 13;

export function tablesOf(
  store: TableStore,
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
    select: (some) =>
      tablesOf(
        store,
        weights,
        some.map((i) => chosen[i]),
      ),
  };
}

/** A table in memory. Its passes stay in this process, as its rows do. */
export function storeInMemory({ rows, names, columns }: Columns): TableStore {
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

interface ShelvedColumn {
  readonly type: ColumnType;
  readonly values: Shelved;
  /** As JSON in UTF-8. */
  readonly words: Shelved | undefined;
}

interface ShelvedBlock extends Block {
  /** The label is last, if there is one. */
  readonly columns: readonly ShelvedColumn[];
}

/** The parts of a source, each kept as it came. */
export class StoredTables implements TableStore {
  rows = 0;
  names: readonly string[] = [];
  /** Whether the parts were tables, rather than matrices. */
  isNamed = false;
  readonly blocks: ShelvedBlock[] = [];
  readonly #types: (ColumnType | undefined)[] = [];
  readonly #feed: Feed;
  readonly #shelf: Shelf;

  private constructor(feed: Feed) {
    [this.#feed, this.#shelf] = [feed, feed.storage.createShelf()];
  }

  static *from(feed: Feed, who: string): Solver<StoredTables> {
    let stored = new StoredTables(feed);
    yield* feed.scan({
      add: (part) => stored.#append(part, who),
      restart() {
        stored.#shelf.close();
        stored = new StoredTables(feed);
      },
    });
    return stored;
  }

  get types(): ColumnType[] {
    return this.names.map((_, j) => this.#types[j] ?? 'number');
  }

  get hasTargets(): boolean {
    return this.#types.length > this.names.length;
  }

  /** The label is the column after the last. */
  fetch(block: Block, column: number): Column {
    const { type, values, words } = (block as ShelvedBlock).columns[column];
    const text = words && new TextDecoder().decode(fetchAll(words, Uint8Array));
    const own = {
      type,
      values: fetchAll(values, Float64Array),
      words: JSON.parse(text ?? '[]') as string[],
    };
    return widen(own, this.#types[column] ?? 'number');
  }

  /** A feed of what `make` gives for each block, with its labels. After the last feed, all is let go. */
  map(make: (block: Block) => Solver<Part['x']>, isLast = false): Feed {
    const labelsOf = (block: Block): Column | undefined =>
      this.hasTargets ? this.fetch(block, this.names.length) : undefined;
    const [{ blocks }, shelf] = [this, this.#shelf];
    return new Feed(this.#feed.storage, function* (sink) {
      for (const block of blocks) {
        yield* sink.add({ x: yield* make(block), y: labelsOf(block) }, 1) ?? [];
        yield;
      }
      if (isLast) shelf.close();
    });
  }

  *#append({ x, y }: Part, who: string): Solver<void> {
    if (!isTablePart(x) && x.indices) {
      throw invalidInput(
        who,
        'x must be a table, but it is sparse rows. Make this the first step, on CSV or Parquet.',
      );
    }
    const table = isTablePart(x) ? x : rowsToTable(x);
    [this.names, this.isNamed] = [table.names, isTablePart(x)];
    const all = [...table.columns, ...(y ? [y] : [])];
    all.forEach((column, j) => (this.#types[j] = uniteTypes(this.#types[j], filledType(column))));
    for (let from = 0; from < x.rows; from += STORED_ROWS) {
      const rows = Math.min(STORED_ROWS, x.rows - from);
      const columns = all.map((column) => this.#put(sliceColumn(column, from, from + rows)));
      this.blocks.push({ start: this.rows, rows, columns });
      this.rows += rows;
      yield;
    }
  }

  #put({ type, values, words }: Column): ShelvedColumn {
    const text = type === 'text' ? new TextEncoder().encode(JSON.stringify(words)) : undefined;
    return { type, values: this.#shelf.put(values), words: text && this.#shelf.put(text) };
  }
}
