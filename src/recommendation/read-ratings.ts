// The one place where a user's ratings and pairs are checked.
import { isList, isRecord } from '../base/arrays.js';
import type { NumberArray } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import type { FitkitError } from '../base/errors.js';
import { show, showCount } from '../base/show.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import type { DenseMatrix } from '../data/dense-matrix.js';
import { checkOnePerRow, readWeights } from '../data/row-values.js';
import { ROWS } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { IdCoder, isId, notAnId } from './ids.js';
import type { Id } from './ids.js';

/** Rows of `[user, item, rating]` or of `[user, item]`, or a `DenseMatrix` of such rows. */
export type RatingsInput = readonly (readonly Id[] | NumberArray)[] | DenseMatrix;

/** Checked ratings, in the order in which they came. Those of weight 0 are left out. */
export interface Ratings {
  /** The different ids, sorted. */
  readonly userIds: Id[];
  readonly itemIds: Id[];
  /** For each rating, places among those. */
  readonly users: Int32Array;
  readonly items: Int32Array;
  readonly values: Float64Array;
  readonly weights?: Float64Array;
}

/** Beyond this, sums of squares could overflow. */
const LARGEST_RATING = 1e50;

/** Rows of two or three cells, not yet looked at. */
export interface Cells {
  readonly rows: number;
  readonly columns: number;
  /** Returns a row, perhaps in an array that is reused. Its length and its ids have been checked. */
  rowAt(row: number): ArrayLike<Id>;
}

export function readCells(x: unknown, who: string): Cells {
  const cells = isList(x) ? listCells(x, who) : matrixCells(x, who);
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

function matrixCells(x: unknown, who: string): Cells {
  const matrix = isRecord(x) && ROWS in x ? (x[ROWS] as () => Rows)() : undefined;
  if (!matrix || matrix.indices) {
    const cure = matrix ? 'List its entries as such rows.' : "Pass [['ann', 'Emma', 5], …].";
    const problem = `x must be an array of rows of [user, item, rating], but it is ${show(x)}`;
    throw invalidInput(who, `${problem}. ${cure}`);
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
  const cure = isRecord(cells)
    ? 'Pass x.map((row) => [row.user, row.item, row.rating]), with your own names.'
    : 'For a single row, pass [x].';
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
interface RatedCells extends Cells {
  ratingAt(row: number, cells: ArrayLike<Id>): number;
}

/** Triples, or pairs with their ratings in `y`. Under `implicit`, a pair alone counts 1. */
export function readRatedCells(x: unknown, y: unknown, implicit: boolean, who: string): RatedCells {
  const cells = readCells(x, who);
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
  { x, y, sampleWeight }: Record<'x' | 'y' | 'sampleWeight', unknown>,
  implicit: boolean,
  who: string,
): Steps<Ratings> {
  const cells = readRatedCells(x, y, implicit, who);
  const { rows } = cells;
  const weights =
    sampleWeight === undefined ? undefined : yield* readWeights(sampleWeight, rows, who);

  const [userCoder, itemCoder] = [new IdCoder(), new IdCoder()];
  const all = {
    users: new Int32Array(rows),
    items: new Int32Array(rows),
    values: new Float64Array(rows),
  };
  let count = 0;
  yield* inSteps(rows, 8, (from, to) => {
    for (let row = from; row < to; row++) {
      const own = cells.rowAt(row);
      const value = cells.ratingAt(row, own);
      if (weights?.[row] === 0) continue;
      all.users[count] = userCoder.codeOf(own[0]);
      all.items[count] = itemCoder.codeOf(own[1]);
      all.values[count++] = value;
    }
  });
  const [users, items] = [all.users.subarray(0, count), all.items.subarray(0, count)];
  const userIds = userCoder.sort(users);
  yield;
  const itemIds = itemCoder.sort(items);
  const values = all.values.subarray(0, count);
  return {
    userIds,
    itemIds,
    users,
    items,
    values,
    weights: weights?.filter((weight) => weight > 0),
  };
}
