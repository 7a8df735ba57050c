import { isFloat64Array, isList, isRecord, LONGEST_ARRAY } from '../base/arrays.js';
import { FitkitError, invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { checkCount, notANumber } from './messages.js';
import type { SparseRows } from './rows.js';

/** The arrays of a matrix in compressed sparse rows. */
export interface SparseParts {
  /** The stored values, row after row. */
  readonly values: ArrayLike<number>;
  /** The column of each value, counted from 0. */
  readonly indices: ArrayLike<number>;
  /** Where each row starts in `values`, and then where the last one ends. */
  readonly offsets: ArrayLike<number>;
  /** The width of the matrix. */
  readonly columns: number;
}

const vouchedFor = new WeakSet<object>();

/** Marks rows that fitkit made itself, so that wrapping them costs no second check. */
export function vouchFor(x: SparseRows): SparseRows {
  vouchedFor.add(x);
  return x;
}

/** Checks the parts of a sparse matrix, and puts them in the form that tasks rely on. */
export function readSparseParts(parts: SparseParts, who: string): SparseRows {
  if (vouchedFor.has(parts)) return parts as SparseRows;
  checkShape(parts, who);
  const { columns } = parts;
  const values = readValues(parts.values, who);
  const indices = readIndices(parts.indices, 'indices', columns - 1, who);
  const offsets = readIndices(parts.offsets, 'offsets', values.length, who);
  checkOffsets(offsets, values.length, who);
  const x = { rows: offsets.length - 1, columns, values, indices, offsets };
  return isSorted(x) ? x : sortByColumn(x, who);
}

function checkShape(parts: unknown, who: string): void {
  const { values, indices, offsets, columns } = isRecord(parts) ? parts : ({} as SparseParts);
  if (!isList(values) || !isList(indices) || !isList(offsets)) {
    throw invalidInput(
      who,
      'expected { values, indices, offsets, columns }, of which the first three are arrays. ' +
        'To convert rows, use SparseMatrix.from(x).',
    );
  }
  checkCount(who, 'columns', columns);
  if ((columns as number) > LONGEST_ARRAY) {
    const problem = `${show(columns)} columns are more than the ${LONGEST_ARRAY} that are possible`;
    throw new FitkitError('limit', `${who}: ${problem}. Renumber the columns.`);
  }
  if (values.length !== indices.length) {
    throw invalidInput(
      who,
      `there are ${values.length} values but ${indices.length} indices; each value needs one.`,
    );
  }
}

function readValues(values: ArrayLike<unknown>, who: string): Float64Array {
  if (isFloat64Array(values)) return values;
  return Float64Array.from(values, (value, at) => {
    if (typeof value !== 'number') throw notANumber(who, `values[${at}]`, value);
    return value;
  });
}

function readIndices(list: ArrayLike<number>, name: string, max: number, who: string): Int32Array {
  for (let at = 0; at < list.length; at++) {
    const index = list[at];
    if (Number.isInteger(index) && index >= 0 && index <= max) continue;
    throw invalidInput(
      who,
      `${name}[${at}] is ${show(index)}; it must be a whole number from 0 to ${max}.`,
    );
  }
  return list instanceof Int32Array ? list : Int32Array.from(list);
}

function checkOffsets(offsets: Int32Array, count: number, who: string): void {
  if (offsets[0] !== 0 || offsets.at(-1) !== count) {
    throw invalidInput(
      who,
      `offsets must start at 0 and end at the number of values, ${count}, ` +
        `but they go from ${show(offsets[0])} to ${show(offsets.at(-1))}.`,
    );
  }
  const fall = offsets.findIndex((offset, i) => i > 0 && offset < offsets[i - 1]);
  if (fall >= 0) {
    throw invalidInput(who, `offsets[${fall}] is below the offset before it; they must not fall.`);
  }
}

function isSorted({ rows, indices, offsets }: SparseRows): boolean {
  for (let row = 0; row < rows; row++) {
    for (let at = offsets[row] + 1; at < offsets[row + 1]; at++) {
      if (indices[at] <= indices[at - 1]) return false;
    }
  }
  return true;
}

function sortByColumn(x: SparseRows, who: string): SparseRows {
  const order = Int32Array.from(x.indices, (_, at) => at);
  for (let row = 0; row < x.rows; row++) {
    const entries = order.subarray(x.offsets[row], x.offsets[row + 1]);
    entries.sort((a, b) => x.indices[a] - x.indices[b]);
    const twice = entries.find((at, i) => i > 0 && x.indices[at] === x.indices[entries[i - 1]]);
    if (twice !== undefined) {
      throw invalidInput(
        who,
        `row ${row} has two values for column ${x.indices[twice]}. Add them up or drop one.`,
      );
    }
  }
  const values = Float64Array.from(order, (at) => x.values[at]);
  return { ...x, values, indices: order.map((at) => x.indices[at]) };
}
