// Works out what separates the cells of a file, from its first lines.
import { familyOf, kindOf } from './csv-evidence.js';
import type { CsvFormat } from './csv-options.js';
import { hasWidth, isBlank, isComment, isSpaced, splitText } from './csv-records.js';
import type { Syntax } from './csv-records.js';
import { decodeLines } from './encoding.js';
import { readNumberCell } from './number-cell.js';
import { trimCell } from './word-cell.js';

/** In order of preference, for a file that several of them would read equally well. */
const SEPARATORS = ['::', '\t', ';', '|', ',', ' ', '  '];

/** How many records are looked at, and how many of them may come before the header. */
export const SAMPLE_RECORDS = 200;
export const MOST_TITLES = 20;

/** How well a separator explains the records. */
interface Trial {
  readonly separator: string;
  /** How many records have the usual width. */
  readonly fitting: number;
  /** How many come before the first of those, and may be titles. */
  readonly leading: number;
  /** How many are left unexplained. */
  readonly misfits: number;
  /** The share of the cells that are numbers or dates. */
  readonly typed: number;
  /** Whether the first record has a single cell. */
  readonly startsSingle: boolean;
}

/** `sample` is the first lines, and `more` the bytes of those and of many after them. */
export function detectSyntax(sample: string, more: Uint8Array, format: CsvFormat): Syntax {
  const separator = format.separator ?? detectSeparator(sample, format);
  return { separator, quote: format.quote ?? usesQuotes(more, separator) };
}

function detectSeparator(sample: string, format: CsvFormat): string {
  if (isColumnOfCommas(sample, format)) return ';';
  const trials = SEPARATORS.filter((separator) =>
    isSpaced(separator) ? /[ \t]/.test(sample) : sample.includes(separator),
  ).flatMap((separator) => tryOut(sample, { separator, quote: format.quote ?? true }) ?? []);
  // Spaces are also within text, so they must do better than any mark, or else leave only numbers.
  const least = Math.min(
    ...trials.map(({ separator, misfits }) => (isSpaced(separator) ? Infinity : misfits)),
  );
  const best = trials
    .filter(
      ({ separator, misfits, typed }) => !isSpaced(separator) || typed === 1 || misfits < least,
    )
    .sort((a, b) => a.misfits - b.misfits || b.typed - a.typed || a.leading - b.leading)
    .at(0);
  // A file of one column has no separator, but its cells may have commas or spaces.
  if (!best || (best.startsSingle && 2 * best.misfits > best.fitting)) return ',';
  return best.separator;
}

/** Whether every line is one number with a decimal comma, below one name or as the user says. */
function isColumnOfCommas(sample: string, { decimal }: CsvFormat): boolean {
  const [first, ...rest] = sample
    .trim()
    .split(/\r\n?|\n/, SAMPLE_RECORDS)
    .map(trimCell);
  const isNumber = (line: string): boolean => !line.includes(' ') && !!readNumberCell(line, ',');
  const isNamed = /\p{L}/u.test(first) && !/[,;|\t]/.test(first) && rest[0] !== '';
  if (decimal === '.' || !(isNamed || (decimal === ',' && isNumber(first)))) return false;
  const hasComma = [first, ...rest].some((line) => line.includes(','));
  return hasComma && rest.every((line) => isNumber(line) || kindOf(line) === 'gap');
}

/** The commonest number of cells, and in a tie the earliest. One cell counts only if all have one. */
export function usualWidth(records: readonly (readonly string[])[]): number {
  const counts = new Map<number, number>();
  for (const { length } of records)
    if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].reduce((most, next) => (next[1] > most[1] ? next : most), [1, 0])[0];
}

function tryOut(sample: string, syntax: Syntax): Trial | undefined {
  const { separator } = syntax;
  const split = splitText(sample, syntax);
  const records = (
    split.fault && split.records.length < 2 ? splitText(sample, { separator, quote: false }) : split
  ).records
    .filter((cells) => !isBlank(cells) && !isComment(cells, syntax))
    .slice(0, SAMPLE_RECORDS);
  const width = usualWidth(records);
  const leading = records.findIndex((cells) => hasWidth(cells, width));
  if (width === 1 || leading > MOST_TITLES) return undefined;

  const fitting = records.filter((cells) => hasWidth(cells, width));
  const isHeaded = fitting.length > 1 && shareTyped([fitting[0]]) === 0;
  const typed = shareTyped(fitting.slice(Number(isHeaded)));
  const startsSingle = records[0].length === 1;
  if (separator === ' ' && (typed === 0 || (startsSingle && !isHeaded && typed < 1)))
    return undefined;
  const misfits = records.length - fitting.length - (isHeaded ? leading : 0);
  return { separator, fitting: fitting.length, leading, misfits, typed, startsSingle };
}

function shareTyped(records: readonly (readonly string[])[]): number {
  let [filled, typed] = [0, 0];
  for (const cells of records) {
    for (const cell of cells.slice(0, 50)) {
      const family = familyOf(kindOf(trimCell(cell)));
      if (family) filled++;
      if (family === 'number' || family === 'date') typed++;
    }
  }
  return typed / Math.max(1, filled);
}

/** Files with tabs are often written without any quoting, so that a cell may start with a quote. */
function usesQuotes(bytes: Uint8Array, separator: string): boolean {
  if (!['\t', '::', '|'].includes(separator)) return true;
  const { text } = decodeLines(bytes);
  if (!text.includes('"')) return true;
  const { fault } = splitText(text, { separator, quote: true });
  if (!fault) return true;
  const records = splitText(text, { separator, quote: false }).records.filter(
    (cells) => !isBlank(cells),
  );
  return records.some((cells) => cells.length !== records[0].length);
}
