// The score of a forest on its training rows, each predicted by the trees that have not drawn it.
import { addInto } from '../base/arrays.js';
import type { TargetBlock, TargetData } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver, Task } from '../engine/pass.js';
import { listLeftOut } from './bootstrap.js';
import { averageTrees, electClass, WALK_CUTTING } from './forest.js';
import type { Forest } from './forest.js';
import type { TreePlan } from './plan.js';

interface Message extends Pick<TreePlan, 'amountScale' | 'weightScale'> {
  readonly forest: Forest;
  readonly bags: Uint32Array;
}

/** The accuracy or R², by the weights of `data`. It is NaN if every tree has every row. */
export function* scoreOutOfBag(
  forest: Forest,
  { bags, amountScale, weightScale }: TreePlan,
  data: TargetData,
): Solver<number> {
  if (!bags) return NaN;
  const message = { forest, bags, amountScale, weightScale };
  const [weight, error, sum, squares] = yield* pass(
    data.recut(WALK_CUTTING),
    outOfBagTask,
    message,
  );
  if (weight === 0) return NaN;
  if (!amountScale) return 1 - error / weight;
  const spread = squares - (sum * sum) / weight;
  return spread > 0 ? 1 - error / spread : Number(error === 0);
}

/**
 * Over the rows that some tree has not drawn: Σw and Σw·error², and for amounts Σw·d and Σw·d². There d is
 * the target less the value of one leaf, so that an offset costs no digits. A wrong class is an error of 1.
 */
export const outOfBagTask: Task<TargetBlock, Message, Float64Array> = {
  name: 'trees.out-of-bag',
  run(block, { forest, bags, amountScale: scale, weightScale }) {
    const { outputs, values } = forest;
    const means = averageTrees(forest, block, (tree, rows) =>
      listLeftOut(bags[tree], block.start, block.rows, rows),
    );
    const sums = new Float64Array(4);
    block.targets.forEach((target, row) => {
      const weight = weightScale * (block.weights ? block.weights[row] : 1);
      if (weight === 0 || Number.isNaN(means[row * outputs])) return;
      const error = scale
        ? target * scale - means[row] * scale
        : Number(electClass(means, row, outputs) !== target);
      const distance = scale ? target * scale - values[0] * scale : 0;
      sums[0] += weight;
      sums[1] += weight * error * error;
      sums[2] += weight * distance;
      sums[3] += weight * distance * distance;
    });
    return sums;
  },
  combine: addInto,
};
