// The one place where a user's table is checked and converted.
import { allocate, isList, isRecord, isTypedArray } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { COLUMNS, findNames, MOST_SHARED_WORDS, NO_WORDS } from './columns.js';
import { selectColumns, showPlace } from './columns.js';
import type { Column, Columns, ColumnType } from './columns.js';
import { isGap } from './messages.js';

/** A row as an object, with a member for each column. */
export type TableRecord = Readonly<Record<string, unknown>> | Instance;

/** A value whose type is an interface or a class, which has no index signature, and is no list. */
type Instance = object & { readonly [Symbol.iterator]?: never };

/** A table of Arquero. */
export interface ArqueroTable {
  columnNames(): string[];
  numRows(): number;
  array(name: string): ArrayLike<unknown>;
}

/** A table of Apache Arrow or of Flechette. */
export interface ArrowTable {
  readonly numRows: number;
  readonly schema: {
    readonly fields: readonly { readonly name: string; readonly type: unknown }[];
  };
  getChildAt(index: number): Iterable<unknown> | null;
}

/** Where the cells of a table come from, whatever its form. */
interface Reader {
  readonly rows: number;
  readonly names: readonly string[];
  cellsAt(column: number): ArrayLike<unknown>;
}

/** Arrow's numbers for these types. */
const [ARROW_DECIMAL, ARROW_DATE, ARROW_TIMESTAMP] = [7, 8, 10];

export function isArquero(x: unknown): x is ArqueroTable {
  return isRecord(x) && typeof x.columnNames === 'function' && typeof x.array === 'function';
}

function isArrow(x: unknown): x is ArrowTable {
  return isRecord(x) && isRecord(x.schema) && typeof x.getChildAt === 'function';
}

/** Whether a value is a `Table`, an array of records, or a table of Arquero or Arrow. */
export function isTableLike(x: unknown): boolean {
  if (Array.isArray(x)) return isRecord(x[0]);
  return isRecord(x) && (COLUMNS in x || isArquero(x) || isArrow(x));
}

/** Reads what {@link isTableLike} accepts: all its columns, or only the `wanted` ones. */
export function* readTable(
  x: unknown,
  who: string,
  wanted?: readonly string[],
  name = 'x',
): Steps<Columns> {
  if (isRecord(x) && COLUMNS in x) {
    const table = (x[COLUMNS] as () => Columns)();
    return wanted ? selectColumns(table, wanted, who, name) : table;
  }
  const reader = yield* readerOf(x, who, name);
  const names = wanted ?? reader.names;
  if (new Set(names).size < names.length) {
    const twice = names.find((own, j) => names.indexOf(own) < j);
    throw invalidInput(who, `${name} has two columns called ${show(twice)}. Rename one.`);
  }
  const columns: Column[] = [];
  for (const [j, place] of findNames(reader.names, names, who, name).entries()) {
    const describe = (row: number): string => showPlace(name, row, names[j]);
    columns.push(yield* readColumn(reader.cellsAt(place), who, describe));
  }
  return { rows: reader.rows, names, columns };
}

function* readerOf(x: unknown, who: string, name: string): Steps<Reader> {
  if (Array.isArray(x)) return yield* recordReader(x, who, name);
  if (isArquero(x)) {
    const names = x.columnNames();
    return { rows: x.numRows(), names, cellsAt: (j) => x.array(names[j]) };
  }
  if (isArrow(x)) {
    const names = x.schema.fields.map((field) => field.name);
    return { rows: x.numRows, names, cellsAt: (j) => arrowCells(x, j) };
  }
  const forms = 'a Table, an array of records, or a table of Arquero or Arrow';
  throw invalidInput(who, `${name} must be ${forms}, but it is ${show(x)}.`);
}

