// Cuts each column into at most 255 bins: one for each value if it has that few, or else mostly by quantiles.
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

export const MOST_BINS = 255;

export interface Bins extends Edges {
  /** A value that is known to be in each bin. */
  readonly values: Float64Array;
  /** The bin of 0 in each column. */
  readonly zeros: Uint8Array;
}

/** Quantiles come from about this many rows, or fewer if they would have more than so many values. */
const [SAMPLED_ROWS, SAMPLED_VALUES] = [2 ** 15, 2 ** 22];

/** The bin of each stored value. */
export function toCodes(bins: Bins, x: Rows): Uint8Array {
  if (!x.indices) return binDense(bins, x);
  const codes = new Uint8Array(x.values.length);
  for (let at = 0; at < codes.length; at++) codes[at] = findBin(bins, x.indices[at], x.values[at]);
  return codes;
}

/** A number from `low` up to, but not as far as, `high`. */
function between(low: number, high: number): number {
  const middle = low / 2 + high / 2;
  return middle >= low && middle < high ? middle : low;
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
    const codes = toCodes(bins, block);
    for (let row = 0, at = 0; row < block.rows; row++) {
      const [first, end] = [at, block.indices ? block.offsets[row + 1] : at + block.columns];
      for (; at < end && block.weights?.[row] !== 0; at++) {
        const j = block.indices ? block.indices[at] : at - first;
        const bin = isExact[j] ? codes[at] : GAP;
        if (bin === GAP || bins.values[bins.offsets[j] + bin] === block.values[at]) continue;
        unseen.set(j, (unseen.get(j) ?? new Set<number>()).add(block.values[at]));
      }
      at = end;
    }
    return new Map(Array.from(unseen, ([j, values]) => [j, trim(values)]));
  },
  combine(total, later) {
    for (const [j, own] of later) total.set(j, trim(new Set([...(total.get(j) ?? []), ...own])));
    return total;
  },
};

/** The bins of all columns, from a sample. A second pass makes sure of the columns with few values. */
export function* findBins(data: Data, most: number): Solver<Bins> {
  const rows = Math.min(SAMPLED_ROWS, Math.max(1024, SAMPLED_VALUES / data.valuesPerRow));
  const sample = joinRows(yield* pass(data, sampleTask, { share: rows / data.rows }));
  const cuts = yield* pass(yield* toColumnBlocks(sample), cutTask, { most });
  const isExact = Uint8Array.from(cuts, (cut) => Number(cut.isExact));
  if (rows >= data.rows || !isExact.includes(1)) return toBins(cuts);
  for (const [j, values] of yield* pass(data, unseenTask, { bins: toBins(cuts), isExact })) {
    cuts[j] = cutColumn(Float64Array.of(...cuts[j].values, ...values), most);
  }
  return toBins(cuts);
}

/** Sorting takes long, so a block has few values. */
const SORTED_VALUES = 2 ** 15;

/** Each column becomes a row. */
function* toColumnBlocks(x: Rows): Steps<Data> {
  yield;
  const byColumn = x.indices ? transposeSparse(x) : yield* transposeInSteps(x);
  const blockRows = Math.ceil((SORTED_VALUES * x.columns) / (x.values.length + 8 * x.columns));
  return dataOf(byColumn, { isLocal: true, blockRows });
}

function* transposeInSteps({ rows, columns, values }: DenseRows): Steps<DenseRows> {
  const byColumn = new Float64Array(values.length);
  yield* inSteps(columns, rows, (from, to) => {
    for (let row = 0; row < rows; row++) {
      for (let j = from; j < to; j++) byColumn[j * rows + row] = values[row * columns + j];
    }
  });
  return { rows: columns, columns: rows, values: byColumn };
}

/** The zeros that a sparse column leaves out count as one. */
export const cutTask: Task<RowBlock, { most: number }, Cut[]> = {
  name: 'trees.cut',
  run: (block, { most }) =>
    Array.from({ length: block.rows }, (_, j) => {
      const stored = block.values.subarray(rowStart(block, j), rowStart(block, j + 1));
      const column = new Float64Array(stored.length + (block.indices ? 1 : 0));
      column.set(stored);
      return cutColumn(column, most);
    }),
  combine: appendInto,
};

interface Cut {
  readonly edges: number[];
  readonly values: number[];
  readonly isExact: boolean;
}

/** Each bin takes its share of the rows that are left, so that a frequent value costs only one. */
function cutColumn(column: Float64Array, most: number): Cut {
  const sorted = column.sort();
  const count = sorted.findLastIndex((value) => !Number.isNaN(value)) + 1;
  const ends: number[] = [];
  for (let at = 1; at <= count; at++)
    if (at === count || sorted[at] > sorted[at - 1]) ends.push(at);
  const cut: Cut = { edges: [], values: [], isExact: ends.length <= most };
  const stops = cut.isExact ? [] : findStops(sorted, ends, most >> 2);
  for (let i = 0, start = 0; i < ends.length; start = ends[i++]) {
    const binsLeft = most - cut.edges.length;
    const goal = Math.min(
      stops.at(-1) ?? count,
      start + (count - start) / (binsLeft - stops.length),
    );
    while (ends.length - i > binsLeft && ends[i + 1] <= goal) i++;
    if (ends[i] === stops.at(-1)) stops.pop();
    cut.values.push(sorted[(start + ends[i]) >> 1]);
    cut.edges.push(ends[i] < count ? between(sorted[ends[i] - 1], sorted[ends[i]]) : Infinity);
  }
  return count > 0 ? cut : { ...cut, edges: [Infinity], values: [0] };
}

/**
 * Where the values pass from one of `parts` equal parts of their range to the next, last first. Bins end
 * there too, or a long tail or a rare code such as 9999 would share one with ordinary values.
 */
function findStops(sorted: Float64Array, ends: readonly number[], parts: number): number[] {
  const [low, high] = [sorted[0] / 2, sorted[ends[ends.length - 1] - 1] / 2];
  const partOf = (at: number): number =>
    Math.min(parts - 1, Math.floor(parts * ((sorted[at] / 2 - low) / (high - low))));
  return ends
    .slice(0, -1)
    .filter((end) => partOf(end) > partOf(end - 1))
    .reverse();
}

function toBins(cuts: readonly Cut[]): Bins {
  const offsets = new Int32Array(cuts.length + 1);
  cuts.forEach(({ edges }, j) => (offsets[j + 1] = offsets[j] + edges.length));
  const [edges, values] = [0, 0].map(() => new Float64Array(offsets[cuts.length]));
  cuts.forEach((cut, j) => {
    edges.set(cut.edges, offsets[j]);
    values.set(cut.values, offsets[j]);
  });
  const zeros = new Uint8Array(cuts.length).map((_, j) => findBin({ offsets, edges }, j, 0));
  return { offsets, edges, values, zeros };
}
