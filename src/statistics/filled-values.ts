// Statistics of the values of each column that are no gaps. Rows of weight 0 do not count.
import { sumError } from '../base/double-double.js';
import type { Data, RowBlock } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver, Task } from '../engine/pass.js';
import { addCount, mergeCounts } from './counts.js';
import type { Counts } from './counts.js';

type Visit = (column: number, value: number, weight: number) => void;

/** The zeros that sparse rows leave out are visited together, last. */
function visitFilled(block: RowBlock, visit: Visit): void {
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

export const filledTask: Task<RowBlock, undefined, Tally[]> = {
  name: 'statistics.filled',
  run(block) {
    const tallies = Array.from({ length: block.columns }, emptyTally);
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

interface Ranges {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  readonly bins: number;
}

/** For each column and bin: the weight, the least value and the greatest. */
export const binsTask: Task<RowBlock, Ranges, Float64Array> = {
  name: 'statistics.bins',
  run(block, { lows, highs, bins }) {
    const found = new Float64Array(3 * bins * block.columns);
    visitFilled(block, (column, value, weight) => {
      const [low, high] = [lows[column], highs[column]];
      if (low === high || value < low || value > high) return;
      const unit = high - low < Infinity ? 1 : 0.5;
      const share = (unit * value - unit * low) / (unit * high - unit * low);
      addToBin(
        found,
        3 * (column * bins + Math.min(bins - 1, Math.floor(share * bins))),
        weight,
        value,
        value,
      );
    });
    return found;
  },
  combine(total, later) {
    for (let at = 0; at < total.length; at += 3) {
      if (later[at] > 0) addToBin(total, at, later[at], later[at + 1], later[at + 2]);
    }
    return total;
  },
};

function addToBin(
  bins: Float64Array,
  at: number,
  weight: number,
  least: number,
  greatest: number,
): void {
  if (bins[at] === 0 || least < bins[at + 1]) bins[at + 1] = least;
  if (bins[at] === 0 || greatest > bins[at + 2]) bins[at + 2] = greatest;
  bins[at] += weight;
}

/** The range that holds a median, the weight still wanted from it, and the least value above it. */
interface Search {
  low: number;
  high: number;
  wanted: number;
  weight: number;
  above: number;
}

/**
 * The exact weighted median of each column, or NaN. Each pass narrows a column's range to the bin that
 * holds the middle, so no column is ever sorted or held.
 */
export function* findMedians(data: Data, tallies: readonly Tally[]): Solver<Float64Array> {
  const bins = Math.max(4, Math.min(2048, Math.floor(2 ** 15 / data.columns)));
  const searches = tallies.map(({ least, greatest, weight }): Search => {
    return { low: least, high: greatest, wanted: weight / 2, weight, above: NaN };
  });
  while (searches.some(({ low, high }) => low < high)) {
    const [lows, highs] = (['low', 'high'] as const).map((end) =>
      Float64Array.from(searches, (own) => own[end]),
    );
    const found = yield* pass(data, binsTask, { lows, highs, bins });
    searches.forEach((search, j) => {
      if (search.low < search.high)
        narrow(search, found.subarray(3 * bins * j, 3 * bins * (j + 1)));
    });
  }
  return Float64Array.from(searches, ({ low, wanted, weight, above }) => {
    if (weight === 0) return NaN;
    return wanted >= weight && !Number.isNaN(above) ? low / 2 + above / 2 : low;
  });
}

function narrow(search: Search, bins: Float64Array): void {
  const filled = Array.from({ length: bins.length / 3 }, (_, bin) => 3 * bin).filter(
    (at) => bins[at] > 0,
  );
  let index = 0;
  while (index < filled.length - 1 && bins[filled[index]] < search.wanted)
    search.wanted -= bins[filled[index++]];
  [search.weight, search.low, search.high] = bins.subarray(filled[index], filled[index] + 3);
  if (index + 1 < filled.length) search.above = bins[filled[index + 1] + 1];
}
