// The rows of a source as a matrix that is never in memory as a whole.
import { allocate } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import { showBytes } from '../base/show.js';
import { listCells, schemaOf } from '../data/columns.js';
import type { Schema } from '../data/columns.js';
import { checkFinite } from '../data/input.js';
import type { Rows } from '../data/rows.js';
import { tableToRows } from '../data/table-rows.js';
import { cut, relabel } from '../engine/blocks.js';
import type { Beside, Block, Data, Room, RowBlock } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import { fromRow, isTablePart } from './feed.js';
import type { Part, Scan } from './feed.js';
import type { PlacedPart } from './parts.js';
import { Scratch } from '../engine/scratch.js';
import { Tape } from './shelf.js';
import type { Shelf, Shelved, Storage } from './shelf.js';
import { StoredTargets } from './stored-targets.js';
import type { RowsSummary, View, WholeRows } from './stores.js';

/** A few blocks of this many values are in memory at once, beside the budget. */
const MOST_VALUES = 2 ** 22;

/** How many values a transformer is given at a time. What it makes of them may be many more. */
const MAPPED_VALUES = 2 ** 15;

/** What is needed, beside their shelf, to have stored rows again. */
export interface RowsIndex extends RowsSummary {
  readonly tapes: readonly (readonly Shelved[])[];
}

/** What a solver sees of stored rows, apart from their blocks. `see` gives another view of the same. */
export function describeView(
  { rows, columns, isSparse, values }: RowsSummary,
  view: View,
  see: (view: View) => Data,
): Omit<Data, 'list'> {
  const { weights, hasTargets, relabellings = [] } = view;
  return {
    rows,
    columns,
    isSparse,
    isWeighted: weights !== undefined || relabellings.some(({ factors }) => factors),
    valuesPerRow: values / Math.max(1, rows),
    mostValues: MOST_VALUES,
    recut: (cutting) => see({ weights, hasTargets, relabellings, ...cutting }),
    relabel: (next) => see({ ...view, relabellings: [...relabellings, next] }),
  };
}

export class StoredRows {
  #rows: number;
  #columns: number;
  #isSparse: boolean;
  #schema: Schema | undefined;
  readonly #targets: StoredTargets;
  readonly #storage: Storage;
  readonly #shelf: Shelf;
  readonly #values: Tape;
  readonly #indices: Tape;
  /** Where each row ends, as floats, since there may be more than 2³¹ entries. */
  readonly #ends: Tape;
  readonly #scratch = new Scratch();

