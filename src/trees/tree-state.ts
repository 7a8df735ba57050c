// What a fit of trees leaves, and the checks of a loaded one.
import { isRecord } from '../base/arrays.js';
import type { TargetData } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import { LEAF } from '../kernels/walk.js';
import type { Grown } from './forest-solver.js';
import type { Forest } from './forest.js';
import { scoreOutOfBag } from './out-of-bag.js';

export interface TreeState {
  readonly forest: Forest;
  readonly importances: Float64Array;
  /** Whether the training rows had any gap. */
  readonly hasGaps: boolean;
  /** NaN for a single tree. */
  readonly outOfBagScore: number;
}

/** `data` has the weights that the out-of-bag score is to go by. */
export function* toState(grown: Grown, data: TargetData): Solver<TreeState> {
  const { forest, importances, hasGaps, plan } = grown;
  return { forest, importances, hasGaps, outOfBagScore: yield* scoreOutOfBag(forest, plan, data) };
}

export function treeShape(columns: number, outputs: number): StateShape<TreeState> {
  return {
    forest: (value) => isForest(value, columns, outputs),
    importances: member.numbers(columns, member.amount),
    hasGaps: member.boolean,
    outOfBagScore: (value) => typeof value === 'number',
  };
}

/** Children that come after their parents, in the same tree, mean that every walk ends. */
function isForest(value: unknown, width: number, outputs: number): boolean {
  if (!isRecord(value) || !(value.columns instanceof Int32Array) || value.outputs !== outputs) {
    return false;
  }
  const { roots, columns, thresholds, children, gapsGoLeft, values } = value as unknown as Forest;
  const { length } = columns;
  const isNode = (node: number, end: number): boolean =>
    columns[node] === LEAF
      ? children[node] + outputs <= values.length
      : columns[node] >= 0 &&
        columns[node] < width &&
        gapsGoLeft[node] <= 1 &&
        children[node] > node &&
        children[node] + 1 < end;
  return (
    member.indices(undefined, length)(roots) &&
    roots.length > 0 &&
    member.numbers(length, (own) => !Number.isNaN(own))(thresholds) &&
    member.numbers(undefined)(values) &&
    member.indices(length, Infinity)(children) &&
    gapsGoLeft instanceof Uint8Array &&
    roots.every((root, tree) => {
      const end = roots.at(tree + 1) ?? length;
      return root < end && columns.subarray(root, end).every((_, i) => isNode(root + i, end));
    })
  );
}
