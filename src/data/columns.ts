// A table as tasks see it: plain data that can cross threads. Nothing here imports the Table class.
import { allocate, copyOf } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { suggest } from '../base/suggest.js';
import type { WordList } from './word-list.js';

/** What a column holds. */
export type ColumnType = 'number' | 'boolean' | 'date' | 'text';

export const COLUMN_TYPES: readonly ColumnType[] = ['number', 'boolean', 'date', 'text'];

/** One value of a table. A gap is `null`. */
export type CellValue = number | boolean | Date | string | null;

/** Numbers; 0 and 1; milliseconds since 1970; or places in `words`. A gap is NaN. */
export interface Column {
  readonly type: ColumnType;
  readonly values: Float64Array;
  /** They may repeat, and some may be unused. */
  readonly words: readonly string[];
  /** If it has this, the first use of `words` makes them all from it. See {@link listedColumn}. */
  readonly wordList?: WordList;
}

/** The names of some columns, and what each held. */
export interface Schema {
  readonly names: readonly string[];
  readonly types: readonly ColumnType[];
}

/** Named columns of equal length. */
export interface Columns {
  readonly rows: number;
  readonly names: readonly string[];
  readonly columns: readonly Column[];
}

/** The method through which a `Table` hands over its columns without a copy. */
export const COLUMNS = Symbol.for('fitkit.columns');

export const NO_WORDS: readonly string[] = [];

export function schemaOf({ names, columns }: Columns): Schema {
  return { names, types: columns.map(({ type }) => type) };
}

/** A column of text whose strings are made as they are needed. A copy of it is an ordinary one. */
export function listedColumn(values: Float64Array, wordList: WordList): Column {
  let words: string[] | undefined;
  const column: Column = {
    type: 'text',
    values,
    get words() {
      return (words ??= wordList.toArray());
    },
  };
  return Object.defineProperty(column, 'wordList', { value: wordList });
}

/** A column with the same type and words. */
function withCells(column: Column, values: Float64Array): Column {
  return column.wordList ? listedColumn(values, column.wordList) : { ...column, values };
}

/** What a stored number stands for. */
export function cellOf(column: Omit<Column, 'values'>, value: number): CellValue {
  if (Number.isNaN(value)) return null;
  const { type } = column;
  if (type === 'number') return value;
  if (type === 'text') return column.wordList ? column.wordList.at(value) : column.words[value];
  return type === 'boolean' ? value === 1 : new Date(value);
}

export function listCells(column: Column): CellValue[] {
  const { type, values, wordList } = column;
  if (type === 'number') return listNumbers(values);
  // Reading an object that has a getter is slow, so the loop gets a plain one.
  const plain = { type, wordList, words: wordList ? NO_WORDS : column.words };
  const cells = new Array<CellValue>(values.length);
  for (let row = 0; row < cells.length; row++) cells[row] = cellOf(plain, values[row]);
  return cells;
}

/** In a loop that has seen no other cells, a number takes no memory of its own. */
function listNumbers(values: Float64Array): CellValue[] {
  const cells = new Array<CellValue>(values.length);
  for (let row = 0; row < cells.length; row++) {
    if (Number.isNaN(values[row])) cells[row] = null;
    else cells[row] = values[row];
  }
  return cells;
}

/** The row of the first value that is no gap, or -1. A column without one suits any type. */
export function findFilled({ values }: Column): number {
  return values.findIndex((value) => !Number.isNaN(value));
}

/** A value as text. A date is in ISO form, without its time if that is midnight. */
export function printCell(cell: Exclude<CellValue, null>): string {
  if (cell instanceof Date) return cell.toISOString().replace('T00:00:00.000Z', '');
  return Object.is(cell, -0) ? '-0' : String(cell);
}

/** The same values as text, with only the words that are used. */
export function toText(column: Column): Column {
  const words: string[] = [];
  const places = new Map<number, number>();
  const values = column.values.map((value) => {
    if (Number.isNaN(value)) return NaN;
    let place = places.get(value);
    if (place !== undefined) return place;
    place = words.push(printCell(cellOf(column, value) as string)) - 1;
    if (places.size < MOST_SHARED_WORDS) places.set(value, place);
    return place;
  });
  return { type: 'text', values, words };
}

/** Beyond this many different words, a column is no category and looking one up does not pay. */
export const MOST_SHARED_WORDS = 2 ** 16;

/** A copy of rows `from` to `to` that holds on to nothing else. */
export function sliceColumn(column: Column, from: number, to: number): Column {
  const view = withCells(column, column.values.subarray(from, to));
  return column.type === 'text' ? toText(view) : { ...view, values: copyOf(view.values) };
}

