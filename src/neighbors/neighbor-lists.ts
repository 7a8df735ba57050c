// What a search has found, as the objects that users get.
import { toPlainArray } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import type { Rows } from '../data/rows.js';
import { MOST_LISTED } from './join.js';
import type { FoundWithin } from './join.js';

/** A training row that is near a query. */
export interface Neighbor {
  /** Its index in the training data. */
  readonly index: number;
  /** Its distance from the query. */
  readonly distance: number;
  /** A copy of its values. In a very large result, that is made each time it is read. */
  readonly vector: number[];
}

/** The `k` nearest rows of each query in flat arrays: those of query i start at i × k. */
export interface SearchedNeighbors {
  /** Their indices in the training data, nearest first, and the lower index first in a tie. */
  readonly indices: Int32Array;
  /** Their distances. */
  readonly distances: Float64Array;
}

/** The searched rows, and the index that each had in the training data if some were left out. */
export interface KeptRows {
  readonly x: Rows;
  readonly origins: Int32Array | null;
  /** Where a cluster finds the rows, for a model that was fitted on one and so has none itself. */
  readonly reference?: object;
}

/** A result with more values in its vectors than this makes them when they are read. */
const MOST_COPIED = 2 ** 23;

/** Throws unless `k` neighbours of each query can be listed. */
export function checkListable(queries: number, k: number, who: string): void {
  if (queries * k <= MOST_LISTED) return;
  const problem = `${queries} x ${k} neighbours are more than the ${MOST_LISTED} that can be listed`;
  throw new FitkitError('limit', `${who}: ${problem}. Use search, which gives flat arrays.`);
}

/** A list for each query. */
export function listNeighbors(
  parts: readonly FoundWithin[],
  { x, origins }: KeptRows,
): Neighbor[][] {
  const total = parts.reduce((count, part) => count + part.indices.length, 0);
  const copiesNow = total * x.columns <= MOST_COPIED;
  const neighborOf = (row: number, distance: number): Neighbor => {
    const index = origins ? origins[row] : row;
    if (copiesNow) return { index, distance, vector: vectorOf(x, row) };
    return {
      index,
      distance,
      get vector() {
        return vectorOf(x, row);
      },
    };
  };
  const lists: Neighbor[][] = [];
  for (const { indices, distances, counts } of parts) {
    let at = 0;
    for (const count of counts) {
      const list = new Array<Neighbor>(count);
      for (let i = 0; i < count; i++, at++) list[i] = neighborOf(indices[at], distances[at]);
      lists.push(list);
    }
  }
  return lists;
}

function vectorOf(x: Rows, row: number): number[] {
  if (!x.indices) return toPlainArray(x.values, row * x.columns, (row + 1) * x.columns);
  const vector = new Array<number>(x.columns).fill(0);
  for (let at = x.offsets[row]; at < x.offsets[row + 1]; at++) vector[x.indices[at]] = x.values[at];
  return vector;
}
