// One side during a fit, and the pass that solves for its vectors while those of the other stay fixed.
import { allocate, concatenate } from '../base/arrays.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import type { Blocks } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { RowState } from '../engine/row-state.js';
import type { Plan } from '../estimator/fit.js';
import { strideOf } from '../kernels/equations.js';
import { gramianOf } from '../linalg/gramian.js';
import { dot } from '../linalg/vectors.js';
import { takesSteps } from './als-options.js';
import type { ALSOptions } from './als-options.js';
import type { ALSState } from './als-state.js';
import type { RatingBlock, RatingSide } from './grouping.js';
import { halfStepTask } from './half-step-task.js';
import type { VectorState } from './half-step-task.js';
import { RowSolver, sizeOf } from './row-solver.js';
import type { Objective } from './row-solver.js';
import { sideTask } from './summary-tasks.js';
import type { SideSummary } from './summary-tasks.js';

/** The users or the items, while they are solved for. */
export interface Solving extends SideSummary {
  readonly blocks: Blocks<RatingBlock>;
  readonly state: RowState<VectorState> | undefined;
  /** Whether the state stays in this process, where it can serve as the vectors without a copy. */
  readonly isHere: boolean;
  vectors: Float64Array;
}

/** Counts each member's ratings, and cuts them into blocks. It has no vectors yet. */
export function* prepareSide(
  side: RatingSide,
  { options, hasEngine }: Plan<ALSOptions, ALSState>,
  mean: number,
): Solver<Solving> {
  const size = sizeOf(options);
  const { implicit, shrinkage } = options;
  const parts = yield* pass(side(), sideTask, { implicit, shrinkage, mean });
  const blocks = side({ size, least: options.blocks });
  // These solvers start from each row's last vector, which must therefore stay with the row.
  const startsWarm = options.nonNegative || takesSteps(options);
  const isHere = !hasEngine;
  const layout = { vectors: [Float64Array, strideOf(size)] } as const;
  return {
    counts: concatenate(parts.map(({ counts }) => counts)),
    offsets: concatenate(parts.map(({ offsets }) => offsets)),
    blocks,
    state: startsWarm || isHere ? new RowState<VectorState>(blocks.rows, layout) : undefined,
    isHere,
    vectors: new Float64Array(0),
  };
}

/** Replaces the vectors of one side, and returns the objective without the penalty on the other. */
export function* solveSide(
  own: Solving,
  other: Solving,
  objective: Objective,
  isStepped: boolean,
): Solver<number> {
  const stride = strideOf(sizeOf(objective));
  const fixed = { rows: other.blocks.rows, columns: stride, values: other.vectors };
  const gram = objective.implicit ? yield* gramianOf(fixed) : undefined;
  const message = {
    objective,
    others: other.vectors,
    gram,
    takesSteps: isStepped,
    returnsVectors: !own.isHere,
  };
  const solved = yield* pass(own.blocks, halfStepTask, message, own.state);

  const vectors = roomForVectors(own, stride);
  for (const run of solved.runs) {
    vectors.set(run.vectors, run.start * stride);
    yield;
  }
  // A row that came in pieces has only been summed so far.
  let { loss } = solved;
  for (const sums of solved.pieced) {
    const solver = new RowSolver({ objective, others: new Float64Array(0), gram }, 0);
    solver.space.solution.set(own.vectors.subarray(sums.row * stride, (sums.row + 1) * stride));
    loss += solver.solveSums(sums);
    vectors.set(solver.space.solution, sums.row * stride);
    yield;
  }
  own.vectors = vectors;
  return loss;
}

/** The same array serves every iteration, since fresh memory is slow to fill and late to be freed. */
function roomForVectors(
  { blocks: { rows }, state, isHere, vectors }: Solving,
  stride: number,
): Float64Array {
  const kept = (isHere ? state?.whole.vectors : undefined) ?? vectors;
  if (kept.length > 0) return kept;
  return allocate(Float64Array, rows * stride, `The factors of ${rows} users or items`);
}

/** The part of the objective that is the penalty on this side's vectors. */
export function* penaltyOf({ vectors, counts }: Solving, objective: Objective): Steps<number> {
  const { numFactors, lambda, biases, shrinkage } = objective;
  const stride = vectors.length / counts.length;
  let penalty = 0;
  yield* inSteps(counts.length, stride, (from, to) => {
    for (let row = from, at = from * stride; row < to; row++, at += stride) {
      penalty += lambda * counts[row] * dot(vectors, vectors, at, at, numFactors);
      if (biases) penalty += shrinkage * vectors[at + numFactors] ** 2;
    }
  });
  return penalty;
}
