import { allocate } from '../base/arrays.js';
import type { ArrayType, NumberArray } from '../base/arrays.js';
import type { RowList } from '../data/input.js';
import { rowStart, sliceRows } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { Scratch } from './scratch.js';

/** A piece of the data. Its members are plain data and typed arrays, so it can be sent anywhere. */
export interface Block {
  /** The index of its first row in the whole data. */
  readonly start: number;
  /** How many rows it has. */
  readonly rows: number;
}

/** A block of a matrix, with the weights of its rows if they have any. */
export type RowBlock = Rows & Block & { readonly weights?: Float64Array };

/** The same with a target for each row: an amount, or the code of a class. */
export type TargetBlock = RowBlock & { readonly targets: Float64Array };

/** Gives an array to load into. Its contents are left over from earlier use. */
export type Room = <Values extends NumberArray>(type: ArrayType<Values>, length: number) => Values;

/** What a pass runs over. Solvers hold on to it, but only an engine looks inside. */
export interface Blocks<B extends Block = Block> {
  /** How many rows there are in all. */
  readonly rows: number;
  /** Whether the passes run in this process whatever the engine, as those over a sample do. */
  readonly isLocal?: boolean;
  /** Whether many passes will follow, so that it pays to keep the blocks near the threads. */
  readonly isRevisited?: boolean;
  /**
   * The blocks, in order, or with `load` only their places. Every call returns the same objects, so an
   * engine can cache by them.
   */
  list(): readonly Block[];
  /** Fetches a listed block. Without `room`, its arrays last until the next call. */
  readonly load?: (listed: Block, room?: Room) => B;
}

/** A matrix as a solver sees it: its shape, and blocks to run passes over. */
export interface Data<B extends RowBlock = RowBlock> extends Blocks<B> {
  readonly columns: number;
  readonly isSparse: boolean;
  readonly isWeighted: boolean;
  /** How many values are stored, on average, for a row. */
  readonly valuesPerRow: number;
  /** The most values that a block or a sample should have, for data that memory need not hold. */
  readonly mostValues: number;
  /** How many partitions it has, if it lies on a cluster. No block spans two, and a pass takes long. */
  readonly partitions?: number;
  /** The same rows in other blocks. */
  recut(cutting: Cutting): Data<B>;
  /** The same rows with other targets in the place of their own. */
  relabel(relabelling: Relabelling): Data<B>;
}

export type TargetData = Data<TargetBlock>;

/** Target `from[i]` becomes `to[i]`, and its rows' weights are multiplied by `factors[i]`. */
export interface Relabelling {
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly factors?: readonly number[];
}

/** Two megabytes: long enough to be worth a message to a worker, short enough to share out evenly. */
const BLOCK_VALUES = 2 ** 18;

/** How to cut a matrix into blocks, where the usual way does not suit. */
export interface Cutting {
  /** The most rows of a block, for passes that do much work on each. */
  readonly blockRows?: number;
  /** Room for at least this many values in a block, for passes whose results are large. */
  readonly leastValues?: number;
  /** Exactly this many blocks of about equal rows, where that is part of the algorithm. */
  readonly count?: number;
  readonly isRevisited?: boolean;
}

/** What goes with the rows. */
export interface Beside {
  readonly weights?: Float64Array;
  readonly targets?: Float64Array;
}

/** What the cuts depend on. They never depend on the machine, or on where the rows are. */
export interface Extent extends Pick<Data, 'rows' | 'columns' | 'isSparse'> {
  /** How many values are stored before a row. */
  readonly valuesBefore: (row: number) => number;
}

interface DataInMemory extends Data {
  list(): readonly RowBlock[];
}

type Settings = Beside & Cutting & { readonly isLocal?: boolean };

/** Rows in memory as blocks. */
export function dataOf(x: Rows, settings: Settings = {}): DataInMemory {
  const shape = { rows: x.rows, columns: x.columns, isSparse: x.indices !== undefined };
  const extent = { ...shape, valuesBefore: (row: number) => rowStart(x, row) };
  const toBlock = (place: Block): RowBlock =>
    blockOf(sliceRows(x, place.start, place.start + place.rows), place.start, settings);
  let blocks: RowBlock[] | undefined;
  return {
    ...describeData(extent, settings, (others) => dataOf(x, others)),
    list: () => (blocks ??= cut(extent, settings).map(toBlock)),
  };
}

