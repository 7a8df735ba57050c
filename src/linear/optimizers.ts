import { FitkitError } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import type { Solver } from '../engine/pass.js';
import type { Training } from '../estimator/fit.js';
import { dot } from '../linalg/vectors.js';
import { lbfgs } from '../optimization/lbfgs.js';
import { LearningRateMethod, methodOption } from '../optimization/learning-rate.js';
import { lossOption } from '../optimization/losses.js';
import { THRESHOLD } from '../optimization/objective.js';
import type { Objective } from '../optimization/objective.js';
import { forSolver } from '../optimization/sample.js';
import { evaluateStart, findScales, solveByDescent } from './descent-solver.js';
import { stateAt, warnIfUnfinished } from './linear-state.js';
import type { LinearState } from './linear-state.js';
import { Optimizer } from './optimizer.js';
import type { OptimizerOptions } from './optimizer.js';

/** The options of the three gradient descents. */
export interface GradientDescentOptions extends OptimizerOptions {
  /** η. By default it is found from the data's curvature, and halved if the loss ever rises. */
  learningRate?: number;
  /** How η changes. By default as 1 / √t if it is given, as in FlinkML, and otherwise not at all. */
  learningRateMethod: LearningRateMethod;
  /** The rows of a step. By default all; with fewer, an iteration is a shuffled pass over them. */
  batchSize?: number;
  /** The seed of the shuffles. Default 0. */
  seed: number;
}

/** The options of {@link LBFGS}. */
export interface LBFGSOptions extends OptimizerOptions {
  /** The share of the penalty that is ‖w‖₁; the rest is ½‖w‖². Default 0. */
  l1Ratio: number;
  /** How many steps it remembers. Default 10. */
  memory: number;
}

const SHARED: OptionDeclarations<OptimizerOptions> = {
  lossFunction: lossOption,
  regularizationConstant: /* @__PURE__ */ option.number({ min: 0, default: 1e-4 }),
  iterations: /* @__PURE__ */ option.integer({ min: 1, default: 1000 }),
  convergenceThreshold: /* @__PURE__ */ option.number({ min: 0 }),
};

/**
 * Gradient descent. With a `learningRate` and `iterations` given, its arithmetic is FlinkML's, step for
 * step. If the loss ends higher than it began, or not finite, it throws `diverged`.
 */
export abstract class GradientDescent extends Optimizer<GradientDescentOptions> {
  static override readonly declaredOptions: OptionDeclarations<GradientDescentOptions> = {
    ...SHARED,
    learningRate: option.number({ above: 0 }),
    learningRateMethod: {
      ...methodOption,
      defaultFrom: ({ learningRate }) => LearningRateMethod[learningRate ? 'Default' : 'Constant'],
    },
    batchSize: option.integer({ min: 1 }),
    seed: option.integer({ default: 0 }),
  };

  /** Sets {@link GradientDescentOptions.learningRate}. */
  setLearningRate(learningRate: number): this {
    return this.set('learningRate', learningRate);
  }

  /** Sets {@link GradientDescentOptions.learningRateMethod}. */
  setLearningRateMethod(learningRateMethod: LearningRateMethod): this {
    return this.set('learningRateMethod', learningRateMethod);
  }

  /** Sets {@link GradientDescentOptions.batchSize}. */
  setBatchSize(batchSize: number): this {
    return this.set('batchSize', batchSize);
  }

  /** Sets {@link GradientDescentOptions.seed}. */
  setSeed(seed: number): this {
    return this.set('seed', seed);
  }

  /** @internal */
  protected abstract penaltyOf(constant: number): Partial<Pick<Objective, 'l1' | 'l2'>>;

  /** @internal */
  protected minimize(
    objective: Objective,
    start: Float64Array,
    training: Training<GradientDescentOptions, never>,
  ): Solver<LinearState> {
    const { options, given } = training;
    const plan = {
      iterations: options.iterations,
      batchSize: options.batchSize,
      seed: options.seed,
      rate: options.learningRate,
      method: options.learningRateMethod,
      regularization: options.regularizationConstant,
      threshold: options.convergenceThreshold,
      runsAll: given.learningRate !== undefined && given.iterations !== undefined,
      advice:
        'Scale the columns with a StandardScaler, lower learningRate or leave it out, or use LBFGS.',
      cure: 'Scale the columns with a StandardScaler, or use LBFGS; for the hinge loss, use SVM.',
    };
    return solveByDescent(
      { ...objective, ...this.penaltyOf(plan.regularization) },
      start,
      plan,
      training,
    );
  }
}

/**
 * Gradient descent without a penalty. Only the Bottou and Xu schedules read `regularizationConstant`. With a
 * `learningRate` and `iterations` given, its arithmetic is FlinkML's, step for step.
 *
 * **Objective.** The mean of loss(w·x + b, y) over the rows.
 *
 * **Cost.** An iteration is one pass over the stored values, or two with a `batchSize`. Finding a step size
 * takes about ten more at the start. Memory is a few copies of the weights.
 *
 * @example
 * ```ts
 * const { weights, intercept } = new SimpleGradientDescent().optimize([[-1], [0], [1]], [-1, 1, 3]);
 * console.log(weights[0].toFixed(2), intercept.toFixed(2)); // 2.00 1.00
 * ```
 */
