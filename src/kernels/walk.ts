// The way of rows through trees.
import { valueAt } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { loadSimd } from './compiled/trees.js';
import { createWorkspace } from './workspace.js';

/** The column of a leaf. */
export const LEAF = -1;

/** The nodes of trees. A child always comes after its parent. */
export interface Branches {
  readonly columns: Int32Array;
  /** A value up to this goes left. A leaf has the count of its rows here. */
  readonly thresholds: Float64Array;
  /** The left child, which the right one follows; or the place of a leaf's values. */
  readonly children: Int32Array;
  readonly gapsGoLeft: Uint8Array;
}

/** Gives the leaves of the first `count` listed rows in one tree. They last until the next call. */
export type Walker = (tree: number, listed: Int32Array, count: number) => Int32Array;

/** The kernel takes so many rows at once. */
const ABREAST = 8;
/** It needs a copy of each tree, which pays if there is a row for so many nodes. */
const NODES_PER_ROW = 128;
/** The most values of the rows, and nodes of a tree, that are copied. */
const MOST_COPIED = 2 ** 22;

/** The nodes of a tree lie from its root to the next. The walker may hold this thread's workspace. */
export function createWalker(nodes: Branches, roots: Int32Array, x: Rows): Walker {
  const isFew = x.rows < ABREAST || x.rows * NODES_PER_ROW * roots.length < nodes.columns.length;
  const simd = isFew ? undefined : loadSimd();
  if (!simd) return createWalkerTwin(nodes, roots, x);
  const endOf = (tree: number): number => roots.at(tree + 1) ?? nodes.columns.length;
  const largest = roots.reduce((most, root, tree) => Math.max(most, endOf(tree) - root), 0);
  const spread = x.indices ? ABREAST * x.columns : 0;
  if (Math.max(largest, x.values.length, spread) > MOST_COPIED) {
    return createWalkerTwin(nodes, roots, x);
  }

  const space = createWorkspace({
    columns: [Int32Array, largest],
    thresholds: [Float64Array, largest],
    children: [Int32Array, largest],
    gapsGoLeft: [Uint8Array, largest],
    listed: [Int32Array, x.rows + ABREAST],
    leaves: [Int32Array, x.rows + ABREAST],
    values: [Float64Array, x.values.length],
    indices: [Int32Array, x.indices?.length ?? 0],
    offsets: [Int32Array, x.indices ? x.rows + 1 : 0],
    spread: [Float64Array, spread],
  });
  space.values.set(x.values);
  if (x.indices) {
    space.indices.set(x.indices);
    space.offsets.set(x.offsets);
    space.spread.fill(0);
  }
  const at = (...names: (keyof typeof space)[]): number[] =>
    names.map((name) => space[name].byteOffset);
  const parts = ['columns', 'thresholds', 'children', 'gapsGoLeft'] as const;
  const ofTree = at(...parts, 'listed', 'leaves');
  const ofRows = at('values', 'indices', 'offsets', 'spread');
  return (tree, listed, count) => {
    for (const part of parts) space[part].set(nodes[part].subarray(roots[tree], endOf(tree)));
    space.listed.set(listed.subarray(0, count));
    space.listed.fill(0, count, count + ABREAST);
    simd.useTree(...ofTree, roots[tree]);
    if (x.indices) simd.walkSparse(count, x.columns, ...ofRows);
    else simd.walkDense(count, x.columns, space.values.byteOffset);
    return space.leaves;
  };
}

/** {@link createWalker} without a kernel. */
export function createWalkerTwin(nodes: Branches, roots: Int32Array, x: Rows): Walker {
  const leaves = new Int32Array(x.rows);
  return (tree, listed, count) => {
    for (let i = 0; i < count; i++) leaves[i] = findLeaf(nodes, roots[tree], x, listed[i]);
    return leaves;
  };
}

function findLeaf(
  { columns, thresholds, children, gapsGoLeft }: Branches,
  node: number,
  x: Rows,
  row: number,
): number {
  while (columns[node] !== LEAF) {
    const value = valueAt(x, row, columns[node]);
    node =
      children[node] + (Number.isNaN(value) ? 1 - gapsGoLeft[node] : +(value > thresholds[node]));
  }
  return node;
}
