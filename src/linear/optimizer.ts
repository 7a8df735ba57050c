import { isList, toPlainArray } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import type { OptionsInput } from '../base/option.js';
import type { MatrixInput, Vector } from '../data/input.js';
import type { Label } from '../data/labels.js';
import type { TargetData } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import { Configurable } from '../estimator/configurable.js';
import type { AsyncFitOptions, FitOptions } from '../estimator/fit-options.js';
import type { Training } from '../estimator/fit.js';
import { readTraining } from '../estimator/read-training.js';
import { fitInSlices, fitNow, PLAN } from '../estimator/training.js';
import type { Trainable } from '../estimator/training.js';
import { toLoss } from '../optimization/losses.js';
import type { SavedLoss } from '../optimization/losses.js';
import type { Objective } from '../optimization/objective.js';
import type { Loss, LossFunction } from '../optimization/point-loss.js';
import type { Source } from '../storage/feed.js';
import { readParameters } from './linear-model.js';
import { allocateParameters } from './linear-state.js';
import type { LinearState } from './linear-state.js';
import type { RegressionWeights } from './regressor.js';
import { surveyOf } from './survey.js';
import { withAmounts, withClasses } from './targets.js';

/** The options that all optimisers have. */
export interface OptimizerOptions {
  /** The loss of one row. Default `new SquaredLoss()`. */
  lossFunction: LossFunction | SavedLoss;
  /** λ, the factor on the penalty. Default 0.0001. */
  regularizationConstant: number;
  /** The most iterations. Default 1,000. */
  iterations: number;
  /**
   * Stop when the objective can fall by only about this share of itself; by default 1e-10. With a
   * `learningRate` it is FlinkML's rule instead: when a step changes the loss by less than this share.
   */
  convergenceThreshold?: number;
}

/** Where an optimiser has ended. */
export interface Optimum {
  /** The weight of each column. */
  readonly weights: number[];
  /** The intercept, which no penalty applies to. */
  readonly intercept: number;
  /** The mean loss plus the penalty. */
  readonly loss: number;
  /** How many iterations were run. */
  readonly iterationsRun: number;
  /** Whether the gradient, measured in the columns' own units, shows that the minimum is near. */
  readonly converged: boolean;
  /** The loss after each iteration. */
  readonly history: number[];
}

/** Minimises mean loss + `regularizationConstant` x penalty over the weights and intercept of w·x + b. */
export abstract class Optimizer<Options extends OptimizerOptions> extends Configurable<Options> {
  /** Sets {@link OptimizerOptions.lossFunction}. */
  setLossFunction(lossFunction: OptimizerOptions['lossFunction']): this {
    return this.set('lossFunction', lossFunction);
  }

  /** Sets {@link OptimizerOptions.regularizationConstant}. */
  setRegularizationConstant(regularizationConstant: number): this {
    return this.set('regularizationConstant', regularizationConstant);
  }

  /** Sets {@link OptimizerOptions.iterations}. */
  setIterations(iterations: number): this {
    return this.set('iterations', iterations);
  }

  /** Sets {@link OptimizerOptions.convergenceThreshold}. */
  setConvergenceThreshold(convergenceThreshold: number): this {
    return this.set('convergenceThreshold', convergenceThreshold);
  }

  /** Runs from zero, or from `initial`: weights, with or without an intercept, or an earlier result. */
  optimize(
    x: MatrixInput,
    y: ArrayLike<Label>,
    initial?: Vector | RegressionWeights,
    fitOptions?: FitOptions<OptionsInput<Options>>,
  ): Optimum {
    const { job, outcome } = this.#prepare(initial);
    fitNow(job, { type: this.typeName, method: 'optimize', x, rest: [y, fitOptions] });
    return outcome[0];
  }

