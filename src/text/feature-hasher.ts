import { LONGEST_ARRAY } from '../base/arrays.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import { now } from '../base/steps.js';
import type { Columns } from '../data/columns.js';
import type { Rows } from '../data/rows.js';
import type { Solver } from '../engine/pass.js';
import { numberedNames } from '../estimator/feature-names.js';
import type { Fit } from '../estimator/fit.js';
import type { TableTraining } from '../estimator/table-transformer.js';
import type { TermOptions } from './terms.js';
import { checkOneColumn, countTerms, TERM_OPTIONS, TextTransformer } from './text-transformer.js';

/** The options of {@link FeatureHasher}. */
export interface FeatureHasherOptions extends TermOptions {
  /** How many columns there are. Default 2²⁰. */
  nFeatures: number;
  /** Whether half of all terms count -1, so that those which share a column tend to cancel. Default true. */
  alternateSign: boolean;
}

type Options = FeatureHasherOptions;

/**
 * Counts the terms of each document in columns that come from their hashes, the same as scikit-learn's.
 * It keeps no vocabulary, so it needs no fit and no memory, however many terms there are.
 *
 * **Objective.** With h the signed 32-bit MurmurHash3 of a term's UTF-8, each occurrence adds 1 to column
 * |h| mod `nFeatures`; or -1, if h is negative and `alternateSign` is on.
 *
 * **Cost.** A fit learns nothing. A document of m terms takes O(m log m) time, and gives at most m values.
 *
 * @example
 * ```ts
 * const hasher = new FeatureHasher({ nFeatures: 1024 });
 * console.log(hasher.transform(['any words at all']).columns); // 1024
 * ```
 */
export class FeatureHasher extends TextTransformer<Options, null> {
  static override readonly type: string = 'FeatureHasher';

  static override readonly declaredOptions: OptionDeclarations<Options> = {
    ...TERM_OPTIONS,
    nFeatures: option.integer({ min: 1, max: LONGEST_ARRAY, default: 2 ** 20 }),
    alternateSign: option.boolean({ default: true }),
  };

  /** Sets {@link FeatureHasherOptions.nFeatures}. */
  setNFeatures(nFeatures: number): this {
    return this.set('nFeatures', nFeatures);
  }

  /** Sets {@link FeatureHasherOptions.alternateSign}. */
  setAlternateSign(alternateSign: boolean): this {
    return this.set('alternateSign', alternateSign);
  }

  /** The names of the output's columns: `hash0`, `hash1` and so on. */
  featureNames(): string[] {
    return numberedNames(
      'hash',
      this.fitFor('featureNames').options.nFeatures,
      this.who('featureNames'),
    );
  }

  /** @internal */
  protected override fitFor(method: string): Fit<Options, null> {
    return this.fitted
      ? super.fitFor(method)
      : { given: {}, options: this.options, columns: 1, state: null };
  }

  /** @internal */
  protected solve({ tables, who }: TableTraining<Options>): Solver<null> {
    checkOneColumn(tables, who);
    return now(null);
  }

  /** @internal */
  protected transformTable(table: Columns, { options }: Fit<Options, null>): Solver<Rows> {
    return countTerms(table, {
      options,
      columns: options.nFeatures,
      alternateSign: options.alternateSign,
    });
  }
}
