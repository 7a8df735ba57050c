// Lines in bytes of UTF-8 or of a single-byte code page. A line ends with LF, CR LF or CR.
import { FitkitError } from '../base/errors.js';

export const LINE_FEED = 10;
export const RETURN = 13;

/** The longest line, which is room for some 200,000 numbers at full precision. */
export const LONGEST_LINE = 4 * 2 ** 20;

/** What is wrong with a line. It is plain data, so that a task can return it. */
export interface Fault {
  /** How many lines come before it, in the text that was looked at. */
  readonly line: number;
  readonly problem: string;
  readonly isLimit?: boolean;
}

export const TOO_LONG = {
  problem: 'the line is longer than the limit of 4 MiB. Put each row on a line of its own.',
  isLimit: true,
};

/** The error for a fault in some text that follows `linesBefore` lines of a file. */
export function badLine(name: string, fault: Fault, linesBefore = 0): FitkitError {
  const message = `${name}, line ${linesBefore + fault.line + 1}: ${fault.problem}`;
  return new FitkitError(fault.isLimit ? 'limit' : 'bad-file', message);
}

export const isLineEnd = (byte: number): boolean => byte === LINE_FEED || byte === RETURN;

/** Where the line after that of byte `from` starts, or the length if there is none. */
export function nextLine(bytes: Uint8Array, from: number): number {
  let end = from;
  while (end < bytes.length && !isLineEnd(bytes[end])) end++;
  const isPair = bytes[end] === RETURN && bytes[end + 1] === LINE_FEED;
  return Math.min(bytes.length, end + (isPair ? 2 : 1));
}

/** Where the line after the first `count` starts. */
export function skipLines(bytes: Uint8Array, count: number): number {
  let at = 0;
  for (let line = 0; line < count && at < bytes.length; line++) at = nextLine(bytes, at);
  return at;
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = -1; (at = text.indexOf('\n', at + 1)) >= 0;) count++;
  for (let at = -1; (at = text.indexOf('\r', at + 1)) >= 0;) count += Number(text[at + 1] !== '\n');
  return count;
}

/** What a spreadsheet writes in place of a number, in any language: #DIV/0!, #N/A, #WERT!, ####. */
export const SPREADSHEET_ERROR =
  /^\s*#(?:[\p{Lu}¡¿][\p{Lu}/0_]*[!?]|N\/?[ADV](?!\p{L})|##+[\s,;|]+[+-]?\d)/u;