/** A copy of the listed rows. */
export function pickColumns(table: Columns, rows: ArrayLike<number>): Columns {
  const columns = table.columns.map((column) =>
    withCells(
      column,
      allocate(Float64Array, rows.length).map((_, i) => column.values[rows[i]]),
    ),
  );
  return { ...table, rows: rows.length, columns };
}

/** The type that can hold both. `undefined` is that of a column of gaps. */
export function uniteTypes(
  a: ColumnType | undefined,
  b: ColumnType | undefined,
): ColumnType | undefined {
  return a === undefined || b === undefined || a === b ? (a ?? b) : 'text';
}

/** The type of a column, or `undefined` if it has only gaps. */
export function filledType(column: Column): ColumnType | undefined {
  return findFilled(column) < 0 ? undefined : column.type;
}

/** A column under a type that {@link uniteTypes} has given. */
export function widen(column: Column, type: ColumnType): Column {
  if (column.type === type) return column;
  return type === 'text' ? toText(column) : { ...column, type };
}

/** One or more columns, one below the other. */
export function joinColumn(parts: readonly Column[]): Column {
  const type = parts.map(filledType).reduce(uniteTypes) ?? parts[0].type;
  const values = allocate(
    Float64Array,
    parts.reduce((rows, part) => rows + part.values.length, 0),
  );
  const widened = parts.map((own) => widen(own, type));
  const words = new Array<string>(widened.reduce((count, part) => count + part.words.length, 0));
  let [at, first] = [0, 0];
  for (const part of widened) {
    values.set(part.values, at);
    const end = at + part.values.length;
    for (let row = at; first > 0 && row < end; row++) values[row] += first;
    for (let i = 0; i < part.words.length; i++) words[first++] = part.words[i];
    at = end;
  }
  return { type, values, words };
}

/** One or more tables with the same names, one below the other. */
export function joinColumns(parts: readonly Columns[]): Columns {
  const [{ names }, rows] = [parts[0], parts.reduce((count, part) => count + part.rows, 0)];
  const columns = names.map((_, j) => joinColumn(parts.map((part) => part.columns[j])));
  return { rows, names, columns };
}

const fold = (name: string): string => name.normalize().trim().toLowerCase();

/** The place of each wanted name, or -1. Letter case counts only where it tells two columns apart. */
export function matchNames(names: readonly string[], wanted: readonly string[]): number[] {
  if (wanted.every((name, j) => name === names[j])) return wanted.map((_, j) => j);
  const exact = new Map(names.map((name, j) => [name, j]));
  const [folded, taken] = [new Map<string, number>(), new Set(wanted)];
  names.forEach((name, j) => {
    if (!taken.has(name)) folded.set(fold(name), folded.has(fold(name)) ? -1 : j);
  });
  return wanted.map((name) => exact.get(name) ?? folded.get(fold(name)) ?? -1);
}

/** Why a name is not among others, in words that follow the name of a table. */
export function lacksColumn(name: string, names: readonly string[]): string {
  const meant = suggest(name, names.slice(0, 1000));
  const listed = names.slice(0, 12).map(show).join(', ') + (names.length > 12 ? ', …' : '');
  const hint = meant === undefined ? '' : ` Did you mean ${show(meant)}?`;
  return `has no column ${show(name)}.${hint} Its columns are ${listed || 'none'}.`;
}

/** The place of each wanted name. `what` is how an error calls the table. */
export function findNames(
  names: readonly string[],
  wanted: readonly string[],
  who: string,
  what: string,
): number[] {
  const places = matchNames(names, wanted);
  const missing = places.indexOf(-1);
  if (missing < 0) return places;
  throw invalidInput(who, `${what} ${lacksColumn(wanted[missing], names)}`);
}

/** The wanted columns, under those names and in that order, without a copy. */
export function selectColumns(
  table: Columns,
  wanted: readonly string[],
  who: string,
  what = 'x',
): Columns {
  const columns = findNames(table.names, wanted, who, what).map((j) => table.columns[j]);
  return { rows: table.rows, names: wanted, columns };
}

/** `x0`, `x1` and so on: the names of columns that have none. */
export function placeNames(count: number, prefix = 'x'): string[] {
  return Array.from({ length: count }, (_, j) => `${prefix}${j}`);
}

/** How a user would write a cell: `x[3].age`, or `x[3]["first name"]`. */
export function showPlace(table: string, row: number, name: string): string {
  return `${table}[${row}]${/^[a-z_]\w{0,39}$/i.test(name) ? `.${name}` : `[${show(name)}]`}`;
}
