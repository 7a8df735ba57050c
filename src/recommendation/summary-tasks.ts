// Passes over whole rows of ratings, before and after the factors are solved for.
import { appendInto } from '../base/arrays.js';
import type { Task } from '../engine/pass.js';
import type { RatingBlock } from './grouping.js';

/** The weight of some ratings, their mean, and the weighted sum of their squares about it. */
interface Spread {
  readonly weight: number;
  readonly mean: number;
  readonly squares: number;
}

export const spreadTask: Task<RatingBlock, undefined, Spread> = {
  name: 'als.spread',
  run({ values, weights }) {
    // About the first rating, so that a large offset costs no digits.
    let [weight, sum, squares] = [0, 0, 0];
    for (let at = 0; at < values.length; at++) {
      const [own, gap] = [weights ? weights[at] : 1, values[at] - values[0]];
      weight += own;
      sum += own * gap;
      squares += own * gap * gap;
    }
    return {
      weight,
      mean: values[0] + sum / weight,
      squares: Math.max(0, squares - (sum * sum) / weight),
    };
  },
  combine(a, b) {
    const [weight, gap] = [a.weight + b.weight, b.mean - a.mean];
    const share = b.weight / weight;
    return {
      weight,
      mean: a.mean + share * gap,
      squares: a.squares + b.squares + a.weight * share * gap * gap,
    };
  },
};

/** What the ratings say about each member of a side, before any factor is known. */
export interface SideSummary {
  /** How many ratings each counts for in the penalty. Under `implicit`, only positive ones do. */
  readonly counts: Float64Array;
  /**
   * The shrunken mean of its ratings, less the mean of all. Under `implicit`, the share of the other
   * side that it has a positive rating with.
   */
  readonly offsets: Float64Array;
}

interface SummaryMessage {
  readonly implicit: boolean;
  readonly shrinkage: number;
  readonly mean: number;
}

export const sideTask: Task<RatingBlock, SummaryMessage, SideSummary[]> = {
  name: 'als.side',
  run({ rows, columns, values, weights, offsets: starts }, { implicit, shrinkage, mean }) {
    const [counts, offsets] = [new Float64Array(rows), new Float64Array(rows)];
    for (let row = 0; row < rows; row++) {
      let count = 0;
      let excess = 0;
      for (let at = starts[row], end = starts[row + 1]; at < end; at++) {
        const weight = implicit ? (values[at] > 0 ? 1 : 0) : weights ? weights[at] : 1;
        count += weight;
        excess += weight * (values[at] - mean);
      }
      counts[row] = count;
      offsets[row] = implicit ? count / columns : excess / (count + shrinkage);
    }
    return [{ counts, offsets }];
  },
  combine: appendInto,
};

/** The columns of each row, each once. */
export const seenTask: Task<
  RatingBlock,
  undefined,
  { indices: Int32Array; offsets: Int32Array }[]
> = {
  name: 'als.seen',
  run({ rows, indices: all, offsets: starts }) {
    const [indices, offsets] = [new Int32Array(all.length), new Int32Array(rows + 1)];
    let count = 0;
    for (let row = 0; row < rows; offsets[++row] = count) {
      for (let at = starts[row], last = -1; at < starts[row + 1]; last = all[at++]) {
        if (all[at] !== last) indices[count++] = all[at];
      }
    }
    return [{ indices: indices.subarray(0, count), offsets }];
  },
  combine: appendInto,
};
