/**
 * Losses, distances and features written as formulas. Unlike a JavaScript function, a formula can be
 * saved, and runs on every thread. This entry loads mathjs, which is slow to import.
 * @module fitkit/expression
 */
import type { OptionDeclarations } from '../base/option.js';
import { FormulaDistanceMetric } from '../distance/metric-classes.js';
import { DISTANCE_VARIABLES } from '../distance/metric.js';
import { FormulaLoss } from '../optimization/losses.js';
import { LOSS_VARIABLES } from '../optimization/point-loss.js';
import { declareFeatures, FormulaFeatures } from '../preprocessing/formula-features.js';
import type { ExpressionFeaturesOptions } from '../preprocessing/formula-features.js';
import { parseFormula } from './parse.js';

export type { ExpressionFeaturesOptions, FormulaDistanceMetric, FormulaLoss };

/**
 * A loss of the prediction `p` and the target `y`. Its derivative is found symbolically.
 *
 * @example
 * ```ts
 * new LBFGS({ lossFunction: expressionLoss('log(cosh(p - y))') }).optimize(x, y);
 * ```
 */
export function expressionLoss(formula: string): FormulaLoss {
  return new FormulaLoss(parseFormula(formula, LOSS_VARIABLES, 'expressionLoss'));
}

/**
 * A distance that sums a formula of `a` and `b` over the coordinates of two rows.
 *
 * @example
 * ```ts
 * new KMeans({ k: 3, distanceMetric: expressionDistance('abs(a - b)^3') });
 * ```
 */
export function expressionDistance(formula: string): FormulaDistanceMetric {
  return new FormulaDistanceMetric(parseFormula(formula, DISTANCE_VARIABLES, 'expressionDistance'));
}

/**
 * Adds columns that are formulas of the others. Sparse rows stay sparse.
 *
 * @example
 * ```ts
 * const step = new ExpressionFeatures({ features: { bmi: 'kg / m^2' }, inputNames: ['kg', 'm'] });
 * step.fitTransform([[80, 2]]).to2DArray(); // [[80, 2, 20]]
 * ```
 */
export class ExpressionFeatures extends FormulaFeatures {
  static override readonly declaredOptions: OptionDeclarations<ExpressionFeaturesOptions> =
    declareFeatures((text, who) => parseFormula(text, undefined, who));

  /** `fromJSON` loads one without its parser, which is an instance all the same. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    const type = this === ExpressionFeatures ? FormulaFeatures : this;
    return Function.prototype[Symbol.hasInstance].call(type, value);
  }
}
