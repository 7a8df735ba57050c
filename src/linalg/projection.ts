// The product passes and the QR pass: rows, less a centre, times some axes.
import { addInto, appendInto } from '../base/arrays.js';
import { allocateDense } from '../data/convert.js';
import { copyDense } from '../data/rows.js';
import type { DenseRows, Rows, SparseRows } from '../data/rows.js';
import { dataOf } from '../engine/blocks.js';
import type { RowBlock } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver, Task } from '../engine/pass.js';
import { addRows, centerRows, createProductSpace, multiplyRows } from '../kernels/products.js';
import type { ProductSpace } from '../kernels/products.js';
import { projectSparse, sparseGramTimes } from '../kernels/sparse-products.js';
import type { ShiftedAxes } from '../kernels/sparse-products.js';
import { absorbRows, mergeTriangles } from './householder.js';
import type { Triangle } from './triangle.js';
import { addScaled, multiply } from './vectors.js';

export interface Projection {
  /** Vectors as long as a row, one after the other. */
  readonly axes: Float64Array;
  readonly center?: Float64Array;
}

/** Calls `use` on each tile of dense rows, once its products are in the space. */
function sweepDense(
  x: Rows,
  { axes, center }: Projection,
  use: (space: ProductSpace, first: number, count: number) => void,
): ProductSpace {
  const outputs = axes.length / x.columns;
  const space = createProductSpace(x.columns, outputs);
  if (center) space.center.set(center);
  for (let k = 0; k < outputs; k++)
    space.vectors.set(axes.subarray(k * x.columns, (k + 1) * x.columns), k * space.stride + 1);
  for (let first = 0; first < x.rows; first += space.tileRows) {
    const count = Math.min(space.tileRows, x.rows - first);
    copyDense(x, first, first + count, space.raw);
    centerRows(space, count, 0);
    for (let k = 0; k < outputs; k++) multiplyRows(space, count, k);
    use(space, first, count);
  }
  return space;
}

/** For sparse rows, the centre is taken off afterwards. */
function shiftAxes({ axes, center }: Projection, columns: number): ShiftedAxes {
  const outputs = axes.length / columns;
  return { axes, shifts: center ? multiply(axes, center, outputs) : new Float64Array(outputs) };
}

/** For each row, its product with each axis. */
function project(x: Rows, projection: Projection): Float64Array {
  if (x.indices) return projectSparse(x, shiftAxes(projection, x.columns));
  const outputs = projection.axes.length / x.columns;
  const all = new Float64Array(x.rows * outputs);
  sweepDense(x, projection, ({ products, tileRows }, first, count) => {
    for (let k = 0; k < outputs; k++) {
      for (let i = 0; i < count; i++) all[(first + i) * outputs + k] = products[k * tileRows + i];
    }
  });
  return all;
}

export const projectTask: Task<RowBlock, Projection, Float64Array[]> = {
  name: 'linalg.project',
  run: (block, projection) => [project(block, projection)],
  combine: appendInto,
};

/** A block should take milliseconds. */
export function countBlockRows(valuesPerRow: number, outputs: number): number {
  return Math.max(64, Math.ceil(2 ** 25 / ((1 + valuesPerRow) * outputs)));
}

/** For each row in this process, its product with each axis, on all cores. */
export function* projectRows(x: Rows, projection: Projection, who: string): Solver<DenseRows> {
  const projected = allocateDense(x.rows, projection.axes.length / x.columns, who);
  const blockRows = countBlockRows(x.values.length / x.rows, projected.columns);
  const data = dataOf(x, { isLocal: true, blockRows });
  let at = 0;
  for (const part of yield* pass(data, projectTask, projection)) {
    projected.values.set(part, at);
    at += part.length;
  }
  return projected;
}

/** The Gram matrix times each axis, without that matrix: Σ w (x − c) ((x − c)·axis). */
export const gramTimesTask: Task<RowBlock, Projection, Float64Array> = {
  name: 'linalg.gram-times',
  run: (block, projection) =>
    block.indices
      ? gramTimesSparse(block, block.weights, projection)
      : gramTimesDense(block, projection),
  combine: addInto,
};

function gramTimesDense(block: RowBlock, projection: Projection): Float64Array {
  const [{ columns, weights }, result] = [block, new Float64Array(projection.axes.length)];
  const outputs = result.length / columns;
  const { sums, stride } = sweepDense(block, projection, (space, first, count) => {
    for (let k = 0; k < outputs; k++) {
      for (let i = 0, at = k * space.tileRows; i < count; i++, at++) {
        space.factors[at] = space.products[at] * (weights ? weights[first + i] : 1);
      }
      addRows(space, count, k);
    }
  });
  for (let k = 0; k < outputs; k++)
    result.set(sums.subarray(k * stride + 1, k * stride + 1 + columns), k * columns);
  return result;
}

function gramTimesSparse(
  x: SparseRows,
  weights: Float64Array | undefined,
  projection: Projection,
): Float64Array {
  const [{ center }, { columns }] = [projection, x];
  const { sums, totals } = sparseGramTimes(x, shiftAxes(projection, columns), weights);
  if (center)
    totals.forEach((total, k) => addScaled(sums, -total, center, k * columns, 0, columns));
  return sums;
}

/** The R of a QR factorisation of the products, each row times the root of its weight. */
export const triangleTask: Task<RowBlock, Projection, Triangle> = {
  name: 'linalg.triangle',
  run(block, projection) {
    const [products, size] = [project(block, projection), projection.axes.length / block.columns];
    block.weights?.forEach((weight, row) => {
      for (let at = row * size; at < (row + 1) * size; at++) products[at] *= Math.sqrt(weight);
    });
    const triangle = { size, values: new Float64Array(size * size) };
    absorbRows(triangle, products, block.rows, size);
    return triangle;
  },
  combine: mergeTriangles,
};
