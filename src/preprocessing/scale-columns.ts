import { allocate } from '../base/arrays.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { allocateDense, toDense } from '../data/convert.js';
import type { DenseRows, Rows, SparseRows } from '../data/rows.js';
import { checkExpansion } from './expansion-limit.js';

/** For each column, x becomes (x - from) / fromUnit * toUnit + to. Swapping the sides undoes it. */
export interface Scaling {
  readonly from: Float64Array;
  readonly fromUnit: Float64Array;
  readonly to: Float64Array;
  readonly toUnit: Float64Array;
  /** Whether sparse rows become dense even if few of their zeros move. */
  readonly makesDense?: boolean;
}

const SPARSE_CURE =
  'Scale without a shift, which keeps the zeros: use new StandardScaler({ center: false }), or ' +
  'Normalizer. Or transform fewer rows at a time.';

export function invert(scaling: Scaling): Scaling {
  const { from, fromUnit, to, toUnit } = scaling;
  return { ...scaling, from: to, fromUnit: toUnit, to: from, toUnit: fromUnit };
}

/** A spread within the rounding of the values, as between 0.3 and 0.1 + 0.2, is no spread. */
export function unitOf(spread: number, size: number): number {
  return spread > Number.EPSILON * Math.abs(size) ? spread : 1;
}

/** A scaled copy. Sparse rows stay sparse unless the zeros of most columns move. */
export function* scaleColumns(x: Rows, scaling: Scaling, who: string): Steps<Rows> {
  if (x.indices) {
    const shifted = findShifted(scaling);
    const staysSparse = !scaling.makesDense && 2 * shifted.length <= x.columns;
    const filled = staysSparse ? shifted.length : x.columns;
    const what = `${who}: shifting the zeros of sparse x makes a dense ${x.rows} x ${filled}, which`;
    checkExpansion(x.rows * filled, what, SPARSE_CURE);
    if (staysSparse) return yield* scaleSparse(x, scaling, shifted);
  }
  const source = yield* toDense(x, who);
  const target = x.indices ? source : allocateDense(x.rows, x.columns, who);
  yield* inSteps(x.rows, x.columns, (first, end) => {
    scaleDense(source, target.values, scaling, first, end);
  });
  return target;
}

export function scaleOne(
  value: number,
  j: number,
  { from, fromUnit, to, toUnit }: Scaling,
): number {
  return ((value - from[j]) / fromUnit[j]) * toUnit[j] + to[j];
}

/** The columns in which 0 becomes something else. */
function findShifted(scaling: Scaling): number[] {
  const shifted: number[] = [];
  for (let j = 0; j < scaling.from.length; j++) if (scaleOne(0, j, scaling) !== 0) shifted.push(j);
  return shifted;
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

/** Merges each row's stored columns with the shifted ones. */
function* scaleSparse(x: SparseRows, scaling: Scaling, shifted: number[]): Steps<SparseRows> {
  const { rows, columns } = x;
  const values = allocate(Float64Array, x.values.length + rows * shifted.length);
  const indices = allocate(Int32Array, values.length);
  const offsets = allocate(Int32Array, rows + 1);
  yield* inSteps(rows, values.length / rows, (first, end) => {
    for (let row = first, to = offsets[first]; row < end; offsets[++row] = to) {
      const last = x.offsets[row + 1];
      for (let at = x.offsets[row], next = 0; at < last || next < shifted.length; to++) {
        const stored = at < last ? x.indices[at] : columns;
        const j = next < shifted.length && shifted[next] <= stored ? shifted[next++] : stored;
        indices[to] = j;
        values[to] = scaleOne(j === stored ? x.values[at++] : 0, j, scaling);
      }
    }
  });
  const count = offsets[rows];
  return {
    rows,
    columns,
    values: values.subarray(0, count),
    indices: indices.subarray(0, count),
    offsets,
  };
}
