// Fitted trees as flat arrays, and the way of a row through them.
import type { Rows } from '../data/rows.js';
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

/** For each row, the mean outputs of the trees, or NaN if none is for it. `choose` lists a tree's rows, and counts them. */
export function averageTrees(
  forest: Forest,
  x: Rows,
  choose?: (tree: number, rows: Int32Array) => number,
): Float64Array {
  const { roots, outputs } = forest;
  const means = new Float64Array(x.rows * outputs);
  const walk = createWalker(forest, forest.roots, x);
  const [counts, chosen] = [0, 0].map(() => new Int32Array(x.rows));
  for (let row = 0; row < x.rows; row++) chosen[row] = row;
  // A tree at a time, so that it stays in the cache.
  for (let tree = 0; tree < roots.length; tree++) {
    const count = choose ? choose(tree, chosen) : x.rows;
    addLeaves(forest, chosen, count, walk(tree, chosen, count), counts, means);
  }
  counts.forEach(
    (count, row) => count === 0 && means.fill(NaN, row * outputs, (row + 1) * outputs),
  );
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
    for (let k = 0, at = rows[i] * outputs; k < outputs; k++, at++)
      means[at] += values[leaf + k] * share - means[at] * share;
  }
}

/** The class with the greatest share, the first in a tie. One output is the share of the second of two. */
export function electClass(means: Float64Array, row: number, outputs: number): number {
  if (outputs === 1) return Number(means[row] > 0.5);
  return placeOfGreatest(means.subarray(row * outputs, (row + 1) * outputs));
}

/** How many values a leaf has, for so many classes. */
export function countOutputs(classes: number): number {
  return classes > 2 ? classes : 1;
}