  /** Like `optimize`, but the event loop turns and `signal` cancels. A `Source` needs no `y`. */
  optimizeAsync(
    x: MatrixInput | Source,
    y?: ArrayLike<Label>,
    initial?: Vector | RegressionWeights,
    fitOptions?: AsyncFitOptions<OptionsInput<Options>>,
  ): Promise<Optimum>;
  /** The same from zero, for a `Source`, which brings its own targets. */
  optimizeAsync(
    source: Source,
    fitOptions?: AsyncFitOptions<OptionsInput<Options>>,
  ): Promise<Optimum>;
  async optimizeAsync(
    x: MatrixInput | Source,
    y?: unknown,
    initial?: unknown,
    fitOptions?: unknown,
  ): Promise<Optimum> {
    const { job, outcome } = this.#prepare(initial);
    const rest = [y, fitOptions];
    await fitInSlices(job, { type: this.typeName, method: 'optimizeAsync', x, rest });
    return outcome[0];
  }

  /**
   * The method itself. The objective is centred, and has no penalty yet; `start` is not centred.
   * @internal
   */
  protected abstract minimize(
    objective: Objective,
    start: Float64Array,
    training: Training<Options, never>,
  ): Solver<LinearState>;

  /** A run goes the way of a fit, but its result lands in `outcome`, and not in this object. */
  #prepare(initial: unknown): { job: Trainable; outcome: Optimum[] } {
    const outcome: Optimum[] = [];
    const findOptimum = this.#findOptimum.bind(this);
    const job: Trainable = {
      options: this.options,
      [PLAN]: (parameters, method) => {
        const plan = { ...this.settle(parameters, method), supervised: true, checksValues: true };
        return function* (x, y, context) {
          const training = yield* readTraining(x, y, { ...context, ...plan });
          const optimum = yield* findOptimum(training, initial);
          return { commit: () => outcome.push(optimum) };
        };
      },
    };
    return { job, outcome };
  }

  *#findOptimum(training: Training<Options, never>, initial: unknown): Solver<Optimum> {
    const loss = toLoss(training.options.lossFunction as LossFunction);
    const start = readStart(initial, training.data.columns, training.who);
    const data = yield* withTargets(training, loss);
    const { means, weight } = yield* surveyOf(data, training.who);
    const frame = { hasIntercept: true, center: means };
    const objective = { data, loss, weight, frame, l1: 0, l2: 0 };
    const { parameters, converged, history } = yield* this.minimize(objective, start, training);
    return {
      weights: toPlainArray(parameters, 1),
      intercept: parameters[0],
      loss: history[history.length - 1],
      iterationsRun: history.length,
      converged,
      history: toPlainArray(history),
    };
  }
}

function readStart(initial: unknown, columns: number, who: string): Float64Array {
  if (initial === undefined || initial === null) return allocateParameters(columns, 1, who);
  const { parameters } = readParameters(
    isList(initial) ? { weights: initial } : initial,
    `${who}: initial`,
  );
  if (parameters.length === columns + 1) return parameters;
  throw invalidInput(
    who,
    `initial has ${parameters.length - 1} weights. Give one for each column: ${columns}.`,
  );
}

/** The losses of a margin need ±1. FlinkML takes 0 and 1 as they are, and learns nothing from the 0. */
function* withTargets(training: Training<unknown, never>, loss: Loss): Solver<TargetData> {
  const isOfMargin =
    typeof loss === 'object' && (loss.name === 'hinge' || loss.name === 'logistic');
  if (!isOfMargin) return yield* withAmounts(training);
  const { classes, data } = yield* withClasses(training);
  if (classes.length === 2) return data.relabel({ from: [0, 1], to: [-1, 1] });
  const [only] = classes;
  if (classes.length === 1 && (only === 1 || only === -1))
    return data.relabel({ from: [0], to: [only] });
  const count = classes.length === 1 ? 'only one class' : `${classes.length} classes`;
  const problem = `y has ${count}, but the ${loss.name} loss takes two`;
  throw invalidInput(training.who, `${problem}. Pass two, or use SVM or LogisticRegression.`);
}
