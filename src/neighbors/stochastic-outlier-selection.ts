import { toPlainArray } from '../base/arrays.js';
import { FitkitError, invalidInput, invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclarations, OptionsInput } from '../base/option.js';
import { now } from '../base/steps.js';
import type { MatrixInput } from '../data/input.js';
import type { Rows } from '../data/rows.js';
import { metricOption, toMetric } from '../distance/metric-option.js';
import type { DistanceInput } from '../distance/metric-option.js';
import { dataOf } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { CoreEstimator } from '../estimator/core-estimator.js';
import type { FitOptions } from '../estimator/fit-options.js';
import type { Fit, Training } from '../estimator/fit.js';
import type { TargetInput } from '../estimator/interfaces.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import { bindingTask } from './binding-task.js';
import { keepRows } from './training-rows.js';

/** The options of {@link StochasticOutlierSelection}. */
export interface StochasticOutlierSelectionOptions {
  /** About how many neighbours each row has. At least 1, and below the number of rows. Default 30. */
  perplexity: number;
  /** How near a row's entropy must come to ln(perplexity). Default 1e-12. */
  errorTolerance: number;
  /** The most steps of each row's search for that. Default 100; about ten are usual. */
  iterations: number;
  /** Default `'euclidean'`. */
  distanceMetric: DistanceInput;
}

type Options = StochasticOutlierSelectionOptions;

interface State {
  readonly scores: Float64Array;
}

/** Every row meets every other, several times. */
const MOST_ROWS = 50_000;

/** Progress is reported after each of this many stretches of the rows, at most. */
const STRETCHES = 20;

/**
 * Scores each row by the chance that no other row picks it as a neighbour: from 0 to 1, and higher
 * for an outlier. It scores only the rows of the fit.
 *
 * **Objective.** Row i picks row j with the chance bᵢⱼ = exp(−βᵢ dᵢⱼ) / Σₖ exp(−βᵢ dᵢₖ), where d is the distance and
 * k runs over the other rows. Each βᵢ is set so that the entropy of those chances is ln `perplexity`. The
 * score of row j is Πᵢ (1 − bᵢⱼ), over the other rows.
 *
 * **Cost.** A fit takes time for rows² × (columns + the steps of a row's search, about ten), and memory for a
 * copy of the rows. It refuses more than 50,000 rows.
 *
 * @example
 * ```ts
 * const x = [[1, 1], [2, 1], [1, 2], [2, 2], [5, 8]];
 * const scores = new StochasticOutlierSelection({ perplexity: 3 }).fitPredict(x);
 * console.log(scores.map((score) => score.toFixed(2)).join(' ')); // 0.28 0.26 0.22 0.13 0.99
 * ```
 */
export class StochasticOutlierSelection extends CoreEstimator<Options, State> {
  static override readonly type: string = 'StochasticOutlierSelection';

  static override readonly declaredOptions: OptionDeclarations<Options> = {
    perplexity: option.number({ min: 1, default: 30 }),
    errorTolerance: option.number({ min: 0, default: 1e-12 }),
    iterations: option.integer({ min: 1, default: 100 }),
    distanceMetric: metricOption,
  };

  /** The score of each row of the last fit. */
  get scores(): number[] {
    return toPlainArray(this.requireFit('scores').state.scores);
  }

  /** Sets {@link StochasticOutlierSelectionOptions.perplexity}. */
  setPerplexity(perplexity: number): this {
    return this.set('perplexity', perplexity);
  }

  /** Sets {@link StochasticOutlierSelectionOptions.errorTolerance}. */
  setErrorTolerance(errorTolerance: number): this {
    return this.set('errorTolerance', errorTolerance);
  }

  /** Sets {@link StochasticOutlierSelectionOptions.iterations}. */
  setIterations(iterations: number): this {
    return this.set('iterations', iterations);
  }

  /** Sets {@link StochasticOutlierSelectionOptions.distanceMetric}. */
  setDistanceMetric(distanceMetric: DistanceInput): this {
    return this.set('distanceMetric', distanceMetric);
  }

  /** `fit`, and then `scores`. Rows are scored among each other, so there is no `predict`. */
  fitPredict(
    x: MatrixInput,
    y?: TargetInput | FitOptions<OptionsInput<Options>>,
    fitOptions?: FitOptions<OptionsInput<Options>>,
  ): number[] {
    return this.runFit('fitPredict', x, [y, fitOptions], true) as number[];
  }

  /** @internal */
  protected *solve(training: Training<Options, State>): Solver<State> {
    const { options, who, report, warn } = training;
    checkRows(training);
    const { x } = yield* keepRows(training.whole().x, undefined, who);
    const { errorTolerance, iterations } = options;
    const perplexity = settlePerplexity(training);
    const metric = toMetric(options.distanceMetric);
    const message = { x, metric, perplexity, errorTolerance, iterations };

    // A pair costs its columns, and about 20 more for the search. Each stretch has blocks for 16 threads.
    const blockRows = Math.ceil(2 ** 22 / (20 * x.rows + x.values.length));
    const blocks = dataOf(x, { blockRows }).list();
    const stride = Math.max(16, Math.ceil(blocks.length / STRETCHES));
    let total = { scores: new Float64Array(x.rows).fill(1) as Float64Array, unfinished: 0 };
    for (let first = 0; first < blocks.length; first += stride) {
      const stretch = blocks.slice(first, first + stride);
      const some = { rows: x.rows, isLocal: true, list: () => stretch };
      total = bindingTask.combine(total, yield* pass(some, bindingTask, message));
      report({ iteration: 1, fraction: (first + stretch.length) / blocks.length, loss: NaN });
    }
    if (total.unfinished > 0 && !('iterations' in training.given)) {
      warn(`${total.unfinished} rows did not reach the perplexity. Raise iterations.`);
    }
    return { scores: total.scores };
  }

  /** @internal */
  protected override output(_x: Rows, { state }: Fit<Options, State>): Solver<number[]> {
    return now(toPlainArray(state.scores));
  }

  /** @internal */
  protected override stateShape(): StateShape<State> {
    return { scores: member.numbers(undefined) };
  }
}

function checkRows({ data: x, who }: Training<Options, State>): void {
  if (x.isWeighted) throw invalidOption(who, 'rows cannot be weighted. Leave sampleWeight out.');
  if (x.rows < 2) throw invalidInput(who, 'x has only 1 row. Pass at least 2, to compare.');
  if (x.rows <= MOST_ROWS) return;
  const problem = `x has ${x.rows} rows, and the limit is ${MOST_ROWS}, because every pair is compared`;
  const cure = 'Pass a sample, or score rows by the distance to their k-th neighbour with KNN.';
  throw new FitkitError('limit', `${who}: ${problem}. ${cure}`);
}

/** With all other rows as neighbours, every row has the same score. */
function settlePerplexity({ options, given, data, who, warn }: Training<Options, State>): number {
  const { perplexity } = options;
  const others = data.rows - 1;
  if (perplexity < others) return perplexity;
  const problem = `perplexity is ${perplexity}, but each row has only ${others} others`;
  const lower = Math.max(1, Math.round(others / 3));
  if (!('perplexity' in given)) {
    warn(`${problem}, so ${lower} is used. Set perplexity to choose.`);
    return lower;
  }
  if (perplexity === others) return perplexity;
  throw invalidOption(who, `${problem}. Lower it, for instance to ${lower}.`);
}
