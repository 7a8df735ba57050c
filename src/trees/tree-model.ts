import { concatenate, toPlainArray } from '../base/arrays.js';
import { CHECKED_LATER, option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import type { RowInput } from '../data/input.js';
import { checkOnePerRow } from '../data/row-values.js';
import { dataOf } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import { CoreEstimator } from '../estimator/core-estimator.js';
import { readNames } from '../estimator/feature-names.js';
import type { MatrixWithGaps } from '../preprocessing/imputer.js';
import { averageTask, averageTrees, WALK_CUTTING } from './forest.js';
import { printRules } from './rules.js';
import type { RulesOptions } from './rules.js';
import type { TreeOptions } from './tree-options.js';
import type { TreeState } from './tree-state.js';

/** One row, in which `null`, `undefined` and NaN are gaps. */
export type RowWithGaps = RowInput | readonly (number | null | undefined)[];

/** One tree or many. `null`, `undefined` and NaN in `x` are gaps, and each split learns which way they go. */
export abstract class TreeModel<
  Options extends TreeOptions,
  State extends TreeState,
> extends CoreEstimator<Options, State, MatrixWithGaps> {
  static override readonly supervised: boolean = true;

  /** @internal */
  static override readonly allowsGaps: boolean = true;

  /** Each column's share of the fall in impurity. They add up to 1, or are all 0 if nothing was split. */
  get featureImportances(): number[] {
    return toPlainArray(this.requireFit('featureImportances').state.importances);
  }

  /** Sets {@link TreeOptions.maxDepth}. */
  setMaxDepth(maxDepth: number): this {
    return this.set('maxDepth', maxDepth);
  }

  /** Sets {@link TreeOptions.minSamplesLeaf}. */
  setMinSamplesLeaf(minSamplesLeaf: number): this {
    return this.set('minSamplesLeaf', minSamplesLeaf);
  }

  /** Sets {@link TreeOptions.maxFeatures}. */
  setMaxFeatures(maxFeatures: TreeOptions['maxFeatures']): this {
    return this.set('maxFeatures', maxFeatures);
  }

  /** Sets {@link TreeOptions.maxBins}. */
  setMaxBins(maxBins: number): this {
    return this.set('maxBins', maxBins);
  }

  /** Sets {@link TreeOptions.seed}. */
  setSeed(seed: number): this {
    return this.set('seed', seed);
  }

  /** A tree as nested rules, a line each. After a pipeline's other steps, pass its `featureNames()` as `names`. */
  rules(options?: RulesOptions): string {
    const { state, columns, schema } = this.requireFit('rules');
    const who = this.who('rules');
    const declared = {
      names: CHECKED_LATER,
      maxDepth: option.integer({ min: 1 }),
      tree: option.integer({ min: 0, max: state.forest.roots.length - 1 }),
    };
    const {
      names = schema?.names,
      maxDepth = Infinity,
      tree = 0,
    }: RulesOptions = checkOptions(declared, options, who);
    return printRules(state.forest, {
      names: readNames(names, columns, who, 'names'),
      maxDepth,
      tree,
      who,
      showsGaps: state.hasGaps,
      describeLeaf: (values) => this.describeLeaf(values, state),
    });
  }

  /** The rules of a single fitted tree, or else a short summary. */
  override toString(): string {
    const isTree = this.fitted && this.requireFit('toString').state.forest.roots.length === 1;
    return isTree ? this.rules() : super.toString();
  }

  /** @internal */
  protected abstract describeLeaf(values: Float64Array, state: State): string;

  /**
   * The mean outputs of the trees for each row. Targets are checked if there are any.
   * @internal
   */
  protected average(method: string, x: unknown, ...targets: [] | [unknown]): Float64Array {
    return this.use(method, x, function* (rows, { state: { forest } }, who) {
      if (targets.length > 0) checkOnePerRow(targets[0], rows.rows, who, 'y');
      return concatenate(yield* pass(dataOf(rows, WALK_CUTTING), averageTask, { forest }));
    });
  }

  /** @internal */
  protected averageOne(row: unknown): Float64Array {
    const values = Float64Array.from(this.readOne('predictOne', row));
    return averageTrees(this.requireFit('predictOne').state.forest, {
      rows: 1,
      columns: values.length,
      values,
    });
  }
}
