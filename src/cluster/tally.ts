import { addInto } from '../base/arrays.js';

/**
 * Part of a k x columns matrix of sums. A block that touches few cells lists them, so that its
 * result stays small however large the matrix is.
 */
export interface PartialSums {
  /** The length of the whole matrix. */
  readonly size: number;
  /** The cell that each value is added to. Without it, `values` is the whole matrix. */
  readonly cells?: Int32Array;
  readonly values: Float64Array;
}

/** What rows bring to their clusters in one pass. */
export interface Tally {
  /** How many rows with weight have a new label. */
  readonly moved: number;
  /** For each cluster, the four numbers that start at `TOTALS` times its label. */
  readonly totals: Float64Array;
  /** For each cluster, Σw(x - origin). */
  readonly sums: PartialSums;
}

/** Adds partial sums to a whole matrix, and returns that. */
export function addSums(whole: Float64Array, { cells, values }: PartialSums): Float64Array {
  if (!cells) return addInto(whole, values);
  for (let at = 0; at < cells.length; at++) whole[cells[at]] += values[at];
  return whole;
}

/** The whole matrix, which may be the very array that `sums` holds. */
export function toWhole(sums: PartialSums): Float64Array {
  return sums.cells ? addSums(new Float64Array(sums.size), sums) : sums.values;
}

export function combineTallies(earlier: Tally, later: Tally): Tally {
  return {
    moved: earlier.moved + later.moved,
    totals: addInto(earlier.totals, later.totals),
    sums: { size: earlier.sums.size, values: addSums(toWhole(earlier.sums), later.sums) },
  };
}
