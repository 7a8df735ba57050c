import { addInto } from '../base/arrays.js';
import { copyDense } from '../data/rows.js';
import type { DenseRows } from '../data/rows.js';
import { dataOf } from '../engine/blocks.js';
import type { RowBlock } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver, Task } from '../engine/pass.js';
import { addGram, centerRows, createProductSpace } from '../kernels/products.js';
import { mirrorUpper } from './vectors.js';

/** The upper triangle of XᵀX. */
export const gramianTask: Task<RowBlock, undefined, Float64Array> = {
  name: 'linalg.gramian',
  run(block) {
    const { rows, columns } = block;
    const space = createProductSpace(columns, 1, 1);
    space.factors.fill(1);
    for (let first = 0; first < rows; first += space.tileRows) {
      const count = Math.min(space.tileRows, rows - first);
      copyDense(block, first, first + count, space.raw);
      centerRows(space, count, 0);
      addGram(space, count, 0);
    }
    const gram = new Float64Array(columns * columns);
    for (let j = 1; j <= columns; j++) {
      const row = j * space.stride;
      gram.set(space.grams.subarray(row + j, row + columns + 1), (j - 1) * (columns + 1));
    }
    return gram;
  },
  combine: addInto,
};

/** XᵀX, of rows in this process. */
export function* gramianOf(x: DenseRows): Solver<Float64Array> {
  const gram = yield* pass(dataOf(x, { isLocal: true }), gramianTask, undefined);
  return mirrorUpper(gram, x.columns);
}
