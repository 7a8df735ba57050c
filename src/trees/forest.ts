// Fitted trees as flat arrays, and the way of a row through them.
import { valueAt } from '../data/rows.js';
import type { Rows } from '../data/rows.js';

/** The column of a leaf. */
export const LEAF = -1;

/** A child always comes after its parent. */
export interface Nodes {
  readonly columns: Int32Array;
  /** A value up to this goes left. A leaf has the count of its rows here. */
  readonly thresholds: Float64Array;
  /** The left child, which the right one follows; or a leaf's place in `values`. */
  readonly children: Int32Array;
  readonly gapsGoLeft: Uint8Array;
  /** The outputs of one leaf after another. */
  readonly values: Float64Array;
}

export interface Forest extends Nodes {
  readonly roots: Int32Array;
  readonly outputs: number;
}

/**
 * Takes some rows from a root to their leaves, and writes those at the rows' places. All go down one level
 * at a time, so that the processor need not wait for one node before it fetches the next. It spoils `listed`.
 */
export function findLeaves(
  nodes: Nodes,
  root: number,
  x: Rows,
  listed: Int32Array,
  leaves: Int32Array,
): void {
  for (let i = 0; i < listed.length; i++) leaves[listed[i]] = root;
  let count = nodes.columns[root] === LEAF ? 0 : listed.length;
  for (; count > 0; count = dropArrived(nodes, listed, count, leaves))
    stepDown(nodes, x, listed, count, leaves);
}

/** Takes the first `count` listed rows one level down. */
function stepDown(
  { columns, thresholds, children, gapsGoLeft }: Nodes,
  x: Rows,
  listed: Int32Array,
  count: number,
  nodes: Int32Array,
): void {
  const { values, columns: width } = x;
  const isSparse = x.indices !== undefined;
  for (let i = 0; i < count; i++) {
    const row = listed[i];
    const node = nodes[row];
    const value = isSparse ? valueAt(x, row, columns[node]) : values[row * width + columns[node]];
    nodes[row] =
      children[node] + (Number.isNaN(value) ? 1 - gapsGoLeft[node] : +(value > thresholds[node]));
  }
}

/** Keeps in the list only the rows that have further to go, without a branch, and counts them. */
function dropArrived(
  { columns }: Nodes,
  listed: Int32Array,
  count: number,
  nodes: Int32Array,
): number {
  let left = 0;
  for (let i = 0; i < count; i++) {
    const row = (listed[left] = listed[i]);
    left += 1 + (columns[nodes[row]] >> 31);
  }
  return left;
}

/** For each row, the mean outputs of the trees, or NaN if none is for it. `choose` lists a tree's rows, and counts them. */
export function averageTrees(
  forest: Forest,
  x: Rows,
  choose?: (tree: number, rows: Int32Array) => number,
): Float64Array {
  const { roots, outputs } = forest;
  const means = new Float64Array(x.rows * outputs);
  const [counts, chosen, listed, leaves] = [0, 0, 0, 0].map(() => new Int32Array(x.rows));
  for (let row = 0; row < x.rows; row++) chosen[row] = row;
  // A tree at a time, so that it stays in the cache.
  for (let tree = 0; tree < roots.length; tree++) {
    const count = choose ? choose(tree, chosen) : x.rows;
    listed.set(chosen);
    findLeaves(forest, roots[tree], x, count < x.rows ? listed.subarray(0, count) : listed, leaves);
    addLeaves(forest, chosen, count, leaves, counts, means);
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
    const leaf = children[leaves[rows[i]]];
    const share = 1 / ++counts[rows[i]];
    for (let k = 0, at = rows[i] * outputs; k < outputs; k++, at++)
      means[at] += values[leaf + k] * share - means[at] * share;
  }
}

/** The class with the greatest share, the first in a tie. One output is the share of the second of two. */
export function electClass(means: Float64Array, row: number, outputs: number): number {
  if (outputs === 1) return Number(means[row] > 0.5);
  let best = 0;
  for (let k = 1; k < outputs; k++)
    if (means[row * outputs + k] > means[row * outputs + best]) best = k;
  return best;
}

/** How many values a leaf has, for so many classes. */
export function countOutputs(classes: number): number {
  return classes > 2 ? classes : 1;
}
