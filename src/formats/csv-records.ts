// From delimited text to records of cells. Papa Parse splits them, once the text is in its one form.
import Papa from 'papaparse';
import { decodeLines } from './encoding.js';
import { countLineEnds, isLineEnd, LONGEST_LINE, nextLine, RETURN, TOO_LONG } from './lines.js';
import type { Fault } from './lines.js';
import { trimCell } from './word-cell.js';

/** How cells are told apart. */
export interface Syntax {
  /** One space stands for any run of spaces and tabs, and two for any run but a single space. */
  readonly separator: string;
  /** Whether a cell may be in double quotes. */
  readonly quote: boolean;
}

/** The syntax of text whose records are its lines. */
export const LINES: Syntax = { separator: ' ', quote: false };

/** The records of some text, up to the first that cannot be split. */
export interface Records {
  readonly records: string[][];
  /** How many lines the text has. */
  readonly lines: number;
  readonly fault?: Fault;
}

const [TAB, SPACE, QUOTE] = [9, 32, 34];
const QUOTED = '"[^"]*(?:""[^"]*)*(?:"|$)';
const NO_QUOTES = 'If quotes are ordinary text in this file, pass { quote: false }.';
const UNCLOSED = `a quote opens a cell, and is never closed. Correct the line. ${NO_QUOTES}`;
const MISPLACED = `a cell goes on after its closing quote. Double the quotes within it. ${NO_QUOTES}`;

/** How many quotes are looked at backwards, before all are followed from the start. */
const MOST_TRIES = 100;

export const isSpaced = (separator: string): boolean => separator === ' ' || separator === '  ';

/** Where the record of byte `least` ends, or -1 if it may go on. The bytes start with a record. */
export function findRecordEnd(bytes: Uint8Array, least: number, syntax: Syntax): number {
  for (let at = skipSettled(bytes, least, syntax), end = 0; ;) {
    if (at >= end) end = nextLine(bytes, Math.max(at, least));
    // A last CR may be half of CR LF.
    if (end === bytes.length && (!isLineEnd(bytes[end - 1]) || bytes[end - 1] === RETURN))
      return -1;
    const line = bytes.subarray(0, end);
    while (at < end) {
      const quote = syntax.quote ? line.indexOf(QUOTE, at) : -1;
      if (quote < 0) return end;
      at = opensCell(bytes, quote, syntax.separator) ? skipQuoted(bytes, quote) : quote + 1;
      if (at < 0) return -1;
    }
  }
}

/**
 * A place up to `least` that is surely outside quotes. A lone quote that cannot open a cell either closes
 * one or is text, so what comes before it does not matter.
 */
function skipSettled(bytes: Uint8Array, least: number, syntax: Syntax): number {
  const at = Math.max(0, Math.min(least, bytes.length - 1));
  if (!syntax.quote || at === 0) return at;
  let quote = bytes.lastIndexOf(QUOTE, at - 1);
  if (quote < 0) return at;
  for (let tries = 0; quote > 0 && tries < MOST_TRIES; tries++) {
    const isLone = bytes[quote - 1] !== QUOTE && bytes[quote + 1] !== QUOTE;
    if (isLone && !opensCell(bytes, quote, syntax.separator)) return quote + 1;
    quote = bytes.lastIndexOf(QUOTE, quote - 1);
  }
  return 0;
}

/** A quote within a cell, as in 5" pipe, is text. */
function opensCell(bytes: Uint8Array, quote: number, separator: string): boolean {
  const last = separator.charCodeAt(separator.length - 1);
  let at = quote - 1;
  while (bytes[at] !== last && (bytes[at] === SPACE || bytes[at] === TAB)) at--;
  if (at < 0 || isLineEnd(bytes[at])) return true;
  if (isSpaced(separator)) return bytes[at] === SPACE || at < quote - 1;
  return bytes[at] === last && bytes[at + 1 - separator.length] === separator.charCodeAt(0);
}

/** The byte after the closing quote, or -1. */
function skipQuoted(bytes: Uint8Array, quote: number): number {
  for (let at = quote + 1; at < bytes.length; at++) {
    if (bytes[at] === QUOTE && bytes[++at] !== QUOTE) return at;
  }
  return -1;
}

/** Splits bytes that end with a line end. Cells come with their padding. */
export function splitBytes(bytes: Uint8Array, syntax: Syntax): Records {
  const long = findLongRecord(bytes, syntax);
  const { text, fault } = decodeLines(bytes.subarray(0, long));
  const split = splitText(text, syntax);
  if (fault && split.fault?.problem !== MISPLACED) return { ...split, fault };
  if (split.fault || long === bytes.length) return split;
  const isOneLine = nextLine(bytes, long) - long > LONGEST_LINE;
  const problem = UNCLOSED.replace('never closed', 'not closed within 4 MiB');
  return { ...split, fault: { ...(isOneLine ? TOO_LONG : { problem }), line: split.lines } };
}

