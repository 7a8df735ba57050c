import { cellOf, printCell } from '../data/columns.js';
import type { Column, Columns } from '../data/columns.js';
import { guardText } from './word-cell.js';

/** Text that cannot run as a formula, in quotes if it has what any spreadsheet splits on or trims. */
function printText(text: string): string {
  const guarded = guardText(text);
  return /[",;|\t\r\n]|::|^[\s#]|\s$|^$/.test(guarded)
    ? `"${guarded.replaceAll('"', '""')}"`
    : guarded;
}

export function printHeader(names: readonly string[], separator: string): string {
  return `${names.map(printText).join(separator)}\n`;
}

/** The lines of some rows. Each number has the fewest digits that read back as itself. */
export function printRows(
  { columns }: Columns,
  from: number,
  to: number,
  separator: string,
): string {
  let text = '';
  for (let row = from; row < to; row++) {
    const cells = columns.map((column) => printValue(column, row));
    // An empty row would be passed over when it is read.
    if (!cells.some(Boolean)) cells[0] = 'NaN';
    text += `${cells.join(separator)}\n`;
  }
  return text;
}

function printValue(column: Column, row: number): string {
  const cell = cellOf(column, column.values[row]);
  if (cell === null) return '';
  return typeof cell === 'string' ? printText(cell) : printCell(cell);
}
