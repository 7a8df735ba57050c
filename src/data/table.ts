import { isList, isRecord } from '../base/arrays.js';
import { brief } from '../base/brief.js';
import { invalidInput, invalidOption } from '../base/errors.js';
import { isFunction, option } from '../base/option.js';
import type { OptionDeclaration } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { show, showCount } from '../base/show.js';
import { finish } from '../base/steps.js';
import { cellOf, COLUMNS, findNames, listCells, pickColumns } from './columns.js';
import { selectColumns, showPlace } from './columns.js';
import type { CellValue, Column, Columns, ColumnType } from './columns.js';
import type { Label } from './labels.js';
import { readColumn, readTable } from './read-table.js';
import type { ArqueroTable, ArrowTable, TableRecord } from './read-table.js';

/** Every form that a table may take: `Table`, an array of records, or a table of Arquero or Arrow. */
export type TableInput = Table | readonly TableRecord[] | ArqueroTable | ArrowTable;

/** Which columns are the rows, and which one the targets. */
export interface DatasetOptions {
  /** The name of the column of targets. */
  readonly label: string;
  /** The columns of `x`, in order. By default, all others. */
  readonly features?: readonly string[] | undefined;
}

/** The rows and the targets of a table. */
export interface TableDataset<L extends Label = Label> {
  /** The columns to learn from. */
  readonly x: Table;
  /** One target for each row. */
  readonly y: L[];
}

const areNames = (value: unknown): boolean =>
  Array.isArray(value) &&
  Array.from(value).every((name) => typeof name === 'string') &&
  new Set(value).size === value.length;

/** An option that lists columns. */
export const NAMES_OPTION: OptionDeclaration<readonly string[], unknown> = {
  check: (value, name, who) =>
    Object.freeze([
      ...option.custom<string[]>('an array of different names', areNames).check(value, name, who),
    ]),
};

export const DATASET_OPTIONS = {
  label: /* @__PURE__ */ option.custom('the name of a column', (name) => typeof name === 'string'),
  features: NAMES_OPTION,
};

/** Columns that have been checked, which the constructor takes as they are. */
const vouched = new WeakSet();

/** Wraps columns in the public class, without a copy. */
export function toTable(columns: Columns): Table {
  vouched.add(columns);
  return new Table(columns as never);
}

/**
 * Named columns of numbers, booleans, dates or text, with `null` for a gap. It never changes. If all
 * its columns are numbers or booleans, any estimator takes it as `x`.
 *
 * @example
 * ```ts
 * const table = new Table({ plan: ['pro', 'free'], seats: [12, null] });
 * console.log(table.toRecords()[1]); // { plan: 'free', seats: null }
 * ```
 */
export class Table {
  /** The number of rows. */
  readonly rows: number;

  /** The names of the columns, in order. */
  readonly names: readonly string[];

  /** What each of them holds. */
  readonly types: readonly ColumnType[];

  readonly #data: Columns;

