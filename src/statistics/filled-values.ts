// Statistics of the values of each column that are no gaps. Rows of weight 0 do not count.
import { addInto } from '../base/arrays.js';
import { sumError } from '../base/double-double.js';
import type { RowBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import type { TableBlock } from '../storage/table-blocks.js';
import { addCount, mergeCounts } from './counts.js';
import type { Counts } from './counts.js';

type Visit = (column: number, value: number, weight: number) => void;

/** A block of a matrix or of a table. */
export type ValueBlock = RowBlock | TableBlock;

/** Every word of a table counts as 0. */
export function visitFilled(block: ValueBlock, visit: Visit): void {
  if ('values' in block) {
    visitRows(block, visit);
    return;
  }
  block.columns.forEach(({ type, values }, column) => {
    for (let row = 0; row < values.length; row++) {
      const weight = block.weights ? block.weights[row] : 1;
      if (weight > 0 && !Number.isNaN(values[row]))
        visit(column, type === 'text' ? 0 : values[row], weight);
    }
  });
}

/** The zeros that sparse rows leave out are visited together, last. */
function visitRows(block: RowBlock, visit: Visit): void {
  const { rows, columns, values, weights } = block;
  const [stored, counts] = [0, 0].map(() => new Float64Array(block.indices ? columns : 0));
  let [total, count] = [0, 0];
  for (let row = 0, at = 0; row < rows; row++) {
    const [weight, first] = [weights ? weights[row] : 1, at];
    const end = block.indices ? block.offsets[row + 1] : at + columns;
    for (; weight > 0 && at < end; at++) {
      const column = block.indices ? block.indices[at] : at - first;
      if (block.indices)
        [stored[column], counts[column]] = [stored[column] + weight, counts[column] + 1];
      if (!Number.isNaN(values[at])) visit(column, values[at], weight);
    }
    [at, total, count] = [end, total + weight, count + Math.sign(weight)];
  }
  stored.forEach((weight, column) => {
    if (counts[column] < count && total > weight) visit(column, 0, total - weight);
  });
}

/** The weight, the range and the sum of some values. The sum keeps its rounding, so cuts hardly matter. */
export interface Tally {
  weight: number;
  least: number;
  greatest: number;
  sum: number;
  error: number;
}

export function emptyTally(): Tally {
  return { weight: 0, least: Infinity, greatest: -Infinity, sum: 0, error: 0 };
}

export function addToTally(tally: Tally, value: number, weight: number): void {
  const [term, sum] = [weight * value, tally.sum + weight * value];
  tally.error += sumError(tally.sum, term, sum);
  tally.sum = sum;
  tally.weight += weight;
  if (value < tally.least) tally.least = value;
  if (value > tally.greatest) tally.greatest = value;
}

export function mergeTallies(a: Tally, b: Tally): Tally {
  const sum = a.sum + b.sum;
  return {
    sum,
    error: a.error + b.error + sumError(a.sum, b.sum, sum),
    weight: a.weight + b.weight,
    least: Math.min(a.least, b.least),
    greatest: Math.max(a.greatest, b.greatest),
  };
}

/** NaN if there are no values. If their sum overflows, the middle of their range. */
export function meanOf({ sum, error, weight, least, greatest }: Tally): number {
  const mean = (sum + error) / weight;
  return Number.isFinite(mean)
    ? Math.min(greatest, Math.max(least, mean))
    : least / 2 + greatest / 2;
}

export const filledTask: Task<ValueBlock, undefined, Tally[]> = {
  name: 'statistics.filled',
  run(block) {
    const length = 'values' in block ? block.columns : block.columns.length;
    const tallies = Array.from({ length }, emptyTally);
    visitFilled(block, (column, value, weight) => {
      addToTally(tallies[column], value, weight);
    });
    return tallies;
  },
  combine: (earlier, later) => earlier.map((tally, j) => mergeTallies(tally, later[j])),
};

export const countsTask: Task<RowBlock, undefined, Counts<number>[]> = {
  name: 'statistics.counts',
  run(block) {
    const counts = Array.from({ length: block.columns }, (): Counts<number> => new Map());
    visitFilled(block, (column, value, weight) => {
      addCount(counts[column], value, weight);
    });
    return counts;
  },
  combine: mergeCounts,
};

/** For each column, the sum of its squared distances from a mean, each in a unit of its own. */
export const squaresTask: Task<
  ValueBlock,
  Record<'means' | 'units', Float64Array>,
  Float64Array
> = {
  name: 'statistics.squares',
  run(block, { means, units }) {
    const squares = new Float64Array(means.length);
    visitFilled(block, (column, value, weight) => {
      squares[column] += weight * (value / units[column] - means[column] / units[column]) ** 2;
    });
    return squares;
  },
  combine: addInto,
};
