// Dual ascent crawls on columns of very different units, or far from 0. Newton's method does not. So
// for narrow data it finds the minimum of a rounded hinge, whose slopes are nearly the best duals.
import { addInto } from '../base/arrays.js';
import type { TargetBlock } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver, Task } from '../engine/pass.js';
import { reportNothing } from '../engine/progress.js';
import type { RowState } from '../engine/row-state.js';
import { dot } from '../linalg/vectors.js';
import { newton } from '../optimization/newton.js';
import type { Objective } from '../optimization/objective.js';
import { forSolver } from '../optimization/sample.js';
import { tilesOf } from '../optimization/tiles.js';
import type { DualState, HingeProblem } from './sdca-task.js';
import { suitsHessian } from './smooth-fit.js';

interface AdoptMessage {
  readonly parameters: Float64Array;
  readonly hasIntercept: boolean;
  readonly positive: number;
  readonly width: number;
}

/** The weighted hinge loss, Σ α, and Σ α y (1, x). */
interface Adopted {
  readonly loss: number;
  readonly alphas: number;
  readonly sums: Float64Array;
}

/** The parameters of the new dual variables, and the best point that was met, with its objective. */
export interface Restart {
  readonly parameters: Float64Array;
  readonly best: { readonly point: Float64Array; readonly value: number };
}

/** At this width every row is in the rounded part at the start. Each next one is a quarter of it. */
const FIRST_WIDTH = 2;
const LEAST_WIDTH = 1e-7;
const STOPPING = { iterations: 100, threshold: 1e-13 };

/** Sets each α to its row's slope under the rounded hinge. */
export const adoptTask: Task<TargetBlock, AdoptMessage, Adopted, DualState> = {
  name: 'svm.adopt',
  run(block, message, state) {
    const tiles = tilesOf(block, message, message.parameters);
    let [loss, alphas] = [0, 0];
    for (let first = 0; first < block.rows; first += tiles.rows) {
      const count = Math.min(tiles.rows, block.rows - first);
      tiles.load(first, count);
      for (let i = 0, row = first; i < count; i++, row++) {
        const y = block.targets[row] === message.positive ? 1 : -1;
        const weight = block.weights?.[row] ?? 1;
        const lack = weight && Math.max(0, 1 - y * tiles.predictions[i]);
        loss += weight * lack;
        alphas += state.alphas[row] = weight * Math.min(1, lack / message.width);
        tiles.factors[i] = y * state.alphas[row];
      }
      tiles.add();
    }
    return { loss, alphas, sums: tiles.finish() };
  },
  combine: (a, b) => ({
    loss: a.loss + b.loss,
    alphas: a.alphas + b.alphas,
    sums: addInto(a.sums, b.sums),
  }),
};

/** Sharpens the hinge until the gap is small enough. If the data is too wide, it changes nothing. */
export function* restartDuals(
  problem: HingeProblem,
  state: RowState<DualState>,
  threshold: number,
): Solver<Restart | undefined> {
  const { data, weight, regularization: l2, positive } = problem;
  const frame = { hasIntercept: problem.lead === 1 };
  let point: Float64Array = new Float64Array(data.columns + 1);
  const shared = {
    data: forSolver(data, point.length, true),
    frame,
    weight,
    l1: 0,
    l2,
    shrinksIntercept: true,
  };
  for (let width = FIRST_WIDTH; ; width /= 4) {
    const objective: Objective = { ...shared, loss: { name: 'rounded-hinge', width, positive } };
    if (!suitsHessian(objective, point.length)) return undefined;
    ({ point } = yield* newton(objective, { point }, STOPPING, reportNothing));
    const message = { ...frame, parameters: point, positive, width };
    const { loss, alphas, sums } = yield* pass(data, adoptTask, message, state);
    const parameters = sums.map((sum) => sum / (l2 * weight));
    const value = loss / weight + (l2 * dot(point, point)) / 2;
    const dual = alphas / weight - (l2 * dot(parameters, parameters)) / 2;
    if (value - dual <= threshold * value || width < LEAST_WIDTH)
      return { parameters, best: { point, value } };
  }
}
