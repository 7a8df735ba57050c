// Passes that come before the trees, and after them.
import { addInto, appendInto } from '../base/arrays.js';
import { findNonFinite } from '../data/rows.js';
import type { RowBlock, TargetBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { averageTrees, electClass } from './forest.js';
import type { Forest } from './forest.js';
import { listLeftOut } from './plan.js';
import type { Plan } from './plan.js';

/** Of the rows that have weight: how many they are, the first few, the range of their targets, and whether any has a gap. */
interface Overview {
  readonly rows: number;
  readonly firstIds: number[];
  readonly least: number;
  readonly greatest: number;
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
      hasGaps: false,
    };
    for (let row = 0; row < targets.length; row++) {
      if (weights?.[row] === 0) continue;
      if (found.rows++ < FIRST_IDS) found.firstIds.push(start + row);
      found.hasGaps ||= findNonFinite(block, row, row + 1) !== undefined;
      found.least = Math.min(found.least, targets[row]);
      found.greatest = Math.max(found.greatest, targets[row]);
    }
    return found;
  },
  combine: (a, b) => ({
    rows: a.rows + b.rows,
    firstIds: [...a.firstIds, ...b.firstIds].slice(0, FIRST_IDS),
    least: Math.min(a.least, b.least),
    greatest: Math.max(a.greatest, b.greatest),
    hasGaps: a.hasGaps || b.hasGaps,
  }),
};

export const averageTask: Task<RowBlock, { forest: Forest }, Float64Array[]> = {
  name: 'trees.average',
  run: (block, { forest }) => [averageTrees(forest, block)],
  combine: appendInto,
};

type OutOfBagMessage = Pick<Plan, 'unit'> & { readonly forest: Forest; readonly bags: Uint32Array };

/**
 * Over the rows that some tree has not drawn: Σw and Σw·error, and for amounts Σw·d and Σw·d², where d is
 * the target less that of one leaf.
 */
export const outOfBagTask: Task<TargetBlock, OutOfBagMessage, Float64Array> = {
  name: 'trees.out-of-bag',
  run(block, { forest, bags, unit }) {
    const { outputs, values } = forest;
    const means = averageTrees(forest, block, (tree, rows) =>
      listLeftOut(bags[tree], block.start, block.rows, rows),
    );
    const sums = new Float64Array(4);
    block.targets.forEach((target, row) => {
      const weight = block.weights ? block.weights[row] : 1;
      if (weight === 0 || Number.isNaN(means[row * outputs])) return;
      const error = unit
        ? target * unit - means[row] * unit
        : Number(electClass(means, row, outputs) !== target);
      const distance = unit ? target * unit - values[0] * unit : 0;
      sums[0] += weight;
      sums[1] += weight * error * error;
      sums[2] += weight * distance;
      sums[3] += weight * distance * distance;
    });
    return sums;
  },
  combine: addInto,
};
