// The Gram pass: Σ w (x − c)(x − c)ᵀ over the rows.
import { addInto } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import { showBytes } from '../base/show.js';
import type { DenseRows, SparseRows } from '../data/rows.js';
import { dataOf } from '../engine/blocks.js';
import type { Data, RowBlock } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver, Task } from '../engine/pass.js';
import { gramAbout, scatterTask } from './scatter.js';
import type { Scatter } from './scatter.js';
import { mirrorUpper } from './vectors.js';

/** Its matrix takes 200 MB, and each block makes one. */
export const MOST_GRAM_COLUMNS = 5000;

/** A block should take milliseconds, and yet outweigh its result. */
const [BLOCK_WORK, LEAST_ROWS] = [4e8, 256];

/** The upper triangle. */
export const gramianTask: Task<RowBlock, { center?: Float64Array }, Float64Array> = {
  name: 'linalg.gramian',
  run(block, { center }) {
    const isThin = block.indices && 4 * block.values.length < block.rows * block.columns;
    return isThin ? sparseGram(block, block.weights, center) : gramAbout(block, center);
  },
  combine: addInto,
};

/** A column that every row has is centred at once. The others have zeros, so centring later loses little. */
function sparseGram(x: SparseRows, weights?: Float64Array, center?: Float64Array): Float64Array {
  const { rows, columns, indices, offsets } = x;
  const [gram, counts, sums] = [columns * columns, columns, columns].map(
    (length) => new Float64Array(length),
  );
  for (const j of indices) counts[j]++;
  const values = x.values.map(
    (value, at) => value - (center && counts[indices[at]] === rows ? center[indices[at]] : 0),
  );
  let total = 0;
  for (let row = 0; row < rows; row++) {
    const [weight, end] = [weights ? weights[row] : 1, offsets[row + 1]];
    total += weight;
    for (let a = offsets[row]; a < end; a++) {
      const [first, factor] = [indices[a] * columns, weight * values[a]];
      sums[indices[a]] += factor;
      for (let b = a; b < end; b++) gram[first + indices[b]] += factor * values[b];
    }
  }
  const rest = center?.map((own, j) => (counts[j] === rows ? 0 : own));
  for (let i = 0; rest && i < columns; i++) {
    for (let j = i; j < columns; j++)
      gram[i * columns + j] += rest[i] * (total * rest[j] - sums[j]) - sums[i] * rest[j];
  }
  return gram;
}

/** The whole symmetric matrix, in one pass. `cure` is the advice for data that is too wide. */
export function* findGramian(
  data: Data,
  center: Float64Array | undefined,
  who: string,
  cure: string,
): Solver<Float64Array> {
  const { columns } = data;
  if (columns > MOST_GRAM_COLUMNS) {
    const problem = `x has ${columns} columns, whose products would take ${showBytes(8 * columns ** 2)}`;
    throw new FitkitError(
      'limit',
      `${who}: ${problem}; the most is ${MOST_GRAM_COLUMNS} columns. ${cure}`,
    );
  }
  return mirrorUpper(yield* pass(forGram(data), gramianTask, { center }), columns);
}

/** The means and the Gram matrix about them, in one pass that writes sparse rows out. */
export function findScatter(data: Data): Solver<Scatter> {
  return pass(forGram(data, data.columns), scatterTask, undefined);
}

/** `width` is how many values of a row take part in the products. */
function forGram(data: Data, width = data.valuesPerRow): Data {
  const blockRows = Math.max(LEAST_ROWS, Math.ceil(BLOCK_WORK / width ** 2));
  return data.recut({ blockRows, leastValues: Math.min(data.mostValues, data.columns ** 2) });
}

/** XᵀX, of rows in this process. */
export function* gramianOf(x: DenseRows): Solver<Float64Array> {
  const gram = yield* pass(dataOf(x, { isLocal: true }), gramianTask, {});
  return mirrorUpper(gram, x.columns);
}
