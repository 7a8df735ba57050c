import { appendInto, concatenate, sumOf } from '../base/arrays.js';
import { createRandom } from '../base/random.js';
import { joinRows, pickRows } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { dataOf } from '../engine/blocks.js';
import type { Data, TargetBlock, TargetData } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver, Task } from '../engine/pass.js';
import type { Objective } from './objective.js';

interface Taken {
  readonly rows: Rows;
  readonly targets: Float64Array;
  readonly weights: Float64Array;
}

/** A Hessian from this many rows for each parameter is right to within some 15%. */
const ROWS_PER_PARAMETER = 150;
/** One from this many is still a guess that is worth correcting. */
const LEAST_ROWS_PER_PARAMETER = 15;
const LEAST_ROWS = 4000;
/** A sample saves work if it is at most this share of the data. */
const MOST_SHARE = 0.2;

/** Takes one row at random from each stretch of `every`. */
export const sampleTask: Task<TargetBlock, { every: number }, Taken[]> = {
  name: 'optimization.sample',
  run(block, { every }) {
    const random = createRandom(0, 'sample', block.start);
    const picked: number[] = [];
    for (let first = 0; first < block.rows; first += every) {
      const row = first + Math.floor(random() * every);
      if (row < block.rows) picked.push(row);
    }
    const targets = Float64Array.from(picked, (row) => block.targets[row]);
    const weights = Float64Array.from(picked, (row) => block.weights?.[row] ?? 1);
    return [{ rows: pickRows(block, picked), targets, weights }];
  },
  combine: appendInto,
};

/** About the same objective on a sample that stays in this process, if the data is far larger. */
export function* sampleObjective(
  objective: Objective,
  size: number,
): Solver<Objective | undefined> {
  const { data, earlier } = objective;
  const everyFor = (share: number): number =>
    Math.floor(data.rows / Math.max(LEAST_ROWS, share * size));
  const rough = objective.allowsRoughHessians
    ? Math.min(everyFor(LEAST_ROWS_PER_PARAMETER), 1 / MOST_SHARE)
    : 0;
  const every = Math.max(everyFor(ROWS_PER_PARAMETER), rough);
  const isTooLarge = (data.rows / every) * data.valuesPerRow > 2 * data.mostValues;
  if (every < 1 / MOST_SHARE || earlier || isTooLarge) return undefined;
  const { sample, weight } = yield* drawSample(data, every);
  return weight > 0 ? { ...objective, data: forSolver(sample, size, true), weight } : undefined;
}

/** One row in `every`, as data that stays in this process, and their weight. */
function* drawSample(
  data: TargetData,
  every: number,
): Solver<{ sample: TargetData; weight: number }> {
  const taken = yield* pass(data, sampleTask, { every });
  const [weights, targets] = (['weights', 'targets'] as const).map((name) =>
    concatenate(taken.map((part) => part[name])),
  );
  const rows = joinRows(taken.map((part) => part.rows));
  return {
    sample: dataOf(rows, { isLocal: true, targets, weights }) as Data as TargetData,
    weight: sumOf(weights),
  };
}

/**
 * The data in blocks that suit a model of `size` parameters. With Hessians a block must be short, to
 * take milliseconds; without them it must outweigh the gradient that it sends back.
 */
export function forSolver(data: TargetData, size: number, takesHessians: boolean): TargetData {
  const cutting = takesHessians
    ? { blockRows: Math.ceil(2e8 / size ** 2) }
    : { leastValues: 8 * size };
  return data.recut({ ...cutting, isRevisited: true });
}
