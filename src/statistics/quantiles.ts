// Exact order statistics. Each pass narrows a range to the bin that holds the wanted value, so no column
// is ever sorted or held.
import type { Blocks } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver, Task } from '../engine/pass.js';
import { visitFilled } from './filled-values.js';
import type { Tally, ValueBlock } from './filled-values.js';

/** `each` ranges for one column after another. */
interface Ranges {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  readonly each: number;
  readonly bins: number;
}

/** For each range and bin: the weight, the least value and the greatest. */
export const binsTask: Task<ValueBlock, Ranges, Float64Array> = {
  name: 'statistics.bins',
  run(block, { lows, highs, each, bins }) {
    const found = new Float64Array(3 * bins * lows.length);
    visitFilled(block, (column, value, weight) => {
      for (let i = column * each; i < (column + 1) * each; i++) {
        const low = lows[i];
        const high = highs[i];
        if (low === high || value < low || value > high) continue;
        const unit = high - low < Infinity ? 1 : 0.5;
        const share = (unit * value - unit * low) / (unit * high - unit * low);
        addToBin(
          found,
          3 * (i * bins + Math.min(bins - 1, Math.floor(share * bins))),
          weight,
          value,
          value,
        );
      }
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

/** The range that holds a value, the weight still wanted from it, its own weight, and the least value above it. */
interface Search {
  low: number;
  high: number;
  wanted: number;
  weight: number;
  above: number;
}

/** For each column and wanted weight, the value at which that is reached, and the one right after it. */
function* findRanks(
  data: Blocks<ValueBlock>,
  tallies: readonly Tally[],
  wantedOf: (weight: number) => number[],
): Solver<[number, number][]> {
  const searches = tallies.flatMap(({ least, greatest, weight }) =>
    wantedOf(weight).map((wanted): Search => ({
      low: least,
      high: greatest,
      wanted,
      weight,
      above: NaN,
    })),
  );
  const bins = Math.max(4, Math.min(2048, Math.floor(2 ** 15 / searches.length)));
  while (searches.some(({ low, high }) => low < high)) {
    const [lows, highs] = (['low', 'high'] as const).map((end) =>
      Float64Array.from(searches, (own) => own[end]),
    );
    const found = yield* pass(data, binsTask, {
      lows,
      highs,
      each: searches.length / tallies.length,
      bins,
    });
    searches.forEach((search, i) => {
      if (search.low < search.high)
        narrow(search, found.subarray(3 * bins * i, 3 * bins * (i + 1)));
    });
  }
  return searches.map(({ low, wanted, weight, above }) =>
    weight === 0 ? [NaN, NaN] : [low, wanted >= weight && !Number.isNaN(above) ? above : low],
  );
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

/** The weighted median of each column, or NaN. */
export function* findMedians(
  data: Blocks<ValueBlock>,
  tallies: readonly Tally[],
): Solver<Float64Array> {
  const pairs = yield* findRanks(data, tallies, (weight) => [weight / 2]);
  return Float64Array.from(pairs, ([low, high]) => (low === high ? low : low / 2 + high / 2));
}

/** For each column of unweighted rows, the value at each share of the way through them, by linear interpolation. */
export function* findQuantiles(
  data: Blocks<ValueBlock>,
  tallies: readonly Tally[],
  shares: readonly number[],
): Solver<number[][]> {
  const pairs = yield* findRanks(data, tallies, (count) =>
    shares.map((share) => Math.floor(share * (count - 1)) + 1),
  );
  return tallies.map(({ weight: count }, j) =>
    shares.map((share, i) => {
      const [[low, high], part] = [pairs[j * shares.length + i], (share * (count - 1)) % 1];
      return low === high ? low : low * (1 - part) + high * part;
    }),
  );
}
