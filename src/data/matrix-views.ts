// What both matrix classes show of their values.
import { brief, briefItems, outline } from '../base/brief.js';
import { checkPlace } from './messages.js';
import { valueAt } from './rows.js';
import type { Rows } from './rows.js';

export function listRow(x: Rows, row: number, who: string): number[] {
  checkPlace(who, x, row, 0);
  return Array.from({ length: x.columns }, (_, column) => valueAt(x, row, column));
}

export function listColumn(x: Rows, column: number, who: string): number[] {
  checkPlace(who, x, 0, column);
  return Array.from({ length: x.rows }, (_, row) => valueAt(x, row, column));
}

/** The shape of a matrix, and its top left corner. */
export function printMatrix(name: string, x: Rows): string {
  const printRow = (row: number): string =>
    `[${briefItems(x.columns, (column) => brief(valueAt(x, row, column))).join(', ')}]`;
  return outline(`${name} ${x.rows} x ${x.columns}`, briefItems(x.rows, printRow));
}
