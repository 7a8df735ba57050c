// Gaps, booleans and text.
import { PLAIN_NUMBER } from './number-cell.js';

/** In any column. */
const GAP = /^(?:|na|n\/a|n\.a\.|#n\/a|#na|<na>|[+-]?nan|nat|null|\(null\)|undefined|\\n|\?)$/i;

/** Among numbers, dates and booleans only. In text, "None" is often an answer. */
const WEAK_GAP = /^(?:none|nil|missing|[-–—.]|--)$/i;

/** No usual spelling of a gap is longer, or has a digit. */
const LONGEST_GAP = 9;

const BOOLEANS = /* @__PURE__ */ new Map(
  Object.entries({ true: 1, false: 0, yes: 1, no: 0, t: 1, f: 0, y: 1, n: 0, wahr: 1, falsch: 0 }),
);

/** What a spreadsheet would run as a formula, after any apostrophes that guard it. */
const FORMULA = /^'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** A cell without padding, which may be the zero bytes of a fixed width or an old end-of-file mark. */
export function trimCell(cell: string): string {
  if (cell.charCodeAt(0) > 32 && cell.charCodeAt(cell.length - 1) > 32) return cell.trim();
  let end = cell.length;
  while (end > 0 && cell.charCodeAt(end - 1) <= 32) end--;
  return cell.slice(0, end).trim();
}

/** Whether a trimmed cell is a gap. `spellings` take the place of the usual ones. */
export function isGap(cell: string, isText: boolean, spellings?: readonly string[]): boolean {
  if (spellings) return cell === '' || spellings.includes(cell);
  return cell.length <= LONGEST_GAP && (GAP.test(cell) || (!isText && WEAK_GAP.test(cell)));
}

export function longestGapOf(spellings?: readonly string[]): number {
  return spellings?.reduce((most, { length }) => Math.max(most, length), 0) ?? LONGEST_GAP;
}

/** 1, 0, or NaN if a trimmed cell is no boolean. */
export function readBooleanCell(cell: string): number {
  return (cell.length <= 6 ? BOOLEANS.get(cell.toLowerCase()) : undefined) ?? NaN;
}

/** Text that a spreadsheet will not run. A negative number is no formula, and stays one for any reader. */
export function guardText(text: string): string {
  return FORMULA.test(text) && !(text.startsWith('-') && PLAIN_NUMBER.test(text))
    ? `'${text}`
    : text;
}

/** The reverse of {@link guardText}. */
export function unguardText(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}
