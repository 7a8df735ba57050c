// The best split of a node, from its histograms.
import { BEST, ROWS, SUMS, WEIGHT } from '../kernels/split-space.js';
import type { SplitSpace } from '../kernels/split-space.js';
import type { NodeTotal } from './node-rows.js';
import type { TreePlan } from './plan.js';

export interface Split {
  readonly column: number;
  /** The last bin with rows that goes left, and the first that goes right. */
  readonly left: number;
  readonly right: number;
  readonly gapsGoLeft: boolean;
  readonly gain: number;
  /** The rows, the weight and the first sum of the left side. */
  readonly rows: number;
  readonly weight: number;
  readonly sum: number;
}

/** Whether a node is to be a leaf whatever its columns hold. */
export function isSettled({ total, only }: NodeTotal, depth: number, plan: TreePlan): boolean {
  return !Number.isNaN(only) || depth >= plan.maxDepth || total[ROWS] < 2 * plan.minSamplesLeaf;
}

/** The space must have the node's total. */
export function startSearch({ total, means, best }: SplitSpace): void {
  for (let k = SUMS; k < total.length; k++) means[k] = total[k] / total[WEIGHT];
  best[BEST.column] = best[BEST.gain] = -1;
}

/** A search goes past `maxFeatures` for as long as no column allows a split. */
export function isSearchOver({ best }: SplitSpace, tried: number, plan: TreePlan): boolean {
  return tried >= (best[BEST.column] < 0 ? plan.columns : plan.maxFeatures);
}

/** The best split of the columns that have been scanned, if they allow any. */
export function bestSplit({ best }: SplitSpace): Split | undefined {
  if (best[BEST.column] < 0) return undefined;
  return {
    column: best[BEST.column] | 0,
    left: best[BEST.left] | 0,
    right: best[BEST.right] | 0,
    gapsGoLeft: best[BEST.gapsGoLeft] === 1,
    gain: best[BEST.gain],
    rows: best[BEST.side + ROWS],
    weight: best[BEST.side + WEIGHT],
    sum: best[BEST.side + SUMS],
  };
}
