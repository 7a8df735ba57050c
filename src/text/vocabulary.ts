// What CountVectorizer and TfidfVectorizer share: a column for each term that is kept.
import { countIn, countOrShareOption } from '../base/count-or-share.js';
import type { CountOrShare } from '../base/count-or-share.js';
import { invalidInput } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import type { Columns } from '../data/columns.js';
import type { SparseRows } from '../data/rows.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import type { Fit } from '../estimator/fit.js';
import type { TableTraining } from '../estimator/table-transformer.js';
import { checkCounted } from '../statistics/counts.js';
import { frequenciesTask } from './tasks.js';
import type { Frequencies, Frequency } from './tasks.js';
import type { TermOptions } from './terms.js';
import {
  areStrings,
  checkOneColumn,
  countTerms,
  listOption,
  TERM_OPTIONS,
  TextTransformer,
} from './text-transformer.js';

/** The options of `CountVectorizer`. */
export interface CountVectorizerOptions extends TermOptions {
  /** A term must be in at least this many documents. Default 1. */
  minDf: CountOrShare;
  /** And in at most this many. Default `{ fraction: 1 }`. */
  maxDf: CountOrShare;
  /** Keep only this many of those terms, the most frequent. */
  maxFeatures?: CountOrShare;
  /** The terms, in the order of their columns, in the place of those three. */
  vocabulary?: readonly string[];
  /** Whether a term counts 1 however often a document has it. Default false. */
  binary: boolean;
}

type Options = CountVectorizerOptions;

export interface VocabularyState {
  readonly terms: readonly string[];
}

export const areTerms = (list: unknown): boolean =>
  Array.isArray(list) && list.length > 0 && areStrings(list) && new Set(list).size === list.length;

export const VOCABULARY_OPTIONS: OptionDeclarations<Options> = {
  ...TERM_OPTIONS,
  minDf: countOrShareOption(1),
  maxDf: countOrShareOption(Object.freeze({ fraction: 1 })),
  maxFeatures: countOrShareOption(),
  vocabulary: listOption('an array of different terms', areTerms),
  binary: option.boolean({ default: false }),
};

/** A transformer whose columns are terms. */
export abstract class VocabularyTransformer<
  Own extends Options,
  State extends VocabularyState,
> extends TextTransformer<Own, State> {
  /** The term of each column, sorted unless they were given. */
  get vocabulary(): string[] {
    return this.requireFit('vocabulary').state.terms.slice();
  }

  /** Sets {@link CountVectorizerOptions.minDf}. */
  setMinDf(minDf: CountOrShare): this {
    return this.set('minDf', minDf);
  }

  /** Sets {@link CountVectorizerOptions.maxDf}. */
  setMaxDf(maxDf: CountOrShare): this {
    return this.set('maxDf', maxDf);
  }

  /** Sets {@link CountVectorizerOptions.maxFeatures}. */
  setMaxFeatures(maxFeatures: CountOrShare): this {
    return this.set('maxFeatures', maxFeatures);
  }

  /** Sets {@link CountVectorizerOptions.vocabulary}. */
  setVocabulary(vocabulary: readonly string[]): this {
    return this.set('vocabulary', vocabulary);
  }

  /** Sets {@link CountVectorizerOptions.binary}. */
  setBinary(binary: boolean): this {
    return this.set('binary', binary);
  }

  /** The names of the output's columns, which are the terms. */
  featureNames(): string[] {
    return this.requireFit('featureNames').state.terms.slice();
  }
}

/** The terms to keep, and how frequent all are. */
export function* learnTerms({
  tables,
  options,
  who,
  warn,
}: TableTraining<Options>): Solver<VocabularyState & { found: Frequencies }> {
  checkOneColumn(tables, who);
  if (options.maxDf === 1 && !options.vocabulary) {
    const problem = 'maxDf is 1, which drops every term that is in two documents';
    warn(`${who}: ${problem}. For scikit-learn's 1.0, pass { fraction: 1 }.`);
  }
  const found = yield* pass(tables, frequenciesTask, options);
  checkCounted(found.terms, who, 'terms', 'Lower ngramRange, or use FeatureHasher.');
  const terms = options.vocabulary ?? chooseTerms(found, options);
  if (terms.length > 0) return { terms, found };
  const cure =
    found.terms.size > 0
      ? 'Lower minDf, or raise maxDf.'
      : 'A word is two or more letters or digits, unless tokenPattern says otherwise.';
  throw invalidInput(who, `the documents leave no terms. ${cure}`);
}

/** Of equally frequent terms, the first are kept. */
function chooseTerms(
  { terms, weight }: Frequencies,
  { minDf, maxDf, maxFeatures, binary }: Options,
): string[] {
  // Weights may be below 1, and their sums are rounded. The defaults keep every term all the same.
  const least = minDf === 1 ? 0 : countIn(minDf, weight);
  const most = countIn(maxDf, weight) * (1 + 1e-12);
  const frequencyOf = (term: string): Frequency => terms.get(term) as Frequency;
  const isKept = (term: string): boolean =>
    frequencyOf(term).documents >= least && frequencyOf(term).documents <= most;
  const kept = [...terms.keys()].filter(isKept).sort();
  if (maxFeatures === undefined) return kept;
  const measure = binary ? 'documents' : 'occurrences';
  return kept
    .sort((a, b) => frequencyOf(b)[measure] - frequencyOf(a)[measure])
    .slice(0, Math.max(1, Math.floor(countIn(maxFeatures, kept.length))))
    .sort();
}

export function* countVocabulary(
  table: Columns,
  { options, state }: Fit<Options, VocabularyState>,
): Solver<SparseRows> {
  const counts = yield* countTerms(table, {
    options,
    vocabulary: state.terms,
    columns: state.terms.length,
  });
  if (options.binary) counts.values.fill(1);
  return counts;
}
