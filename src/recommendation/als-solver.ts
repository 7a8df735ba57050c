// Alternating least squares: users first, and then items and users in each iteration.
import { allocate, concatenate, sumOf } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import { createRandom } from '../base/random.js';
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
import type { ALSState, Seen, Side } from './als-state.js';
import type { GroupedRatings, RatingBlock, RatingSide } from './grouping.js';
import { halfStepTask } from './half-step-task.js';
import type { VectorState } from './half-step-task.js';
import type { Id } from './ids.js';
import type { Ids } from './read-ratings.js';
import { RowSolver, sizeOf } from './row-solver.js';
import type { Objective } from './row-solver.js';
import { seenTask, sideTask, spreadTask } from './summary-tasks.js';
import type { SideSummary } from './summary-tasks.js';

/** A fit has converged if its last iteration lowered the objective by less than this share. */
const SETTLED = 0.01;

/** The vectors of a side must fit a kernel's memory, beside one problem. */
const MOST_VALUES = 250_000_000;

/** One side during a fit. */
interface Solving extends SideSummary {
  readonly blocks: Blocks<RatingBlock>;
  readonly state: RowState<VectorState> | undefined;
  /** Whether the state stays in this process, where it can serve as the vectors without a copy. */
  readonly isHere: boolean;
  vectors: Float64Array;
}

export function* solveALS(
  ratings: GroupedRatings,
  plan: Plan<ALSOptions, ALSState>,
): Solver<ALSState> {
  const { options, given, who, report } = plan;
  checkSize(ratings, options, who);
  const { byUser, byItem } = ratings;
  const { mean, spread } = yield* measureRatings(byUser, options);
  const objective = objectiveOf(options, mean);
  const users = yield* prepare(byUser, plan, mean);
  const items = yield* prepare(byItem, plan, mean);
  items.vectors = yield* drawStart(items.blocks.rows, options, spread);

  const history = new Float64Array(options.iterations);
  function* solveUsers(isLast: boolean): Solver<number> {
    const own = yield* solveSide(users, items, objective, takesSteps(options, isLast));
    return Math.max(0, own + (yield* penaltyOf(items, objective)));
  }
  let [before, loss] = [Infinity, yield* solveUsers(false)];
  for (let iteration = 1; iteration <= options.iterations; iteration++) {
    yield* solveSide(items, users, objective, takesSteps(options));
    [before, loss] = [loss, yield* solveUsers(iteration === options.iterations)];
    if (!Number.isFinite(loss)) {
      throw new FitkitError('diverged', `${who}: the loss overflowed. Lower alpha or the weights.`);
    }
    history[iteration - 1] = loss;
    report({ iteration, fraction: iteration / options.iterations, loss });
  }
  const converged = before - loss <= SETTLED * before || loss <= 1e-12 * spread ** 2;
  if (!converged && !('iterations' in given)) {
    const fall = `${Math.round((100 * (before - loss)) / before)}%`;
    plan.warn(
      `${who}: the last of ${options.iterations} iterations lowered the loss by ${fall}. Raise iterations.`,
    );
  }
  return {
    users: yield* finishSide(ratings.userIds, users, options, options.implicit),
    items: yield* finishSide(ratings.itemIds, items, options, false),
    mean,
    seen: ratings.seen ?? (yield* findSeen(byUser())),
    history,
    converged,
  };
}

export function objectiveOf(options: Readonly<ALSOptions>, mean: number): Objective {
  const { numFactors, lambda, biases, shrinkage, implicit, alpha, nonNegative } = options;
  return { numFactors, lambda, biases, shrinkage, implicit, alpha, nonNegative, mean };
}

function checkSize({ userIds, itemIds }: Ids, options: ALSOptions, who: string): void {
  const [count, stride] = [Math.max(userIds.length, itemIds.length), strideOf(sizeOf(options))];
  if (count * stride <= MOST_VALUES) return;
  const side = count === userIds.length ? 'users' : 'items';
  const problem = `${count} ${side} of ${stride} values are more than the ${MOST_VALUES} that a side can have`;
  throw new FitkitError(
    'limit',
    `${who}: ${problem}. Lower numFactors, or leave rare ${side} out.`,
  );
}

/** The mean rating, and the root mean square of what the factors have to explain. */
function* measureRatings(
  side: RatingSide,
  { implicit, biases }: ALSOptions,
): Solver<{ mean: number; spread: number }> {
  if (implicit) return { mean: 0, spread: 1 };
  const { weight, mean, squares } = yield* pass(side(), spreadTask, undefined);
  return { mean, spread: Math.sqrt(squares / weight + (biases ? 0 : mean * mean)) };
}

function* findSeen(byUser: Blocks<RatingBlock>): Solver<Seen> {
  const parts = yield* pass(byUser, seenTask, undefined);
  const count = sumOf(parts.map((part) => part.indices.length));
  const indices = allocate(Int32Array, count, 'The items that users have seen');
  const offsets = new Int32Array(byUser.rows + 1);
  let row = 0;
  for (const part of parts) {
    const first = offsets[row];
    indices.set(part.indices, first);
    for (let i = 1; i < part.offsets.length; i++) offsets[++row] = first + part.offsets[i];
    yield;
  }
  return { indices, offsets };
}

function* prepare(
  side: RatingSide,
  { options, hasEngine }: Plan<ALSOptions, ALSState>,
  mean: number,
): Solver<Solving> {
  const [size, { implicit, shrinkage }] = [sizeOf(options), options];
  const parts = yield* pass(side(), sideTask, { implicit, shrinkage, mean });
  const blocks = side({ size, least: options.blocks });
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

/**
 * Vectors whose products are about as large as the ratings. Without biases they all lean one way, as
 * the best ones will, since they also have to explain the mean.
 */
function* drawStart(count: number, options: ALSOptions, spread: number): Steps<Float64Array> {
  const { numFactors, biases, nonNegative, seed } = options;
  const stride = strideOf(sizeOf(options));
  const vectors = allocate(Float64Array, count * stride, `The factors of ${count} items`);
  const random = createRandom(seed, 'als');
  const scale = Math.sqrt((3 * spread) / numFactors);
  const low = biases && !nonNegative ? -1 : 0;
  yield* inSteps(count, 4 * numFactors, (from, to) => {
    for (let row = from; row < to; row++) {
      for (let j = 0; j < numFactors; j++) {
        vectors[row * stride + j] = scale * (low + (1 - low) * random());
      }
    }
  });
  return vectors;
}

/** Replaces the vectors of one side, and returns the objective without the penalty on the other. */
function* solveSide(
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

function* penaltyOf({ vectors, counts }: Solving, objective: Objective): Steps<number> {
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

/** Under `implicit`, the baseline of an unknown item is 0 whoever the user is. */
function* finishSide(
  ids: Id[],
  { vectors, offsets }: Solving,
  { numFactors, biases }: ALSOptions,
  hasNoOffsets: boolean,
): Steps<Side> {
  const stride = vectors.length / ids.length;
  if (hasNoOffsets) offsets.fill(0);
  if (stride === numFactors) return { ids, factors: vectors, offsets };
  const factors = allocate(Float64Array, ids.length * numFactors);
  yield* inSteps(ids.length, stride, (from, to) => {
    for (let row = from; row < to; row++) {
      for (let j = 0; j < numFactors; j++)
        factors[row * numFactors + j] = vectors[row * stride + j];
      if (biases) offsets[row] = vectors[row * stride + numFactors];
    }
  });
  return { ids, factors, offsets };
}
