// Passes that look at the targets alone.
import type { TargetBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { listMoments, mergeColumn } from '../statistics/moments.js';
import type { ColumnMoments } from '../statistics/moments.js';

/** The moments of the targets, and how many rows have weight. */
export type TargetMoments = ColumnMoments & { rows: number };

export const targetMomentsTask: Task<TargetBlock, undefined, TargetMoments> = {
  name: 'linear.target-moments',
  run: ({ targets, weights, rows }) => ({
    ...listMoments(targets, weights, 0, rows),
    rows: weights ? weights.reduce((count, weight) => count + Math.sign(weight), 0) : rows,
  }),
  combine(earlier, later) {
    mergeColumn(earlier, later.weight, later.mean, later.deviation);
    earlier.rows += later.rows;
    return earlier;
  },
};

/** The weight of the rows that have one target, and the first of those that has any. */
export interface Share {
  weight: number;
  row: number;
}

/** The different targets. It stops at one more than `most`. */
export const sharesTask: Task<
  TargetBlock,
  { most: number },
  { shares: Map<number, Share>; most: number }
> = {
  name: 'linear.shares',
  run({ targets, weights, start }, { most }) {
    const shares = new Map<number, Share>();
    for (let row = 0; row < targets.length && shares.size <= most; row++) {
      let share = shares.get(targets[row]);
      if (!share) shares.set(targets[row], (share = { weight: 0, row: 0 }));
      if (share.weight === 0) share.row = start + row;
      share.weight += weights ? weights[row] : 1;
    }
    return { shares, most };
  },
  combine({ shares, most }, later) {
    for (const [target, share] of later.shares) {
      const known = shares.get(target);
      if (known && known.weight > 0) known.weight += share.weight;
      else if (shares.size <= most) shares.set(target, share);
    }
    return { shares, most };
  },
};

/** A target and its row. */
interface Placed {
  readonly target: number;
  readonly row: number;
}

/** The least target and the greatest. */
export const rangeTask: Task<TargetBlock, undefined, readonly [Placed, Placed]> = {
  name: 'linear.range',
  run({ targets, start }) {
    let [least, greatest] = [0, 0];
    for (let row = 1; row < targets.length; row++) {
      if (targets[row] < targets[least]) least = row;
      if (targets[row] > targets[greatest]) greatest = row;
    }
    const place = (row: number): Placed => ({ target: targets[row], row: start + row });
    return [place(least), place(greatest)];
  },
  combine: ([a, b], [c, d]) => [c.target < a.target ? c : a, d.target > b.target ? d : b],
};
