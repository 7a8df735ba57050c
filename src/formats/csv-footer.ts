// The last rows of a file, which may be totals or notes.
import type { Syntax } from './csv-records.js';
import { decodeLines } from './encoding.js';
import { countLineEnds, isLineEnd, nextLine } from './lines.js';

const TOTALS =
  '(?:grand |sub)?totals?|sum|summe|gesamt(?:summe)?|totaal|totale|somme|suma|итого|合計|合计';

/** A row of totals is compared with the rows in this many bytes before it. */
const COMPARED_BYTES = 2 ** 16;

const SPACE = 32;
const EMPTY_CELL_MARKS = /* @__PURE__ */ new TextEncoder().encode(',;|"');

/** Where the bytes before `end` stop having content. A spreadsheet may write any number of empty rows. */
function endOfContent(bytes: Uint8Array, end: number): number {
  while (end > 0 && (bytes[end - 1] <= SPACE || EMPTY_CELL_MARKS.includes(bytes[end - 1]))) end--;
  return end;
}

/** Where the last `count` lines that are not blank start, or -1 if there are fewer. */
export function findFooter(bytes: Uint8Array, count: number): number {
  let start = bytes.length;
  for (let found = 0; found < count; found++) {
    start = endOfContent(bytes, start);
    if (start === 0) return -1;
    while (start > 0 && !isLineEnd(bytes[start - 1])) start--;
  }
  return start;
}

/** The last bytes of a file without those lines. */
export function dropFooter(bytes: Uint8Array, count = 0): Uint8Array {
  return bytes.subarray(0, Math.max(0, findFooter(bytes, count)));
}

/** If the last row of a file is the only one called "Total", how many lines follow the one before it. */
export function findTotals(bytes: Uint8Array, { separator }: Syntax): number | undefined {
  const from = endOfContent(bytes, bytes.length) - COMPARED_BYTES;
  const { text } = decodeLines(bytes.subarray(from > 0 ? nextLine(bytes, from) : 0));
  const mark = separator.trim() === '' ? '\\s' : `\\${separator[0]}`;
  const pattern = new RegExp(`^[ "${mark}]{0,200}(?:${TOTALS}):?[" ]*[${mark}].*\\d`, 'gim');
  const found = [...text.matchAll(pattern)];
  if (found.length !== 1) return undefined;
  const rest = text.slice(found[0].index).trimStart();
  const isLast = !/[^\s,;|"]/.test(rest.slice(rest.search(/[\r\n]/)));
  return isLast ? countLineEnds(rest) : undefined;
}
