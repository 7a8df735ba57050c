// Newton's method, for few parameters. It does not care how columns are scaled or correlated.
import type { Solver } from '../engine/pass.js';
import { reportIteration } from '../engine/progress.js';
import type { Report } from '../engine/progress.js';
import { addScaled, dot, multiply, subtract } from '../linalg/vectors.js';
import { evaluate, isNegligible, isRounding, isSquared, l1Term, VALUE_NOISE } from './objective.js';
import type { Evaluation, Minimum, Objective, Quadratic, Stopping } from './objective.js';
import { minimizeQuadratic } from './quadratic.js';

/** Where to begin, with a guess at the Hessian there if there is a good one. */
export interface NewtonStart {
  readonly point: Float64Array;
  readonly hessian?: Float64Array;
}

/** A minimum, with the objective about it, less the l1 term. */
export interface NewtonMinimum extends Minimum {
  readonly model: Quadratic;
}

/** A guessed Hessian is kept while each step leaves at most this share of the fall before it. */
const GOOD_RATE = 0.2;
/** The same where a Hessian costs five gradients or more, and is too much work to take at every step. */
const FAIR_RATE = 0.6;
const [LEAST_COSTLY_PARAMETERS, LEAST_COSTLY_WORK] = [100, 1e8];
const MOST_TRIALS = 40;

/**
 * A Hessian costs about as much as columns / 20 gradients. So a guessed one is only corrected by
 * BFGS's formula for as long as that does well, and that of a squared loss is taken once. A costly
 * one serves as the guess for the steps after its own.
 */
export function* newton(
  objective: Objective,
  start: NewtonStart,
  { iterations, threshold }: Stopping,
  report: Report,
): Solver<NewtonMinimum> {
  const isQuadratic = isSquared(objective);
  const isCostly = !isQuadratic && hasCostlyHessian(objective, start.point.length);
  let here = yield* evaluate(objective, start.point, !start.hessian);
  let hessian = here.hessian ?? (start.hessian as Float64Array).slice();
  let isGuess = !here.hessian;
  const history: number[] = [];
  const first = here.value;
  const end = (point: Float64Array, converged: boolean): NewtonMinimum => ({
    point,
    history,
    converged,
    model: { ...here, value: here.value - l1Term(objective, here.point), curvature: hessian },
  });

  for (let lastFall = Infinity; history.length < iterations && here.value < Infinity;) {
    const target = yield* minimizeQuadratic(objective, { ...here, curvature: hessian });
    const step = subtract(target, here.point);
    const fall =
      -dot(here.gradient, step) - l1Term(objective, target) + l1Term(objective, here.point);
    if (isNegligible(fall / 2, here.value, first, threshold)) {
      history.push(here.value - fall / 2);
      return end(target, true);
    }
    const isSlow = isGuess && fall > (isCostly ? FAIR_RATE : GOOD_RATE) * lastFall;
    const wantsHessian = isSlow || !(isGuess || isQuadratic || isCostly);
    const next = yield* searchLine(objective, here, { target, fall }, wantsHessian);
    history.push((next ?? here).value);
    // If no step helps, only rounding can be left, unless the model has promised far more.
    if (!next && !isGuess) return end(here.point, isRounding(fall, here.value, first));

    const before = here;
    here = next ?? (yield* evaluate(objective, here.point, true));
    if (here.hessian) [hessian, isGuess] = [here.hessian, false];
    else if (isGuess || isCostly)
      [hessian, isGuess] = [correctHessian(hessian, before, here), true];
    lastFall = fall;
    reportIteration(report, history, iterations);
  }
  return end(here.point, false);
}

function hasCostlyHessian({ data, allowsRoughHessians = false }: Objective, size: number): boolean {
  return (
    allowsRoughHessians &&
    size >= LEAST_COSTLY_PARAMETERS &&
    data.rows * size * size >= LEAST_COSTLY_WORK
  );
}

/** The first point, on the way back from the target, that gives a fair share of the promised fall. */
function* searchLine(
  objective: Objective,
  here: Evaluation,
  { target, fall }: { target: Float64Array; fall: number },
  wantsHessian: boolean,
): Solver<Evaluation | undefined> {
  const step = subtract(target, here.point);
  for (let share = 1, trial = 0; trial < MOST_TRIALS; trial++) {
    if (share * fall < VALUE_NOISE * here.value) break;
    const point = share === 1 ? target : addScaled(here.point.slice(), share, step);
    const next = yield* evaluate(objective, point, wantsHessian && share === 1);
    const rise = next.value - here.value;
    if (rise < -1e-4 * share * fall) {
      return wantsHessian && share < 1 ? yield* evaluate(objective, point, true) : next;
    }
    // The minimum of the parabola through what is known.
    share *= Math.min(0.5, Math.max(0.1, (share * fall) / (2 * (rise + share * fall))));
  }
  return undefined;
}

/** The least change, in place, that makes the Hessian explain how the gradient has moved. */
function correctHessian(
  hessian: Float64Array,
  before: Evaluation,
  after: Evaluation,
): Float64Array {
  const step = subtract(after.point, before.point);
  const [seen, expected] = [subtract(after.gradient, before.gradient), multiply(hessian, step)];
  const [bend, expectedBend] = [dot(seen, step), dot(expected, step)];
  if (!(bend > 0 && expectedBend > 0)) return hessian;
  for (let i = 0; i < step.length; i++) {
    addScaled(hessian, seen[i] / bend, seen, i * step.length, 0, step.length);
    addScaled(hessian, -expected[i] / expectedBend, expected, i * step.length, 0, step.length);
  }
  return hessian;
}
