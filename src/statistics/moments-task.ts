import { sumOf } from '../base/arrays.js';
import { transposeSparse } from '../data/convert.js';
import { copyDense, findNonFinite } from '../data/rows.js';
import type { Cell, SparseRows } from '../data/rows.js';
import type { RowBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { centeredSums, createSumSpace } from '../kernels/centered-sums.js';
import type { SumSpace } from '../kernels/centered-sums.js';
import { listMoments, mergeColumn, mergeMoments } from './moments.js';
import type { Moments } from './moments.js';

/** A block's moments, or else its first value that is not finite. */
type Result = Moments | { readonly fault: Cell };

/** The moments of each column. A NaN or an infinity shows in the sums, so this checks values too. */
export const momentsTask: Task<RowBlock, undefined, Result> = {
  name: 'statistics.moments',
  run(block) {
    const weight = block.weights ? sumOf(block.weights) : block.rows;
    const moments = {
      weight,
      means: new Float64Array(block.columns),
      deviations: new Float64Array(block.columns),
    };
    const doubtful = block.indices || weight === 0 ? undefined : fillFromKernel(block, moments);
    if (doubtful?.length === 0) return moments;

    const cell = findNonFinite(block, 0, block.rows);
    if (cell) return { fault: { ...cell, row: block.start + cell.row } };
    if (block.indices) fillFromSparse(block, block.weights, moments);
    for (const column of doubtful ?? []) fillColumn(block, column, moments);
    return moments;
  },
  combine(earlier, later) {
    if ('fault' in earlier) return earlier;
    return 'fault' in later ? later : mergeMoments(earlier, later);
  },
};

/**
 * Sums about the first row, which makes a constant column come out exactly. If that row lies far
 * out, the variance would lose digits, and the sums are taken again about the mean. Returns the
 * columns whose squares have left the range of float64, or may have.
 */
function fillFromKernel(block: RowBlock, { weight, means, deviations }: Moments): number[] {
  const space = createSumSpace(block.columns);
  const { center, sums, squares } = space;
  const first = block.weights?.findIndex((rowWeight) => rowWeight > 0) ?? 0;
  copyDense(block, first, first + 1, center);
  sweep(block, space);
  if (sums.some((sum, j) => (sum * sum) / weight > 0.95 * squares[j])) {
    for (let j = 0; j < block.columns; j++) center[j] += sums[j] / weight;
    sweep(block, space);
  }

  const doubtful: number[] = [];
  for (let j = 0; j < block.columns; j++) {
    const shift = sums[j] / weight;
    const variance = Math.max(0, squares[j] / weight - shift * shift);
    means[j] = center[j] + shift;
    deviations[j] = Math.sqrt(variance);
    const isConstant = squares[j] === 0 && Math.abs(center[j]) > 1e-100;
    if (!isConstant && !(variance > 1e-250 && variance < Infinity)) doubtful.push(j);
  }
  return doubtful;
}

function sweep(block: RowBlock, space: SumSpace): void {
  const { weights } = block;
  space.sums.fill(0);
  space.squares.fill(0);
  for (let first = 0; first < block.rows; first += space.tileRows) {
    const end = Math.min(block.rows, first + space.tileRows);
    copyDense(block, first, end, space.rows);
    if (weights) space.weights.set(weights.subarray(first, end));
    centeredSums(space, end - first, weights !== undefined);
  }
}

function fillColumn(block: RowBlock, j: number, { means, deviations }: Moments): void {
  const column = new Float64Array(block.rows);
  for (let i = 0; i < block.rows; i++) column[i] = block.values[i * block.columns + j];
  ({ mean: means[j], deviation: deviations[j] } = listMoments(
    column,
    block.weights,
    0,
    block.rows,
  ));
}

/** A column is its stored values merged with a group of zeros. */
function fillFromSparse(x: SparseRows, weights: Float64Array | undefined, moments: Moments): void {
  const { values, indices: rows, offsets } = transposeSparse(x);
  const valueWeights = weights && values.map((_, at) => weights[rows[at]]);
  for (let j = 0; j < x.columns; j++) {
    if (offsets[j] === offsets[j + 1]) continue;
    const column = listMoments(values, valueWeights, offsets[j], offsets[j + 1]);
    mergeColumn(column, Math.max(0, moments.weight - column.weight), 0, 0);
    moments.means[j] = column.mean;
    moments.deviations[j] = column.deviation;
  }
}
