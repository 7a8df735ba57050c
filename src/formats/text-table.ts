import { INSPECT } from '../base/brief.js';

/** Cells in aligned columns: the first to the left, and the others to the right. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const plain = rows.map((row) => row.map(toPlainText));
  const widths = plain[0].map((_, j) =>
    plain.reduce((width, row) => Math.max(width, row.at(j)?.length ?? 0), 0),
  );
  const pad = (cell: string, j: number): string =>
    j === 0 ? cell.padEnd(widths[j]) : cell.padStart(widths[j]);
  return plain.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** A label from the user's data can neither break a line nor drive a terminal. */
export function toPlainText(cell: string): string {
  return cell.replace(
    /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Makes a result print as `format` says, in `String()` and in Node's `console.log`. */
export function printsAs<Result extends object>(
  result: Result,
  format: (result: Result) => string,
): Result {
  const hidden = { value: () => format(result) };
  return Object.defineProperties(result, { toString: hidden, [INSPECT]: hidden });
}

/** Six digits, or all that a whole part has. */
export function printShort(value: number): string {
  return String(Math.abs(value) >= 1e6 ? Math.round(value) : Number(value.toPrecision(6)));
}
