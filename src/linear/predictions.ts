import { allocate, appendInto } from '../base/arrays.js';
import type { Rows } from '../data/rows.js';
import { dataOf } from '../engine/blocks.js';
import type { RowBlock } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver, Task } from '../engine/pass.js';
import { tilesOf } from '../optimization/tiles.js';

/** Gives w·x + b for each row and output, row after row, in a list of one array. */
export const predictTask: Task<RowBlock, { parameters: Float64Array }, Float64Array[]> = {
  name: 'linear.predict',
  run(block, { parameters }) {
    const outputs = parameters.length / (block.columns + 1);
    const tiles = tilesOf(block, { hasIntercept: true }, parameters);
    const values = new Float64Array(block.rows * outputs);
    for (let first = 0; first < block.rows; first += tiles.rows) {
      const count = Math.min(tiles.rows, block.rows - first);
      tiles.load(first, count);
      for (let k = 0; k < outputs; k++) {
        for (let i = 0; i < count; i++)
          values[(first + i) * outputs + k] = tiles.predictions[k * tiles.rows + i];
      }
    }
    return [values];
  },
  combine: appendInto,
};

/** w·x + b for each row and output. */
export function* predictRows(x: Rows, parameters: Float64Array, who: string): Solver<Float64Array> {
  const outputs = parameters.length / (x.columns + 1);
  const values = allocate(Float64Array, x.rows * outputs, `${who}: ${x.rows} x ${outputs} scores`);
  const data = dataOf(x, { isLocal: true, leastValues: parameters.length });
  let at = 0;
  for (const part of yield* pass(data, predictTask, { parameters })) {
    values.set(part, at);
    at += part.length;
  }
  return values;
}

/** The same for one row and one output, summed in the kernel's order so that the bits agree. */
export function predictRow(
  row: ArrayLike<number>,
  parameters: Float64Array,
  output: number,
): number {
  const weights = output * (row.length + 1) + 1;
  let even = 0 + parameters[weights - 1];
  let odd = 0;
  for (let j = 0; j < row.length; j += 2) {
    odd += row[j] * parameters[weights + j];
    if (j + 1 < row.length) even += row[j + 1] * parameters[weights + j + 1];
  }
  return even + odd;
}
