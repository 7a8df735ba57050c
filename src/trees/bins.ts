// Cuts each column into at most 255 bins: one for each value if it has that few, or else mostly by quantiles.
import { appendInto } from '../base/arrays.js';
import { hashOf } from '../base/random.js';
import { transposeSparse } from '../data/convert.js';
import { joinRows, pickRows, valueAt } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import type { Data, RowBlock } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver, Task } from '../engine/pass.js';

export const MOST_BINS = 255;

/** The bin of a gap. */
export const GAP = 255;

/** The bins of column j are `offsets[j]` to `offsets[j + 1]`. */
export interface Bins {
  readonly offsets: Int32Array;
  /** A bin has the values above the edge before it, up to its own. A column's last is Infinity. */
  readonly edges: Float64Array;
  /** A value that is known to be in each bin. */
  readonly values: Float64Array;
}

/** Quantiles come from about this many rows, or fewer if they would have more than so many values. */
const [SAMPLED_ROWS, SAMPLED_VALUES] = [2 ** 15, 2 ** 22];

/** The bin of a value among `count` edges from `first` on, by bisection without branches. */
export function findBin(edges: Float64Array, first: number, count: number, value: number): number {
  if (Number.isNaN(value)) return GAP;
  let at = first;
  for (let left = count; left > 1;) {
    const half = left >> 1;
    at += half & (0 - +(edges[at + half - 1] < value));
    left -= half;
  }
  return at - first;
}

export function binOf({ offsets, edges }: Bins, column: number, value: number): number {
  return findBin(edges, offsets[column], offsets[column + 1] - offsets[column], value);
}

/** A number from `low` up to, but not as far as, `high`. */
function between(low: number, high: number): number {
  const middle = low / 2 + high / 2;
  return middle >= low && middle < high ? middle : low;
}

/** What parts two bins of a column that have no rows between them. It is halfway, as far as bins can tell. */
export function thresholdOf(bins: Bins, column: number, left: number, right: number): number {
  if (right === GAP) return Infinity;
  const [low, high] = [bins.offsets[column] + left, bins.offsets[column] + right];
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
    for (let row = 0, at = 0; row < block.rows; row++) {
      const [first, end] = [at, block.indices ? block.offsets[row + 1] : at + block.columns];
      for (; at < end && block.weights?.[row] !== 0; at++) {
        const j = block.indices ? block.indices[at] : at - first;
        const bin = isExact[j] ? binOf(bins, j, block.values[at]) : GAP;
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
  const columnAt = columnsOf(sample);
  const cuts: Cut[] = [];
  for (let j = 0; j < data.columns; j++) {
    cuts.push(cutColumn(columnAt(j), most));
    yield;
  }
  const isExact = Uint8Array.from(cuts, (cut) => Number(cut.isExact));
  if (rows >= data.rows || !isExact.includes(1)) return toBins(cuts);
  for (const [j, values] of yield* pass(data, unseenTask, { bins: toBins(cuts), isExact })) {
    cuts[j] = cutColumn(Float64Array.of(...cuts[j].values, ...values), most);
  }
  return toBins(cuts);
}

/** The zeros that a sparse column leaves out count as one. */
function columnsOf(x: Rows): (column: number) => Float64Array {
  if (!x.indices) return (j) => new Float64Array(x.rows).map((_, row) => valueAt(x, row, j));
  const { values, offsets } = transposeSparse(x);
  return (j) => {
    const column = new Float64Array(offsets[j + 1] - offsets[j] + 1);
    column.set(values.subarray(offsets[j], offsets[j + 1]));
    return column;
  };
}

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
  const join = (name: 'edges' | 'values'): Float64Array =>
    Float64Array.from(cuts.flatMap((cut) => cut[name]));
  return { offsets, edges: join('edges'), values: join('values') };
}
