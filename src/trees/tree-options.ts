import { countOrShareOption } from '../base/count-or-share.js';
import type { CountOrShare } from '../base/count-or-share.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import type { ClassWeight } from '../linear/targets.js';
import { MOST_BINS } from './bins.js';

/** The options that all trees and forests share. */
export interface TreeOptions {
  /** The most splits on the way to a leaf. By default there is no limit. */
  maxDepth?: number;
  /** The fewest rows of a leaf. Default 1. */
  minSamplesLeaf: number;
  /** How many columns, drawn at random, a split chooses among. By default all; for a forest of classes, `'sqrt'`. */
  maxFeatures: CountOrShare | 'sqrt' | 'log2';
  /** The most bins that a column is cut into, from 2 to 255, the default. A column with no more values is split exactly. */
  maxBins: number;
  /** The seed of all random choices, which include those among equal splits. Default 0. */
  seed: number;
}

/** The options of `DecisionTreeClassifier`. */
export interface TreeClassifierOptions extends TreeOptions {
  /** A factor on the weight of each class's rows, as in `{ fraud: 10 }`, or `'balanced'`. */
  classWeight?: ClassWeight;
}

/** The options of `RandomForestRegressor`. */
export interface ForestOptions extends TreeOptions {
  /** How many trees there are. Default 100. */
  trees: number;
}

/** The options of `RandomForestClassifier`. */
export interface ForestClassifierOptions extends ForestOptions, TreeClassifierOptions {}

export function declareTreeOptions(
  maxFeatures: TreeOptions['maxFeatures'] = Object.freeze({ fraction: 1 }),
): OptionDeclarations<TreeOptions> {
  const named = option.oneOf(['sqrt', 'log2']);
  const counted = countOrShareOption();
  return {
    maxDepth: option.custom(
      'a whole number of at least 1, or Infinity',
      (depth) => depth === Infinity || (Number.isSafeInteger(depth) && (depth as number) >= 1),
    ),
    minSamplesLeaf: option.integer({ min: 1, default: 1 }),
    maxFeatures: {
      default: maxFeatures,
      check: (value, name, who) =>
        (typeof value === 'string' ? named : counted).check(value, name, who),
    },
    maxBins: option.integer({ min: 2, max: MOST_BINS, default: MOST_BINS }),
    seed: option.integer({ default: 0 }),
  };
}

export const treesOption = /* @__PURE__ */ option.integer({ min: 1, max: 100_000, default: 100 });
