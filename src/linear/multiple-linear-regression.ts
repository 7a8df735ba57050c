import { sumOf } from '../base/arrays.js';
import { invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclarations, OptionsInput } from '../base/option.js';
import { readVector } from '../data/input.js';
import type { MatrixInput } from '../data/input.js';
import type { TargetData } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import type { FitOptions } from '../estimator/fit-options.js';
import type { Training } from '../estimator/fit.js';
import type { StateShape } from '../estimator/state-shape.js';
import { methodOption } from '../optimization/learning-rate.js';
import type { LearningRateMethod } from '../optimization/learning-rate.js';
import { solveByDescent } from './descent-solver.js';
import { solveWithBatch } from './least-squares.js';
import { allocateParameters } from './linear-state.js';
import { solveSquared, squaredObjective } from './regression-solver.js';
import {
  keepSolution,
  regressionShape,
  restoreFactor,
  summarizeRegression,
} from './regression-state.js';
import type { RegressionState } from './regression-state.js';
import { LinearRegressor } from './regressor.js';
import { MOST_DIRECT_COLUMNS, NO_MEMORY } from './smooth-fit.js';
import { withNames } from './summary.js';
import type { RegressionSummary, SummaryOptions } from './summary.js';
import { surveyOf, surveyToSolve } from './survey.js';
import type { Survey } from './survey.js';
import { withAmounts } from './targets.js';

/** The options of {@link MultipleLinearRegression}. */
export interface MultipleLinearRegressionOptions {
  /** The default, `'auto'`, is exact unless one of the next four options is given. */
  solver: 'auto' | 'exact' | 'gradient-descent';
  /** The step size of gradient descent. By default it is found from the data's curvature. */
  stepsize?: number;
  /** The most steps of gradient descent. Default 1,000. */
  iterations?: number;
  /** With a step size, stop when a step changes the loss by less than this share, as FlinkML does. */
  convergenceThreshold?: number;
  /** How the step size changes. By default as 1 / √t if it is given, and otherwise not at all. */
  learningRateMethod?: LearningRateMethod;
  /** Whether there is an intercept. Default true. */
  fitIntercept: boolean;
}

type Options = MultipleLinearRegressionOptions;

const DESCENT_OPTIONS = [
  'stepsize',
  'iterations',
  'convergenceThreshold',
  'learningRateMethod',
] as const;

/**
 * Least squares. By default it is exact, also on ill-conditioned data, and dependent columns get the
 * weights of least norm. Given a step size, it is FlinkML's gradient descent.
 *
 * **Objective.** The mean of ½(w·x + b − y)² over the rows.
 *
 * **Cost.** The exact solver takes rows x columns² + columns³ in a few passes, and columns² of memory,
 * of which the model keeps half for `summary` and `partialFit`. Beyond 1,024 columns, or from 257 on for
 * many sparse rows, it uses conjugate gradients. An iteration of those, or of gradient descent, takes the
 * stored values, and memory for a few copies of the weights. A prediction takes at most the columns.
 *
 * @example
 * ```ts
 * const model = new MultipleLinearRegression().fit([[0], [1], [2]], [1, 3, 5]);
 * console.log(model.weights[0].toFixed(2), model.intercept.toFixed(2)); // 2.00 1.00
 * ```
 */
export class MultipleLinearRegression extends LinearRegressor<Options, RegressionState> {
  static override readonly type: string = 'MultipleLinearRegression';

  static override readonly declaredOptions: OptionDeclarations<Options> = {
    solver: option.oneOf(['auto', 'exact', 'gradient-descent'], { default: 'auto' }),
    stepsize: option.number({ above: 0 }),
    iterations: option.integer({ min: 1 }),
    convergenceThreshold: option.number({ min: 0 }),
    learningRateMethod: methodOption,
    fitIntercept: option.boolean({ default: true }),
  };

  /** Sets {@link MultipleLinearRegressionOptions.solver}. */
  setSolver(solver: Options['solver']): this {
    return this.set('solver', solver);
  }

  /** Sets {@link MultipleLinearRegressionOptions.stepsize}. */
  setStepsize(stepsize: number): this {
    return this.set('stepsize', stepsize);
  }

  /** Sets {@link MultipleLinearRegressionOptions.iterations}. */
  setIterations(iterations: number): this {
    return this.set('iterations', iterations);
  }

  /** Sets {@link MultipleLinearRegressionOptions.convergenceThreshold}. */
  setConvergenceThreshold(convergenceThreshold: number): this {
    return this.set('convergenceThreshold', convergenceThreshold);
  }

