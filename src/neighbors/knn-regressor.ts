import type { MatrixInput, RowInput } from '../data/input.js';
import { readAmounts } from '../data/row-values.js';
import type { Solver } from '../engine/pass.js';
import type { Training } from '../estimator/fit.js';
import type { Predictor } from '../estimator/interfaces.js';
import { scoreAmounts } from '../estimator/score.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import { withAmounts } from '../linear/targets.js';
import type { MetricOptions } from '../metrics/scoring-metric.js';
import type { KeptRows } from './neighbor-lists.js';
import { countKept, keepValues } from './training-rows.js';
import { averaging } from './votes.js';
import { learnVoters, votersShape, VotingModel } from './voting-model.js';
import type { KNNVotingOptions, Voters } from './voting-model.js';

type State = Voters & { readonly targets: Float64Array };

/**
 * Predicts the mean target of the k nearest training rows.
 *
 * **Objective.** Σ vote × target / Σ vote, over a query's `k` nearest rows. A vote is 1, or with
 * `weighting: 'distance'`, 1 / distance. A row of weight w above 1 counts as w copies of itself; a lighter
 * one fills one place, with w of a vote.
 *
 * **Cost.** That of {@link KNN}: a fit keeps and indexes a copy of the rows, and a prediction takes from about
 * k + log rows, in few columns, up to rows × columns.
 *
 * @example
 * ```ts
 * const model = new KNNRegressor({ k: 2 }).fit([[0], [1], [9]], [10, 20, 90]);
 * console.log(model.predictOne([2])); // 15
 * ```
 */
export class KNNRegressor
  extends VotingModel<State>
  implements Predictor<MatrixInput, number, KNNVotingOptions>
{
  static override readonly type: string = 'KNNRegressor';

  /** The prediction for each row. */
  predict(x: MatrixInput): number[] {
    return this.#average('predict', [x]);
  }

  /** The prediction for a single row. */
  predictOne(row: RowInput): number {
    return this.predict([this.readOne('predictOne', row)])[0];
  }

  /** A pair of truth and prediction for each row. */
  evaluate(x: MatrixInput, y: ArrayLike<number>): [number, number][] {
    return this.#average('evaluate', [x, y]).map((prediction, row) => [y[row], prediction]);
  }

  /** R²: the share of the variance of `y` that the predictions explain. */
  score(x: MatrixInput, y: ArrayLike<number | boolean>, options?: MetricOptions): number {
    return scoreAmounts(y, this.#average('score', [x, y]), options);
  }

  /** @internal */
  protected *refer(kept: KeptRows, training: Training<KNNVotingOptions, State>): Solver<State> {
    yield* withAmounts(training);
    return { ...kept, weights: null, targets: new Float64Array(0) };
  }

  /** @internal */
  protected *learn(training: Training<KNNVotingOptions, State>): Solver<State> {
    const y = training.whole().y as ArrayLike<unknown>;
    const targets = yield* readAmounts(y, training.who, 'KNNClassifier');
    const voters = yield* learnVoters(training);
    return { ...voters, targets: keepValues(targets, voters) };
  }

  /** @internal */
  protected shapeOf(columns: number, learned: Record<string, unknown>): StateShape<State> {
    return { ...votersShape(columns, learned), targets: member.numbers(countKept(learned)) };
  }

  #average(method: string, input: [unknown] | [unknown, unknown]): number[] {
    return this.poll(method, input, averaging(this.requireFit(method).state.targets));
  }
}
