import { allocate, copyOf } from '../base/arrays.js';
import { finish, inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { copyDense, rowStart, withValues } from './rows.js';
import type { DenseRows, Rows, SparseRows } from './rows.js';

/** Room for a dense matrix, or a `limit` error that gives its size. */
export function allocateDense(rows: number, columns: number, who: string): DenseRows {
  const what = `${who}: a dense matrix of ${rows} x ${columns}`;
  return { rows, columns, values: allocate(Float64Array, rows * columns, what) };
}

/** Dense rows as they are, and sparse rows written out. */
export function* toDense(x: Rows, who: string): Steps<DenseRows> {
  if (!x.indices) return x;
  const dense = allocateDense(x.rows, x.columns, who);
  yield* inSteps(x.rows, x.columns, (from, to) => {
    copyDense(x, from, to, dense.values.subarray(from * x.columns));
  });
  return dense;
}

/** A sparse copy. */
export function toSparse(x: Rows): SparseRows {
  if (x.indices) return withValues(x, copyOf(x.values));
  const { rows, columns } = x;
  let count = 0;
  for (const value of x.values) if (value !== 0) count++;

  const values = allocate(Float64Array, count);
  const indices = allocate(Int32Array, count);
  const offsets = allocate(Int32Array, rows + 1);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const value = x.values[row * columns + column];
      if (value === 0) continue;
      values[at] = value;
      indices[at++] = column;
    }
    offsets[row + 1] = at;
  }
  return { rows, columns, values, indices, offsets };
}

/** The transpose. */
export function transposeSparse(x: SparseRows): SparseRows {
  return finish(transposeInSteps(x));
}

/** The transpose, by a counting sort on the columns. Entries in the same place stay in order. */
export function* transposeInSteps(x: SparseRows): Steps<SparseRows> {
  const offsets = yield* countIntoOffsets(x.indices, x.columns);
  const next = offsets.slice();
  const values = allocate(Float64Array, x.values.length);
  const indices = allocate(Int32Array, x.values.length);
  yield* inSteps(x.rows, (4 * values.length) / x.rows, (from, to) => {
    const { values: given, indices: columns } = x;
    for (let row = from; row < to; row++) {
      for (let at = x.offsets[row], end = x.offsets[row + 1]; at < end; at++) {
        const place = next[columns[at]]++;
        values[place] = given[at];
        indices[place] = row;
      }
    }
  });
  return { rows: x.columns, columns: x.rows, values, indices, offsets };
}

/** Where each of `count` groups begins, and the last ends, once entries are sorted by their groups. */
export function* countIntoOffsets(groups: Int32Array, count: number): Steps<Int32Array> {
  const offsets = allocate(Int32Array, count + 1, `An index of ${count} columns`);
  yield* inSteps(groups.length, 1, (from, to) => {
    for (let at = from; at < to; at++) offsets[groups[at] + 1]++;
  });
  for (let group = 0; group < count; group++) offsets[group + 1] += offsets[group];
  return offsets;
}

/** The columns of `x`, and then those of `more`. It is sparse if `x` is. */
export function* appendColumns(x: Rows, more: DenseRows, who: string): Steps<Rows> {
  const [rows, added, columns] = [x.rows, more.columns, x.columns + more.columns];
  const values = allocate(Float64Array, x.values.length + more.values.length, `${who}: the output`);
  const indices = allocate(Int32Array, x.indices ? values.length : 0);
  yield* inSteps(rows, values.length / rows, (from, to) => {
    for (let row = from; row < to; row++) {
      const end = rowStart(x, row + 1);
      for (let at = rowStart(x, row); at < end; at++) {
        values[at + row * added] = x.values[at];
        if (x.indices) indices[at + row * added] = x.indices[at];
      }
      for (let j = 0; j < added; j++) {
        values[end + row * added + j] = more.values[row * added + j];
        if (x.indices) indices[end + row * added + j] = x.columns + j;
      }
    }
  });
  if (!x.indices) return { rows, columns, values };
  return { rows, columns, values, indices, offsets: x.offsets.map((at, row) => at + row * added) };
}
