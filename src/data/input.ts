// The one place where a user's matrix or row is checked and converted.
import { isList, isRecord } from '../base/arrays.js';
import type { NumberArray } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { show, showCount } from '../base/show.js';
import { finish, inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { schemaOf } from './columns.js';
import type { Schema } from './columns.js';
import { allocateDense, transposeSparse } from './convert.js';
import { badCell, isGap, notANumber } from './messages.js';
import { isTableLike, readTable } from './read-table.js';
import type { TableRecord } from './read-table.js';
import { findNonFinite, ROWS } from './rows.js';
import type { DenseRows, Rows } from './rows.js';
import { readSparseParts } from './sparse-parts.js';
import { tableToRows } from './table-rows.js';
import type { TableInput } from './table.js';

/** One row of numbers: a plain or a typed array. */
export type Vector = readonly number[] | NumberArray;

/** One row for a model: its numbers, or a record if the model was fitted on a table. */
export type RowInput = Vector | TableRecord;

/** `DenseMatrix`, `SparseMatrix`, or a matrix of ml-matrix. */
interface IndexedMatrix {
  readonly rows: number;
  readonly columns: number;
  get(i: number, j: number): number;
}

/** A dense or sparse matrix of mathjs. */
interface MathjsMatrix {
  size(): number[];
  storage(): string;
  toJSON(): unknown;
  valueOf(): unknown;
}

/**
 * Every form that `x` may take: an array of rows, `DenseMatrix`, `SparseMatrix`, a matrix of ml-matrix
 * or mathjs, or a table whose columns are all numeric.
 */
export type MatrixInput = readonly Vector[] | IndexedMatrix | MathjsMatrix | TableInput;

/** What is expected of an input. */
export interface Expected {
  /** The columns to take, if it is a table. */
  readonly names?: readonly string[];
  /** Whether NaN, `null` and `undefined` are read as NaN, rather than refused. */
  readonly allowsGaps?: boolean;
}

/** Rows, and what their columns were if they came from a table. */
export interface NamedRows {
  readonly x: Rows;
  readonly schema?: Schema;
}

/**
 * Reads any matrix input. Our own matrices are not copied, and their values are not looked at:
 * that is left to {@link checkFinite}, or to a first pass that reads them anyway.
 */
export function* readNamedRows(
  x: unknown,
  who: string,
  { names, allowsGaps = false }: Expected = {},
  name = 'x',
): Steps<NamedRows> {
  if (!isTableLike(x)) return { x: yield* readMatrix(x, { who, name, allowsGaps }) };
  const table = yield* readTable(x, who, names, name);
  return { x: yield* tableToRows(table, who, name, allowsGaps), schema: schemaOf(table) };
}

/** The same without the names. */
export function* readRows(x: unknown, who: string, name = 'x', expected?: Expected): Steps<Rows> {
  return (yield* readNamedRows(x, who, expected, name)).x;
}

/** What errors call an input, and whether it may have gaps. */
interface Reading {
  readonly who: string;
  readonly name: string;
  readonly allowsGaps: boolean;
}

function* readMatrix(x: unknown, reading: Reading): Steps<Rows> {
  if (isList(x)) return yield* readList(x, reading);
  if (isRecord(x)) {
    if (ROWS in x) return (x[ROWS] as () => Rows)();
    if (isIndexed(x)) return yield* readIndexed(x, reading);
    if (isMathjs(x)) return yield* readMathjs(x, reading);
  }
  const problem = `${reading.name} must be an array of rows, a matrix or a table, but it is ${show(x)}`;
  throw invalidInput(reading.who, `${problem}.${hintFor(x)}`);
}

/** What to do with something that is often passed in the place of rows. */
export function hintFor(x: unknown): string {
  if (!isRecord(x)) return '';
  if (SOURCE in x) return ' A Source is for fitAsync, the other …Async calls and writePredictions.';
  if (typeof x.then === 'function') return ' Await it first.';
  return 'x' in x ? ' For a dataset, pass data.x and data.y.' : '';
}

/** The method that marks a `Source`. */
export const SOURCE = Symbol.for('fitkit.source');

const isAllowed = (value: unknown, allowsGaps: boolean): boolean =>
  Number.isFinite(value) || (allowsGaps && isGap(value));

/** Reads a matrix that has at least one row and one column, with every value finite. */
export function* readFiniteRows(
  x: unknown,
  who: string,
  name = 'x',
  expected?: Expected,
): Steps<Rows> {
  const rows = yield* readRows(x, who, name, expected);
  checkNotEmpty(rows, who, name);
  yield* checkFinite(rows, who, name, expected?.allowsGaps);
  return rows;
}

/** Throws if there are no rows or no columns. */
export function checkNotEmpty(x: Pick<Rows, 'rows' | 'columns'>, who: string, name = 'x'): void {
  if (x.rows > 0 && x.columns > 0) return;
  const missing = x.rows === 0 ? 'rows' : 'columns';
  throw invalidInput(who, `${name} has no ${missing}; at least one is needed.`);
}

/** Throws at the first infinity, or NaN unless gaps are allowed. */
export function* checkFinite(x: Rows, who: string, name = 'x', allowsGaps = false): Steps<void> {
  yield* inSteps(x.rows, x.values.length / x.rows, (from, to) => {
    const cell = findNonFinite(x, from, to, allowsGaps);
    if (cell) throw badCell(who, name, cell);
  });
}

/** Throws unless the input is as wide as the data that a model was fitted on. */
export function checkWidth(columns: number, fitted: number, who: string, name = 'x'): void {
  if (columns === fitted) return;
  throw invalidInput(
    who,
    `${name} has ${showCount(columns, 'column')}, but the model was fitted on ${fitted}. ` +
      'Pass the same columns, in the same order.',
  );
}

/** A checked copy of one row. */
export function readVector(
  row: unknown,
  who: string,
  name = 'row',
  allowsGaps = false,
): Float64Array {
  if (!isList(row)) {
    throw invalidInput(who, `${name} must be an array of numbers, but it is ${show(row)}.`);
  }
  if (isList(row[0])) {
    throw invalidInput(who, `${name} must be one row, such as [1, 2], but it is an array of rows.`);
  }
  const values = new Float64Array(row.length);
  for (let j = 0; j < values.length; j++) {
    if (!isAllowed(row[j], allowsGaps)) throw notANumber(who, `${name}[${j}]`, row[j]);
    values[j] = (row[j] ?? NaN) as number;
  }
  return values;
}

function* readList(list: ArrayLike<unknown>, reading: Reading): Steps<DenseRows> {
  const { who, name, allowsGaps } = reading;
  const first = list[0];
  if (typeof first === 'number') {
    throw invalidInput(
      who,
      `${name} is a flat array, but it must be an array of rows. For one column, pass ` +
        `${name}.map((value) => [value]), as in [[0], [1], [2]]; for one row, pass [${name}].`,
    );
  }
  const dense = allocateDense(list.length, isList(first) ? first.length : 0, who);
  yield* inSteps(dense.rows, dense.columns, (from, to) => {
    const target = dense.values.subarray(from * dense.columns);
    const bad = copyList(list, [from, to], dense.columns, target, allowsGaps);
    if (bad >= 0) refuseRow(list[bad], `${name}[${bad}]`, dense.columns, reading);
  });
  return dense;
}

/** An array of rows that has not been converted. */
export interface RowList {
  readonly rows: number;
  readonly columns: number;
  /** Checks some rows, and writes them at the start of `target`. */
  copy(from: number, to: number, target: Float64Array): void;
}

export function asRowList(x: unknown, who: string): RowList | undefined {
  if (!Array.isArray(x) || !isList(x[0])) return undefined;
  const columns = x[0].length;
  return {
    rows: x.length,
    columns,
    copy(from, to, target) {
      // Blocks come in any order, and reading all rows throws at the first bad one.
      if (copyList(x, [from, to], columns, target, false) >= 0) finish(readRows(x, who));
    },
  };
}

/** Copies rows until one is not `columns` finite numbers, and returns its index, or else -1. */
function copyList(
  list: ArrayLike<unknown>,
  [from, to]: readonly [number, number],
  columns: number,
  values: Float64Array,
  allowsGaps: boolean,
): number {
  for (let i = from, at = 0; i < to; i++, at += columns) {
    const row = list[i];
    if (!isList(row) || row.length !== columns) return i;
    for (let j = copyFours(row, values, at); j < columns; j++) {
      const value = row[j];
      if (Number.isFinite(value)) values[at + j] = value as number;
      else if (allowsGaps && isGap(value)) values[at + j] = NaN;
      else return i;
    }
  }
  return -1;
}

/** Copies values four at a time while they are plainly finite numbers, and returns how many. */
function copyFours(row: ArrayLike<unknown>, values: Float64Array, at: number): number {
  let j = 0;
  for (; j + 4 <= row.length; j += 4) {
    const a = row[j];
    const b = row[j + 1];
    const c = row[j + 2];
    const d = row[j + 3];
    if (typeof a !== 'number' || typeof b !== 'number') break;
    if (typeof c !== 'number' || typeof d !== 'number' || (a + b + (c + d)) * 0 !== 0) break;
    values[at + j] = a;
    values[at + j + 1] = b;
    values[at + j + 2] = c;
    values[at + j + 3] = d;
  }
  return j;
}

export function refuseRow(
  row: unknown,
  place: string,
  columns: number,
  { who, allowsGaps }: Omit<Reading, 'name'>,
): never {
  if (!isList(row)) {
    throw invalidInput(who, `${place} is ${show(row)}; every row must be an array of numbers.`);
  }
  if (row.length !== columns) {
    const column = Math.min(row.length, columns);
    throw invalidInput(
      who,
      `${place} has ${showCount(row.length, 'value')}, but the first row has ${columns}, so ` +
        `${place}[${column}] is ${row.length < columns ? 'missing' : 'extra'}. ` +
        'Give every row the same length.',
    );
  }
  const column = Array.from(row).findIndex((value) => !isAllowed(value, allowsGaps));
  throw notANumber(who, `${place}[${column}]`, row[column]);
}

function isIndexed(x: object): x is IndexedMatrix {
  const { rows, columns, get } = x as Record<string, unknown>;
  return Number.isInteger(rows) && Number.isInteger(columns) && typeof get === 'function';
}

function* readIndexed(x: IndexedMatrix, { who, name, allowsGaps }: Reading): Steps<DenseRows> {
  const dense = allocateDense(x.rows, x.columns, who);
  const { columns, values } = dense;
  yield* inSteps(x.rows, columns, (from, to) => {
    for (let row = from; row < to; row++) {
      for (let column = 0; column < columns; column++) {
        const value = x.get(row, column);
        if (!isAllowed(value, allowsGaps)) throw badCell(who, name, { row, column, value });
        values[row * columns + column] = isGap(value) ? NaN : value;
      }
    }
  });
  return dense;
}

/** Known by its marks, because importing mathjs takes about a second. */
export function isMathjs(x: object): x is MathjsMatrix {
  const { isMatrix, storage } = x as Record<string, unknown>;
  return isMatrix === true && typeof storage === 'function';
}

function* readMathjs(x: MathjsMatrix, reading: Reading): Steps<Rows> {
  if (x.storage() !== 'sparse') return yield* readMatrix(x.valueOf(), reading);
  // mathjs compresses by column, which is our form of the transpose.
  const { values, index, ptr } = x.toJSON() as Record<'values' | 'index' | 'ptr', number[]>;
  const parts = { values, indices: index, offsets: ptr, columns: x.size()[0] };
  return transposeSparse(readSparseParts(parts, reading.who));
}
