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
 * Counts the terms of each document. A term that the fit has not kept is left out.
 *
 * @example
 * ```ts
 * new CountVectorizer().fitTransform(['to be or not to be']).to2DArray(); // [[2, 1, 1, 2]]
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
