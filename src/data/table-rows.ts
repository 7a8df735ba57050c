// From a table whose columns are all numeric to a matrix.
import { invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { cellOf, findFilled, printCell, showPlace } from './columns.js';
import type { Columns } from './columns.js';
import { allocateDense } from './convert.js';
import { notANumber } from './messages.js';
import type { DenseRows } from './rows.js';

/** Rows are written this many at a time, so that they stay in the cache from column to column. */
const TILE_ROWS = 128;

/** Booleans count as 0 and 1. Infinities are refused, and so are gaps unless they are allowed. */
export function* tableToRows(
  table: Columns,
  who: string,
  name: string,
  allowsGaps = false,
): Steps<DenseRows> {
  checkNumeric(table, who, name);
  const dense = allocateDense(table.rows, table.columns.length, who);
  yield* inSteps(table.rows, dense.columns, (from, to) => {
    const isFinite = writeRows(table, from, to, dense);
    for (let at = from * dense.columns; !isFinite && at < to * dense.columns; at++) {
      const value = dense.values[at];
      if (Number.isFinite(value) || (allowsGaps && Number.isNaN(value))) continue;
      const place = showPlace(
        name,
        Math.floor(at / dense.columns),
        table.names[at % dense.columns],
      );
      throw notANumber(who, place, Number.isNaN(value) ? null : value);
    }
  });
  return dense;
}

/** Copies rows `from` to `to`, and returns whether every value is finite. */
export function writeRows(table: Columns, from: number, to: number, dense: DenseRows): boolean {
  let isFinite = true;
  for (let first = from; first < to; first += TILE_ROWS) {
    isFinite = copyTile(table, first, Math.min(to, first + TILE_ROWS), dense) && isFinite;
  }
  return isFinite;
}

function copyTile({ columns }: Columns, from: number, to: number, dense: DenseRows): boolean {
  const { values: target, columns: width } = dense;
  let zero = 0;
  for (let j = 0; j < width; j++) {
    const { values } = columns[j];
    for (let row = from, at = from * width + j; row < to; row++, at += width) {
      zero += (target[at] = values[row]) * 0;
    }
  }
  return zero === 0;
}

function checkNumeric({ names, columns }: Columns, who: string, name: string): void {
  columns.forEach((column, j) => {
    const row = column.type === 'text' || column.type === 'date' ? findFilled(column) : -1;
    if (row < 0) return;
    const cell = printCell(cellOf(column, column.values[row]) as string);
    const problem = `${showPlace(name, row, names[j])} is the ${column.type} ${show(cell)}; every value must be a number`;
    throw invalidInput(who, `${problem}. Put a TableVectorizer first, or leave the column out.`);
  });
}
