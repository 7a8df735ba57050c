// What a neighbours model keeps of its training data. The index is not saved, but built from this.
import { allocateShared, isRecord } from '../base/arrays.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { toSparse } from '../data/convert.js';
import { copyDense, pickRows } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { suitsKernels } from '../distance/choose-search.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import type { KeptRows } from './neighbor-lists.js';

/** A copy of the rows whose weight is not 0. Narrow sparse rows are written out. */
export function* keepRows(
  all: Rows,
  weights: Float64Array | undefined,
  who: string,
): Steps<KeptRows> {
  const origins = weights?.includes(0)
    ? new Int32Array(all.rows).map((_, row) => row).filter((row) => weights[row] > 0)
    : null;
  const picked = origins ? pickRows(all, origins) : all;
  const { rows, columns } = picked;
  if (!suitsKernels(picked.indices !== undefined, columns)) return { x: toSparse(picked), origins };
  const values = allocateShared(Float64Array, rows * columns, `${who}: a copy of x`);
  yield* inSteps(rows, columns / 4, (from, to) => {
    copyDense(picked, from, to, values.subarray(from * columns));
  });
  return { x: { rows, columns, values }, origins };
}

/** Those of the values, one for each training row, that belong to the rows that were kept. */
export function keepValues<Values extends Float64Array | Int32Array>(
  values: Values,
  { origins }: KeptRows,
): Values {
  if (!origins) return values;
  const kept = values.slice(0, origins.length) as Values;
  origins.forEach((row, at) => (kept[at] = values[row]));
  return kept;
}

/** How many rows a loaded state says that it has. */
export function countKept({ x }: Record<string, unknown>): number {
  return isRecord(x) && Number.isSafeInteger(x.rows) ? (x.rows as number) : 0;
}

export function keptShape(columns: number, learned: Record<string, unknown>): StateShape<KeptRows> {
  const rows = countKept(learned);
  return {
    reference: (reference) => reference === undefined || (rows === 0 && isRecord(reference)),
    x: (x) => (rows > 0 || learned.reference !== undefined) && member.rows(rows, columns)(x),
    origins: (origins) => origins === null || member.indices(rows, Infinity)(origins),
  };
}
