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
 * const lossFunction = expressionLoss('log(cosh(p - y))');
 * const { weights } = new LBFGS({ lossFunction }).optimize([[0], [1], [2], [3]], [1, 3, 5, 7]);
 * console.log(weights[0].toFixed(1)); // 2.0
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
 * const metric = expressionDistance('abs(a - b)^3');
 * console.log(metric.distance([0, 0], [1, 2])); // 9
 * ```
 */
export function expressionDistance(formula: string): FormulaDistanceMetric {
  return new FormulaDistanceMetric(parseFormula(formula, DISTANCE_VARIABLES, 'expressionDistance'));
}

/**
 * Adds columns that are formulas of the others. Sparse rows stay sparse.
 *
 * **Objective.** Each new column is its formula, evaluated on each row in float64. The new columns follow
 * those of the input, or with `keepInput: false` take their place.
 *
 * **Cost.** A fit learns nothing. A transform takes time in proportion to rows × the size of the
 * formulas, beside a copy of the input.
 *
 * @example
 * ```ts
 * const step = new ExpressionFeatures({ features: { bmi: 'kg / m^2' }, inputNames: ['kg', 'm'] });
 * console.log(step.fitTransform([[80, 2]]).to2DArray()); // [ [ 80, 2, 20 ] ]
 * ```
 */
export class ExpressionFeatures extends FormulaFeatures {
  static override readonly type: string = 'ExpressionFeatures';

  static override readonly declaredOptions: OptionDeclarations<ExpressionFeaturesOptions> =
    declareFeatures((text, who) => parseFormula(text, undefined, who));

  /** `fromJSON` loads one without its parser, which is an instance all the same. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    const type = this === ExpressionFeatures ? FormulaFeatures : this;
    return Function.prototype[Symbol.hasInstance].call(type, value);
  }
}
