import { toPlainArray } from '../base/arrays.js';
import type { OptionDeclarations } from '../base/option.js';
import type { Solver } from '../engine/pass.js';
import type { Training } from '../estimator/fit.js';
import type { Predictor } from '../estimator/interfaces.js';
import { scoreAmounts } from '../estimator/score.js';
import type { StateShape } from '../estimator/state-shape.js';
import { printShort } from '../formats/text-table.js';
import { withAmounts } from '../linear/targets.js';
import type { MetricOptions } from '../metrics/scoring-metric.js';
import type { MatrixWithGaps } from '../preprocessing/imputer.js';
import { growForest } from './forest-solver.js';
import { TreeModel } from './tree-model.js';
import type { RowWithGaps } from './tree-model.js';
import { declareTreeOptions, treesOption } from './tree-options.js';
import type { ForestOptions, TreeOptions } from './tree-options.js';
import { toState, treeShape } from './tree-state.js';
import type { TreeState } from './tree-state.js';

/** Trees that predict amounts. */
export abstract class TreeRegressor<Options extends TreeOptions>
  extends TreeModel<Options, TreeState>
  implements Predictor<MatrixWithGaps, number, Options, RowWithGaps>
{
  /** The prediction for each row. */
  predict(x: MatrixWithGaps): number[] {
    return toPlainArray(this.average('predict', x));
  }

  /** The prediction for a single row. */
  predictOne(row: RowWithGaps): number {
    return this.averageOne(row)[0];
  }

  /** A pair of truth and prediction for each row. */
  evaluate(x: MatrixWithGaps, y: ArrayLike<number>): [number, number][] {
    return Array.from(this.average('evaluate', x, y), (prediction, row) => [y[row], prediction]);
  }

  /** R²: the share of the variance of `y` that the predictions explain. */
  score(x: MatrixWithGaps, y: ArrayLike<number | boolean>, options?: MetricOptions): number {
    return scoreAmounts(y, toPlainArray(this.average('score', x, y)), options);
  }

  /** @internal */
  protected *solve(training: Training<Options, TreeState>): Solver<TreeState> {
    const data = yield* withAmounts(training);
    return yield* toState(yield* growForest(data, undefined, training), data);
  }

  /** @internal */
  protected describeLeaf([mean]: Float64Array): string {
    return printShort(mean);
  }

  /** @internal */
  protected override stateShape(_options: unknown, columns: number): StateShape<TreeState> {
    return treeShape(columns, 1);
  }
}

/**
 * A binary tree of thresholds, whose leaves predict the mean of their targets. It needs no scaling.
 * `null`, `undefined` and NaN in `x` are gaps, and each split learns which way they go.
 *
 * **Objective.** Each node takes the split that minimises Σ w (y − m)² over its rows, where w is a row's
 * weight and m the mean of its side. The choice is greedy, among the borders of up to `maxBins` bins a
 * column. A node is a leaf if its targets are equal, if its rows are in the same bins, or if `maxDepth` or
 * `minSamplesLeaf` forbids a split. Nothing is pruned.
 *
 * **Cost.** A fit takes time for rows × `maxFeatures` × depth, and memory for a byte a value and about 70
 * a row. Sparse rows pay for their stored values. The model has up to two nodes of about 21 bytes for
 * each row. A prediction takes one step for each level.
 *
 * @example
 * ```ts
 * const model = new DecisionTreeRegressor({ maxDepth: 1 }).fit([[0], [1], [9]], [10, 20, 90]);
 * console.log(model.predictOne([2])); // 15
 * ```
 */
export class DecisionTreeRegressor extends TreeRegressor<TreeOptions> {
  static override readonly type: string = 'DecisionTreeRegressor';

  static override readonly declaredOptions: OptionDeclarations<TreeOptions> = declareTreeOptions();
}

/**
 * The mean of many trees like {@link DecisionTreeRegressor}, each grown on a bootstrap sample.
 *
 * **Objective.** Each split minimises the weighted squared error of its two sides, among `maxFeatures`
 * columns that are drawn at random, by default all. In each tree, a row's weight is multiplied by a draw
 * from Poisson's distribution of mean 1. A prediction is the mean of the row's leaves.
 *
 * **Cost.** A fit takes time for `trees` × rows × `maxFeatures` × depth, and memory for a byte a value,
 * beside the model. That has up to 1.3 nodes of about 21 bytes for each tree and row. A prediction takes
 * `trees` × depth.
 *
 * @example
 * ```ts
 * const x = Array.from({ length: 200 }, (_, i) => [i, i % 7]);
 * const y = x.map(([side]) => side * side);
 * const model = new RandomForestRegressor({ minSamplesLeaf: 5 }).fit(x, y);
 * console.log(model.outOfBagScore.toFixed(2)); // 1.00
 * console.log(model.featureImportances[0] > 0.99); // true
 * ```
 */
export class RandomForestRegressor extends TreeRegressor<ForestOptions> {
  static override readonly type: string = 'RandomForestRegressor';

  static override readonly declaredOptions: OptionDeclarations<ForestOptions> = {
    ...declareTreeOptions(),
    trees: treesOption,
  };

  /** R² on the training rows, each predicted by the trees that have not drawn it. It is NaN if there are none. */
  get outOfBagScore(): number {
    return this.requireFit('outOfBagScore').state.outOfBagScore;
  }

  /** Sets {@link ForestOptions.trees}. */
  setTrees(trees: number): this {
    return this.set('trees', trees);
  }
}
