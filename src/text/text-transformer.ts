import { isList } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclaration, OptionDeclarations } from '../base/option.js';
import { show } from '../base/show.js';
import type { Steps } from '../base/steps.js';
import type { Columns } from '../data/columns.js';
import { hintFor } from '../data/input.js';
import { readColumn } from '../data/read-table.js';
import { joinRows } from '../data/rows.js';
import type { SparseRows } from '../data/rows.js';
import type { SparseMatrix } from '../data/sparse-matrix.js';
import type { TableInput } from '../data/table.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { TableTransformer } from '../estimator/table-transformer.js';
import { cutInMemory, tablesOf } from '../storage/table-blocks.js';
import { countTask } from './tasks.js';
import type { CountMessage } from './tasks.js';
import { compilePattern } from './terms.js';
import type { TermOptions } from './terms.js';

/** Strings, of which `null` is an empty one; or a table of one column. */
export type DocumentsInput = readonly (string | null)[] | TableInput;

const LONGEST_NGRAM = 20;

/** An option that is an array, of which a frozen copy is kept. */
export function listOption<List extends readonly unknown[] | undefined>(
  expected: string,
  accepts: (list: unknown[]) => boolean,
): OptionDeclaration<List, unknown> {
  const declared = option.custom<unknown[]>(
    expected,
    (value) => Array.isArray(value) && accepts(Array.from(value)),
  );
  return {
    check: (value, name, who) => Object.freeze([...declared.check(value, name, who)]) as List,
  };
}

export const areStrings = (list: unknown[]): boolean =>
  list.every((item) => typeof item === 'string');

function isPattern(value: unknown): boolean {
  try {
    return typeof value === 'string' && compilePattern(value).global;
  } catch {
    return false;
  }
}

const isRange = (list: unknown[]): boolean =>
  list.length === 2 &&
  list.every(Number.isInteger) &&
  [1, ...list, LONGEST_NGRAM].every(
    (n, i, all) => i === 0 || (all[i - 1] as number) <= (n as number),
  );

export const TERM_OPTIONS: OptionDeclarations<TermOptions> = {
  analyzer: option.oneOf(['word', 'char', 'char-wb'], { default: 'word' }),
  ngramRange: {
    ...listOption<readonly [number, number]>(
      `the least and the most, such as [1, 2], up to ${LONGEST_NGRAM}`,
      isRange,
    ),
    default: Object.freeze([1, 1] as const),
  },
  lowercase: option.boolean({ default: true }),
  stripAccents: option.oneOf([false, 'unicode', 'ascii'], { default: false }),
  stopWords: listOption("an array of words, such as ['the', 'and']", areStrings),
  tokenPattern: option.custom(
    'the source of a regular expression, such as /\\S+/u.source',
    isPattern,
  ),
};

/** What all transformers of documents have in common. */
export abstract class TextTransformer<Options extends TermOptions, State> extends TableTransformer<
  DocumentsInput,
  Options,
  State,
  SparseMatrix
> {
  /** Sets {@link TermOptions.analyzer}. */
  setAnalyzer(analyzer: TermOptions['analyzer']): this {
    return this.set('analyzer', analyzer);
  }

  /** Sets {@link TermOptions.ngramRange}. */
  setNgramRange(ngramRange: readonly [number, number]): this {
    return this.set('ngramRange', ngramRange);
  }

  /** Sets {@link TermOptions.lowercase}. */
  setLowercase(lowercase: boolean): this {
    return this.set('lowercase', lowercase);
  }

  /** Sets {@link TermOptions.stripAccents}. */
  setStripAccents(stripAccents: TermOptions['stripAccents']): this {
    return this.set('stripAccents', stripAccents);
  }

  /** Sets {@link TermOptions.stopWords}. */
  setStopWords(stopWords: readonly string[]): this {
    return this.set('stopWords', stopWords);
  }

  /** Sets {@link TermOptions.tokenPattern}. */
  setTokenPattern(tokenPattern: string): this {
    return this.set('tokenPattern', tokenPattern);
  }

  /** @internal */
  protected override *readUnnamed(x: unknown, who: string): Steps<Columns> {
    if (!isList(x)) {
      const hint = typeof x === 'string' ? ' For one document, pass [x].' : hintFor(x);
      throw invalidInput(who, `x must be an array of strings, but it is ${show(x)}.${hint}`);
    }
    const bad = Array.prototype.findIndex.call(
      x,
      (item) => typeof item !== 'string' && item !== null,
    );
    if (bad >= 0) {
      const cure = isList(x[bad]) ? "Join its words with ' '." : 'Convert it with String().';
      throw invalidInput(
        who,
        `x[${bad}] is ${show(x[bad])}; every document must be a string. ${cure}`,
      );
    }
    return {
      rows: x.length,
      names: ['x0'],
      columns: [yield* readColumn(x, who, (row) => `x[${row}]`)],
    };
  }
}

/** Throws unless a table is a single column. */
export function checkOneColumn(
  { names }: { readonly names: readonly string[] },
  who: string,
): void {
  if (names.length === 1) return;
  const cure = "Pass table.column('text'), name it in a source's features, or use TableVectorizer.";
  throw invalidInput(who, `x has ${names.length} columns, but documents are one. ${cure}`);
}

/** How often each document has each term. */
export function* countTerms(table: Columns, message: CountMessage): Solver<SparseRows> {
  return joinRows(yield* pass(tablesOf(cutInMemory(table)), countTask, message)) as SparseRows;
}
