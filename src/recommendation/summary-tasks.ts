// Passes over whole rows of ratings, before and after the factors are solved for.
import { appendInto } from '../base/arrays.js';
import { powerOfTwoNear } from '../base/power-of-two.js';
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
      const own = weights ? weights[at] : 1;
      const gap = values[at] - values[0];
      weight += own;
      sum += own * gap;
      squares += own * gap * gap;
    }
    // In this unit the square of the sum neither overflows nor vanishes, whatever the weights.
    const unit = powerOfTwoNear(weight);
    const explained = unit * (((sum / unit) * (sum / unit)) / (weight / unit));
    return { weight, mean: values[0] + sum / weight, squares: Math.max(0, squares - explained) };
  },
  combine(a, b) {
    const weight = a.weight + b.weight;
    const gap = b.mean - a.mean;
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
    const counts = new Float64Array(rows);
    const offsets = new Float64Array(rows);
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
    const indices = new Int32Array(all.length);
    const offsets = new Int32Array(rows + 1);
    let count = 0;
    for (let row = 0; row < rows; row++) {
      for (let at = starts[row]; at < starts[row + 1]; at++) {
        if (at === starts[row] || all[at] !== all[at - 1]) indices[count++] = all[at];
      }
      offsets[row + 1] = count;
    }
    return [{ indices: indices.subarray(0, count), offsets }];
  },
  combine: appendInto,
};
