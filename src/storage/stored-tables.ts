// The rows of a source as a table that is never in memory as a whole.
import { invalidInput } from '../base/errors.js';
import { rowsToTable } from '../data/any-table.js';
import { filledType, matchNames, sliceColumn, uniteTypes, widen } from '../data/columns.js';
import type { Column, Columns, ColumnType } from '../data/columns.js';
import type { Block } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import { isTablePart } from './feed.js';
import type { Part, Scan } from './feed.js';
import type { PlacedPart } from './parts.js';
import { fetchAll } from './shelf.js';
import type { Shelf, Shelved, Storage } from './shelf.js';
import { tablesOf } from './table-blocks.js';
import type { CutTable, Tables } from './table-blocks.js';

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

/** What is needed, beside their shelf, to have stored tables again. */
export interface TablesIndex {
  readonly rows: number;
  readonly names: readonly string[];
  readonly isNamed: boolean;
  /** The label's is last, if there is one. A column of gaps has none. */
  readonly types: readonly (ColumnType | undefined)[];
  readonly blocks: readonly ShelvedBlock[];
}

/** The most rows of a stored block, so that what a transformer makes of one stays small. */
const STORED_ROWS = 2 ** 13;

const EMPTY: TablesIndex = { rows: 0, names: [], isNamed: false, types: [], blocks: [] };

/** The parts of a source, each kept as it came. */
export class StoredTables implements CutTable {
  rows: number;
  names: readonly string[];
  isNamed: boolean;
  readonly blocks: ShelvedBlock[];
  readonly #types: (ColumnType | undefined)[];
  readonly #shelf: Shelf;

  /** With an `index`, the storage's shelf has the parts already. */
  constructor(storage: Storage, index = EMPTY) {
    this.#shelf = storage.createShelf();
    [this.rows, this.names, this.isNamed] = [index.rows, index.names, index.isNamed];
    [this.#types, this.blocks] = [[...index.types], [...index.blocks]];
  }

  static *from(storage: Storage, scan: Scan, who: string): Solver<StoredTables> {
    let stored = new StoredTables(storage);
    yield* scan({
      add: (part) => stored.#append(part, who),
      restart() {
        stored.close();
        stored = new StoredTables(storage);
      },
    });
    return stored;
  }

  get types(): ColumnType[] {
    return this.names.map((_, j) => this.#types[j] ?? 'number');
  }

  get index(): TablesIndex {
    const { rows, names, isNamed, blocks } = this;
    return { rows, names, isNamed, types: this.#types, blocks };
  }

  /** The label is the column after the last. */
  fetch(block: Block, column: number): Column {
    const { type, values, words } = (block as ShelvedBlock).columns[column];
    const text = words && new TextDecoder().decode(fetchAll(this.#shelf, words, Uint8Array));
    const own = {
      type,
      values: fetchAll(this.#shelf, values, Float64Array),
      words: JSON.parse(text ?? '[]') as string[],
    };
    return widen(own, this.#types[column] ?? 'number');
  }

  view(weights?: Float64Array): Tables {
    return tablesOf(this, weights);
  }

  /** The named columns, a block at a time. By default, all. */
  *parts(names = this.names): Generator<PlacedPart & { readonly x: Columns }> {
    const [places, hasTargets] = [
      matchNames(this.names, names),
      this.#types.length > this.names.length,
    ];
    for (const block of this.blocks) {
      const x = { rows: block.rows, names, columns: places.map((j) => this.fetch(block, j)) };
      yield {
        start: block.start,
        x,
        y: hasTargets ? this.fetch(block, this.names.length) : undefined,
      };
    }
  }

  close(): void {
    this.#shelf.close();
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
