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
export interface Data extends Blocks<RowBlock> {
  readonly columns: number;
  readonly isSparse: boolean;
  /** How many values are stored, on average, for a row. */
  readonly valuesPerRow: number;
  /** The same rows in blocks of at most `rows`, for passes that do much work on each. */
  withBlockRows(rows: number): Data;
}

/** Two megabytes: long enough to be worth a message to a worker, short enough to share out evenly. */
const BLOCK_VALUES = 2 ** 18;

/** How to cut a matrix into blocks. */
interface Cutting {
  readonly weights?: Float64Array;
  readonly isLocal?: boolean;
  readonly blockRows?: number;
}

/** Rows in memory as blocks. The cuts depend on the data alone, never on the machine. */
export function dataOf(x: Rows, cutting: Cutting = {}): Data {
  let blocks: RowBlock[] | undefined;
  return {
    rows: x.rows,
    columns: x.columns,
    isSparse: x.indices !== undefined,
    isLocal: cutting.isLocal,
    valuesPerRow: x.values.length / Math.max(1, x.rows),
    list: () => (blocks ??= cut(x, cutting)),
    withBlockRows: (rows) => dataOf(x, { ...cutting, blockRows: rows }),
  };
}

function cut(x: Rows, { weights, blockRows = Infinity }: Cutting): RowBlock[] {
  const mostRows = Math.min(blockRows, BLOCK_VALUES);
  // Sparse values are several times more work each. But a task's result often has a value for each
  // column, which the block should outweigh.
  const mostValues = Math.max(x.indices ? BLOCK_VALUES / 4 : BLOCK_VALUES, x.columns);
  const blocks: RowBlock[] = [];
  // Even no rows make one block, so that every pass has a result.
  for (let start = 0; start < x.rows || blocks.length === 0;) {
    const end = lastRowWithin(x, start, Math.min(x.rows, start + mostRows), mostValues);
    blocks.push({ ...sliceRows(x, start, end), start, weights: weights?.subarray(start, end) });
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