  /** With an `index`, the storage's shelf has the rows already. */
  constructor(storage: Storage, who: string, index?: RowsIndex) {
    const shelf = (this.#shelf = storage.createShelf());
    [this.#values, this.#indices, this.#ends] = [0, 1, 2].map(
      (i) => new Tape(shelf, index?.tapes[i]),
    );
    this.#targets = new StoredTargets(shelf, who, index?.tapes[3], index?.targets);
    [this.#rows, this.#columns] = [index?.rows ?? 0, index?.columns ?? 0];
    [this.#storage, this.#isSparse] = [storage, index?.isSparse ?? false];
  }

  /** Goes through some rows, and checks their values. */
  static *from(storage: Storage, scan: Scan, who: string, allowsGaps: boolean): Solver<StoredRows> {
    let stored = new StoredRows(storage, who);
    yield* scan({
      add: (part) => fromRow(stored.#rows, stored.#append(part, who, allowsGaps)),
      restart() {
        stored.close();
        stored = new StoredRows(storage, who);
      },
    });
    return stored;
  }

  get summary(): RowsSummary {
    return {
      rows: this.#rows,
      columns: this.#columns,
      isSparse: this.#isSparse,
      values: this.#values.length,
      schema: this.#schema,
      targets: this.#targets.summary,
    };
  }

  get index(): RowsIndex {
    const tapes = [this.#values, this.#indices, this.#ends, this.#targets.tape];
    return { ...this.summary, tapes: tapes.map(({ stretches }) => stretches) };
  }

  /** The blocks are cut as they would be in memory. */
  view(view: View): Data {
    const seen = describeView(this.summary, view, (other) => this.view(other));
    let blocks: Block[] | undefined;
    return {
      ...seen,
      list: () =>
        (blocks ??= cut({ ...seen, valuesBefore: (row) => this.#valuesBefore(row) }, view)),
      load: (block, room = this.#scratch.renew()) => this.#load(block, view, room),
    };
  }

  whole(who: string): WholeRows {
    const bytes = 8 * this.#values.length + 4 * this.#indices.length;
    if (bytes > this.#storage.budget) {
      const problem = `it needs all rows in memory, and their ${showBytes(bytes)} are over the source's memoryBudget`;
      throw new FitkitError(
        'limit',
        `${who}: ${problem}. Raise that, or use a method that works in passes.`,
      );
    }
    const all = { start: 0, rows: this.#rows };
    const y = this.#labelsOf(all);
    return { x: this.#read(all, allocate), y: y && listCells(y) };
  }

  /** The rows, a few at a time. Each part lasts until the next. */
  *parts(): Generator<PlacedPart & { readonly x: Rows }> {
    const blockRows = Math.ceil((MAPPED_VALUES * this.#rows) / (this.#values.length + this.#rows));
    for (const block of this.#rows > 0 ? this.view({ blockRows }).list() : []) {
      yield {
        start: block.start,
        x: this.#read(block, this.#scratch.renew()),
        y: this.#labelsOf(block),
      };
    }
  }

  close(): void {
    this.#shelf.close();
  }

  #labelsOf({ start, rows }: Block): Part['y'] {
    return this.#targets.length > 0 ? this.#targets.column(start, rows) : undefined;
  }

  *#append({ x, y }: Part, who: string, allowsGaps: boolean): Solver<void> {
    if (isTablePart(x)) this.#schema ??= schemaOf(x);
    else yield* checkFinite(x, who, 'x', allowsGaps);
    const rows = isTablePart(x) ? yield* tableToRows(x, who, 'x', allowsGaps) : x;
    if (rows.indices) {
      const before = this.#values.length;
      this.#ends.append(Float64Array.from(rows.offsets.subarray(1)).map((end) => before + end));
      this.#indices.append(rows.indices);
    }
    this.#values.append(rows.values);
    if (y) this.#targets.append(y);
    this.#rows += rows.rows;
    this.#columns = Math.max(this.#columns, rows.columns);
    this.#isSparse = rows.indices !== undefined;
  }

  #valuesBefore(row: number): number {
    if (!this.#isSparse) return row * this.#columns;
    return row === 0 ? 0 : this.#ends.read(new Float64Array(1), row - 1)[0];
  }

  #read({ start, rows }: Block, room: Room): Rows {
    const [first, columns] = [this.#valuesBefore(start), this.#columns];
    const count = this.#valuesBefore(start + rows) - first;
    const values = this.#values.read(room(Float64Array, count), first);
    if (!this.#isSparse) return { rows, columns, values };
    const ends = this.#ends.read(room(Float64Array, rows), start);
    const offsets = room(Int32Array, rows + 1).fill(0, 0, 1);
    for (let row = 0; row < rows; row++) offsets[row + 1] = ends[row] - first;
    return {
      rows,
      columns,
      values,
      offsets,
      indices: this.#indices.read(room(Int32Array, count), first),
    };
  }

  #load(block: Block, { weights, hasTargets, relabellings = [] }: View, room: Room): RowBlock {
    const { start, rows } = block;
    const [x, own] = [this.#read(block, room), weights?.subarray(start, start + rows)];
    if (!hasTargets) return { ...x, start, weights: own };
    const beside: Beside = { weights: own, targets: this.#targets.read(start, rows, room) };
    return {
      ...x,
      start,
      ...relabellings.reduce((last, next) => relabel(last, next, room), beside),
    };
  }
}
