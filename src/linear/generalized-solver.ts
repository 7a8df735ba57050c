import { isRecord } from '../base/arrays.js';
import { FitkitError, invalidInput, invalidOption } from '../base/errors.js';
import type { Solver } from '../engine/pass.js';
import { reportNothing } from '../engine/progress.js';
import type { Training } from '../estimator/fit.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import { cholesky } from '../linalg/triangle.js';
import { FAMILIES, LINKS } from '../optimization/families.js';
import type { FamilyName, LinkName } from '../optimization/families.js';
import { evaluate } from '../optimization/objective.js';
import type { Minimum, Objective } from '../optimization/objective.js';
import { findBasis } from './basis.js';
import { allocateParameters, linearShape, stateAt, warnIfUnfinished } from './linear-state.js';
import type { LinearState } from './linear-state.js';
import { isRunningAway, SEPARABLE } from './runaway.js';
import { minimize, MORE_ITERATIONS, suitsHessian } from './smooth-fit.js';
import { uncertaintyOf } from './summary.js';
import type { Uncertainty } from './summary.js';
import { surveyOf } from './survey.js';
import type { TargetMoments } from './target-tasks.js';
import { withAmounts } from './targets.js';

/** The options of `GeneralizedLinearModel`. */
export interface GeneralizedLinearModelOptions {
  /** The distribution of the target. Default `'gaussian'`. */
  family: FamilyName;
  /** By default the family's canonical link: identity, logit, log, or inverse for gamma. */
  link: LinkName;
  /** The factor on the penalty ½‖w‖². Default 0. */
  regularization: number;
  /** Whether there is an intercept. Default true. */
  fitIntercept: boolean;
  /** The most iterations. Default 10,000. */
  iterations: number;
  /** Stop when the objective can fall by only about this share of itself. Default 1e-14. */
  convergenceThreshold: number;
}

/** What the summary needs. */
interface Inference extends Uncertainty {
  readonly deviance: number;
  readonly nullDeviance: number;
  readonly dispersion: number;
}

export interface GeneralizedState extends LinearState {
  /** It is there unless the model is penalised or very wide. */
  readonly inference?: Inference;
}

type Options = GeneralizedLinearModelOptions;

export function* solveGeneralized(
  training: Training<Options, GeneralizedState>,
): Solver<GeneralizedState> {
  const { options, who, report, warn } = training;
  const { family, link, regularization, fitIntercept: hasIntercept } = options;
  checkLink(options, who);
  const data = yield* withAmounts(training, FAMILIES[family]);
  const { means, weight, targets } = yield* surveyOf(data, who);
  const frame = { hasIntercept, center: hasIntercept ? means : undefined };
  const objective: Objective = {
    data,
    frame,
    weight,
    loss: { name: 'deviance', family, link },
    l1: 0,
    l2: regularization,
  };

  const start = yield* findStart(objective, targets.mean, training);
  const stopping = { iterations: options.iterations, threshold: options.convergenceThreshold };
  const minimum = yield* minimize(objective, start, stopping, report);
  const isPerfect = family === 'binomial' && regularization === 0 && minimum.model.value < 1e-20;
  const isSeparable =
    (isPerfect && isCertain(minimum)) ||
    (!FAMILIES[family].hasDispersion && (yield* isRunningAway(objective, minimum)));
  const state = { ...stateAt(minimum, frame.center), converged: minimum.converged && !isSeparable };
  const cure = `${MORE_ITERATIONS} The minimum may lie where the link ends; try 'log'.`;
  if (isSeparable) warn(SEPARABLE);
  else warnIfUnfinished(state, training, cure);
  if (regularization > 0 || !suitsHessian(objective, start.length)) return state;
  return { ...state, inference: yield* infer(objective, minimum.point, targets, options) };
}

/** A perfect fit of shares takes a few iterations. One of zeros and ones gains a digit in about two. */
function isCertain({ history }: Minimum): boolean {
  return history.length > 20;
}

function checkLink({ family, link }: Options, who: string): void {
  const { links } = FAMILIES[family];
  if (links.includes(link)) return;
  throw invalidOption(
    who,
    `the link '${link}' does not suit the family '${family}'. Use ${links.join(', ')}.`,
  );
}

/** Parameters that predict the mean for every row, or as nearly as they can without an intercept. */
function* findStart(
  objective: Objective,
  mean: number,
  { options, who }: Training<Options, unknown>,
): Solver<Float64Array> {
  const zeros = allocateParameters(objective.data.columns, 1, who);
  const target = LINKS[options.link].of(mean);
  if (!Number.isFinite(target) || (options.family === 'binomial' && mean % 1 === 0)) {
    const problem = `the mean of y is ${mean}, which the link '${options.link}' cannot reach`;
    throw invalidInput(who, `${problem}. Pass rows with other targets too, or use another link.`);
  }
  if (objective.frame.hasIntercept) return zeros.fill(target, 0, 1);
  const flat: Objective = { ...objective, loss: { name: 'toward', target } };
  const { point } = yield* minimize(
    flat,
    zeros,
    { iterations: 100, threshold: 1e-4 },
    reportNothing,
  );
  if ((yield* evaluate(objective, point)).value < Infinity) return point;
  const problem = `without an intercept, no start was found at which the link '${options.link}' is defined`;
  throw new FitkitError('diverged', `${who}: ${problem}. Set fitIntercept, or use the link 'log'.`);
}

function* infer(
  objective: Objective,
  point: Float64Array,
  targets: TargetMoments,
  { family, link }: Options,
): Solver<Inference> {
  const { weight, frame } = objective;
  const { loss, hessian } = yield* evaluate(objective, point, true);
  // The Hessian is a weighted Gram matrix. A factor also has a column for the targets, here of zeros.
  const size = point.length + 1;
  const gram = new Float64Array(size * size);
  hessian?.forEach((value, at) => (gram[at + Math.floor(at / point.length)] = value * weight));
  const triangle = yield* cholesky(gram, size);
  const factor = {
    triangle,
    center: frame.center,
    targetCenter: 0,
    rows: targets.rows,
    weight: gram[0],
  };
  const uncertainty = uncertaintyOf(factor, yield* findBasis(factor));

  const flat = new Float64Array(point.length).fill(LINKS[link].of(targets.mean), 0, 1);
  const nullLoss = (yield* evaluate({ ...objective, frame: { hasIntercept: true } }, flat)).loss;
  let dispersion = 1;
  if (FAMILIES[family].hasDispersion) {
    const pearson: Objective = { ...objective, loss: { name: 'pearson', family, link } };
    dispersion =
      ((yield* evaluate(pearson, point)).loss * weight) / (uncertainty.degreesOfFreedom || NaN);
  }
  return {
    ...uncertainty,
    deviance: 2 * weight * loss,
    nullDeviance: 2 * weight * nullLoss,
    dispersion,
  };
}

export function generalizedShape(options: Options, columns: number): StateShape<GeneralizedState> {
  checkLink(options, 'GeneralizedLinearModel');
  const isNumber = (value: unknown): boolean => typeof value === 'number';
  return {
    ...linearShape(columns),
    inference: (found) =>
      found === undefined ||
      (isRecord(found) &&
        member.numbers(columns + 1, isNumber)(found.variances) &&
        [
          found.rows,
          found.degreesOfFreedom,
          found.deviance,
          found.nullDeviance,
          found.dispersion,
        ].every(isNumber)),
  };
}
