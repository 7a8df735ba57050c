// What is done with a column, and how that is chosen.
import type { ColumnType } from '../data/columns.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { isCode, PLAIN_NUMBER } from '../formats/number-cell.js';
import { OneHotEncoder } from '../preprocessing/one-hot-encoder.js';
import { findWords, UNSPACED } from '../text/terms.js';
import { TfidfVectorizer } from '../text/tfidf-vectorizer.js';
import type { Profile } from './profile-task.js';

/** What `TableVectorizer` does with a column. `'custom'` is a transformer from its options. */
export type Treatment =
  'number' | 'boolean' | 'date' | 'category' | 'text' | 'keep' | 'custom' | 'drop';

export const TREATMENTS: readonly Treatment[] = [
  'number',
  'boolean',
  'date',
  'category',
  'text',
  'keep',
  'custom',
  'drop',
];

/** A treatment with what it has learned. */
export interface Treated {
  readonly name: string;
  readonly treatment: Treatment;
  /** What fills a gap. */
  readonly mean: number;
  /** Under the option `scale`, the unit of a number or a date. */
  readonly deviation?: number;
  /** Whether a further column marks the gaps. */
  readonly marksGaps: boolean;
  /** Whether dates have times of day. */
  readonly hasTimes: boolean;
  /** The transformer of a category, a text or a custom column. */
  readonly step?: AnyEstimator;
}

/** How many rows are looked at to choose. */
export const SAMPLE_ROWS = 5000;

const MOST_CATEGORIES = 100;
const MOST_TERMS = 5000;
/** From this many rows on, values that all differ are taken for ids or names. */
const LEAST_FOR_IDS = 20;
/** From this many on, a term must be in two documents. */
const LEAST_FOR_REPEATS = 100;

/** `id`, `user_id`, `Order ID` and `PassengerId`, but not `paid`. */
export function isNamedAsId(name: string): boolean {
  return /(?:^|[\s_.-])(?:id|uuid|guid)$/i.test(name) || /[a-z]I[dD]$/.test(name);
}

/** The treatment of a column, and its unfitted transformer if it takes one. */
export function chooseTreatment(
  name: string,
  type: ColumnType,
  profile: Profile,
): Pick<Treated, 'treatment' | 'step'> {
  const { tally, hasWords, sample } = profile;
  if (!hasWords && tally.weight === 0) return { treatment: 'drop' };
  const different = new Set(sample).size;
  const isId = isNamedAsId(name) && sample.length > 1 && different === sample.length;
  if (type === 'number')
    return { treatment: isId && sample.every(Number.isInteger) ? 'drop' : type };
  if (type !== 'text' || !hasWords) return { treatment: type === 'text' ? 'date' : type };

  const texts = sample as string[];
  const allDiffer = isId || (texts.length >= LEAST_FOR_IDS && different >= 0.9 * texts.length);
  const words = meanWords(texts);
  const isProse = words >= 4 || (words >= 2.5 && (allDiffer || different > MOST_CATEGORIES));
  const minDf = texts.length >= LEAST_FOR_REPEATS ? 2 : 1;
  if (isProse && hasTermIn(texts, minDf)) {
    return { treatment: 'text', step: new TfidfVectorizer({ minDf, maxFeatures: MOST_TERMS }) };
  }
  if (allDiffer) return { treatment: 'drop' };
  return { treatment: 'category', step: new OneHotEncoder({ maxCategories: MOST_CATEGORIES }) };
}

/** By spaces, so that an address or a code with dashes is one word. */
function meanWords(texts: readonly string[]): number {
  const countOf = (text: string): number =>
    (UNSPACED.test(text) ? findWords(text) : text.trim().split(/\s+/)).length;
  return texts.reduce((sum, text) => sum + countOf(text), 0) / texts.length;
}

/** Whether a word is in `count` of the texts. The last word of each may have been cut short. */
function hasTermIn(texts: readonly string[], count: number): boolean {
  const words = texts.flatMap((text) => [
    ...new Set(findWords(text.toLowerCase().normalize()).slice(0, -1)),
  ]);
  return count === 1 ? words.length > 0 : new Set(words).size < words.length;
}

/** Whether a column is of amounts that have been left as strings. */
export function looksNumeric({ sample }: Profile): boolean {
  const words = sample.filter((word) => word !== '');
  const isAmount = (word: unknown): boolean =>
    typeof word === 'string' && PLAIN_NUMBER.test(word) && !isCode(word);
  return new Set(words).size > 10 && words.every(isAmount);
}
