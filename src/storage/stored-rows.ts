// The rows of a source as a matrix that is never in memory as a whole.
import { FitkitError } from '../base/errors.js';
import { showBytes } from '../base/show.js';
import { schemaOf } from '../data/columns.js';
import type { Schema } from '../data/columns.js';
import { checkFinite } from '../data/input.js';
import { ROWS } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { tableToRows } from '../data/table-rows.js';
import { cut, relabel } from '../engine/blocks.js';
import type {
  Beside,
  Block,
  Cutting,
  Data,
  Relabelling,
  Room,
  RowBlock,
} from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import { Feed, fromRow, isTablePart } from './feed.js';
import type { Part } from './feed.js';
import { Scratch } from './scratch.js';
import { Tape } from './shelf.js';
import type { Shelf, Storage } from './shelf.js';
import { StoredTargets } from './stored-targets.js';

/** A few blocks of this many values are in memory at once, beside the budget. */
const MOST_VALUES = 2 ** 22;

/** How many values a transformer is given at a time. What it makes of them may be many more. */
const MAPPED_VALUES = 2 ** 15;

/** How stored rows are seen. */
interface View extends Cutting {
  readonly weights?: Float64Array;
  readonly hasTargets?: boolean;
  readonly relabellings?: readonly Relabelling[];
}

const fresh: Room = (type, length) => new type(length);

export class StoredRows {
  rows = 0;
  columns = 0;
  isSparse = false;
  schema: Schema | undefined;
  readonly targets: StoredTargets;
  readonly #storage: Storage;
  readonly #shelf: Shelf;
  readonly #values: Tape;
  readonly #indices: Tape;
  /** Where each row ends, as floats, since there may be more than 2³¹ entries. */
  readonly #ends: Tape;
  readonly #scratch = new Scratch();

  private constructor(storage: Storage, who: string) {
    const shelf = (this.#shelf = storage.createShelf());
    [this.#values, this.#indices, this.#ends] = [new Tape(shelf), new Tape(shelf), new Tape(shelf)];
    [this.#storage, this.targets] = [storage, new StoredTargets(shelf, who)];
  }

  /** Goes through a feed, and checks its values. */
  static *from(feed: Feed, who: string, allowsGaps: boolean): Solver<StoredRows> {
    let stored = new StoredRows(feed.storage, who);
    yield* feed.scan({
      add: (part) => fromRow(stored.rows, stored.#append(part, who, allowsGaps)),
      restart() {
        stored.#shelf.close();
        stored = new StoredRows(feed.storage, who);
      },
    });
    return stored;
  }

  /** The rows as blocks, cut as they would be in memory. */
  view(view: View): Data {
    const shape = { rows: this.rows, columns: this.columns, isSparse: this.isSparse };
    const { weights, hasTargets, relabellings = [] } = view;
    let blocks: Block[] | undefined;
    return {
      ...shape,
      isWeighted: weights !== undefined || relabellings.some(({ factors }) => factors),
      valuesPerRow: this.#values.length / Math.max(1, this.rows),
      mostValues: MOST_VALUES,
      list: () =>
        (blocks ??= cut({ ...shape, valuesBefore: (row) => this.#valuesBefore(row) }, view)),
      load: (block, room = this.#scratch.renew()) => this.#load(block, view, room),
      recut: (cutting) => this.view({ weights, hasTargets, relabellings, ...cutting }),
      relabel: (next) => this.view({ ...view, relabellings: [...relabellings, next] }),
    };
  }

  /** All rows in memory, for a model that needs them so, if they are within the budget. */
  whole(who: string): Rows {
    const bytes = 8 * this.#values.length + 4 * this.#indices.length;
    if (bytes <= this.#storage.budget) return this.#read({ start: 0, rows: this.rows }, fresh);
    const problem = `the model needs all rows in memory, and their ${showBytes(bytes)} are over the source's memoryBudget`;
    throw new FitkitError(
      'limit',
      `${who}: ${problem}. Raise that, or use a model that works in passes.`,
    );
  }

  /** What a fitted transformer makes of the rows. Once that has been read, they are let go. */
  map(transform: (x: Rows) => Solver<unknown>): Feed {
    const blockRows = Math.ceil((MAPPED_VALUES * this.rows) / (this.#values.length + this.rows));
    const [blocks, { targets }] = [this.view({ blockRows }).list(), this];
    const [read, shelf] = [(block: Block) => this.#read(block, this.#scratch.renew()), this.#shelf];
    return new Feed(this.#storage, function* (sink) {
      for (const block of blocks) {
        const output = yield* fromRow(block.start, transform(read(block)));
        const x = (output as { [ROWS](): Rows })[ROWS]();
        const y = targets.length > 0 ? targets.column(block.start, block.rows) : undefined;
        yield* sink.add({ x, y }, 1) ?? [];
        yield;
      }
      shelf.close();
    });
  }

  *#append({ x, y }: Part, who: string, allowsGaps: boolean): Solver<void> {
    if (isTablePart(x)) this.schema ??= schemaOf(x);
    else yield* checkFinite(x, who, 'x', allowsGaps);
    const rows = isTablePart(x) ? yield* tableToRows(x, who, 'x', allowsGaps) : x;
    if (rows.indices) {
      const before = this.#values.length;
      this.#ends.append(Float64Array.from(rows.offsets.subarray(1)).map((end) => before + end));
      this.#indices.append(rows.indices);
    }
    this.#values.append(rows.values);
    if (y) this.targets.append(y);
    this.rows += rows.rows;
    this.columns = Math.max(this.columns, rows.columns);
    this.isSparse = rows.indices !== undefined;
  }

  #valuesBefore(row: number): number {
    if (!this.isSparse) return row * this.columns;
    return row === 0 ? 0 : this.#ends.read(new Float64Array(1), row - 1)[0];
  }

  #read({ start, rows }: Block, room: Room): Rows {
    const [first, { columns }] = [this.#valuesBefore(start), this];
    const count = this.#valuesBefore(start + rows) - first;
    const values = this.#values.read(room(Float64Array, count), first);
    if (!this.isSparse) return { rows, columns, values };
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
    const beside: Beside = { weights: own, targets: this.targets.read(start, rows, room) };
    return {
      ...x,
      start,
      ...relabellings.reduce((last, next) => relabel(last, next, room), beside),
    };
  }
}