/** A member that only some records have is a gap in the others. */
function* recordReader(list: readonly unknown[], who: string, name: string): Steps<Reader> {
  const found = new Set<string>();
  yield* inSteps(list.length, 100, (from, to) => {
    for (let row = from; row < to; row++) {
      const record = list[row];
      if (!isRecord(record)) {
        const rule = 'every row must be a record, such as { age: 30 }';
        throw invalidInput(who, `${name}[${row}] is ${show(record)}; ${rule}.`);
      }
      for (const key of Object.keys(record)) found.add(key);
    }
  });
  const [names, records] = [[...found], list as readonly Record<string, unknown>[]];
  const cellsAt = (j: number): unknown[] =>
    records.map((record) => (Object.hasOwn(record, names[j]) ? record[names[j]] : null));
  return { rows: list.length, names, cellsAt };
}

/** Both libraries give times as numbers, and decimals may come without their scale. */
function arrowCells(table: ArrowTable, j: number): unknown[] {
  const { typeId, scale = 0 } = table.schema.fields[j].type as { typeId: number; scale?: number };
  const isTime = typeId === ARROW_DATE || typeId === ARROW_TIMESTAMP;
  return Array.from(table.getChildAt(j) ?? [], (cell) => {
    if (isTime && typeof cell === 'number') return new Date(cell);
    const isUnscaled = typeId === ARROW_DECIMAL && (typeof cell === 'bigint' || isTypedArray(cell));
    if (!isUnscaled) return cell;
    return scale === 0 ? BigInt(String(cell)) : Number(`${String(cell)}e${-scale}`);
  });
}

/** The type of a value: `null` for a gap, and `undefined` for what no column can hold. */
function typeOfCell(cell: unknown): ColumnType | null | undefined {
  if (isGap(cell)) return null;
  if (typeof cell === 'number' || typeof cell === 'bigint') return 'number';
  if (typeof cell === 'string') return 'text';
  if (typeof cell === 'boolean') return 'boolean';
  return Object.prototype.toString.call(cell) === '[object Date]' ? 'date' : undefined;
}

const isTooLong = (cell: unknown): boolean =>
  typeof cell === 'bigint' && !Number.isSafeInteger(Number(cell));

/** A column of values of one type. Integers that a number would round, such as ids, become text. */
export function* readColumn(
  cells: ArrayLike<unknown>,
  who: string,
  describe: (row: number) => string,
): Steps<Column> {
  const values = allocate(Float64Array, cells.length);
  const found: { type?: ColumnType; row: number; isText: boolean } = { row: 0, isText: false };
  yield* inSteps(cells.length, 4, (from, to) => {
    for (let row = from; row < to; row++) {
      const cell = cells[row];
      const type = typeOfCell(cell);
      if (type && !found.type) [found.type, found.row] = [type, row];
      if (type !== null && (!type || type !== found.type)) {
        throw invalidInput(who, describeMisfit(cells, row, type && found.row, describe));
      }
      found.isText ||= type === 'text' || isTooLong(cell);
      values[row] = type === null ? NaN : type === 'text' ? 0 : Number(cell);
    }
  });
  if (!found.isText) return { type: found.type ?? 'number', values, words: NO_WORDS };
  return { type: 'text', values, words: yield* numberWords(cells, values) };
}

/** Lists the words, and writes the place of each where `values` has no gap. */
function* numberWords(cells: ArrayLike<unknown>, values: Float64Array): Steps<string[]> {
  const [words, places] = [[] as string[], new Map<unknown, number>()];
  yield* inSteps(cells.length, 16, (from, to) => {
    for (let row = from; row < to; row++) {
      if (Number.isNaN(values[row])) continue;
      const known = places.get(cells[row]);
      values[row] = known ?? words.push(String(cells[row])) - 1;
      if (known === undefined && places.size < MOST_SHARED_WORDS)
        places.set(cells[row], values[row]);
    }
  });
  return words;
}

function describeMisfit(
  cells: ArrayLike<unknown>,
  row: number,
  first: number | undefined,
  describe: (row: number) => string,
): string {
  const given = `${describe(row)} is ${show(cells[row])}`;
  if (first !== undefined) {
    const other = `${describe(first)} is ${show(cells[first])}`;
    return `${given}, but ${other}. Give a column values of one type, and null for a gap.`;
  }
  const cure = isList(cells[row]) ? 'Spread it over several columns' : 'Convert it';
  return `${given}; a cell must be a number, a string, a boolean or a date. ${cure}, or leave the column out.`;
}