/**
 * An array of rows as blocks that are converted when a pass needs them. For a fit of a pass or two,
 * that spares a copy of the whole in fresh memory, which would take longer than the pass.
 */
export function dataOfList(list: RowList, settings: Settings): Data {
  const { rows, columns } = list;
  const extent = { rows, columns, isSparse: false, valuesBefore: (row: number) => row * columns };
  const scratch = new Scratch();
  let places: Block[] | undefined;
  return {
    ...describeData(extent, settings, (others) => dataOfList(list, others)),
    list: () => (places ??= cut(extent, settings)),
    load({ start, rows: count }, room = scratch.renew()) {
      const values = room(Float64Array, count * columns);
      list.copy(start, start + count, values);
      return blockOf({ rows: count, columns, values }, start, settings);
    },
  };
}

/** What a solver sees of rows in memory, apart from their blocks. `remake` gives them under other settings. */
function describeData(
  { valuesBefore, ...shape }: Extent,
  settings: Settings,
  remake: (others: Settings) => Data,
): Omit<Data, 'list'> {
  const { weights, targets, isLocal, isRevisited } = settings;
  return {
    ...shape,
    isLocal,
    isRevisited,
    isWeighted: weights !== undefined,
    valuesPerRow: valuesBefore(shape.rows) / Math.max(1, shape.rows),
    mostValues: Infinity,
    recut: (cutting) => remake({ weights, targets, isLocal, ...cutting }),
    relabel: (relabelling) => remake({ ...settings, ...relabel(settings, relabelling) }),
  };
}

/** The rows from `start` on, with their part of what goes beside all rows. */
function blockOf(x: Rows, start: number, { weights, targets }: Beside): RowBlock {
  const end = start + x.rows;
  return {
    ...x,
    start,
    weights: weights?.subarray(start, end),
    ...(targets && { targets: targets.subarray(start, end) }),
  };
}

/** New targets, and new weights if there are factors. A target that is not listed becomes the first. */
export function relabel(
  { targets = new Float64Array(0), weights }: Beside,
  { from, to, factors }: Relabelling,
  room: Room = allocate,
): Beside {
  const places = new Map(from.map((target, place) => [target, place]));
  const moved = room(Float64Array, targets.length);
  const weighted = factors && room(Float64Array, targets.length);
  for (let row = 0; row < targets.length; row++) {
    const target = targets[row];
    // Most models have two classes, and comparing is several times quicker than looking up.
    const place = from.length === 2 ? Number(target === from[1]) : (places.get(target) ?? 0);
    moved[row] = to[place];
    if (weighted) weighted[row] = factors[place] * (weights ? weights[row] : 1);
  }
  return { targets: moved, weights: weighted ?? weights };
}

/** The places of the blocks. */
export function cut(x: Extent, { blockRows = Infinity, leastValues = 0, count }: Cutting): Block[] {
  const mostRows = Math.min(blockRows, BLOCK_VALUES);
  // Sparse values are several times more work each. But a task's result often has a value for each
  // column, which the block should outweigh.
  const mostValues = Math.max(x.isSparse ? BLOCK_VALUES / 4 : BLOCK_VALUES, x.columns, leastValues);
  const blocks: Block[] = [];
  // Even no rows make one block, so that every pass has a result.
  for (let start = 0; start < x.rows || blocks.length === 0;) {
    const end = count
      ? Math.round(((blocks.length + 1) * x.rows) / count)
      : lastRowWithin(x, start, Math.min(x.rows, start + mostRows), mostValues);
    blocks.push({ start, rows: end - start });
    start = end;
  }
  return blocks;
}

/** The greatest end, up to `limit`, at which the rows from `start` store at most `values`. */
function lastRowWithin(x: Extent, start: number, limit: number, values: number): number {
  const most = x.valuesBefore(start) + values;
  let [low, high] = [Math.min(start + 1, limit), limit];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (x.valuesBefore(middle) <= most) low = middle;
    else high = middle - 1;
  }
  return low;
}
