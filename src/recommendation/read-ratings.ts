// The one place where a user's ratings and pairs are checked.
import { isList, isRecord } from '../base/arrays.js';
import type { NumberArray } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import type { FitkitError } from '../base/errors.js';
import { show, showCount } from '../base/show.js';
import { finish } from '../base/steps.js';
import { cellOf, schemaOf, toText } from '../data/columns.js';
import type { Columns, Schema } from '../data/columns.js';
import type { DenseMatrix } from '../data/dense-matrix.js';
import { hintFor } from '../data/input.js';
import { isTableLike, readTable } from '../data/read-table.js';
import { checkOnePerRow } from '../data/row-values.js';
import { ROWS } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import type { TableInput } from '../data/table.js';
import { isId, notAnId } from './ids.js';
import type { Id } from './ids.js';

/** Rows of `[user, item, rating]` or of `[user, item]`, or a `DenseMatrix` or a table of such rows. */
export type RatingsInput = readonly (readonly Id[] | NumberArray)[] | DenseMatrix | TableInput;

/** Beyond this, sums of squares could overflow. */
const LARGEST_RATING = 1e50;

/** Rows of two or three cells, not yet looked at. */
interface Cells {
  readonly rows: number;
  readonly columns: number;
  /** The user's, the item's and perhaps the rating's column, if they are a table's. */
  readonly schema?: Schema;
  /** Returns a row, perhaps in an array that is reused. Its length and its ids have been checked. */
  rowAt(row: number): ArrayLike<Id>;
}

/** `schema` says which columns of a table to take. */
export function readCells(x: unknown, who: string, schema?: Schema): Cells {
  let cells: Cells;
  if (isTableLike(x)) cells = cellsOfTable(finish(readTable(x, who, schema?.names)), who, schema);
  else cells = isList(x) ? cellsOfList(x, who) : cellsOfMatrix(x, who);
  if (cells.rows === 0) throw invalidInput(who, 'x has no rows; at least one is needed.');
  if (cells.columns === 2 || cells.columns === 3) return cells;
  const cure = cells.columns > 3 ? 'Leave other columns, such as a time, out.' : 'Add the item.';
  const problem = `x has ${showCount(cells.columns, 'column')}, but a row must be [user, item, rating] or [user, item]`;
  throw invalidInput(who, `${problem}. ${cure}`);
}

function cellsOfList(list: ArrayLike<unknown>, who: string): Cells {
  const columns = isList(list[0]) ? list[0].length : 3;
  const rowAt = (row: number): ArrayLike<Id> => {
    const cells = list[row];
    if (!isList(cells) || cells.length !== columns) throw badRow(who, row, cells, columns);
    return checkIds(cells, row, who);
  };
  if (list.length > 0 && !isList(list[0])) throw badRow(who, 0, list[0], columns);
  return { rows: list.length, columns, rowAt };
}

/** Whether a word of a name, in any style such as `userId` or `AVG_RATING`, starts with one of these. */
function hasWord(name: string, starts: readonly string[]): boolean {
  const words = name.split(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])/);
  return words.some((word) => starts.some((start) => word.toLowerCase().startsWith(start)));
}

/** Columns are the user, the item and the rating in that order, unless their names plainly say otherwise. */
function orderByNames(names: readonly string[]): number[] {
  const rating = names.findLastIndex((name) => hasWord(name, ['rating', 'score', 'stars']));
  // Only one is the user's: in `user, song, user_plays`, the third stays where it is.
  const user = names.findIndex((name, j) => j !== rating && hasWord(name, ['user', 'customer']));
  const others = [...names.keys()].filter((j) => j !== user && j !== rating);
  return [user, ...others, rating].filter((j) => j >= 0);
}

function cellsOfTable(given: Columns, who: string, fitted?: Schema): Cells {
  const order = fitted ? [...given.names.keys()] : orderByNames(given.names);
  // A few ids may read as numbers where all of them were text.
  const columns = order.map((j) =>
    fitted?.types[j] === 'text' ? toText(given.columns[j]) : given.columns[j],
  );
  const cells: unknown[] = [];
  const rowAt = (row: number): ArrayLike<Id> => {
    for (let j = 0; j < columns.length; j++) cells[j] = cellOf(columns[j], columns[j].values[row]);
    return checkIds(cells, row, who);
  };
  const schema = schemaOf({ rows: given.rows, columns, names: order.map((j) => given.names[j]) });
  return { rows: given.rows, columns: columns.length, schema, rowAt };
}

