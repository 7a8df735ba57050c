// Alternating least squares: users first, and then items and users in each iteration.
import { allocate, sumOf } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import { createRandom } from '../base/random.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import type { Blocks } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import type { Plan } from '../estimator/fit.js';
import { strideOf } from '../kernels/equations.js';
import { takesSteps } from './als-options.js';
import type { ALSOptions } from './als-options.js';
import type { ALSState, Seen, Side } from './als-state.js';
import type { Ids } from './code-ratings.js';
import type { GroupedRatings, RatingBlock, RatingSide } from './grouping.js';
import { penaltyOf, prepareSide, solveSide } from './half-step.js';
import type { Solving } from './half-step.js';
import type { Id } from './ids.js';
import { objectiveOf, sizeOf } from './row-solver.js';
import { seenTask, spreadTask } from './summary-tasks.js';

/** A fit has converged if its last iteration lowered the objective by less than this share. */
const SETTLED = 0.01;

/** The vectors of a side must fit a kernel's memory, beside one problem. */
const MOST_VALUES = 250_000_000;

export function* solveALS(
  ratings: GroupedRatings,
  plan: Plan<ALSOptions, ALSState>,
): Solver<ALSState> {
  const { options, given, who, report } = plan;
  checkSize(ratings, options, who);
  const { byUser, byItem } = ratings;
  const { mean, spread } = yield* measureRatings(byUser, options);
  const objective = objectiveOf(options, mean);
  const users = yield* prepareSide(byUser, plan, mean);
  const items = yield* prepareSide(byItem, plan, mean);
  items.vectors = yield* drawStart(items.blocks.rows, options, spread);

  const history = new Float64Array(options.iterations);
  function* solveUsers(isLast: boolean): Solver<number> {
    const own = yield* solveSide(users, items, objective, takesSteps(options, isLast));
    return Math.max(0, own + (yield* penaltyOf(items, objective)));
  }
  let before = Infinity;
  let loss = yield* solveUsers(false);
  for (let iteration = 1; iteration <= options.iterations; iteration++) {
    yield* solveSide(items, users, objective, takesSteps(options));
    before = loss;
    loss = yield* solveUsers(iteration === options.iterations);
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
  // Under `implicit`, the baseline of an unknown item is 0 whoever the user is.
  if (options.implicit) users.offsets.fill(0);
  return {
    users: yield* finishSide(ratings.userIds, users, options),
    items: yield* finishSide(ratings.itemIds, items, options),
    mean,
    seen: ratings.seen ?? (yield* findSeen(byUser())),
    history,
    converged,
  };
}

function checkSize({ userIds, itemIds }: Ids, options: ALSOptions, who: string): void {
  const count = Math.max(userIds.length, itemIds.length);
  const stride = strideOf(sizeOf(options));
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

/** Parts the vectors into factors and biases. Without biases, the offsets stay the shrunken means. */
function* finishSide(
  ids: Id[],
  { vectors, offsets }: Solving,
  { numFactors, biases }: ALSOptions,
): Steps<Side> {
  const stride = vectors.length / ids.length;
  if (stride === numFactors) return { ids, factors: vectors, offsets };
  const factors = allocate(Float64Array, ids.length * numFactors);
  yield* inSteps(ids.length, stride, (from, to) => {
    for (let row = from; row < to; row++) {
      for (let j = 0; j < numFactors; j++) {
        factors[row * numFactors + j] = vectors[row * stride + j];
      }
      if (biases) offsets[row] = vectors[row * stride + numFactors];
    }
  });
  return { ids, factors, offsets };
}
