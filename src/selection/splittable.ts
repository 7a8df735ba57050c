// Everything that can be split, as a number of rows and a way to pick some of them.
import { isList, isRecord, isTypedArray } from '../base/arrays.js';
import type { ArrayType, NumberArray } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { finish } from '../base/steps.js';
import { pickColumns } from '../data/columns.js';
import { transposeSparse } from '../data/convert.js';
import { isDataset } from '../data/dataset.js';
import type { Dataset } from '../data/dataset.js';
import { hintFor, isMathjs, readRows } from '../data/input.js';
import type { MatrixInput } from '../data/input.js';
import { toMatrix } from '../data/matrix.js';
import { isArquero, isTableLike, readTable } from '../data/read-table.js';
import type { ArrowTable } from '../data/read-table.js';
import { checkOnePerRow } from '../data/row-values.js';
import { pickRows, ROWS } from '../data/rows.js';
import type { SparseRows } from '../data/rows.js';
import { toTable } from '../data/table.js';
import type { Table } from '../data/table.js';

/** What the Splitter takes: an array of anything, a matrix, a table, or a dataset of one. */
export type Splittable = SplittableRows | Dataset<SplittableRows, ArrayLike<unknown>>;

type SplittableRows = readonly unknown[] | NumberArray | MatrixInput;

/** A part has the type of the data, but that of an Arrow table is a `Table`. */
export type PartOf<Data> = Data extends ArrowTable
  ? Table
  : Data extends { readonly x: ArrowTable }
    ? Omit<Data, 'x'> & { readonly x: Table }
    : Data;

/** Data with its type forgotten. */
export interface Picker {
  readonly rows: number;
  /** A copy of the listed rows, of the data's own type. No value is checked, so gaps get through. */
  pick(rows: Int32Array): unknown;
}

export function pickerOf(data: unknown, who: string): Picker {
  const picker = isDataset(data) ? datasetPicker(data, who) : rowPicker(data, who, 'data');
  if (picker.rows > 0) return picker;
  throw invalidInput(who, 'data has no rows; at least one is needed.');
}

function datasetPicker(data: Dataset<unknown, unknown>, who: string): Picker {
  const x = rowPicker(data.x, who, 'data.x');
  for (const name of ['y', 'sampleWeight', 'groups'] as const) {
    if (data[name] !== undefined) checkOnePerRow(data[name], x.rows, who, `data.${name}`);
  }
  const lists = Object.entries(data).flatMap(([name, list]: [string, unknown]) =>
    name !== 'x' && isList(list) && list.length === x.rows
      ? [[name, listPicker(list)] as const]
      : [],
  );
  const members = [['x', x] as const, ...lists];
  return {
    rows: x.rows,
    pick: (rows) => ({
      ...data,
      ...Object.fromEntries(members.map(([name, picker]) => [name, picker.pick(rows)])),
    }),
  };
}

function rowPicker(x: unknown, who: string, name: string): Picker {
  if (isList(x)) return listPicker(x);
  if (isArquero(x)) {
    // The first call settles any filter and order, so that the second counts the rows as they show.
    const all = (x as unknown as Reifiable).reify();
    return { rows: x.numRows(), pick: (rows) => all.reify(Uint32Array.from(rows)) };
  }
  if (isTableLike(x)) {
    const all = finish(readTable(x, who, undefined, name));
    return { rows: all.rows, pick: (rows) => toTable(pickColumns(all, rows)) };
  }
  if (isRecord(x) && ROWS in x) {
    const all = finish(readRows(x, who));
    return { rows: all.rows, pick: (rows) => toMatrix(pickRows(all, rows)) };
  }
  if (isRecord(x) && isMathjs(x)) return mathjsPicker(x as unknown as MathjsMatrix, who);
  if (isRecord(x) && typeof x.subMatrixRow === 'function') {
    const matrix = x as unknown as { rows: number; subMatrixRow(rows: number[]): unknown };
    return { rows: matrix.rows, pick: (rows) => matrix.subMatrixRow(Array.from(rows)) };
  }
  throw invalidInput(
    who,
    `${name} must be an array, a matrix, a table or { x, y }, but it is ${show(x)}.${hintFor(x)}`,
  );
}

/** Folds are made later, so a list is copied: sorting it meanwhile must not mix them. */
function listPicker(given: ArrayLike<unknown>): Picker {
  const list = (given as unknown[]).slice();
  return {
    rows: list.length,
    pick(rows) {
      const type = isTypedArray(given) ? globalThis[given[Symbol.toStringTag]] : Array;
      const picked = new (type as ArrayType)(rows.length) as unknown as unknown[];
      for (let i = 0; i < rows.length; i++) picked[i] = list[rows[i]];
      return picked;
    },
  };
}

interface Reifiable {
  reify(rows?: Uint32Array): Reifiable;
}

interface MathjsMatrix {
  storage(): string;
  valueOf(): unknown[];
  create(rows: unknown): unknown;
}

function mathjsPicker(x: MathjsMatrix, who: string): Picker {
  if (x.storage() !== 'sparse') {
    const list = listPicker(x.valueOf());
    return { rows: list.rows, pick: (rows) => x.create(list.pick(rows)) };
  }
  const all = finish(readRows(x, who));
  return {
    rows: all.rows,
    pick(rows) {
      const { values, indices, offsets } = transposeSparse(pickRows(all, rows) as SparseRows);
      const size = [rows.length, all.columns];
      return x.create({ values: [...values], index: [...indices], ptr: [...offsets], size });
    },
  };
}
