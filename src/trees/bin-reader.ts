// Takes the bins of a node's rows into histograms.
import { isSparse } from './binned-rows.js';
import type { BinnedRows } from './binned-rows.js';
import type { ColumnIndex } from './column-index.js';
import { DenseReader } from './dense-reader.js';
import type { BudRows, NodeRows } from './node-rows.js';
import type { TreePlan } from './plan.js';
import { SparseReader } from './sparse-reader.js';
import type { Split } from './split.js';

export interface BinReader {
  /** The tree's rows. It reads the node that was last selected in them. */
  readonly node: NodeRows;
  /** Comes first for each node. */
  start(): void;
  /** False if the node is known to have only zeros in a column. */
  hasValues(column: number): boolean;
  /** Adds the node's rows to empty histograms, one for each of the first `count` columns. */
  fill(columns: Int32Array, count: number): void;
  /** Puts first the node's rows that go left, and returns where the others begin. */
  divide(split: Split): number;
}

/** Buds of sparse rows that are read only once can share an index. */
export function createBinReader(
  x: BinnedRows,
  bud: BudRows,
  plan: TreePlan,
  shared?: ColumnIndex,
): BinReader {
  return isSparse(x) ? new SparseReader(x, bud, plan, shared) : new DenseReader(x, bud, plan);
}
