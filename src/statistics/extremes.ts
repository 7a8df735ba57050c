import { badCell } from '../data/messages.js';
import { copyDense, findNonFinite } from '../data/rows.js';
import type { Cell, DenseRows, SparseRows } from '../data/rows.js';
import type { Data, RowBlock } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver, Task } from '../engine/pass.js';
import { createExtremeSpace, widenExtremes } from '../kernels/extremes.js';

/** The least and the greatest value of each column, over the rows that have weight. */
export interface Extremes {
  readonly minimums: Float64Array;
  readonly maximums: Float64Array;
}

/** A block's extremes, or else its first value that is not finite. */
type Result = Extremes | { readonly fault: Cell };

export const extremesTask: Task<RowBlock, undefined, Result> = {
  name: 'statistics.extremes',
  run(block) {
    const found = block.indices || block.weights ? undefined : findOnKernel(block);
    if (found) return found;
    const cell = findNonFinite(block, 0, block.rows);
    if (cell) return { fault: { ...cell, row: block.start + cell.row } };
    const extremes = {
      minimums: new Float64Array(block.columns).fill(Infinity),
      maximums: new Float64Array(block.columns).fill(-Infinity),
    };
    if (block.indices) widenBySparse(block, block.weights, extremes);
    else widenByDense(block, block.weights, extremes);
    return extremes;
  },
  combine(earlier, later) {
    if ('fault' in earlier) return earlier;
    return 'fault' in later ? later : mergeExtremes(earlier, later);
  },
};

/** The extremes of every column, in one pass. It throws at the first value that is not finite. */
export function* findExtremes(data: Data, who: string): Solver<Extremes> {
  const result = yield* pass(data, extremesTask, undefined);
  if ('fault' in result) throw badCell(who, 'x', result.fault);
  return result;
}

/** The extremes of two sets of rows together. */
export function mergeExtremes(a: Extremes, b: Extremes): Extremes {
  return {
    minimums: a.minimums.map((value, j) => Math.min(value, b.minimums[j])),
    maximums: a.maximums.map((value, j) => Math.max(value, b.maximums[j])),
  };
}

/** The extremes, unless some value is not finite. */
function findOnKernel(x: DenseRows): Extremes | undefined {
  const space = createExtremeSpace(x.columns);
  for (let first = 0; first < x.rows; first += space.tileRows) {
    const end = Math.min(x.rows, first + space.tileRows);
    copyDense(x, first, end, space.rows);
    if (!widenExtremes(space, end - first)) return undefined;
  }
  return { minimums: space.minimums.slice(), maximums: space.maximums.slice() };
}

function widenByDense(
  { rows, columns, values }: DenseRows,
  weights: Float64Array | undefined,
  { minimums, maximums }: Extremes,
): void {
  for (let row = 0; row < rows; row++) {
    if (weights?.[row] === 0) continue;
    for (let j = 0, at = row * columns; j < columns; j++, at++) {
      const value = values[at];
      if (value < minimums[j]) minimums[j] = value;
      if (value > maximums[j]) maximums[j] = value;
    }
  }
}

function widenBySparse(
  { rows, columns, values, indices, offsets }: SparseRows,
  weights: Float64Array | undefined,
  { minimums, maximums }: Extremes,
): void {
  const widen = (j: number, value: number): void => {
    if (value < minimums[j]) minimums[j] = value;
    if (value > maximums[j]) maximums[j] = value;
  };
  const stored = new Int32Array(columns);
  let counted = 0;
  for (let row = 0; row < rows; row++) {
    if (weights?.[row] === 0) continue;
    counted++;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      stored[indices[at]]++;
      widen(indices[at], values[at]);
    }
  }
  for (let j = 0; j < columns; j++) if (stored[j] < counted) widen(j, 0);
}
