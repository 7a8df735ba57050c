// The bins of all columns, and the passes that find them.
import { appendInto } from '../base/arrays.js';
import { hashOf } from '../base/random.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { transposeSparse } from '../data/convert.js';
import { joinRows, pickRows, rowStart } from '../data/rows.js';
import type { DenseRows, Rows } from '../data/rows.js';
import { dataOf } from '../engine/blocks.js';
import type { Data, RowBlock } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver, Task } from '../engine/pass.js';
import { binDense, findBin } from '../kernels/bisect.js';
import type { Edges } from '../kernels/bisect.js';
import { GAP } from '../kernels/split-space.js';
import { between, cutColumn } from './cut-column.js';
import type { Cut } from './cut-column.js';

/** A bin is a byte, and one value of that is for gaps. */
export const MOST_BINS = 255;

export interface Bins extends Edges {
  /** A value that is known to be in each bin. */
  readonly values: Float64Array;
  /** The bin of 0 in each column. */
  readonly zeros: Uint8Array;
}

/** Quantiles come from about this many rows, or fewer if they would have more than so many values. */
const SAMPLED_ROWS = 2 ** 15;
const SAMPLED_VALUES = 2 ** 22;

/** The bin of each stored value. */
export function toCodes(bins: Bins, x: Rows): Uint8Array {
  if (!x.indices) return binDense(bins, x);
  const codes = new Uint8Array(x.values.length);
  for (let at = 0; at < codes.length; at++) codes[at] = findBin(bins, x.indices[at], x.values[at]);
  return codes;
}

/** What parts two bins of a column that have no rows between them. It is halfway, as far as bins can tell. */
export function thresholdOf(bins: Bins, column: number, left: number, right: number): number {
  if (right === GAP) return Infinity;
  const low = bins.offsets[column] + left;
  const high = bins.offsets[column] + right;
  const middle = between(bins.values[low], bins.values[high]);
  return Math.min(Math.max(middle, bins.edges[low]), bins.edges[high - 1]);
}

/** Rows that have weight, each with the same chance. */
export const sampleTask: Task<RowBlock, { share: number }, Rows[]> = {
  name: 'trees.sample',
  run(block, { share }) {
    const picked: number[] = [];
    for (let row = 0; row < block.rows; row++) {
      const isDrawn = hashOf(1, block.start + row) < share * 2 ** 32;
      if (isDrawn && block.weights?.[row] !== 0) picked.push(row);
    }
    return [pickRows(block, picked)];
  },
  combine: appendInto,
};

type Unseen = Map<number, Set<number>>;

/** Keeps the least, so that what is kept does not depend on the blocks. */
function trim(values: Set<number>): Set<number> {
  if (values.size <= MOST_BINS) return values;
  return new Set(Float64Array.from(values).sort().subarray(0, MOST_BINS));
}

/** The values that the sample has missed, in the columns that it has found few values in. */
export const unseenTask: Task<RowBlock, { bins: Bins; isExact: Uint8Array }, Unseen> = {
  name: 'trees.unseen',
  run(block, { bins, isExact }) {
    const unseen: Unseen = new Map();
    const note = (column: number, bin: number, value: number): void => {
      if (bin === GAP || bins.values[bins.offsets[column] + bin] === value) return;
      unseen.set(column, (unseen.get(column) ?? new Set<number>()).add(value));
    };
    const codes = toCodes(bins, block);
    const stored = new Int32Array(block.columns);
    let rows = 0;
    for (let row = 0; row < block.rows; row++) {
      if (block.weights?.[row] === 0) continue;
      rows++;
      const first = rowStart(block, row);
      for (let at = first, end = rowStart(block, row + 1); at < end; at++) {
        const j = block.indices ? block.indices[at] : at - first;
        if (!isExact[j]) continue;
        stored[j]++;
        note(j, codes[at], block.values[at]);
      }
    }
    // The zeros that sparse rows leave out are values too.
    for (let j = 0; j < block.columns; j++) {
      if (isExact[j] && stored[j] < rows) note(j, bins.zeros[j], 0);
    }
    return new Map(Array.from(unseen, ([j, values]) => [j, trim(values)]));
  },
  combine(total, later) {
    for (const [j, own] of later) total.set(j, trim(new Set([...(total.get(j) ?? []), ...own])));
    return total;
  },
};

/**
 * Up to `most` bins for each column, from a sample of the rows that have weight, which are `weighted` in
 * all. A second pass makes sure of the columns with few values.
 */
export function* findBins(data: Data, weighted: number, most: number): Solver<Bins> {
  const rows = Math.min(SAMPLED_ROWS, Math.max(1024, SAMPLED_VALUES / data.valuesPerRow));
  const sample = joinRows(yield* pass(data, sampleTask, { share: rows / weighted }));
  const cuts = yield* pass(yield* toColumnBlocks(sample), cutTask, { most });
  const isExact = Uint8Array.from(cuts, (cut) => Number(cut.isExact));
  if (rows >= weighted || !isExact.includes(1)) return toBins(cuts);
  for (const [j, values] of yield* pass(data, unseenTask, { bins: toBins(cuts), isExact })) {
    cuts[j] = cutColumn([...cuts[j].values, ...values], 0, most);
  }
  return toBins(cuts);
}

/** Sorting takes long, so a block has few values. */
const SORTED_VALUES = 2 ** 15;

/** Each column becomes a row. */
function* toColumnBlocks(x: Rows): Steps<Data> {
  yield;
  const byColumn = x.indices ? transposeSparse(x) : yield* transposeDense(x);
  const blockRows = Math.ceil((SORTED_VALUES * x.columns) / (x.values.length + 8 * x.columns));
  return dataOf(byColumn, { isLocal: true, blockRows });
}

function* transposeDense({ rows, columns, values }: DenseRows): Steps<DenseRows> {
  const byColumn = new Float64Array(values.length);
  yield* inSteps(columns, rows, (from, to) => {
    for (let row = 0; row < rows; row++) {
      for (let j = from; j < to; j++) byColumn[j * rows + row] = values[row * columns + j];
    }
  });
  return { rows: columns, columns: rows, values: byColumn };
}

/** Each row of the block is a column of the sample. */
export const cutTask: Task<RowBlock, { most: number }, Cut[]> = {
  name: 'trees.cut',
  run: (block, { most }) =>
    Array.from({ length: block.rows }, (_, j) => {
      const stored = block.values.subarray(rowStart(block, j), rowStart(block, j + 1));
      return cutColumn(stored, block.columns - stored.length, most);
    }),
  combine: appendInto,
};

function toBins(cuts: readonly Cut[]): Bins {
  const offsets = new Int32Array(cuts.length + 1);
  cuts.forEach(({ edges }, j) => (offsets[j + 1] = offsets[j] + edges.length));
  const edges = new Float64Array(offsets[cuts.length]);
  const values = new Float64Array(edges.length);
  cuts.forEach((cut, j) => {
    edges.set(cut.edges, offsets[j]);
    values.set(cut.values, offsets[j]);
  });
  const zeros = new Uint8Array(cuts.length).map((_, j) => findBin({ offsets, edges }, j, 0));
  return { offsets, edges, values, zeros };
}
