import type { OptionsInput } from '../base/option.js';
import type { MatrixInput, RowInput } from '../data/input.js';
import {
  areSortedLabels,
  checkNotAmounts,
  encodeLabels,
  keepUsedLabels,
  looksLikeAmounts,
} from '../data/labels.js';
import type { EncodedLabels, Label, Untyped } from '../data/labels.js';
import type { Solver } from '../engine/pass.js';
import type { AsyncFitOptions, FitOptions } from '../estimator/fit-options.js';
import type { Training } from '../estimator/fit.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import { findTargets, MOST_CLASSES } from '../linear/targets.js';
import { accuracy } from '../metrics/classification.js';
import type { MetricOptions } from '../metrics/scoring-metric.js';
import type { Source } from '../storage/feed.js';
import type { KeptRows } from './neighbor-lists.js';
import { countKept, keepValues } from './training-rows.js';
import { electing, sharing } from './votes.js';
import { learnVoters, votersShape, VotingModel } from './voting-model.js';
import type { KNNVotingOptions, Voters } from './voting-model.js';

type Options = KNNVotingOptions;
type State = Voters & EncodedLabels;

/**
 * Predicts the class with the most votes among the k nearest training rows.
 *
 * **Objective.** The class c with the greatest Σ vote × [label = c] over a query's `k` nearest rows. A vote
 * is 1, or with `weighting: 'distance'`, 1 / distance. A tie goes to the class with the nearest member. A
 * row of weight w above 1 counts as w copies of itself; a lighter one fills one place, with w of a vote.
 *
 * **Cost.** That of {@link KNN}: a fit keeps and indexes a copy of the rows, and a prediction takes from about
 * k + log rows, in few columns, up to rows × columns.
 *
 * @typeParam L - The type of the labels. `fit` takes it from `y`.
 * @example
 * ```ts
 * const model = new KNNClassifier({ k: 3 }).fit([[0], [1], [8], [9]], ['a', 'a', 'b', 'b']);
 * console.log(model.predictOne([7])); // b
 * ```
 */
export class KNNClassifier<L extends Label = Label> extends VotingModel<State> {
  static override readonly type: string = 'KNNClassifier';

  /** The classes, sorted. */
  get classes(): L[] {
    return this.requireFit('classes').state.classes.slice() as L[];
  }

  /** Learns from `x` and its labels, and returns this object, typed by them. */
  override fit<Y extends L>(
    x: MatrixInput,
    y: ArrayLike<Y>,
    fitOptions?: FitOptions<OptionsInput<Options>>,
  ): KNNClassifier<Y> & this;
  /** The form that all estimators share. */
  override fit(x: MatrixInput, y?: Untyped<L>): this;
  /** The same with fit options. */
  override fit(
    x: MatrixInput,
    y?: Untyped<L> | FitOptions,
    fitOptions?: FitOptions<OptionsInput<Options>>,
  ): this;
  override fit(x: MatrixInput, ...rest: unknown[]): this {
    return super.fit(x, ...(rest as []));
  }

  /** Like `fit`, but the event loop turns and `signal` cancels. */
  override fitAsync<Y extends L>(
    x: MatrixInput,
    y: ArrayLike<Y>,
    fitOptions?: AsyncFitOptions<OptionsInput<Options>>,
  ): Promise<KNNClassifier<Y> & this>;
  /** The form that all estimators share. */
  override fitAsync(x: MatrixInput, y?: Untyped<L>): Promise<this>;
  /** The same with fit options. */
  override fitAsync(
    x: MatrixInput | Source,
    y?: Untyped<L> | AsyncFitOptions,
    fitOptions?: AsyncFitOptions<OptionsInput<Options>>,
  ): Promise<this>;
  override fitAsync(x: MatrixInput | Source, ...rest: unknown[]): Promise<this> {
    return super.fitAsync(x, ...(rest as []));
  }

  /** The class of each row. */
  predict(x: MatrixInput): L[] {
    return this.#elect('predict', [x]);
  }

  /** The class of a single row. */
  predictOne(row: RowInput): L {
    return this.predict([this.readOne('predictOne', row)])[0];
  }

  /** For each row, the share of the votes that goes to each of `classes`. */
  predictProbabilities(x: MatrixInput): number[][] {
    const { classes, codes } = this.requireFit('predictProbabilities').state;
    return this.poll('predictProbabilities', [x], sharing(classes, codes));
  }

  /** A pair of truth and prediction for each row. */
  evaluate<Truth extends Label>(x: MatrixInput, y: ArrayLike<Truth>): [Truth, L][] {
    return this.#elect('evaluate', [x, y]).map((label, row) => [y[row], label]);
  }

  /** The accuracy: the share of the rows whose class is predicted rightly. */
  score(x: MatrixInput, y: ArrayLike<Label>, options?: MetricOptions): number {
    const { classes } = this.requireFit('score').state;
    return accuracy(y, this.#elect('score', [x, y]), { ...options, classes });
  }

  /** @internal */
  protected *refer(
    kept: KeptRows,
    { targets, data, who }: Training<Options, State>,
  ): Solver<State> {
    const classes = (yield* findTargets(yield* targets())).map(({ label }) => label);
    if (classes.length > MOST_CLASSES) throw looksLikeAmounts(who, `more than ${MOST_CLASSES}`);
    checkNotAmounts(classes, data.rows, who);
    return { ...kept, weights: null, classes, codes: new Int32Array(0) };
  }

  /** @internal */
  protected *learn(training: Training<Options, State>): Solver<State> {
    const { classes, codes } = yield* encodeLabels(training.whole().y, training.who, 'y');
    checkNotAmounts(classes, codes.length, training.who);
    const voters = yield* learnVoters(training);
    return { ...voters, ...keepUsedLabels({ classes, codes: keepValues(codes, voters) }) };
  }

  /** @internal */
  protected shapeOf(columns: number, learned: Record<string, unknown>): StateShape<State> {
    const classes = Array.isArray(learned.classes) ? learned.classes.length : 0;
    return {
      ...votersShape(columns, learned),
      classes: areSortedLabels,
      codes: member.indices(countKept(learned), classes),
    };
  }

  #elect(method: string, input: [unknown] | [unknown, unknown]): L[] {
    const { classes, codes } = this.requireFit(method).state;
    return this.poll(method, input, electing(classes as L[], codes));
  }
}
