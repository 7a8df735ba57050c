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

function descend({ thresholds, children, gapsGoLeft }: Nodes, node: number, value: number): number {
  return (
    children[node] + (Number.isNaN(value) ? 1 - gapsGoLeft[node] : +(value > thresholds[node]))
  );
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
  const { columns } = nodes;
  const { values, columns: width } = x;
  for (let i = 0; i < listed.length; i++) leaves[listed[i]] = root;
  for (
    let count = columns[root] === LEAF ? 0 : listed.length, left = 0;
    count > 0;
    count = left, left = 0
  ) {
    for (let i = 0; i < count; i++) {
      const row = listed[i];
      const column = columns[leaves[row]];
      const value = x.indices ? valueAt(x, row, column) : values[row * width + column];
      const child = (leaves[row] = descend(nodes, leaves[row], value));
      listed[left] = row;
      left += 1 - (columns[child] >>> 31);
    }
  }
}

/**
 * For each row, the mean outputs of the trees that it `asks`, or NaN if there are none. The mean is kept
 * up as it goes, which cannot overflow, and is exact where the trees agree.
 */
export function averageTrees(
  forest: Forest,
  x: Rows,
  asks?: (tree: number, row: number) => boolean,
): Float64Array {
  const { roots, outputs, children, values } = forest;
  const [means, counts] = [new Float64Array(x.rows * outputs), new Int32Array(x.rows)];
  const [asking, listed, leaves] = [0, 0, 0].map(() => new Int32Array(x.rows));
  // A tree at a time, so that it stays in the cache.
  for (let tree = 0; tree < roots.length; tree++) {
    let length = 0;
    for (let row = 0; row < x.rows; row++) {
      listed[length] = asking[length] = row;
      length += asks ? +asks(tree, row) : 1;
    }
    findLeaves(
      forest,
      roots[tree],
      x,
      length < x.rows ? listed.subarray(0, length) : listed,
      leaves,
    );
    for (let i = 0; i < length; i++) {
      const leaf = children[leaves[asking[i]]];
      const count = ++counts[asking[i]];
      for (let k = 0, at = asking[i] * outputs; k < outputs; k++, at++) {
        means[at] += values[leaf + k] / count - means[at] / count;
      }
    }
  }
  counts.forEach(
    (count, row) => count === 0 && means.fill(NaN, row * outputs, (row + 1) * outputs),
  );
  return means;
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