/** The columns of the user and the item alone. */
export function pairOf(schema: Schema | undefined): Schema | undefined {
  return schema && { names: schema.names.slice(0, 2), types: schema.types.slice(0, 2) };
}

function cellsOfMatrix(x: unknown, who: string): Cells {
  const matrix = isRecord(x) && ROWS in x ? (x[ROWS] as () => Rows)() : undefined;
  if (!matrix || matrix.indices) {
    const cure = matrix ? 'List its entries as such rows.' : "Pass [['ann', 'Emma', 5], …].";
    const problem = `x must be an array of rows of [user, item, rating], but it is ${show(x)}`;
    throw invalidInput(who, `${problem}.${hintFor(x) || ` ${cure}`}`);
  }
  const { rows, columns, values } = matrix;
  const cells = new Float64Array(3);
  const rowAt = (row: number): ArrayLike<Id> => {
    for (let j = 0; j < columns; j++) cells[j] = values[row * columns + j];
    return checkIds(cells, row, who);
  };
  return { rows, columns, rowAt };
}

function checkIds(cells: ArrayLike<unknown>, row: number, who: string): ArrayLike<Id> {
  if (!isId(cells[0])) throw notAnId(who, `x[${row}][0]`, cells[0]);
  if (!isId(cells[1])) throw notAnId(who, `x[${row}][1]`, cells[1]);
  return cells as ArrayLike<Id>;
}

function badRow(who: string, row: number, cells: unknown, columns: number): FitkitError {
  if (isList(cells)) {
    const problem = `x[${row}] has ${showCount(cells.length, 'value')}, but the first row has ${columns}`;
    return invalidInput(who, `${problem}. Give every row the same length.`);
  }
  const cure = 'For a single row, pass [x].';
  const rule = 'every row must be an array, such as [user, item, rating]';
  return invalidInput(who, `x[${row}] is ${show(cells)}; ${rule}. ${cure}`);
}

export function isRating(value: unknown): value is number {
  return typeof value === 'number' && Math.abs(value) <= LARGEST_RATING;
}

export function notARating(who: string, place: string, value: unknown): FitkitError {
  const problem = `${place} is ${show(value)}; a rating must be`;
  if (Number.isFinite(value)) {
    return invalidInput(who, `${problem} within ±${LARGEST_RATING}. Scale the ratings down.`);
  }
  const isConvertible = typeof value === 'string' || typeof value === 'boolean';
  const cure = isConvertible ? 'Convert it with Number().' : 'Leave out what was not rated.';
  return invalidInput(who, `${problem} a finite number. ${cure}`);
}

/** Cells with a checked rating for each row. */
export interface RatedCells extends Cells {
  ratingAt(row: number, cells: ArrayLike<Id>): number;
}

/** Triples, or pairs with their ratings in `y`. Under `implicit`, a pair alone counts 1. */
export function readRatedCells(
  x: unknown,
  y: unknown,
  implicit: boolean,
  who: string,
  schema?: Schema,
): RatedCells {
  const cells = readCells(x, who, y === undefined ? schema : pairOf(schema));
  const { rows, columns } = cells;
  if (y !== undefined) checkOnePerRow(y, rows, who, 'y');
  if (y !== undefined && columns === 3) {
    throw invalidInput(who, 'both x and y have ratings. Pass triples alone, or pairs and ratings.');
  }
  if (y === undefined && columns === 2 && !implicit) {
    const cure = 'Pass [user, item, rating] rows, or the ratings as y; or set implicit to true.';
    throw invalidInput(who, `x has pairs, and y is missing. ${cure}`);
  }
  const ratingAt = (row: number, own: ArrayLike<Id>): number => {
    const value = columns === 3 ? own[2] : y ? y[row] : 1;
    if (isRating(value)) return value;
    throw notARating(who, y ? `y[${row}]` : `x[${row}][2]`, value);
  };
  return { ...cells, ratingAt };
}
