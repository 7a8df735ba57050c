// The whole of a fit of one tree or many.
//
// Each value is first replaced by its bin (bins.ts), so a split is a border in a histogram of a node's
// rows. A node that has yet to be split is a bud. One whose rows fit in memory is grown to its end by one
// thread (grow-task.ts), and the shoot that comes back is grafted in its place. A larger one is split by a
// pass over all blocks (bud-tasks.ts). The nursery holds the trees meanwhile, and growth.ts directs it.
import { sumOf } from '../base/arrays.js';
import { countIn } from '../base/count-or-share.js';
import { invalidOption } from '../base/errors.js';
import { powerOfTwoNear } from '../base/power-of-two.js';
import type { Label } from '../data/labels.js';
import type { TargetData } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import type { Training } from '../estimator/fit.js';
import { countOutputs } from '../linear/classifier.js';
import { findBins } from './bins.js';
import { drawKey } from './bootstrap.js';
import type { Forest } from './forest.js';
import { Growth } from './growth.js';
import { Nursery } from './nursery.js';
import type { CountedBud } from './nursery.js';
import { overviewTask } from './overview-task.js';
import type { TreePlan } from './plan.js';
import { toForest } from './tree-builder.js';
import type { Tree } from './tree-builder.js';
import type { TreeOptions } from './tree-options.js';

export interface Grown {
  readonly forest: Forest;
  readonly importances: Float64Array;
  readonly hasGaps: boolean;
  readonly plan: TreePlan;
}

/** Without `trees`, there is one, which has every row. */
type TreeTraining = Pick<
  Training<TreeOptions & { trees?: number }, unknown>,
  'options' | 'report' | 'who'
>;

/** The share of the progress that goes to growing. The out-of-bag score takes the rest. */
const GROWING_SHARE = 0.9;

/** The targets are places among `classes`, or else amounts. */
export function* growForest(
  data: TargetData,
  classes: readonly Label[] | undefined,
  training: TreeTraining,
): Solver<Grown> {
  const { plan, roots, hasGaps } = yield* makePlan(data, classes, training);
  const nursery = new Nursery(plan, roots.length, training.who);
  const growth = new Growth(nursery, data, plan, (fraction) => {
    training.report({
      iteration: Math.floor(fraction * roots.length),
      fraction: GROWING_SHARE * fraction,
      loss: NaN,
    });
  });
  yield* growth.run(roots);
  const trees = nursery.trees.map((tree) => tree.finish());
  return {
    plan,
    hasGaps,
    forest: yield* toForest(trees, plan.outputs),
    importances: shareGains(trees, data.columns),
  };
}

function* makePlan(
  data: TargetData,
  classes: readonly Label[] | undefined,
  { options, who }: TreeTraining,
): Solver<{ plan: TreePlan; roots: CountedBud[]; hasGaps: boolean }> {
  const { trees, seed, maxDepth = Infinity, minSamplesLeaf } = options;
  const maxFeatures = countFeatures(options.maxFeatures, data.columns, who);
  const overview = yield* pass(data, overviewTask, undefined);
  const { rows, firstIds, least, greatest, heaviest, hasGaps } = overview;
  const keys = Uint32Array.from({ length: trees ?? 1 }, (_, tree) => drawKey(seed, tree, firstIds));
  const plan: TreePlan = {
    bins: yield* findBins(data, rows, options.maxBins),
    columns: data.columns,
    outputs: classes ? countOutputs(classes) : 1,
    amountScale: classes ? undefined : 1 / powerOfTwoNear(greatest / 2 - least / 2),
    weightScale: 1 / powerOfTwoNear(heaviest),
    maxDepth,
    minSamplesLeaf,
    maxFeatures,
    bags: trees === undefined ? undefined : keys,
  };
  const center = classes ? 0 : least / 2 + greatest / 2;
  return {
    plan,
    hasGaps,
    roots: Array.from(keys, (key, tree) => ({ tree, node: 0, depth: 0, key: ~key, center, rows })),
  };
}

function countFeatures(wanted: TreeOptions['maxFeatures'], columns: number, who: string): number {
  if (typeof wanted === 'number' && wanted > columns) {
    throw invalidOption(
      who,
      `maxFeatures is ${wanted}, but x has only ${columns} columns. Lower it.`,
    );
  }
  const count = typeof wanted === 'string' ? Math[wanted](columns) : countIn(wanted, columns);
  return Math.max(1, Math.floor(count));
}

/** Each tree that has gained anything has the same say. */
function shareGains(trees: readonly Tree[], columns: number): Float64Array {
  const shares = new Float64Array(columns);
  for (const { gains } of trees) {
    const total = sumOf([...gains.values()]);
    for (const [column, gain] of gains) shares[column] += total > 0 ? gain / total : 0;
  }
  const total = sumOf(shares) || 1;
  return shares.map((share) => share / total);
}
