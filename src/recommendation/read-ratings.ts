// The one place where a user's ratings and pairs are checked.
import { allocate, isList, isRecord } from '../base/arrays.js';
import type { NumberArray } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import type { FitkitError } from '../base/errors.js';
import { show, showCount } from '../base/show.js';
import { finish, inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { cellOf, schemaOf, toText } from '../data/columns.js';
import type { Columns, Schema } from '../data/columns.js';
import type { DenseMatrix } from '../data/dense-matrix.js';
import { hintFor } from '../data/input.js';
import { isTableLike, readTable } from '../data/read-table.js';
import { checkOnePerRow, readWeights } from '../data/row-values.js';
import { ROWS } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import type { TableInput } from '../data/table.js';
import { IdCoder, isId, notAnId } from './ids.js';
import type { Id } from './ids.js';

/** Rows of `[user, item, rating]` or of `[user, item]`, or a `DenseMatrix` or a table of such rows. */
export type RatingsInput = readonly (readonly Id[] | NumberArray)[] | DenseMatrix | TableInput;

/** Ratings take half the room for as long as float32 holds each exactly, as it does stars and counts. */
export type RatingValues = Float32Array | Float64Array;

/** Checked ratings with numbers for ids, in the order in which they came. Those of weight 0 are left out. */
export interface Coded {
  readonly users: Int32Array;
  readonly items: Int32Array;
  readonly values: RatingValues;
  readonly weights?: Float64Array;
}

/** The different ids, sorted, and the columns that they came from if those had names. */
export interface Ids {
  readonly userIds: Id[];
  readonly itemIds: Id[];
  readonly schema?: Schema;
}

/** Ratings whose numbers are places among the ids. */
export type Ratings = Coded & Ids;

/** Beyond this, sums of squares could overflow. */
const LARGEST_RATING = 1e50;

/** Rows of two or three cells, not yet looked at. */
export interface Cells {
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
  if (isTableLike(x)) cells = tableCells(finish(readTable(x, who, schema?.names)), who, schema);
  else cells = isList(x) ? listCells(x, who) : matrixCells(x, who);
  if (cells.rows === 0) throw invalidInput(who, 'x has no rows; at least one is needed.');
  if (cells.columns === 2 || cells.columns === 3) return cells;
  const cure = cells.columns > 3 ? 'Leave other columns, such as a time, out.' : 'Add the item.';
  const problem = `x has ${showCount(cells.columns, 'column')}, but a row must be [user, item, rating] or [user, item]`;
  throw invalidInput(who, `${problem}. ${cure}`);
}

function listCells(list: ArrayLike<unknown>, who: string): Cells {
  const columns = isList(list[0]) ? list[0].length : 3;
  const rowAt = (row: number): ArrayLike<Id> => {
    const cells = list[row];
    if (!isList(cells) || cells.length !== columns) throw badRow(who, row, cells, columns);
    return checkIds(cells, row, who);
  };
  if (list.length > 0 && !isList(list[0])) rowAt(0);
  return { rows: list.length, columns, rowAt };
}

/** Columns are the user, the item and the rating in that order, unless their names plainly say otherwise. */
function rankOf(name: string): number {
  if (/rating|score|stars/i.test(name)) return 2;
  return /user|customer/i.test(name) ? 0 : 1;
}

function tableCells(given: Columns, who: string, fitted?: Schema): Cells {
  const order = given.names.map((_, j) => j);
  if (!fitted) order.sort((a, b) => rankOf(given.names[a]) - rankOf(given.names[b]));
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

function matrixCells(x: unknown, who: string): Cells {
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
  let [rule, cure] = ['a finite number', 'Leave out what was not rated.'];
  if (typeof value === 'string' || typeof value === 'boolean') cure = 'Convert it with Number().';
  if (Number.isFinite(value))
    [rule, cure] = [`within ±${LARGEST_RATING}`, 'Scale the ratings down.'];
  return invalidInput(who, `${place} is ${show(value)}; a rating must be ${rule}. ${cure}`);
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

/** The same, with ids as numbers. */
export function* readRatings(
  cells: RatedCells,
  sampleWeight: unknown,
  who: string,
): Steps<Ratings> {
  const weights =
    sampleWeight === undefined ? undefined : yield* readWeights(sampleWeight, cells.rows, who);
  const coders = [new IdCoder(), new IdCoder()];
  const coded = yield* codeRatings(cells, weights, coders);
  const userIds = coders[0].sort(coded.users);
  yield;
  return { ...coded, userIds, itemIds: coders[1].sort(coded.items), schema: cells.schema };
}

/** The values, or a wider copy of the first `used` if they could not hold `value` exactly. */
export function withRoomFor(value: number, values: RatingValues, used: number): RatingValues {
  if (Math.fround(value) === value || values instanceof Float64Array) return values;
  const wider = allocate(Float64Array, values.length);
  wider.set(values.subarray(0, used));
  return wider;
}

/** Numbers the users and the items in the order in which they are met. */
export function* codeRatings(
  cells: RatedCells,
  weights: Float64Array | undefined,
  [userCoder, itemCoder]: readonly IdCoder[],
): Steps<Coded> {
  const { rows } = cells;
  const [users, items] = [allocate(Int32Array, rows), allocate(Int32Array, rows)];
  let values: RatingValues = allocate(Float32Array, rows);
  let count = 0;
  yield* inSteps(rows, 8, (from, to) => {
    for (let row = from; row < to; row++) {
      const own = cells.rowAt(row);
      const value = cells.ratingAt(row, own);
      if (weights?.[row] === 0) continue;
      users[count] = userCoder.codeOf(own[0]);
      items[count] = itemCoder.codeOf(own[1]);
      values = withRoomFor(value, values, count);
      values[count++] = value;
    }
  });
  return {
    users: users.subarray(0, count),
    items: items.subarray(0, count),
    values: values.subarray(0, count),
    weights: weights?.filter((weight) => weight > 0),
  };
}
