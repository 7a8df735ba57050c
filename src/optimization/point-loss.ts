// The loss of one row, as a function of its prediction p = w·x + b and its target y.
import { invalidOption } from '../base/errors.js';
import { show } from '../base/show.js';
import { differentiate } from '../formats/derivative.js';
import { compilePair } from '../formats/formula.js';
import type { FormulaTree } from '../formats/formula.js';
import { FAMILIES, LINKS } from './families.js';
import type { FamilyName, LinkName } from './families.js';

/** The loss of a prediction p = w·x + b against a target y. A loss of your own has these two methods. */
export interface LossFunction {
  /** The loss. */
  loss(prediction: number, target: number): number;
  /** Its derivative by the prediction. */
  derivative(prediction: number, target: number): number;
}

/** A loss as it goes into a message. A user's own is wrapped in a function, so that it stays here. */
export type Loss =
  | { readonly name: 'squared' | 'hinge' | 'logistic' | 'softmax' }
  /** The squared loss against one target for all rows. */
  | { readonly name: 'toward'; readonly target: number }
  /** The hinge, rounded off over `width` below margin 1, for one class against the rest. */
  | { readonly name: 'rounded-hinge'; readonly width: number; readonly positive: number }
  /** Half a family's deviance; or Pearson's squared residual, which has no slope. */
  | { readonly name: 'deviance' | 'pearson'; readonly family: FamilyName; readonly link: LinkName }
  | { readonly name: 'formula'; readonly tree: FormulaTree }
  | (() => LossFunction);

/** Returns the loss, and writes its slope and then its curvature, which is at least 0, to `out`. */
export type PointLoss = (p: number, y: number, out: Float64Array) => number;

export const LOSS_VARIABLES: readonly string[] = ['p', 'y'];

const squared: PointLoss = (p, y, out) => {
  out[0] = p - y;
  out[1] = 1;
  return ((p - y) * (p - y)) / 2;
};

/** It has no curvature but at its kink. The 1 sets a scale for steps. */
const hinge: PointLoss = (p, y, out) => {
  out[0] = p * y <= 1 ? -y : 0;
  out[1] = 1;
  return Math.max(0, 1 - p * y);
};

/** A target of 0 counts as −1. */
const logistic: PointLoss = (p, target, out) => {
  const y = target || -1;
  const margin = p * y;
  const small = Math.exp(-Math.abs(margin));
  const share = 1 / (1 + small);
  out[0] = -y * (margin > 0 ? small * share : share);
  out[1] = small * share * share;
  return Math.log1p(small) + (Math.abs(margin) - margin) / 2;
};

function roundedHinge(width: number, positive: number): PointLoss {
  return (p, code, out) => {
    const y = code === positive ? 1 : -1;
    const lack = 1 - p * y;
    const share = Math.min(1, Math.max(0, lack / width));
    out[0] = -y * share;
    out[1] = share > 0 && share < 1 ? 1 / width : 0;
    return share * (lack - (share * width) / 2);
  };
}

/** The curvature is Fisher's expected one, which is never negative. */
function ofFamily({ name, family, link }: Extract<Loss, { family: FamilyName }>): PointLoss {
  const { variance, loss } = FAMILIES[family];
  const { mean: meanOf, rest: restOf, slope: slopeOf } = LINKS[link];
  return (p, y, out) => {
    const mean = meanOf(p);
    const rest = restOf ? restOf(p) : 1 - mean;
    const spread = variance(mean, rest);
    const error = restOf && mean > 0.5 ? 1 - y - rest : mean - y;
    // Far out, a mean reaches its bound, and the row no longer pulls.
    const pull = spread > 0 ? slopeOf(p) / spread : 0;
    out[0] = error * pull;
    out[1] = slopeOf(p) * pull;
    return name === 'pearson' ? error && (error * error) / spread : loss(y, mean, rest);
  };
}

/** The curvature of a user's loss is taken from its slopes a unit to either side. */
function ofUser(own: LossFunction): PointLoss {
  const check = (value: unknown, method: string): number => {
    if (typeof value === 'number') return value;
    throw invalidOption(
      'lossFunction',
      `${method} returned ${show(value)}; it must return a number.`,
    );
  };
  return (p, y, out) => {
    out[0] = check(own.derivative(p, y), 'derivative');
    if (out.length > 1) {
      const curvature = Math.abs(own.derivative(p + 1, y) - own.derivative(p - 1, y)) / 2;
      out[1] = Number.isFinite(curvature) ? curvature : 1;
    }
    return check(own.loss(p, y), 'loss');
  };
}

/** A checked formula of p and y, with its derivative. */
function compileLoss(tree: FormulaTree): LossFunction {
  return {
    loss: compilePair(tree, LOSS_VARIABLES),
    derivative: compilePair(differentiate(tree, 'p'), LOSS_VARIABLES),
  };
}

/** The function for a loss of one output. */
export function pointLossOf(loss: Loss): PointLoss {
  if (typeof loss === 'function') return ofUser(loss());
  switch (loss.name) {
    case 'toward':
      return (p, _y, out) => squared(p, loss.target, out);
    case 'rounded-hinge':
      return roundedHinge(loss.width, loss.positive);
    case 'deviance':
    case 'pearson':
      return ofFamily(loss);
    case 'formula':
      return ofUser(compileLoss(loss.tree));
    default:
      // 'softmax' has several outputs, and never comes here.
      return loss.name === 'squared' ? squared : loss.name === 'hinge' ? hinge : logistic;
  }
}

/** Room for what a loss writes. A user's is spared the curvature, which takes two more calls. */
export function roomFor(loss: Loss, wantsCurvature: boolean): Float64Array {
  const isUsers = typeof loss === 'function' || loss.name === 'formula';
  return new Float64Array(isUsers && !wantsCurvature ? 1 : 2);
}

/** Turns scores, in place, into probabilities. Returns −ln of that at `place`. */
export function softmax(scores: Float64Array, place = 0): number {
  let top = 0;
  for (let k = 1; k < scores.length; k++) if (scores[k] > scores[top]) top = k;
  const [greatest, own] = [scores[top], scores[place]];
  let others = 0;
  for (let k = 0; k < scores.length; k++) {
    // The greatest may have overflowed, and Infinity less itself is NaN.
    scores[k] = k === top ? 1 : Math.exp(scores[k] - greatest);
    if (k !== top) others += scores[k];
  }
  for (let k = 0; k < scores.length; k++) scores[k] /= 1 + others;
  return greatest - own + Math.log1p(others);
}