/** Where the first record starts that is past the limit, or else the length. */
function findLongRecord(bytes: Uint8Array, syntax: Syntax): number {
  for (let at = 0; bytes.length - at > LONGEST_LINE + 2;) {
    const length = findRecordEnd(bytes.subarray(at, at + LONGEST_LINE + 2), 0, syntax);
    if (length < 0) return at;
    at += length;
  }
  return bytes.length;
}

/** The same for text. */
export function splitText(text: string, syntax: Syntax): Records {
  const delimiter = isSpaced(syntax.separator) ? '\t' : syntax.separator;
  const fastMode = syntax.quote ? undefined : true;
  const isTidy =
    !isSpaced(syntax.separator) && !hasMixedEnds(text) && !hasPaddedQuote(text, syntax);
  const newline = isTidy && text.includes('\r') ? '\r\n' : '\n';
  const config = { delimiter, newline, fastMode };
  const { data, errors } = Papa.parse(isTidy ? text : tidy(text, syntax), config);
  const [lines, error] = [countLineEnds(text), errors.at(0)];
  if (syntax.quote && /^""$/m.test(text)) markQuotedGaps(data, text);
  if (!error) return { records: data.slice(0, -1), lines };
  const problem = error.code === 'MissingQuotes' ? UNCLOSED : MISPLACED;
  return {
    records: data.slice(0, error.row),
    lines,
    fault: { line: lineOf(data, error.row), problem },
  };
}

/** A line of `""` alone. It is how pandas writes a gap in a table of one column, and is no empty row. */
export const QUOTED_GAP = [''];

function markQuotedGaps(records: string[][], text: string): void {
  const lines = text.split(/\r\n?|\n/);
  for (let index = 0, line = 0; index < records.length; line += lineOf([records[index++]], 1)) {
    if (lines[line] === '""') records[index] = QUOTED_GAP;
  }
}

/** How many lines come before a record. */
export function lineOf(records: readonly (readonly string[])[], index: number): number {
  let line = index;
  for (const cells of records.slice(0, index)) line += countLineEnds(cells.join(' '));
  return line;
}

function hasMixedEnds(text: string): boolean {
  return text.includes('\r') && /\r(?!\n)|(?<!\r)\n/.test(text);
}

function hasPaddedQuote(text: string, { separator, quote }: Syntax): boolean {
  return quote && (text.includes(' "') || (separator !== '\t' && text.includes('\t"')));
}

/** Outside quotes: makes every line end an LF, takes padding from before a quote, and makes a run a tab. */
function tidy(text: string, { separator, quote }: Syntax): string {
  if (isSpaced(separator)) return tidyRuns(text, separator, quote);
  if (!quote) return text.replace(/\r\n?/g, '\n');
  const start = `(?<=^|[\\r\\n]|${separator.replace(/\W/g, '\\$&')})`;
  const padding = separator === '\t' ? ' *' : '[ \\t]*';
  const pattern = new RegExp(`${start}${padding}(${QUOTED})|\\r\\n?`, 'g');
  return text.replace(pattern, (_, quoted: string | undefined) => quoted ?? '\n');
}

function tidyRuns(text: string, separator: string, quote: boolean): string {
  const cells = quote ? `(?<=^|[ \\t\\r\\n])${QUOTED}|` : '';
  return text.replace(new RegExp(`${cells}[ \\t]+|\\r\\n?`, 'g'), (found, at: number) => {
    if (found.startsWith('"')) return found;
    if (found.startsWith('\r')) return '\n';
    const sides = [text.charCodeAt(at - 1), text.charCodeAt(at + found.length)];
    if (at === 0 || sides.some(isLineEnd)) return '';
    return found === ' ' && separator === '  ' ? found : '\t';
  });
}

/** Whether a record has no content, like a spreadsheet's empty row. */
export function isBlank(cells: readonly string[]): boolean {
  for (const cell of cells) if (trimCell(cell) !== '') return false;
  return true;
}

/** Whether a record looks like a `#` comment. A cell of text may look the same. */
export function isComment(cells: readonly string[], { separator }: Syntax): boolean {
  if (separator === ' ') return cells[0] === '#';
  return /^\s*#\s/.test(cells[0]) || (cells.length === 1 && trimCell(cells[0]) === '#');
}

/** Whether a record has `width` cells, apart from empty ones that trail it. */
export function hasWidth(cells: readonly string[], width: number): boolean {
  return cells.length === width || (cells.length > width && isBlank(cells.slice(width)));
}
