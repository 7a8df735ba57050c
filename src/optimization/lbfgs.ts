// Limited-memory BFGS, for many parameters. With an l1 term or bounds it is OWL-QN (Andrew and Gao,
// 2007): a step stays in one orthant, and a weight that would leave it stops at exactly 0.
import type { Solver } from '../engine/pass.js';
import { reportIteration } from '../engine/progress.js';
import type { Report } from '../engine/progress.js';
import { addScaled, dot, subtract } from '../linalg/vectors.js';
import {
  estimateFall,
  evaluate,
  isNegligible,
  isRounding,
  isWeight,
  slopeAt,
  VALUE_NOISE,
} from './objective.js';
import type { Evaluation, Minimum, Objective, Stopping } from './objective.js';

export interface LbfgsPlan extends Stopping {
  /** About the Hessian's diagonal. It takes the place of scaling the columns. */
  readonly diagonal: Float64Array;
  /** How many steps are remembered. */
  readonly memory: number;
}

/** A step, the change in the gradient that it brought, and their dot product. */
interface Lesson {
  readonly step: Float64Array;
  readonly change: Float64Array;
  readonly bend: number;
}

const MOST_TRIALS = 50;

export function* lbfgs(
  objective: Objective,
  start: Evaluation,
  { iterations, threshold, diagonal, memory }: LbfgsPlan,
  report: Report,
): Solver<Minimum & { readonly last: Evaluation }> {
  const history: number[] = [];
  let [here, lessons] = [start, [] as Lesson[]];
  for (let converged = false, isStuck = false; ;) {
    const slopes = slopesOf(objective, here);
    const direction = findDirection(slopes, lessons, diagonal);
    if (hasOrthants(objective)) keepToOrthant(objective, here.point, slopes, direction);
    const fall = Math.max(estimateFall(slopes, diagonal), -dot(slopes, direction) / 2);
    converged ||= history.length > 0 && isNegligible(fall, here.value, start.value, threshold);
    if (converged || isStuck || history.length === iterations) {
      return { point: here.point, history, converged, last: here };
    }

    const next = yield* searchLine(objective, here, slopes, direction);
    if (!next && lessons.length === 0) {
      // Only rounding can be left, unless far more was promised, as at the kinks of a hinge.
      [isStuck, converged] = [true, isRounding(fall, here.value, start.value)];
    }
    lessons = next ? [...lessons, ...learn(here, next)].slice(-memory) : [];
    here = next ?? here;
    history.push(here.value);
    reportIteration(report, history, iterations);
  }
}

function hasOrthants({ l1, nonNegative }: Objective): boolean {
  return l1 > 0 || nonNegative === true;
}

function slopesOf(objective: Objective, { point, gradient }: Evaluation): Float64Array {
  if (!hasOrthants(objective)) return gradient;
  return gradient.map((value, j) => slopeAt(objective, j, point[j], value));
}

/** The two-loop recursion. */
function findDirection(
  slopes: Float64Array,
  lessons: readonly Lesson[],
  diagonal: Float64Array,
): Float64Array {
  const direction = addScaled(new Float64Array(slopes.length), -1, slopes);
  const shares = lessons.toReversed().map(({ step, change, bend }) => {
    const share = dot(step, direction) / bend;
    addScaled(direction, -share, change);
    return share;
  });
  const latest = lessons.at(-1);
  const scale = latest ? latest.bend / (2 * estimateFall(latest.change, diagonal)) : 1;
  for (let j = 0; j < direction.length; j++)
    direction[j] *= diagonal[j] > 0 ? scale / diagonal[j] : 0;
  for (const { step, change, bend } of lessons) {
    addScaled(direction, (shares.pop() as number) - dot(change, direction) / bend, step);
  }
  return direction;
}

/** A weight may leave 0 only the way its slope says. */
function keepToOrthant(
  objective: Objective,
  point: Float64Array,
  slopes: Float64Array,
  direction: Float64Array,
): void {
  for (let j = 0; j < point.length; j++) {
    if (point[j] === 0 && direction[j] * slopes[j] >= 0 && isWeight(objective, j)) direction[j] = 0;
  }
}

/** A point that is lower by a fair share and no longer on a steep slope: Wolfe's weak conditions. */
function* searchLine(
  objective: Objective,
  here: Evaluation,
  slopes: Float64Array,
  direction: Float64Array,
): Solver<Evaluation | undefined> {
  const slope = dot(slopes, direction);
  let [short, long, length] = [0, Infinity, 1];
  let best: Evaluation | undefined;
  for (let trial = 0; trial < MOST_TRIALS; trial++) {
    if (!(-slope * (length - short) > VALUE_NOISE * Math.abs(here.value))) break;
    const next = yield* evaluate(objective, advance(objective, here.point, direction, length));
    const step = subtract(next.point, here.point);
    const promised = dot(slopes, step);
    if (promised < 0 && next.value <= here.value + 1e-4 * promised) {
      best = next;
      const flattening = dot(next.gradient, step) - dot(here.gradient, step);
      if (flattening >= -0.1 * promised || (trial > 0 && short === 0)) break;
      short = length;
    } else {
      long = length;
    }
    length = long === Infinity ? 4 * length : short + (long - short) / (short > 0 ? 2 : 4);
  }
  return best;
}

function advance(
  objective: Objective,
  from: Float64Array,
  direction: Float64Array,
  length: number,
): Float64Array {
  const point = addScaled(from.slice(), length, direction);
  for (let j = 0; hasOrthants(objective) && j < point.length; j++) {
    if (point[j] * from[j] < 0 && isWeight(objective, j)) point[j] = 0;
  }
  return point;
}

/** Parameters that have stayed at 0 are left out, so that the lesson is about the others alone. */
function learn(before: Evaluation, after: Evaluation): Lesson[] {
  const step = subtract(after.point, before.point);
  const change = subtract(after.gradient, before.gradient);
  for (let j = 0; j < step.length; j++) if (step[j] === 0 && after.point[j] === 0) change[j] = 0;
  const bend = dot(step, change);
  return bend > 0 ? [{ step, change, bend }] : [];
}
