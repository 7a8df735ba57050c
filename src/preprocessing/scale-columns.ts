import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { allocateDense, toDense } from '../data/convert.js';
import type { DenseRows, Rows, SparseRows } from '../data/rows.js';

/** For each column, x becomes (x - from) / fromUnit * toUnit + to. Swapping the sides undoes it. */
export interface Scaling {
  readonly from: Float64Array;
  readonly fromUnit: Float64Array;
  readonly to: Float64Array;
  readonly toUnit: Float64Array;
}

export function invert({ from, fromUnit, to, toUnit }: Scaling): Scaling {
  return { from: to, fromUnit: toUnit, to: from, toUnit: fromUnit };
}

/** A scaled copy. With `keepsZeros`, which says that nothing is shifted, sparse rows stay sparse. */
export function* scaleColumns(
  x: Rows,
  scaling: Scaling,
  keepsZeros: boolean,
  who: string,
): Steps<Rows> {
  if (x.indices && keepsZeros) return yield* scaleSparse(x, scaling);
  const source = yield* toDense(x, who);
  const target = x.indices ? source : allocateDense(x.rows, x.columns, who);
  yield* inSteps(x.rows, x.columns, (first, end) => {
    scaleDense(source, target.values, scaling, first, end);
  });
  return target;
}

function scaleDense(
  { values, columns }: DenseRows,
  target: Float64Array,
  { from, fromUnit, to, toUnit }: Scaling,
  first: number,
  end: number,
): void {
  for (let at = first * columns; at < end * columns;) {
    for (let j = 0; j < columns; j++, at++) {
      target[at] = ((values[at] - from[j]) / fromUnit[j]) * toUnit[j] + to[j];
    }
  }
}

function* scaleSparse(x: SparseRows, { fromUnit, toUnit }: Scaling): Steps<SparseRows> {
  const values = new Float64Array(x.values.length);
  const indices = new Int32Array(values.length);
  yield* inSteps(values.length, 1, (first, end) => {
    for (let at = first; at < end; at++) {
      const j = (indices[at] = x.indices[at]);
      values[at] = (x.values[at] / fromUnit[j]) * toUnit[j];
    }
  });
  return { rows: x.rows, columns: x.columns, values, indices, offsets: x.offsets.slice() };
}