  /** Sets {@link MultipleLinearRegressionOptions.learningRateMethod}. */
  setLearningRateMethod(learningRateMethod: LearningRateMethod): this {
    return this.set('learningRateMethod', learningRateMethod);
  }

  /** Learns from one more batch. After a direct solve, the result is that of one fit on all rows. */
  partialFit(
    x: MatrixInput,
    y: ArrayLike<number>,
    fitOptions?: FitOptions<OptionsInput<Options>>,
  ): this {
    this.runFit('partialFit', x, [y, fitOptions]);
    return this;
  }

  /** Σ (y − prediction)². It is not halved, as FlinkML's is. */
  squaredResidualSum(x: MatrixInput, y: ArrayLike<number>): number {
    const predictions = this.predictRaw('squaredResidualSum', x, y);
    const truth = readVector(y, this.who('squaredResidualSum'), 'y');
    return sumOf(predictions.map((prediction, row) => (truth[row] - prediction) ** 2));
  }

  /** Standard errors, t and p values, confidence intervals and R². It needs a direct solve. */
  summary(options?: SummaryOptions): RegressionSummary {
    const [{ state, schema }, who] = [this.requireFit('summary'), this.who('summary')];
    const { factor, parameters } = state;
    if (factor) return summarizeRegression(parameters, factor, withNames(options, schema), who);
    const cure = "Fit it with solver 'exact', on at most 1,024 columns of a dense matrix.";
    throw invalidOption(
      who,
      `the model was not solved directly, and has no standard errors. ${cure}`,
    );
  }

  /** @internal */
  protected *solve(training: Training<Options, RegressionState>): Solver<RegressionState> {
    const { options, previous, who } = training;
    const data = yield* withAmounts(training);
    if (takesSteps(options)) return yield* solveBySteps(data, yield* surveyOf(data, who), training);
    const isDirect = !previous && this.takesFewPasses(options, data.columns);
    const survey = yield* (isDirect ? surveyToSolve : surveyOf)(data, who);
    if (previous?.factor) {
      return keepSolution(
        yield* solveWithBatch(restoreFactor(previous.factor, data.columns), data, survey),
      );
    }
    if (previous && !previous.memory) throw invalidOption(who, NO_MEMORY);
    const terms = { l1: 0, l2: 0, hasIntercept: options.fitIntercept };
    const objective = squaredObjective(data, survey, terms, previous?.memory);
    const stopping = { iterations: options.iterations };
    const found = yield* solveSquared(objective, survey, stopping, training);
    return 'factor' in found ? keepSolution(found) : found;
  }

  /** @internal */
  protected override takesFewPasses(options: Readonly<Options>, columns: number): boolean {
    return !takesSteps(options) && columns <= MOST_DIRECT_COLUMNS;
  }

  /** @internal */
  protected override stateShape(_options: unknown, columns: number): StateShape<RegressionState> {
    return regressionShape(columns);
  }
}

function takesSteps(options: Readonly<Options>): boolean {
  const isChosen = DESCENT_OPTIONS.some((name) => options[name] !== undefined);
  return options.solver === 'gradient-descent' || (options.solver === 'auto' && isChosen);
}

/** A batch goes on from the weights, and from the place in the schedule, of the last. */
function* solveBySteps(
  data: TargetData,
  survey: Survey,
  training: Training<Options, RegressionState>,
): Solver<RegressionState> {
  const { options, previous, who } = training;
  const objective = squaredObjective(data, survey, {
    l1: 0,
    l2: 0,
    hasIntercept: options.fitIntercept,
  });
  const start = previous?.parameters ?? allocateParameters(data.columns, 1, who);
  const exact =
    "use the exact solver, by leaving out stepsize and iterations or with solver 'exact'";
  const plan = {
    rate: options.stepsize,
    method: options.learningRateMethod,
    // FlinkML's schedules see its default constant, although there is no penalty.
    regularization: 1e-4,
    iterations: options.iterations ?? 1000,
    runsAll: options.stepsize !== undefined && options.iterations !== undefined,
    threshold: options.convergenceThreshold,
    iterationsBefore: previous?.steps,
    advice: `Scale the columns with a StandardScaler, lower stepsize, or ${exact}.`,
    cure: `Scale the columns with a StandardScaler, or ${exact}.`,
  };
  const state = yield* solveByDescent(objective, start, plan, training);
  return { ...state, steps: (previous?.steps ?? 0) + state.history.length };
}
