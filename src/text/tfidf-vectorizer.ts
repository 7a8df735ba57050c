import { toPlainArray } from '../base/arrays.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import { inSteps } from '../base/steps.js';
import type { Columns } from '../data/columns.js';
import type { Rows } from '../data/rows.js';
import type { Solver } from '../engine/pass.js';
import type { Fit } from '../estimator/fit.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import type { TableTraining } from '../estimator/table-transformer.js';
import { normalize, NORMS } from '../preprocessing/normalizer.js';
import {
  areTerms,
  countVocabulary,
  learnTerms,
  VOCABULARY_OPTIONS,
  VocabularyTransformer,
} from './vocabulary.js';
import type { CountVectorizerOptions, VocabularyState } from './vocabulary.js';

/** The options of {@link TfidfVectorizer}. */
export interface TfidfVectorizerOptions extends CountVectorizerOptions {
  /** The norm that each row is scaled to have 1 of. Default `'l2'`. */
  norm: 'l2' | 'l1' | 'none';
  /** Whether counts are multiplied by the inverse document frequency. Default true. */
  useIdf: boolean;
  /** Whether to count one more document, which has every term. Default true. */
  smoothIdf: boolean;
  /** Whether a count c becomes 1 + ln c. Default false. */
  sublinearTf: boolean;
}

type Options = TfidfVectorizerOptions;

interface State extends VocabularyState {
  readonly idf: Float64Array;
}

/**
 * Counts the terms of each document, and weighs each by how rare it is. The rows are sparse.
 *
 * **Objective.** By default, a term that a document has c times gets c × (1 + ln((1 + n) / (1 + d))),
 * where d of the fit's n documents have it, and each row is then scaled to a Euclidean length of 1.
 * Without `smoothIdf` the ratio is n / d, and with `sublinearTf` c becomes 1 + ln c.
 *
 * **Cost.** With t terms in all documents, of which v differ, a fit takes O(t + v log v) time and O(v)
 * memory beside the documents. A document of m terms takes O(m log m) time, and gives at most m values.
 *
 * @example
 * ```ts
 * const messages = ['Claim your prize', 'Win a prize now', 'Lunch at noon?', 'See you at lunch'];
 * const model = pipeline(new TfidfVectorizer(), new SVM()).fit(messages, ['spam', 'spam', 'ham', 'ham']);
 * console.log(model.predictOne('A prize for you')); // spam
 * ```
 */
export class TfidfVectorizer extends VocabularyTransformer<Options, State> {
  static override readonly type: string = 'TfidfVectorizer';

  static override readonly declaredOptions: OptionDeclarations<Options> = {
    ...VOCABULARY_OPTIONS,
    norm: option.oneOf(['l2', 'l1', 'none'], { default: 'l2' }),
    useIdf: option.boolean({ default: true }),
    smoothIdf: option.boolean({ default: true }),
    sublinearTf: option.boolean({ default: false }),
  };

  /** The factor of each term. */
  get idf(): number[] {
    return toPlainArray(this.requireFit('idf').state.idf);
  }

  /** Sets {@link TfidfVectorizerOptions.norm}. */
  setNorm(norm: Options['norm']): this {
    return this.set('norm', norm);
  }

  /** Sets {@link TfidfVectorizerOptions.useIdf}. */
  setUseIdf(useIdf: boolean): this {
    return this.set('useIdf', useIdf);
  }

  /** Sets {@link TfidfVectorizerOptions.smoothIdf}. */
  setSmoothIdf(smoothIdf: boolean): this {
    return this.set('smoothIdf', smoothIdf);
  }

  /** Sets {@link TfidfVectorizerOptions.sublinearTf}. */
  setSublinearTf(sublinearTf: boolean): this {
    return this.set('sublinearTf', sublinearTf);
  }

  /** @internal */
  protected *solve(training: TableTraining<Options>): Solver<State> {
    const { terms, found } = yield* learnTerms(training);
    const [{ useIdf }, extra] = [training.options, Number(training.options.smoothIdf)];
    // A given term that no document has counts as being in one.
    const documentsWith = (term: string): number =>
      (found.terms.get(term)?.documents ?? 0) + extra || 1;
    const idf = Float64Array.from(terms, (term) =>
      useIdf ? 1 + Math.log((found.weight + extra) / documentsWith(term)) : 1,
    );
    return { terms, idf };
  }

  /** @internal */
  protected *transformTable(table: Columns, fit: Fit<Options, State>): Solver<Rows> {
    const x = yield* countVocabulary(table, fit);
    const { values, indices, offsets } = x;
    const { norm, sublinearTf } = fit.options;
    const { idf } = fit.state;
    yield* inSteps(x.rows, (4 * values.length) / x.rows, (from, to) => {
      for (let at = offsets[from]; at < offsets[to]; at++) {
        values[at] = (sublinearTf ? 1 + Math.log(values[at]) : values[at]) * idf[indices[at]];
      }
      for (let row = from; norm !== 'none' && row < to; row++)
        normalize(values, offsets[row], offsets[row + 1], NORMS[norm]);
    });
    return x;
  }

  /** @internal */
  protected override stateShape(
    _options: unknown,
    _columns: number,
    { terms }: Record<string, unknown>,
  ): StateShape<State> {
    return { terms: areTerms, idf: member.numbers(Array.isArray(terms) ? terms.length : 0) };
  }
}
