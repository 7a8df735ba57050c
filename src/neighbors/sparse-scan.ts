// The scan of wide sparse rows. An inverted index gives the cosines, and the sieve does the rest.
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { transposeInSteps } from '../data/convert.js';
import type { SparseRows } from '../data/rows.js';
import { lengthOf } from '../distance/formulas.js';
import type { Geometry } from './geometry.js';
import { describeLengths, FLOAT_ROUNDING, Sieve } from './sieve.js';
import type { Lengths, Quest } from './sieve.js';

/** For each column, the rows that have a value there, as a share of their length. */
export interface InvertedRows extends Lengths {
  readonly postings: SparseRows;
}

export function* invertRows(x: SparseRows, geometry: Geometry): Steps<InvertedRows> {
  const lengths = new Float64Array(x.rows);
  yield* inSteps(x.rows, x.values.length / x.rows, (from, to) => {
    for (let row = from; row < to; row++) lengths[row] = lengthOfRow(x, row);
  });
  const postings = yield* transposeInSteps(x);
  const { values, indices } = postings;
  yield* inSteps(values.length, 1, (from, to) => {
    for (let at = from; at < to; at++) values[at] /= lengths[indices[at]] || 1;
  });
  return { postings, ...describeLengths(geometry.ignoresLength ? lengths.fill(1) : lengths) };
}

export function scanSparse(inverted: InvertedRows, queries: SparseRows, quest: Quest): void {
  const lengths = new Float64Array(queries.rows).map((_, query) =>
    quest.geometry.ignoresLength ? 1 : lengthOfRow(queries, query),
  );
  const lines = new Float32Array(2 * queries.rows);
  const sieve = new Sieve(quest, inverted, lengths, { lines, one: 1, doubt: 2 * FLOAT_ROUNDING });
  const { gains } = inverted;
  const estimates = new Float64Array(gains.length);
  for (let query = 0; query < queries.rows; query++) {
    addCosines(estimates.fill(FLOAT_ROUNDING), inverted.postings, queries, query);
    for (let row = 0; row < gains.length; row++) {
      // The sieve's own test, written out here because nearly every row fails it.
      const net = (estimates[row] - lines[2 * query] * gains[row]) * gains[row];
      if (!(net < lines[2 * query + 1])) sieve.take(query, row, estimates[row]);
    }
  }
  sieve.settle();
}

function addCosines(
  estimates: Float64Array,
  { values, indices, offsets }: SparseRows,
  queries: SparseRows,
  query: number,
): void {
  const length = lengthOfRow(queries, query) || 1;
  for (let entry = queries.offsets[query]; entry < queries.offsets[query + 1]; entry++) {
    const share = queries.values[entry] / length;
    const column = queries.indices[entry];
    const end = offsets[column + 1];
    for (let at = offsets[column]; at < end; at++) estimates[indices[at]] += share * values[at];
  }
}

function lengthOfRow({ values, offsets }: SparseRows, row: number): number {
  return lengthOf(values, offsets[row], offsets[row + 1]);
}
