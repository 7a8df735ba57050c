import { invalidInput } from '../base/errors.js';
import type { FitkitError } from '../base/errors.js';
import { show } from '../base/show.js';
import type { Cell } from './rows.js';

export function isGap(value: unknown): boolean {
  return value === null || value === undefined || Number.isNaN(value);
}

/** The error for a value that is not a finite number. `place` is how the user would index it. */
export function notANumber(who: string, place: string, value: unknown): FitkitError {
  const rule = typeof value === 'number' ? 'finite' : 'a number';
  let cure = 'Convert it first, for instance with Number().';
  if (typeof value === 'number') cure = 'Replace it, or leave the row out.';
  if (isGap(value)) cure = 'Fill gaps with Imputer.';
  return invalidInput(who, `${place} is ${show(value)}; every value must be ${rule}. ${cure}`);
}

/** The same for a cell of the matrix called `name`. */
export function badCell(who: string, name: string, cell: Cell): FitkitError {
  return notANumber(who, `${name}[${cell.row}][${cell.column}]`, cell.value);
}

/** Throws unless row `i` and column `j` are inside the matrix. */
export function checkPlace(
  who: string,
  { rows, columns }: { rows: number; columns: number },
  i: number,
  j: number,
): void {
  if (i >= 0 && i < rows && j >= 0 && j < columns && i % 1 === 0 && j % 1 === 0) return;
  throw invalidInput(
    who,
    `(${show(i)}, ${show(j)}) is outside a matrix of ${rows} x ${columns}. Indices start at 0.`,
  );
}

/** Throws unless `value` can be a number of rows or columns. */
export function checkCount(who: string, name: string, value: unknown): void {
  if (Number.isSafeInteger(value) && (value as number) >= 0) return;
  throw invalidInput(
    who,
    `${name} must be a whole number of at least 0, but it is ${show(value)}.`,
  );
}
