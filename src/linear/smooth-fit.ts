// The solver that the penalised and generalised models share.
import { isRecord } from '../base/arrays.js';
import type { Solver } from '../engine/pass.js';
import { reportNothing } from '../engine/progress.js';
import type { Report } from '../engine/progress.js';
import { member } from '../estimator/state-shape.js';
import type { MemberCheck } from '../estimator/state-shape.js';
import { mirrorUpper, packUpper, unpackUpper } from '../linalg/vectors.js';
import { lbfgs } from '../optimization/lbfgs.js';
import { newton } from '../optimization/newton.js';
import type { NewtonMinimum, NewtonStart } from '../optimization/newton.js';
import { evaluate, findDiagonal, isSquared, l1Term, l2At } from '../optimization/objective.js';
import type { Objective, Quadratic, Stopping } from '../optimization/objective.js';
import { forSolver, sampleObjective } from '../optimization/sample.js';

/**
 * What a model keeps of its rows for `partialFit`: their total loss to second order, and their
 * weight. A whole Hessian is packed as a triangle.
 */
export interface Memory extends Quadratic {
  readonly weight: number;
  readonly center: Float64Array | undefined;
}

/** A Hessian costs rows x parameters², where some hundred passes of L-BFGS cost rows x parameters. */
const MOST_NEWTON_PARAMETERS = 512;
/** That of a squared loss is needed only once, so least squares is solved directly up to this width. */
export const MOST_DIRECT_COLUMNS = 1024;
/** Sparse rows are written out for it, which is soon done if they are narrow or few. */
const WIDEST_SPARSE = 256;
const MOST_SPARSE_WORK = 2e9;

const LBFGS_MEMORY = 10;

/** The default limit of the iterative solvers. They end long before it on all but the worst data. */
export const ITERATIONS = 10_000;

/** What to do if they do not. */
export const MORE_ITERATIONS =
  'Raise iterations or the regularization, or leave out nearly equal columns.';

/** Why a model from `fromWeights` cannot take a batch. */
export const NO_MEMORY =
  'a model made from weights knows nothing of its rows to go on from. Call fit.';

/** Whether a solver that takes the whole Hessian is the quicker one. */
export function suitsHessian(objective: Objective, size: number): boolean {
  const { data, earlier } = objective;
  if (earlier) return earlier.curvature.length > size;
  const isAffordable =
    !data.isSparse || data.columns <= WIDEST_SPARSE || data.rows * size ** 2 <= MOST_SPARSE_WORK;
  return (
    isAffordable &&
    size <= (isSquared(objective) ? MOST_DIRECT_COLUMNS + 1 : MOST_NEWTON_PARAMETERS)
  );
}

/** Minimises by Newton's method if there are few parameters, and by L-BFGS if there are many. */
export function* minimize(
  whole: Objective,
  start: Float64Array,
  stopping: Stopping,
  report: Report,
): Solver<NewtonMinimum> {
  const takesHessians = suitsHessian(whole, start.length);
  const objective = { ...whole, data: forSolver(whole.data, start.length, takesHessians) };
  if (takesHessians)
    return yield* newton(objective, yield* startOnSample(objective, start), stopping, report);

  const plan = {
    ...stopping,
    diagonal: yield* findDiagonal(objective, start),
    memory: LBFGS_MEMORY,
  };
  const { last, ...minimum } = yield* lbfgs(
    objective,
    yield* evaluate(objective, start),
    plan,
    report,
  );
  const curvature = isSquared(objective)
    ? plan.diagonal
    : yield* findDiagonal(objective, last.point);
  return {
    ...minimum,
    model: { ...last, value: last.value - l1Term(objective, last.point), curvature },
  };
}

/** The minimum of a sample is near that of all rows, and its Hessian nearly theirs. */
function* startOnSample(objective: Objective, point: Float64Array): Solver<NewtonStart> {
  const sample = isSquared(objective) ? undefined : yield* sampleObjective(objective, point.length);
  if (!sample) return { point };
  const found = yield* newton(
    sample,
    { point },
    { iterations: 12, threshold: 1e-3 },
    reportNothing,
  );
  // A link may not be defined there for rows that the sample lacks.
  const isSafe = typeof objective.loss === 'object' && objective.loss.name !== 'deviance';
  const isUsable =
    found.converged && (isSafe || (yield* evaluate(objective, found.point)).value < Infinity);
  return isUsable ? { point: found.point, hessian: found.model.curvature } : { point };
}

/** Takes the l2 term out of an objective's quadratic, and turns its mean into a total. */
export function remember(
  objective: Objective,
  { point, value, gradient, curvature }: Quadratic,
): Memory {
  const { weight, frame } = objective;
  const isWhole = curvature.length > point.length;
  const slopes = gradient.map((slope) => slope * weight);
  const bends = curvature.map((bend) => bend * weight);
  let total = value * weight;
  point.forEach((at, j) => {
    const l2 = l2At(objective, j) * weight;
    total -= (l2 * at * at) / 2;
    slopes[j] -= l2 * at;
    bends[isWhole ? j * point.length + j : j] -= l2;
  });
  const packed = isWhole ? packUpper(bends, point.length) : bends;
  return { weight, center: frame.center, point, value: total, gradient: slopes, curvature: packed };
}

/** A memory as the `earlier` of an objective. */
export function recall(memory: Memory): Quadratic {
  const { curvature, point } = memory;
  if (curvature.length === point.length) return memory;
  return { ...memory, curvature: mirrorUpper(unpackUpper(curvature, point.length), point.length) };
}

/** The test of a loaded memory, which a model need not have. */
export function isMemory(columns: number, outputs: number): MemberCheck {
  const size = outputs * (columns + 1);
  return (memory) =>
    memory === undefined ||
    (isRecord(memory) &&
      member.amount(memory.weight) &&
      Number.isFinite(memory.value) &&
      (memory.center === undefined || member.numbers(columns)(memory.center)) &&
      [memory.point, memory.gradient].every(member.numbers(size)) &&
      [size, (size * (size + 1)) / 2].some((length) => member.numbers(length)(memory.curvature)));
}
