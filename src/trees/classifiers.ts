import { toPlainRows } from '../base/arrays.js';
import type { OptionDeclarations } from '../base/option.js';
import { areSortedLabels } from '../data/labels.js';
import type { Label, Untyped } from '../data/labels.js';
import type { Solver } from '../engine/pass.js';
import type { AsyncFitOptions, FitOptions } from '../estimator/fit-options.js';
import type { Training } from '../estimator/fit.js';
import type { StateShape } from '../estimator/state-shape.js';
import { classWeightOption, withClasses } from '../linear/targets.js';
import type { ClassWeight } from '../linear/targets.js';
import { accuracy } from '../metrics/classification.js';
import type { MetricOptions } from '../metrics/scoring-metric.js';
import type { MatrixWithGaps } from '../preprocessing/imputer.js';
import type { Source } from '../storage/feed.js';
import { growForest } from './forest-solver.js';
import { countOutputs, electClass } from './forest.js';
import { TreeModel } from './tree-model.js';
import type { RowWithGaps } from './tree-model.js';
import { declareTreeOptions, treesOption } from './tree-options.js';
import type { ForestClassifierOptions, TreeClassifierOptions } from './tree-options.js';
import { toState, treeShape } from './tree-state.js';
import type { TreeState } from './tree-state.js';

interface State extends TreeState {
  readonly classes: readonly Label[];
}

/** Trees that predict classes. `L` is the type of the labels. */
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
    fitOptions?: FitOptions<Partial<Options>>,
  ): TreeClassifier<Options, Y> & this;
  /** The form that all estimators share. */
  override fit(x: MatrixWithGaps, y?: Untyped<L>): this;
  /** The same with fit options. */
  override fit(
    x: MatrixWithGaps,
    y?: Untyped<L> | FitOptions,
    fitOptions?: FitOptions<Partial<Options>>,
  ): this;
  override fit(x: MatrixWithGaps, ...rest: unknown[]): this {
    return super.fit(x, ...(rest as []));
  }

  /** Like `fit`, but the event loop turns and `signal` cancels. */
  override fitAsync<Y extends L>(
    x: MatrixWithGaps,
    y: ArrayLike<Y>,
    fitOptions?: AsyncFitOptions<Partial<Options>>,
  ): Promise<TreeClassifier<Options, Y> & this>;
  /** The form that all estimators share. */
  override fitAsync(x: MatrixWithGaps, y?: Untyped<L>): Promise<this>;
  /** The same with fit options. */
  override fitAsync(
    x: MatrixWithGaps | Source,
    y?: Untyped<L> | AsyncFitOptions,
    fitOptions?: AsyncFitOptions<Partial<Options>>,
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
    const [{ classWeight }, lenient] = [training.options, { ...training, allowsOneClass: true }];
    const { data, classes } = yield* withClasses(lenient, classWeight);
    const grown = yield* growForest(data, classes.length, training);
    const scored = classWeight && grown.plan.bags ? (yield* withClasses(lenient)).data : data;
    return { ...(yield* toState(grown, scored)), classes };
  }

  /** @internal */
  protected describeLeaf(values: Float64Array, { classes }: State): string {
    const [best, [shares]] = [
      electClass(values, 0, values.length),
      toShares(values, classes.length),
    ];
    return `${String(classes[best])} (${Number((100 * shares[best]).toFixed(1))}%)`;
  }

  /** @internal */
  protected override stateShape(
    _options: unknown,
    columns: number,
    { classes }: Record<string, unknown>,
  ): StateShape<State> {
    const outputs = countOutputs(Array.isArray(classes) ? classes.length : 0);
    return { classes: areSortedLabels, ...treeShape(columns, outputs) };
  }

  #elect(means: Float64Array): L[] {
    const { classes, forest } = this.requireFit('predict').state;
    const labels = new Array<L>(means.length / forest.outputs);
    for (let row = 0; row < labels.length; row++)
      labels[row] = classes[electClass(means, row, forest.outputs)] as L;
    return labels;
  }
}

function toShares(means: Float64Array, classes: number): number[][] {
  if (classes > 2) return toPlainRows(means, means.length / classes, classes);
  return Array.from(means, (second) => (classes === 1 ? [1] : [1 - second, second]));
}

/**
 * A tree whose every split lowers the Gini impurity most. Fitting takes rows x columns x depth.
 *
 * @typeParam L - The type of the labels. `fit` takes it from `y`.
 * @example
 * ```ts
 * console.log(new DecisionTreeClassifier().fit([{ age: 20 }, { age: 60 }], ['no', 'yes']).rules());
 * // if age <= 40: no (100%), from 1 row
 * // if age > 40: yes (100%), from 1 row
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
 * The mean of trees like {@link DecisionTreeClassifier}, each grown on a bootstrap sample, with each split
 * chosen among a few columns. Fitting takes trees x rows x `maxFeatures` x depth.
 *
 * @typeParam L - The type of the labels. `fit` takes it from `y`.
 * @example
 * ```ts
 * new RandomForestClassifier().fit(x, y).outOfBagScore;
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
