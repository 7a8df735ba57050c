import type { OptionDeclarations } from '../base/option.js';
import type { Columns } from '../data/columns.js';
import type { Rows } from '../data/rows.js';
import type { Solver } from '../engine/pass.js';
import type { Fit } from '../estimator/fit.js';
import type { StateShape } from '../estimator/state-shape.js';
import type { TableTraining } from '../estimator/table-transformer.js';
import {
  areTerms,
  countVocabulary,
  learnTerms,
  VOCABULARY_OPTIONS,
  VocabularyTransformer,
} from './vocabulary.js';
import type { CountVectorizerOptions as Options, VocabularyState as State } from './vocabulary.js';

/**
 * Counts the terms of each document, as sparse rows. A term that the fit has not kept is left out.
 *
 * **Objective.** The value in row i and column j is how often document i has term j, or with `binary`
 * whether it does. The terms are those that `minDf`, `maxDf` and `maxFeatures` leave, in sorted order.
 *
 * **Cost.** With t terms in all documents, of which v differ, a fit takes O(t + v log v) time and O(v)
 * memory beside the documents. A document of m terms takes O(m log m) time, and gives at most m values.
 *
 * @example
 * ```ts
 * const vectorizer = new CountVectorizer();
 * const counts = vectorizer.fitTransform(['to be or not to be']);
 * console.log(vectorizer.vocabulary); // [ 'be', 'not', 'or', 'to' ]
 * console.log(counts.to2DArray()); // [ [ 2, 1, 1, 2 ] ]
 * ```
 */
export class CountVectorizer extends VocabularyTransformer<Options, State> {
  static override readonly type: string = 'CountVectorizer';

  static override readonly declaredOptions: OptionDeclarations<Options> = VOCABULARY_OPTIONS;

  /** @internal */
  protected *solve(training: TableTraining<Options>): Solver<State> {
    return { terms: (yield* learnTerms(training)).terms };
  }

  /** @internal */
  protected transformTable(table: Columns, fit: Fit<Options, State>): Solver<Rows> {
    return countVocabulary(table, fit);
  }

  /** @internal */
  protected override stateShape(): StateShape<State> {
    return { terms: areTerms };
  }
}
