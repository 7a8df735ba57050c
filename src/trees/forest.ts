// Fitted trees as flat arrays, and the way of a row through them.
import { appendInto } from '../base/arrays.js';
import type { Rows } from '../data/rows.js';
import type { RowBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { createWalker } from '../kernels/walk.js';
import type { Branches } from '../kernels/walk.js';
import { placeOfGreatest } from '../linear/classifier.js';

export interface Nodes extends Branches {
  /** The outputs of one leaf after another. */
  readonly values: Float64Array;
}

export interface Forest extends Nodes {
  /** The nodes of a tree lie from its root to the next. */
  readonly roots: Int32Array;
  readonly outputs: number;
}

/** Each block reads all the trees, which many rows should share. */
export const WALK_CUTTING = { blockRows: 2 ** 13, leastValues: 2 ** 20 };

export const averageTask: Task<RowBlock, { forest: Forest }, Float64Array[]> = {
  name: 'trees.average',
  run: (block, { forest }) => [averageTrees(forest, block)],
  combine: appendInto,
};

/**
 * For each row, the mean outputs of the trees. With `choose`, which lists a tree's rows and returns how
 * many they are, a row that no tree is for gets NaN.
 */
export function averageTrees(
  forest: Forest,
  x: Rows,
  choose?: (tree: number, rows: Int32Array) => number,
): Float64Array {
  const { roots, outputs } = forest;
  const means = new Float64Array(x.rows * outputs);
  const walk = createWalker(forest, roots, x);
  const counts = new Int32Array(x.rows);
  const chosen = new Int32Array(x.rows);
  for (let row = 0; row < x.rows; row++) chosen[row] = row;
  // A tree at a time, so that it stays in the cache.
  for (let tree = 0; tree < roots.length; tree++) {
    const count = choose ? choose(tree, chosen) : x.rows;
    addLeaves(forest, chosen, count, walk(tree, chosen, count), counts, means);
  }
  for (let row = 0; row < x.rows; row++) {
    if (counts[row] === 0) means.fill(NaN, row * outputs, (row + 1) * outputs);
  }
  return means;
}

/** The mean is kept up as it goes, which cannot overflow, and is exact where the trees agree. */
function addLeaves(
  { outputs, children, values }: Forest,
  rows: Int32Array,
  count: number,
  leaves: Int32Array,
  counts: Int32Array,
  means: Float64Array,
): void {
  for (let i = 0; i < count; i++) {
    const leaf = children[leaves[i]];
    const share = 1 / ++counts[rows[i]];
    for (let k = 0, at = rows[i] * outputs; k < outputs; k++, at++) {
      means[at] += values[leaf + k] * share - means[at] * share;
    }
  }
}

/** The class with the greatest share, the first in a tie. One output is the share of the second of two. */
export function electClass(means: Float64Array, row: number, outputs: number): number {
  if (outputs === 1) return Number(means[row] > 0.5);
  return placeOfGreatest(means.subarray(row * outputs, (row + 1) * outputs));
}
