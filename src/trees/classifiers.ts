import { toPlainRows } from '../base/arrays.js';
import type { OptionDeclarations, OptionsInput } from '../base/option.js';
import { areSortedLabels } from '../data/labels.js';
import type { Label, Untyped } from '../data/labels.js';
import type { Solver } from '../engine/pass.js';
import type { AsyncFitOptions, FitOptions } from '../estimator/fit-options.js';
import type { Training } from '../estimator/fit.js';
import type { StateShape } from '../estimator/state-shape.js';
import { countOutputs } from '../linear/classifier.js';
import { classWeightOption, withClasses } from '../linear/targets.js';
import type { ClassWeight } from '../linear/targets.js';
import { accuracy } from '../metrics/classification.js';
import type { MetricOptions } from '../metrics/scoring-metric.js';
import type { MatrixWithGaps } from '../preprocessing/imputer.js';
import type { Source } from '../storage/feed.js';
import { growForest } from './forest-solver.js';
import { electClass } from './forest.js';
import { TreeModel } from './tree-model.js';
import type { RowWithGaps } from './tree-model.js';
import { declareTreeOptions, treesOption } from './tree-options.js';
import type { ForestClassifierOptions, TreeClassifierOptions } from './tree-options.js';
import { toState, treeShape } from './tree-state.js';
import type { TreeState } from './tree-state.js';

interface State extends TreeState {
  readonly classes: readonly Label[];
}

/** What a tree and a forest that predict classes have in common. `L` is the type of the labels. */
export abstract class TreeClassifier<
  Options extends TreeClassifierOptions,
  L extends Label,
> extends TreeModel<Options, State> {
  /** The classes, sorted. */
  get classes(): L[] {
    return this.requireFit('classes').state.classes.slice() as L[];
  }

  /** Sets {@link TreeClassifierOptions.classWeight}. */
  setClassWeight(classWeight: ClassWeight): this {
    return this.set('classWeight', classWeight);
  }

  /** Learns from `x` and its labels, and returns this object, typed by them. */
  override fit<Y extends L>(
    x: MatrixWithGaps,
    y: ArrayLike<Y>,
    fitOptions?: FitOptions<OptionsInput<Options>>,
  ): TreeClassifier<Options, Y> & this;
  /** The form that all estimators share. */
  override fit(x: MatrixWithGaps, y?: Untyped<L>): this;
  /** The same with fit options. */
  override fit(
    x: MatrixWithGaps,
    y?: Untyped<L> | FitOptions,
    fitOptions?: FitOptions<OptionsInput<Options>>,
  ): this;
  override fit(x: MatrixWithGaps, ...rest: unknown[]): this {
    return super.fit(x, ...(rest as []));
  }

  /** Like `fit`, but the event loop turns and `signal` cancels. */
  override fitAsync<Y extends L>(
    x: MatrixWithGaps,
    y: ArrayLike<Y>,
    fitOptions?: AsyncFitOptions<OptionsInput<Options>>,
  ): Promise<TreeClassifier<Options, Y> & this>;
  /** The form that all estimators share. */
  override fitAsync(x: MatrixWithGaps, y?: Untyped<L>): Promise<this>;
  /** The same with fit options. */
  override fitAsync(
    x: MatrixWithGaps | Source,
    y?: Untyped<L> | AsyncFitOptions,
    fitOptions?: AsyncFitOptions<OptionsInput<Options>>,
  ): Promise<this>;
  override fitAsync(x: MatrixWithGaps | Source, ...rest: unknown[]): Promise<this> {
    return super.fitAsync(x, ...(rest as []));
  }

  /** The class of each row: the most probable, the first in a tie. */
  predict(x: MatrixWithGaps): L[] {
    return this.#elect(this.average('predict', x));
  }

  /** The class of a single row. */
  predictOne(row: RowWithGaps): L {
    return this.#elect(this.averageOne(row))[0];
  }

  /** For each row, the share of each of `classes` in its leaf, on average over the trees. */
  predictProbabilities(x: MatrixWithGaps): number[][] {
    return toShares(this.average('predictProbabilities', x), this.classes.length);
  }

  /** A pair of truth and prediction for each row. */
  evaluate<Truth extends Label>(x: MatrixWithGaps, y: ArrayLike<Truth>): [Truth, L][] {
    return this.#elect(this.average('evaluate', x, y)).map((label, row) => [y[row], label]);
  }

  /** The accuracy: the share of the rows whose class is predicted rightly. */
  score(x: MatrixWithGaps, y: ArrayLike<Label>, options?: MetricOptions): number {
    return accuracy(y, this.#elect(this.average('score', x, y)), {
      ...options,
      classes: this.classes,
    });
  }

  /** @internal */
  protected *solve(training: Training<Options, State>): Solver<State> {
    const { classWeight } = training.options;
    const { data, classes } = yield* withClasses(training, classWeight);
    const grown = yield* growForest(data, classes, training);
    // The out-of-bag score goes by the rows' own weights, without those of their classes.
    const scored = classWeight && grown.plan.bags ? (yield* withClasses(training)).data : data;
    return { ...(yield* toState(grown, scored)), classes };
  }

  /** @internal */
  protected describeLeaf(values: Float64Array, { classes }: State): string {
    const best = electClass(values, 0, values.length);
    const [shares] = toShares(values, classes.length);
    return `${String(classes[best])} (${Number((100 * shares[best]).toFixed(1))}%)`;
  }

  /** @internal */
  protected override stateShape(
    _options: unknown,
    columns: number,
    { classes }: Record<string, unknown>,
  ): StateShape<State> {
    const outputs = Array.isArray(classes) ? countOutputs(classes) : 1;
    return { classes: areSortedLabels, ...treeShape(columns, outputs) };
  }

  #elect(means: Float64Array): L[] {
    const { classes, forest } = this.requireFit('predict').state;
    const labels = new Array<L>(means.length / forest.outputs);
    for (let row = 0; row < labels.length; row++) {
      labels[row] = classes[electClass(means, row, forest.outputs)] as L;
    }
    return labels;
  }
}

