import { sumOf } from '../base/arrays.js';
import { invalidOption } from '../base/errors.js';
import type { Label } from '../data/labels.js';
import type { Solver } from '../engine/pass.js';
import type { Training } from '../estimator/fit.js';
import type { Objective, Quadratic } from '../optimization/objective.js';
import { countOutputs } from './classifier.js';
import type { ClassifierOptions, ClassifierState } from './classifier.js';
import { allocateParameters, stateAt, warnIfUnfinished } from './linear-state.js';
import { isRunningAway, SEPARABLE } from './runaway.js';
import {
  minimize,
  MORE_ITERATIONS,
  NO_MEMORY,
  recall,
  remember,
  suitsHessian,
} from './smooth-fit.js';
import type { Memory } from './smooth-fit.js';
import { surveyColumns } from './survey.js';
import { withSeveralClasses } from './targets.js';

/** The options of `LogisticRegression`. */
export interface LogisticRegressionOptions extends ClassifierOptions {
  /** The factor on the penalty. By default 1 / rows, which is scikit-learn's C = 1. */
  regularization?: number;
  /** The share of the penalty that is ‖w‖₁; the rest is ½‖w‖². Default 0. */
  l1Ratio: number;
  /** All classes, for `partialFit` if the first batch may lack some. */
  classes?: readonly Label[];
  /** The most iterations. Default 10,000. */
  iterations: number;
  /** Stop when the objective can fall by only about this share of itself. Default 1e-10. */
  convergenceThreshold: number;
}

export interface LogisticState extends ClassifierState {
  readonly memory?: Memory;
}

/** A class without rows would have an intercept of −∞. This curvature keeps it finite. */
const ABSENT_CLASS_PULL = 0.1;

/** The whole of a fit, or of one batch, whose objective includes the memory of those before it. */
export function* solveLogistic(
  training: Training<LogisticRegressionOptions, LogisticState>,
): Solver<LogisticState> {
  const { options, previous, who, report, warn } = training;
  if (previous && !previous.memory) throw invalidOption(who, NO_MEMORY);
  const known = previous?.classes ?? options.classes;
  const labelled = yield* withSeveralClasses(training, options.classWeight, known);
  const { data, classes, totals } = labelled;
  const outputs = countOutputs(classes);
  const zeros = allocateParameters(data.columns, outputs, who);
  const { means } = yield* surveyColumns(data, who);

  const memory = previous?.memory;
  const weight = labelled.weight + (memory?.weight ?? 0);
  const { regularization = 1 / weight, l1Ratio, fitIntercept: hasIntercept } = options;
  const plain: Objective = {
    data,
    weight,
    loss: { name: outputs === 1 ? 'logistic' : 'softmax' },
    l1: regularization * l1Ratio,
    l2: regularization * (1 - l1Ratio),
    frame: { hasIntercept, center: hasIntercept ? (memory?.center ?? means) : undefined },
  };
  const prior = totals.includes(0) && !memory ? holdIntercepts(plain, zeros) : undefined;
  const earlier = memory ? recall(memory) : prior;
  const objective = { ...plain, earlier, allowsRoughHessians: plain.l2 > 0 && !training.isBatch };
  const start = earlier?.point ?? (hasIntercept ? startAtShares(zeros, totals) : zeros);
  const stopping = { iterations: options.iterations, threshold: options.convergenceThreshold };
  const minimum = yield* minimize(objective, start, stopping, report);

  const state = stateAt(minimum, objective.frame.center);
  if (outputs > 1) balance(state.parameters, outputs, objective.l1 > 0);
  const isSeparable =
    (regularization === 0 && minimum.model.value < 1e-10) ||
    (yield* isRunningAway(objective, minimum));
  if (isSeparable) warn(SEPARABLE);
  else warnIfUnfinished(state, training, MORE_ITERATIONS);
  const converged = state.converged && !isSeparable;
  return { ...state, converged, classes, memory: remember(objective, minimum.model) };
}

/** Sets the intercepts to those of the best model without weights. */
function startAtShares(zeros: Float64Array, totals: Float64Array): Float64Array {
  if (totals.length === 2) return zeros.fill(Math.log(totals[1] / totals[0]), 0, 1);
  const total = sumOf(totals);
  totals.forEach((own, k) => (zeros[(k * zeros.length) / totals.length] = Math.log(own / total)));
  return zeros;
}

/** A weak pull of every intercept towards 0, for a first batch that lacks a class. */
function holdIntercepts(objective: Objective, zeros: Float64Array): Quadratic {
  const size = zeros.length;
  const isWhole = suitsHessian(objective, size);
  const curvature = new Float64Array(isWhole ? size * size : size);
  for (let j = 0; j < size; j += objective.data.columns + 1)
    curvature[isWhole ? j * size + j : j] = ABSENT_CLASS_PULL;
  return { point: zeros, value: 0, gradient: zeros, curvature };
}

/** Adding the same to every class changes no probability, so they are made to add up to 0. */
function balance(parameters: Float64Array, outputs: number, interceptsOnly: boolean): void {
  const width = parameters.length / outputs;
  for (let j = 0; j < (interceptsOnly ? 1 : width); j++) {
    let mean = 0;
    for (let at = j; at < parameters.length; at += width) mean += parameters[at] / outputs;
    for (let at = j; at < parameters.length; at += width) parameters[at] -= mean;
  }
}
