// Rows as tasks and solvers see them: numbers and typed arrays, which can cross threads.
import { allocate, concatenate, copyOf, findSorted } from '../base/arrays.js';

/** Row-major values. */
export interface DenseRows {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
  readonly indices?: undefined;
}

/** Compressed sparse rows: row i is entries `offsets[i]` to `offsets[i + 1]`, by rising column. */
export interface SparseRows {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
  readonly indices: Int32Array;
  readonly offsets: Int32Array;
}

/** Dense or sparse rows. They are sparse if they have `indices`. */
export type Rows = DenseRows | SparseRows;

/** The method through which our matrix classes hand over their rows without a copy. */
export const ROWS = Symbol.for('fitkit.rows');

/** A place in a matrix, and what it holds. */
export interface Cell {
  readonly row: number;
  readonly column: number;
  readonly value: unknown;
}

/** Where a row begins in `values`. Row `x.rows` gives the end of the last. */
export function rowStart(x: Rows, row: number): number {
  return x.indices ? x.offsets[row] : row * x.columns;
}

/** A view of rows `from` to `to`. */
export function sliceRows(x: Rows, from: number, to: number): Rows {
  const [first, last] = [rowStart(x, from), rowStart(x, to)];
  const slice = { rows: to - from, columns: x.columns, values: x.values.subarray(first, last) };
  if (!x.indices) return slice;
  const offsets = x.offsets.slice(from, to + 1);
  for (let i = 0; i < offsets.length; i++) offsets[i] -= first;
  return { ...slice, indices: x.indices.subarray(first, last), offsets };
}

/** Rows of the same shape and pattern, with other values. They share nothing with `x`. */
export function withValues<X extends Rows>(x: X, values: Float64Array): X {
  if (!x.indices) return { ...x, values };
  return { ...x, values, indices: copyOf(x.indices), offsets: copyOf(x.offsets) };
}

/** From this width on, a row is copied sooner by a call than by a loop. */
export const LONG_ROW = 40;

/** A copy of the listed rows. */
export function pickRows(x: Rows, picked: ArrayLike<number>): Rows {
  const offsets = allocate(Int32Array, picked.length + 1);
  for (let i = 0; i < picked.length; i++) {
    offsets[i + 1] = offsets[i] + rowStart(x, picked[i] + 1) - rowStart(x, picked[i]);
  }
  const gather = <Values extends Float64Array | Int32Array>(from: Values, to: Values): Values => {
    for (let i = 0; i < picked.length; i++) {
      const [start, length] = [rowStart(x, picked[i]), offsets[i + 1] - offsets[i]];
      if (length >= LONG_ROW) to.set(from.subarray(start, start + length), offsets[i]);
      else for (let j = 0; j < length; j++) to[offsets[i] + j] = from[start + j];
    }
    return to;
  };
  const length = offsets[picked.length];
  const values = gather(x.values, allocate(Float64Array, length));
  const copy = { rows: picked.length, columns: x.columns, values };
  return x.indices
    ? { ...copy, indices: gather(x.indices, allocate(Int32Array, length)), offsets }
    : copy;
}

/** A copy of columns `from` to `to`. */
export function sliceColumns(x: Rows, from: number, to: number): Rows {
  const [rows, columns] = [x.rows, to - from];
  if (!x.indices) {
    const values = allocate(Float64Array, rows * columns).map(
      (_, at) => x.values[Math.floor(at / columns) * x.columns + from + (at % columns)],
    );
    return { rows, columns, values };
  }
  const isKept = (_: number, at: number): boolean => x.indices[at] >= from && x.indices[at] < to;
  const offsets = allocate(Int32Array, rows + 1);
  for (let row = 0, count = 0; row < rows; offsets[++row] = count) {
    for (let at = x.offsets[row]; at < x.offsets[row + 1]; at++) count += Number(isKept(0, at));
  }
  const indices = x.indices.filter(isKept).map((column) => column - from);
  return { rows, columns, values: x.values.filter(isKept), indices, offsets };
}

/** One or more parts of the same kind and width, one below the other. */
export function joinRows(parts: readonly Rows[]): Rows {
  const rows = parts.reduce((count, part) => count + part.rows, 0);
  const values = concatenate(parts.map((part) => part.values));
  const { columns } = parts[0];
  if (!parts[0].indices) return { rows, columns, values };

  const indices = allocate(Int32Array, values.length);
  const offsets = allocate(Int32Array, rows + 1);
  let row = 0;
  for (const part of parts as readonly SparseRows[]) {
    const first = offsets[row];
    indices.set(part.indices, first);
    for (let i = 1; i <= part.rows; i++) offsets[++row] = first + part.offsets[i];
  }
  return { rows, columns, values, indices, offsets };
}

/** Writes rows `from` to `to` at the start of `target`, row-major, zeros included. */
export function copyDense(x: Rows, from: number, to: number, target: Float64Array): void {
  const { columns, values } = x;
  if (!x.indices) {
    target.set(values.subarray(from * columns, to * columns));
    return;
  }
  const { indices, offsets } = x;
  target.fill(0, 0, (to - from) * columns);
  for (let row = from; row < to; row++) {
    const start = (row - from) * columns;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      target[start + indices[at]] = values[at];
    }
  }
}

/** The first infinity in rows `from` to `to`, or the first NaN unless gaps are allowed. */
export function findNonFinite(
  x: Rows,
  from: number,
  to: number,
  allowsGaps = false,
): Cell | undefined {
  const { values } = x;
  const end = rowStart(x, to);
  for (let at = rowStart(x, from); at < end; at++) {
    if (Number.isFinite(values[at]) || (allowsGaps && Number.isNaN(values[at]))) continue;
    let row = from;
    while (rowStart(x, row + 1) <= at) row++;
    return { row, column: x.indices ? x.indices[at] : at % x.columns, value: values[at] };
  }
  return undefined;
}

/** The value in a row and a column. That of a sparse row is found by bisection. */
export function valueAt(x: Rows, row: number, column: number): number {
  if (!x.indices) return x.values[row * x.columns + column];
  const at = findSorted(x.indices, column, x.offsets[row], x.offsets[row + 1]);
  return at < 0 ? 0 : x.values[at];
}