  /** Copies arrays of equal length, each under the name of its column. */
  constructor(columns: Readonly<Record<string, ArrayLike<unknown>>>) {
    this.#data = vouched.has(columns) ? (columns as never) : readNamedLists(columns);
    this.rows = this.#data.rows;
    this.names = Object.freeze([...this.#data.names]);
    this.types = Object.freeze(this.#data.columns.map(({ type }) => type));
  }

  /** A table from an array of records, or from one of Arquero or Arrow. */
  static from(data: TableInput): Table {
    return toTable(finish(readTable(data, 'Table.from', undefined, 'data')));
  }

  /** @internal */
  [COLUMNS](): Columns {
    return this.#data;
  }

  /** A copy of one column. The type argument says what you expect, and is not checked. */
  column<Value extends CellValue = CellValue>(name: string): Value[] {
    return listCells(this.#find(name, 'Table.column')) as Value[];
  }

  /** An object for each row. */
  toRecords(): Record<string, CellValue>[] {
    return Array.from({ length: this.rows }, (_, row) => this.#recordAt(row));
  }

  /** The same as {@link Table.toRecords}, for `JSON.stringify`. */
  toJSON(): Record<string, CellValue>[] {
    return this.toRecords();
  }

  /** Its shape and its first names. Its wording may change between releases. */
  toString(): string {
    return `Table of ${showCount(this.rows, 'row')}: ${brief(this.names)}`;
  }

  /** A table of some columns, in the order given. */
  select(names: readonly string[]): Table {
    const who = 'Table.select';
    const wanted = NAMES_OPTION.check(names, 'names', who);
    return toTable(selectColumns(this.#data, wanted, who, 'the table'));
  }

  /** A table of the rows that pass a test. */
  filter(test: (record: Record<string, CellValue>, row: number) => unknown): Table {
    option.custom('a function', isFunction).check(test, 'test', 'Table.filter');
    const all = new Int32Array(this.rows).map((_, row) => row);
    const kept = all.filter((row) => test(this.#recordAt(row), row));
    return toTable(pickColumns(this.#data, kept));
  }

  /** Rows and targets for `fit`. The type argument says what labels you expect, and is not checked. */
  toDataset<L extends Label = Label>(options: DatasetOptions): TableDataset<L> {
    const who = 'Table.toDataset';
    const given = checkOptions(DATASET_OPTIONS, options, who) as Partial<DatasetOptions>;
    const { label } = given;
    if (label === undefined) {
      throw invalidOption(who, "label is missing. Name the column of targets: { label: 'y' }.");
    }
    const names = chooseFeatures(this.names, given, who, 'the table');
    const targets = this.#find(label, who);
    const bad = targets.values.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0 || targets.type === 'date')
      throw invalidInput(who, whyNoLabel(targets, bad, label));
    return { x: toTable(selectColumns(this.#data, names, who)), y: listCells(targets) as L[] };
  }

  #find(name: unknown, who: string): Column {
    const wanted = DATASET_OPTIONS.label.check(name, 'name', who) as string;
    return selectColumns(this.#data, [wanted], who, 'the table').columns[0];
  }

  /** `fromEntries` makes `__proto__` an ordinary key. */
  #recordAt(row: number): Record<string, CellValue> {
    const { names, columns } = this.#data;
    return Object.fromEntries(
      columns.map((column, j) => [names[j], cellOf(column, column.values[row])]),
    );
  }
}

/** The names of the columns of `x`. */
export function chooseFeatures(
  names: readonly string[],
  { label, features }: Partial<DatasetOptions>,
  who: string,
  what: string,
): readonly string[] {
  const [place] = label === undefined ? [-1] : findNames(names, [label], who, what);
  if (!features) return names.filter((_, j) => j !== place);
  if (!findNames(names, features, who, what).includes(place)) return features;
  throw invalidOption(who, `the label ${show(label)} is also among the features. Leave it out.`);
}

function whyNoLabel({ values }: Column, row: number, label: string): string {
  if (row < 0) return `the column ${show(label)} holds dates. Turn them into numbers first.`;
  const problem = `${showPlace('table', row, label)} is ${Number.isNaN(values[row]) ? 'a gap' : values[row]}`;
  const cure = `table.filter((row) => row[${show(label)}] !== null)`;
  return `${problem}, but every row needs a label. Leave such rows out, as in ${cure}.`;
}

function readNamedLists(given: unknown): Columns {
  const who = 'Table';
  if (!isRecord(given) || !Object.values(given).every(isList)) {
    const problem = `expected an array for each name, as in { age: [30, 41] }, but got ${show(given)}`;
    throw invalidInput(who, `${problem}. For records, use Table.from.`);
  }
  const [names, lists] = [Object.keys(given), Object.values(given) as ArrayLike<unknown>[]];
  const rows = lists.at(0)?.length ?? 0;
  const columns = lists.map((list, j) => {
    if (list.length === rows) return finish(readColumn(list, who, (row) => `${names[j]}[${row}]`));
    const problem = `${show(names[j])} has ${showCount(list.length, 'value')}, but ${show(names[0])} has ${rows}`;
    throw invalidInput(who, `${problem}. Give every column the same length.`);
  });
  return { rows, names, columns };
}