export class SimpleGradientDescent extends GradientDescent {
  static override readonly type: string = 'SimpleGradientDescent';

  /** @internal */
  protected penaltyOf(): object {
    return {};
  }
}

/**
 * Gradient descent with a soft threshold after each step, so weights become exactly 0. With a `learningRate`
 * and `iterations` given, its arithmetic is FlinkML's, step for step.
 *
 * **Objective.** The mean of loss(w·x + b, y), plus `regularizationConstant` x ‖w‖₁.
 *
 * **Cost.** An iteration is one pass over the stored values, or two with a `batchSize`. Finding a step size
 * takes about ten more at the start. Memory is a few copies of the weights.
 *
 * @example
 * ```ts
 * const x = [[-1, -1], [-1, 1], [1, -1], [1, 1]];
 * const optimizer = new GradientDescentL1({ regularizationConstant: 0.5 });
 * const { weights } = optimizer.optimize(x, [-2.1, -1.9, 1.9, 2.1]);
 * console.log(weights[0].toFixed(2), weights[1]); // 1.50 0
 * ```
 */
export class GradientDescentL1 extends GradientDescent {
  static override readonly type: string = 'GradientDescentL1';

  /** @internal */
  protected penaltyOf(l1: number): { l1: number } {
    return { l1 };
  }
}

/**
 * Gradient descent with a penalty that shrinks all weights. With a `learningRate` and `iterations` given, its
 * arithmetic is FlinkML's, step for step.
 *
 * **Objective.** The mean of loss(w·x + b, y), plus `regularizationConstant` x ½‖w‖².
 *
 * **Cost.** An iteration is one pass over the stored values, or two with a `batchSize`. Finding a step size
 * takes about ten more at the start. Memory is a few copies of the weights.
 *
 * @example
 * ```ts
 * const optimizer = new GradientDescentL2({ regularizationConstant: 1 });
 * console.log(optimizer.optimize([[-1], [1]], [-2, 2]).weights[0].toFixed(2)); // 1.00
 * ```
 */
export class GradientDescentL2 extends GradientDescent {
  static override readonly type: string = 'GradientDescentL2';

  /** @internal */
  protected penaltyOf(l2: number): { l2: number } {
    return { l2 };
  }
}

/**
 * Limited-memory BFGS, and OWL-QN when `l1Ratio` is above 0. It needs no step size, and centres and
 * scales the columns inside, so it suits any smooth loss on data as it comes.
 *
 * **Objective.** The mean of loss(w·x + b, y), plus `regularizationConstant` x (ρ‖w‖₁ + (1 − ρ) ½‖w‖²),
 * where ρ is `l1Ratio`.
 *
 * **Cost.** An iteration takes a pass over the stored values for each trial of its line search, mostly one,
 * and `memory` x columns beside that. It keeps 2 x `memory` copies of the weights, and a few more.
 *
 * @example
 * ```ts
 * const optimizer = new LBFGS({ lossFunction: new SquaredLoss(), regularizationConstant: 0 });
 * const { weights, intercept } = optimizer.optimize([[1000], [2000], [3000]], [7, 9, 11]);
 * console.log(weights[0].toFixed(3), intercept.toFixed(2)); // 0.002 5.00
 * ```
 */
export class LBFGS extends Optimizer<LBFGSOptions> {
  static override readonly type: string = 'LBFGS';

  static override readonly declaredOptions: OptionDeclarations<LBFGSOptions> = {
    ...SHARED,
    l1Ratio: option.number({ min: 0, max: 1, default: 0 }),
    memory: option.integer({ min: 1, max: 100, default: 10 }),
  };

  /** Sets {@link LBFGSOptions.l1Ratio}. */
  setL1Ratio(l1Ratio: number): this {
    return this.set('l1Ratio', l1Ratio);
  }

  /** Sets {@link LBFGSOptions.memory}. */
  setMemory(memory: number): this {
    return this.set('memory', memory);
  }

  /** @internal */
  protected *minimize(
    plain: Objective,
    start: Float64Array,
    training: Training<LBFGSOptions, never>,
  ): Solver<LinearState> {
    const {
      regularizationConstant: constant,
      l1Ratio,
      convergenceThreshold: threshold = THRESHOLD,
    } = training.options;
    const { center } = plain.frame;
    const data = forSolver(plain.data, start.length, false);
    const objective = { ...plain, data, l1: constant * l1Ratio, l2: constant * (1 - l1Ratio) };
    const centered = start.with(0, start[0] + (center ? dot(center, start, 0, 1) : 0));
    const first = yield* evaluateStart(objective, centered, training.who);
    const plan = { ...training.options, threshold, diagonal: yield* findScales(objective) };
    const state = stateAt(yield* lbfgs(objective, first, plan, training.report), center);
    if (state.history[state.history.length - 1] < -1e20 * (1 + Math.abs(first.value))) {
      const cure = 'Check that it has a least value, as (p - y)^2 has and p - y has not.';
      throw new FitkitError('diverged', `${training.who}: the loss falls without end. ${cure}`);
    }
    const cure =
      state.history.length < plan.iterations
        ? 'No step lowers the loss: check its derivative, or round off its kinks; for the hinge, use SVM.'
        : 'Raise iterations or the regularization.';
    warnIfUnfinished(state, training, cure);
    return state;
  }
}
