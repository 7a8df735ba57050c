import { isRecord } from '../base/arrays.js';
import { invalidOption } from '../base/errors.js';
import { wrongValue } from '../base/option.js';
import type { OptionDeclaration } from '../base/option.js';
import { checkFormula } from '../formats/formula.js';
import type { FormulaTree } from '../formats/formula.js';
import { LOSS_VARIABLES, pointLossOf } from './point-loss.js';
import type { Loss, LossFunction, PointLoss } from './point-loss.js';

/** What the built-in losses share. Optimisers know them, and run them on every core. */
export abstract class BuiltInLoss implements LossFunction {
  /** @internal */
  readonly form: Loss;
  readonly #at: PointLoss;
  readonly #out = new Float64Array(2);

  /** @internal */
  protected constructor(form: Loss) {
    this.form = form;
    this.#at = pointLossOf(form);
  }

  /** The loss of a prediction. */
  loss(prediction: number, target: number): number {
    return this.#at(prediction, target, this.#out);
  }

  /** Its derivative by the prediction. */
  derivative(prediction: number, target: number): number {
    this.#at(prediction, target, this.#out);
    return this.#out[0];
  }
}

/** ½(p − y)². */
export class SquaredLoss extends BuiltInLoss {
  constructor() {
    super({ name: 'squared' });
  }
}

/** max(0, 1 − p y), for y = ±1. An optimiser takes any two labels, and makes the greater +1. */
export class HingeLoss extends BuiltInLoss {
  constructor() {
    super({ name: 'hinge' });
  }
}

/** ln(1 + exp(−p y)), for y = ±1. An optimiser takes any two labels, and makes the greater +1. */
export class LogisticLoss extends BuiltInLoss {
  constructor() {
    super({ name: 'logistic' });
  }
}

/** What `expressionLoss` gives. An optimiser also takes it back as `JSON.parse` gives it. */
export class FormulaLoss extends BuiltInLoss {
  readonly #tree: FormulaTree;

  /** @internal */
  constructor(tree: FormulaTree) {
    super({ name: 'formula', tree });
    this.#tree = tree;
  }

  /** The checked tree. */
  toJSON(): SavedLoss {
    return { formula: this.#tree };
  }
}

/** A formula's loss as plain data. */
export interface SavedLoss {
  /** Its tree. */
  readonly formula: FormulaTree;
}

export const lossOption: OptionDeclaration<LossFunction | SavedLoss, unknown> = {
  default: /* @__PURE__ */ new SquaredLoss(),
  check(value, name, who) {
    const given = isRecord(value) ? value : {};
    if (typeof given.loss === 'function' && typeof given.derivative === 'function') {
      return value as LossFunction;
    }
    if (!('formula' in given)) {
      const expected = 'a loss such as new SquaredLoss(), or { loss(p, y), derivative(p, y) }';
      throw wrongValue(who, name, expected, value);
    }
    const fail = (problem: string): Error =>
      invalidOption(who, `the formula of ${name}: ${problem}`);
    return new FormulaLoss(checkFormula(given.formula, LOSS_VARIABLES, fail));
  },
};

/** A checked option in the form that tasks take. */
export function toLoss(own: LossFunction): Loss {
  const { prototype } = BuiltInLoss;
  const isBuiltIn =
    own instanceof BuiltInLoss &&
    own.loss === prototype.loss &&
    own.derivative === prototype.derivative;
  return isBuiltIn ? own.form : () => own;
}
