// Gradient descent on the columns as they are, as FlinkML does it.
import { FitkitError } from '../base/errors.js';
import { createRandom } from '../base/random.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { reportIteration } from '../engine/progress.js';
import type { Report } from '../engine/progress.js';
import { addScaled, dot } from '../linalg/vectors.js';
import { LearningRateMethod, rateAt } from './learning-rate.js';
import type { Schedule } from './learning-rate.js';
import {
  estimateFall,
  evaluate,
  findDiagonal,
  isNegligible,
  slopeAt,
  softThreshold,
  THRESHOLD,
  timesHessian,
} from './objective.js';
import type { Evaluation, Minimum, Objective } from './objective.js';
import { epochTask } from './stochastic-task.js';

export interface DescentPlan {
  /** The step size. Without it, one is found from the data, and halved whenever the loss rises. */
  readonly rate?: number;
  readonly method?: LearningRateMethod;
  /** The λ of the schedules, which they read even if there is no penalty. */
  readonly regularization: number;
  readonly iterations: number;
  /** Whether to take every iteration unless `threshold` says otherwise, as FlinkML does. */
  readonly runsAll: boolean;
  readonly threshold?: number;
  readonly batchSize?: number;
  readonly seed?: number;
  /** How many iterations earlier batches have had. */
  readonly iterationsBefore?: number;
  /** The mean of each column, and about the Hessian's diagonal for centred columns. */
  readonly means: Float64Array | undefined;
  readonly diagonal: Float64Array;
  /** The start and the end of the error for a descent that diverges. */
  readonly who: string;
  readonly advice: string;
}

/** A descent's end. It has crawled if FlinkML's rule has stopped it far from the minimum. */
export interface Descent extends Minimum {
  readonly hasCrawled: boolean;
}

const POWER_ITERATIONS = 10;

export function* descend(
  objective: Objective,
  start: Evaluation,
  plan: DescentPlan,
  report: Report,
): Solver<Descent> {
  const { rate, threshold, iterations, iterationsBefore = 0 } = plan;
  const method = plan.method ?? LearningRateMethod[rate === undefined ? 'Constant' : 'Default'];
  const isAutomatic = rate === undefined && method.name !== 'bottou';
  const schedule = { ...plan, method, rate: rate ?? (yield* findRate(objective, plan)) };
  const isNear = (here: Evaluation, share: number): boolean =>
    isNegligible(
      estimateFall(centeredSlopes(objective, here, plan), plan.diagonal),
      here.value,
      start.value,
      share,
    );

  const history: number[] = [];
  let [here, hasStopped] = [start, false];
  while (!hasStopped && history.length < iterations && here.value < Infinity) {
    const t = iterationsBefore + history.length + 1;
    const before = here;
    here = yield* evaluate(objective, yield* takeStep(objective, before, plan, schedule, t));
    if (isAutomatic && here.value > before.value)
      [here, schedule.rate] = [before, schedule.rate / 2];
    history.push(here.value);
    if (here.value < Infinity) reportIteration(report, history, iterations);
    hasStopped =
      isAutomatic || threshold === undefined
        ? (threshold !== undefined || !plan.runsAll) && isNear(here, threshold ?? THRESHOLD)
        : !(before.loss > 0 && Math.abs(before.loss - here.loss) >= threshold * before.loss);
  }
  checkDivergence(start, here, history.length, plan);
  // FlinkML's rule looks at one step's gain, which says little of how much is left.
  const converged = isAutomatic
    ? hasStopped
    : isNear(here, Math.max(1e-6, Math.sqrt(threshold ?? 0)));
  return { point: here.point, history, converged, hasCrawled: hasStopped && !converged };
}

function* takeStep(
  objective: Objective,
  { point, gradient }: Evaluation,
  { batchSize = Infinity, seed = 0 }: DescentPlan,
  { method, rate, regularization }: Schedule,
  t: number,
): Solver<Float64Array> {
  const { data, loss, l1, l2, weight } = objective;
  const schedule = { method, rate, regularization };
  if (batchSize < data.rows) {
    const epoch = { batchSize, seed, epoch: t, schedule, meanWeight: weight / data.rows };
    const sum = yield* pass(data, epochTask, { ...epoch, loss, parameters: point, l1, l2 });
    return sum.map((value) => value / data.rows);
  }
  const size = rateAt(schedule, t);
  const next = addScaled(point.slice(), -size, gradient);
  return l1 > 0
    ? next.map((value, j) => (j === 0 ? value : softThreshold(value, size * l1)))
    : next;
}

/** The slopes as they would be for centred columns, where a crawl along the intercept shows. */
function centeredSlopes(
  objective: Objective,
  { point, gradient }: Evaluation,
  { means }: DescentPlan,
): Float64Array {
  return gradient.map((value, j) =>
    slopeAt(objective, j, point[j], j > 0 && means ? value - means[j - 1] * gradient[0] : value),
  );
}

/** The inverse of the greatest curvature, which power iteration finds. Up to twice that is stable. */
function* findRate(
  objective: Objective,
  { diagonal, batchSize = Infinity }: DescentPlan,
): Solver<number> {
  const plain: Objective = { ...objective, loss: { name: 'squared' }, l1: 0, l2: 0 };
  const random = createRandom(0, 'power');
  let vector: Float64Array = diagonal.map(() => random() + 0.5);
  let greatest = Math.sqrt(dot(vector, vector));
  for (let round = 0; round < POWER_ITERATIONS && greatest > 0; round++) {
    vector = yield* timesHessian(
      plain,
      vector.map((value) => value / greatest),
    );
    greatest = Math.sqrt(dot(vector, vector));
  }
  // A batch of a few rows can bend as much as the length of a row allows.
  if (batchSize < objective.data.rows) {
    const squares = yield* findDiagonal(plain, vector);
    greatest += squares.reduce((sum, value) => sum + value) / batchSize;
  }
  // The intercept's entry is the mean curvature of the loss.
  return 1 / ((diagonal[0] || 1) * greatest + objective.l2 || 1);
}

function checkDivergence(
  start: Evaluation,
  end: Evaluation,
  steps: number,
  plan: DescentPlan,
): void {
  if (end.value - start.value <= 1e-12 * Math.abs(start.value)) return;
  const change = `from ${start.value.toPrecision(4)} to ${end.value.toPrecision(4)}`;
  const problem = `the loss has grown ${change} by iteration ${steps}, so the steps are too long for this data`;
  throw new FitkitError('diverged', `${plan.who}: ${problem}. ${plan.advice}`);
}
