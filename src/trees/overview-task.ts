import { findNonFinite } from '../data/rows.js';
import type { TargetBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';

/** What a fit must know beforehand of the rows that have weight. */
interface Overview {
  readonly rows: number;
  /** The indices of the first few. */
  readonly firstIds: number[];
  /** The range of their targets. */
  readonly least: number;
  readonly greatest: number;
  /** The greatest weight. */
  readonly heaviest: number;
  readonly hasGaps: boolean;
}

const FIRST_IDS = 64;

export const overviewTask: Task<TargetBlock, undefined, Overview> = {
  name: 'trees.overview',
  run(block) {
    const { start, targets, weights } = block;
    const found = {
      rows: 0,
      firstIds: [] as number[],
      least: Infinity,
      greatest: -Infinity,
      heaviest: weights ? 0 : 1,
      hasGaps: false,
    };
    for (let row = 0; row < targets.length; row++) {
      if (weights?.[row] === 0) continue;
      if (found.rows++ < FIRST_IDS) found.firstIds.push(start + row);
      found.hasGaps ||= findNonFinite(block, row, row + 1) !== undefined;
      found.least = Math.min(found.least, targets[row]);
      found.greatest = Math.max(found.greatest, targets[row]);
      if (weights) found.heaviest = Math.max(found.heaviest, weights[row]);
    }
    return found;
  },
  combine: (a, b) => ({
    rows: a.rows + b.rows,
    firstIds: [...a.firstIds, ...b.firstIds].slice(0, FIRST_IDS),
    least: Math.min(a.least, b.least),
    greatest: Math.max(a.greatest, b.greatest),
    heaviest: Math.max(a.heaviest, b.heaviest),
    hasGaps: a.hasGaps || b.hasGaps,
  }),
};
