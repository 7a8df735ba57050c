// The bins of one column: one for each value if it has that few, or else mostly by quantiles.

export interface Cut {
  /** The upper edge of each bin, and a value that is in it. */
  readonly edges: number[];
  readonly values: number[];
  /** Whether each value has a bin of its own. */
  readonly isExact: boolean;
}

/** The different values of a column, in order, and how many rows have each or a lower one. */
interface Runs {
  readonly values: Float64Array;
  readonly ends: readonly number[];
}

/** A number from `low` up to, but not as far as, `high`. */
export function between(low: number, high: number): number {
  const middle = low / 2 + high / 2;
  return middle >= low && middle < high ? middle : low;
}

/** Cuts the `stored` values, and so many `zeros` that a sparse column leaves out, into at most `most` bins. */
export function cutColumn(stored: ArrayLike<number>, zeros: number, most: number): Cut {
  const runs = findRuns(stored, zeros);
  const { values, ends } = runs;
  if (ends.length === 0) return { edges: [Infinity], values: [0], isExact: true };
  const cut: Cut = { edges: [], values: [], isExact: ends.length <= most };
  const stops = cut.isExact ? [] : findStops(runs, most >> 2);
  const count = ends[ends.length - 1];
  for (let run = 0, start = 0; run < ends.length; start = ends[run++]) {
    // Each bin takes its share of the rows that are left, so that a frequent value costs only one.
    const binsLeft = most - cut.edges.length;
    const share = (count - start) / (binsLeft - stops.length);
    const goal = Math.min(stops.at(-1) ?? count, start + share);
    let median = run;
    while (ends.length - run > binsLeft && ends[run + 1] <= goal) run++;
    if (ends[run] === stops.at(-1)) stops.pop();
    while (ends[median] <= (start + ends[run]) >> 1) median++;
    cut.values.push(values[median]);
    cut.edges.push(ends[run] < count ? between(values[run], values[run + 1]) : Infinity);
  }
  return cut;
}

/** Gaps are left out. */
function findRuns(stored: ArrayLike<number>, zeros: number): Runs {
  // One zero is sorted along, and stands for all that are left out.
  const values = new Float64Array(stored.length + Math.min(1, zeros));
  values.set(stored);
  values.sort();
  const otherZeros = Math.max(0, zeros - 1);
  const ends: number[] = [];
  for (let at = 0; at < values.length && !Number.isNaN(values[at]); at++) {
    const value = values[at];
    if (at + 1 < values.length && values[at + 1] === value) continue;
    values[ends.length] = value;
    ends.push(at + 1 + (value >= 0 ? otherZeros : 0));
  }
  return { values: values.subarray(0, ends.length), ends };
}

/**
 * Where the values pass from one of `parts` equal parts of their range to the next, last first. Bins end
 * there too, or a long tail or a rare code such as 9999 would share one with ordinary values.
 */
function findStops({ values, ends }: Runs, parts: number): number[] {
  const low = values[0] / 2;
  const high = values[values.length - 1] / 2;
  const partOf = (run: number): number =>
    Math.min(parts - 1, Math.floor(parts * ((values[run] / 2 - low) / (high - low))));
  return ends.filter((_, run) => run + 1 < ends.length && partOf(run + 1) > partOf(run)).reverse();
}