function toShares(means: Float64Array, classes: number): number[][] {
  if (classes > 2) return toPlainRows(means, means.length / classes, classes);
  return Array.from(means, (second) => (classes === 1 ? [1] : [1 - second, second]));
}

/**
 * A binary tree of thresholds, whose leaves predict the shares of the classes in them. It needs no
 * scaling. `null`, `undefined` and NaN in `x` are gaps, and each split learns which way they go.
 *
 * **Objective.** Each node takes the split that minimises W_L G_L + W_R G_R, where W is the weight of a
 * side and G = 1 − Σ p² is the Gini impurity of its classes' shares p. The choice is greedy, among the
 * borders of up to `maxBins` bins a column. A node is a leaf if it has one class, if its rows are in the
 * same bins, or if `maxDepth` or `minSamplesLeaf` forbids a split. Nothing is pruned.
 *
 * **Cost.** A fit takes time for rows × `maxFeatures` × depth, and memory for a byte a value and about 70
 * a row. Sparse rows pay for their stored values. The model has up to two nodes for each row, and a
 * share of each class for each leaf. A prediction takes depth + classes.
 *
 * @typeParam L - The type of the labels. `fit` takes it from `y`.
 * @example
 * ```ts
 * const model = new DecisionTreeClassifier().fit([{ age: 20 }, { age: 60 }], ['no', 'yes']);
 * console.log(model.predictOne({ age: 45 })); // yes
 * console.log(model.rules().split('\n')[0]); // if age <= 40: no (100%), from 1 row
 * ```
 */
export class DecisionTreeClassifier<L extends Label = Label> extends TreeClassifier<
  TreeClassifierOptions,
  L
> {
  static override readonly type: string = 'DecisionTreeClassifier';

  static override readonly declaredOptions: OptionDeclarations<TreeClassifierOptions> = {
    ...declareTreeOptions(),
    classWeight: classWeightOption,
  };
}

/**
 * Many trees like {@link DecisionTreeClassifier}, each grown on a bootstrap sample, with each split
 * chosen among a few columns.
 *
 * **Objective.** Each split minimises the weighted Gini impurity of its two sides, among `maxFeatures`
 * columns that are drawn at random. In each tree, a row's weight is multiplied by a draw from Poisson's
 * distribution of mean 1. A class's probability is its share of the row's leaf, on average over the trees.
 *
 * **Cost.** A fit takes time for `trees` × rows × `maxFeatures` × depth, and memory for a byte a value,
 * beside the model. That has up to 1.3 nodes of about 21 bytes for each tree and row, and more bytes
 * beyond two classes. A prediction takes `trees` × (depth + classes).
 *
 * @typeParam L - The type of the labels. `fit` takes it from `y`.
 * @example
 * ```ts
 * const x = Array.from({ length: 200 }, (_, i) => [i, i % 7]);
 * const y = x.map(([size]) => (size < 100 ? 'small' : 'large'));
 * const model = new RandomForestClassifier({ trees: 50 }).fit(x, y);
 * console.log(model.predictOne([180, 3])); // large
 * console.log(model.outOfBagScore > 0.95); // true
 * ```
 */
export class RandomForestClassifier<L extends Label = Label> extends TreeClassifier<
  ForestClassifierOptions,
  L
> {
  static override readonly type: string = 'RandomForestClassifier';

  static override readonly declaredOptions: OptionDeclarations<ForestClassifierOptions> = {
    ...declareTreeOptions('sqrt'),
    trees: treesOption,
    classWeight: classWeightOption,
  };

  /** The accuracy on the training rows, each predicted by the trees that have not drawn it. It is NaN if there are none. */
  get outOfBagScore(): number {
    return this.requireFit('outOfBagScore').state.outOfBagScore;
  }

  /** Sets {@link ForestOptions.trees}. */
  setTrees(trees: number): this {
    return this.set('trees', trees);
  }
}
