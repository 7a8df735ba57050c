// Tables from inputs that have no names: rows of mixed values, and matrices.
import { allocate, isList } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import type { Steps } from '../base/steps.js';
import { NO_WORDS, placeNames } from './columns.js';
import type { Column, Columns } from './columns.js';
import { toDense } from './convert.js';
import { readRows, refuseRow } from './input.js';
import { readColumn } from './read-table.js';
import type { DenseRows } from './rows.js';

/** Reads an array of rows of any cells, or a matrix. Its columns are named by their places. */
export function* readUnnamed(x: unknown, who: string): Steps<Columns> {
  if (!isList(x))
    return rowsToTable(yield* toDense(yield* readRows(x, who, 'x', { allowsGaps: true }), who));
  if (x.length > 0 && !isList(x[0])) {
    const cure = 'For one column, pass x.map((value) => [value]), as in [[0], [1], [2]].';
    throw invalidInput(
      who,
      `x must be an array of rows or a table, but x[0] is ${show(x[0])}. ${cure}`,
    );
  }
  const rows = Array.from(x) as ArrayLike<unknown>[];
  const width = rows.at(0)?.length ?? 0;
  const bad = rows.findIndex((row) => !isList(row) || row.length !== width);
  if (bad >= 0) refuseRow(rows[bad], `x[${bad}]`, width, { who, allowsGaps: true });
  const columns: Column[] = [];
  for (let j = 0; j < width; j++) {
    columns.push(
      yield* readColumn(
        rows.map((row) => row[j]),
        who,
        (row) => `x[${row}][${j}]`,
      ),
    );
  }
  return { rows: rows.length, names: placeNames(width), columns };
}

export function rowsToTable({ rows, columns: width, values }: DenseRows): Columns {
  const columns = Array.from({ length: width }, (_, j): Column => ({
    type: 'number',
    values: allocate(Float64Array, rows).map((__, row) => values[row * width + j]),
    words: NO_WORDS,
  }));
  return { rows, names: placeNames(width), columns };
}
