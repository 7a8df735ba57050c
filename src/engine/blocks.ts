import { rowStart, sliceRows } from '../data/rows.js';
import type { Rows } from '../data/rows.js';

/** A piece of the data. Its members are numbers and typed arrays, so it can be sent anywhere. */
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

/** What a pass runs over. Solvers hold on to it, but only an engine looks inside. */
export interface Blocks<B extends Block = Block> {
  /** How many rows there are in all. */
  readonly rows: number;
  /** Whether the passes run in this process whatever the engine, as those over a sample do. */
  readonly isLocal?: boolean;
  /** Whether many passes will follow, so that it pays to keep the blocks near the threads. */
  readonly isRevisited?: boolean;
  /** The blocks, in order. Every call returns the same objects, so an engine can cache by them. */
  list(): readonly B[];
}

/** A matrix as a solver sees it: its shape, and blocks to run passes over. */
export interface Data<B extends RowBlock = RowBlock> extends Blocks<B> {
  readonly columns: number;
  readonly isSparse: boolean;
  /** How many values are stored, on average, for a row. */
  readonly valuesPerRow: number;
  /** The same rows in other blocks. */
  recut(cutting: Cutting): Data<B>;
  /** The same rows with targets, and perhaps with other weights. */
  withTargets(targets: Float64Array, weights?: Float64Array): TargetData;
}

export type TargetData = Data<TargetBlock>;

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
interface Beside {
  readonly weights?: Float64Array;
  readonly targets?: Float64Array;
  readonly isLocal?: boolean;
}

/** Rows in memory as blocks. The cuts depend on the data alone, never on the machine. */
export function dataOf(x: Rows, settings: Beside & Cutting = {}): Data {
  const { weights, targets, isLocal } = settings;
  let blocks: RowBlock[] | undefined;
  return {
    rows: x.rows,
    columns: x.columns,
    isSparse: x.indices !== undefined,
    isLocal,
    isRevisited: settings.isRevisited,
    valuesPerRow: x.values.length / Math.max(1, x.rows),
    list: () => (blocks ??= cut(x, settings)),
    recut: (cutting) => dataOf(x, { weights, targets, isLocal, ...cutting }),
    withTargets: (given, other = weights) =>
      dataOf(x, { ...settings, targets: given, weights: other }) as TargetData,
  };
}

function cut(x: Rows, settings: Beside & Cutting): RowBlock[] {
  const { weights, targets, blockRows = Infinity, leastValues = 0, count } = settings;
  const mostRows = Math.min(blockRows, BLOCK_VALUES);
  // Sparse values are several times more work each. But a task's result often has a value for each
  // column, which the block should outweigh.
  const mostValues = Math.max(x.indices ? BLOCK_VALUES / 4 : BLOCK_VALUES, x.columns, leastValues);
  const blocks: RowBlock[] = [];
  // Even no rows make one block, so that every pass has a result.
  for (let start = 0; start < x.rows || blocks.length === 0;) {
    const end = count
      ? Math.round(((blocks.length + 1) * x.rows) / count)
      : lastRowWithin(x, start, Math.min(x.rows, start + mostRows), mostValues);
    const own = targets && { targets: targets.subarray(start, end) };
    blocks.push({
      ...sliceRows(x, start, end),
      start,
      weights: weights?.subarray(start, end),
      ...own,
    });
    start = end;
  }
  return blocks;
}

/** The greatest end, up to `limit`, at which the rows from `start` store at most `values`. */
function lastRowWithin(x: Rows, start: number, limit: number, values: number): number {
  let [low, high] = [Math.min(start + 1, limit), limit];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (rowStart(x, middle) - rowStart(x, start) <= values) low = middle;
    else high = middle - 1;
  }
  return low;
}
