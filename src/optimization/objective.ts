// What the smooth solvers minimise: mean loss + l2 ½‖w‖² + l1 ‖w‖₁.
import type { TargetData } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { addScaled, dot, mirrorUpper, multiply, subtract } from '../linalg/vectors.js';
import { lossTask } from './loss-task.js';
import type { LossMessage, LossSums } from './loss-task.js';
import type { Loss } from './point-loss.js';
import type { Frame } from './tiles.js';

/** A function near a point, to second order. */
export interface Quadratic {
  readonly point: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
  /** The whole Hessian, or only its diagonal. */
  readonly curvature: Float64Array;
}

export interface Objective {
  readonly data: TargetData;
  readonly loss: Loss;
  readonly frame: Frame;
  /** What the total loss is divided by. */
  readonly weight: number;
  readonly l1: number;
  readonly l2: number;
  readonly nonNegative?: boolean;
  /** Whether the intercepts count in ‖w‖², as in LIBLINEAR. */
  readonly shrinksIntercept?: boolean;
  /** The total loss of earlier batches, which is added to that of `data`. */
  readonly earlier?: Quadratic;
  /** Whether rough Hessians will do. Not if the last must show weights that run away, or serve a next batch. */
  readonly allowsRoughHessians?: boolean;
}

/** The objective at a point. The derivatives leave out the l1 term. */
export interface Evaluation {
  readonly point: Float64Array;
  /** It is Infinity where the loss or its gradient is not finite. */
  readonly value: number;
  /** The mean loss alone. */
  readonly loss: number;
  readonly gradient: Float64Array;
  readonly hessian?: Float64Array;
}

/** Where a solver has ended. */
export interface Minimum {
  readonly point: Float64Array;
  /** The objective after each iteration. */
  readonly history: number[];
  readonly converged: boolean;
}

export interface Stopping {
  readonly iterations: number;
  /** Stop when the objective can fall by about this share of itself, at most. */
  readonly threshold: number;
}

/** The default threshold. It leaves the parameters right to five digits or more. */
export const THRESHOLD = 1e-10;

/** The objective is known only to about this share of itself. */
export const VALUE_NOISE = 1e-14;

/** Whether a fall is too small to matter. In a perfect fit, that goes by the objective at the start. */
export function isNegligible(
  fall: number,
  value: number,
  start: number,
  threshold: number,
): boolean {
  return fall <= threshold * Math.max(Math.abs(value), Number.EPSILON * Math.abs(start));
}

/** When no step helps: whether the fall that was promised is small enough to be rounding. */
export function isRounding(fall: number, value: number, start: number): boolean {
  return fall <= 1e-8 * Math.abs(value) || fall <= 1e-20 * start;
}

/** Whether the loss is the squared one, whose Hessian is the same everywhere. */
export function isSquared({ loss }: Objective): boolean {
  return typeof loss === 'object' && loss.name === 'squared';
}

/** Whether a parameter is a weight, as opposed to an intercept. */
export function isWeight({ data }: Objective, place: number): boolean {
  return place % (data.columns + 1) !== 0;
}

/** The factor of a parameter in the l2 term. */
export function l2At(objective: Objective, place: number): number {
  return objective.shrinksIntercept === true || isWeight(objective, place) ? objective.l2 : 0;
}

export function l1Term(objective: Objective, point: Float64Array): number {
  let sum = 0;
  for (let j = 0; objective.l1 > 0 && j < point.length; j++) {
    if (isWeight(objective, j)) sum += Math.abs(point[j]);
  }
  return objective.l1 * sum;
}

/** One pass. */
export function* evaluate(
  objective: Objective,
  point: Float64Array,
  wantsHessian = false,
): Solver<Evaluation> {
  const { weight, earlier } = objective;
  const size = point.length;
  const sums = yield* sumLosses(objective, point, wantsHessian ? 'hessian' : 'gradient');
  const { gradient } = sums;
  const hessian = sums.hessian && mirrorUpper(sums.hessian, size);
  const loss = (sums.loss + (earlier ? addEarlier(earlier, point, gradient, hessian) : 0)) / weight;

  let value = loss + l1Term(objective, point);
  for (let at = 0; hessian && at < hessian.length; at++) hessian[at] /= weight;
  for (let j = 0; j < size; j++) {
    const l2 = l2At(objective, j);
    gradient[j] = gradient[j] / weight + l2 * point[j];
    value += (l2 * point[j] * point[j]) / 2;
    if (hessian) hessian[j * size + j] += l2;
    if (!Number.isFinite(gradient[j])) value = Infinity;
  }
  return { point, value: Number.isFinite(value) ? value : Infinity, loss, gradient, hessian };
}

/** The diagonal of the Hessian, in one pass. */
export function* findDiagonal(objective: Objective, point: Float64Array): Solver<Float64Array> {
  const { weight, earlier } = objective;
  const { gradient: sums } = yield* sumLosses(objective, point, 'diagonal');
  return sums.map(
    (sum, j) => (Math.max(0, sum) + (earlier?.curvature[j] ?? 0)) / weight + l2At(objective, j),
  );
}

/** The Hessian of the squared loss and the l2 term, times a vector, in one pass. */
export function* timesHessian(objective: Objective, vector: Float64Array): Solver<Float64Array> {
  return (yield* evaluate({ ...objective, loss: { name: 'toward', target: 0 } }, vector)).gradient;
}

function sumLosses(
  { data, loss, frame }: Objective,
  parameters: Float64Array,
  wants: LossMessage['wants'],
): Solver<LossSums> {
  return pass(data, lossTask, { ...frame, loss, parameters, wants });
}

/** Adds a quadratic's derivatives at `point` to those given, and returns its value there. */
function addEarlier(
  earlier: Quadratic,
  point: Float64Array,
  gradient: Float64Array,
  hessian?: Float64Array,
): number {
  const { curvature } = earlier;
  const step = subtract(point, earlier.point);
  const bend =
    curvature.length === step.length
      ? step.map((value, j) => value * curvature[j])
      : multiply(curvature, step);
  addScaled(addScaled(gradient, 1, earlier.gradient), 1, bend);
  if (hessian) addScaled(hessian, 1, curvature);
  return earlier.value + dot(earlier.gradient, step) + dot(bend, step) / 2;
}

/** The slope of the whole objective in the direction in which a parameter can lower it, or else 0. */
export function slopeAt(
  objective: Objective,
  place: number,
  value: number,
  gradient: number,
): number {
  const { l1, nonNegative } = objective;
  if (!isWeight(objective, place)) return gradient;
  if (value !== 0) return gradient + l1 * Math.sign(value);
  return Math.min(0, gradient + l1) + (nonNegative ? 0 : Math.max(0, gradient - l1));
}

/**
 * How far the objective could still fall if its Hessian were this diagonal. Unlike the length of the
 * gradient or of a step, it does not depend on the units of the columns.
 */
export function estimateFall(slopes: Float64Array, diagonal: Float64Array): number {
  let fall = 0;
  for (let j = 0; j < slopes.length; j++)
    if (diagonal[j] > 0) fall += (slopes[j] * slopes[j]) / diagonal[j];
  return fall / 2;
}

/** Moves a value towards 0 by `amount`, and stops at exactly 0. */
export function softThreshold(value: number, amount: number): number {
  return Math.abs(value) <= amount ? 0 : value - Math.sign(value) * amount;
}
