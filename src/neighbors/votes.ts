// From the neighbours of some queries to predictions.
import { sumOf } from '../base/arrays.js';
import type { Found } from './collectors.js';

/** One query's neighbours, nearest first, and their votes, which are not all 0. */
export type Count<Result> = (rows: Int32Array, votes: Float64Array) => Result;

export interface Rules {
  readonly k: number;
  readonly weighting: 'uniform' | 'distance';
  /** Those of the training rows. */
  readonly weights: Float64Array | null;
}

/** Counts the votes of each query, which all have equally many neighbours. */
export function countVotes<Result>(
  { indices, distances }: Found,
  queries: number,
  { k, weighting, weights }: Rules,
  count: Count<Result>,
): Result[] {
  const each = indices.length / queries;
  const rows = new Int32Array(each);
  const votes = new Float64Array(each);
  return Array.from({ length: queries }, (_, query) => {
    for (let i = 0; i < each; i++) rows[i] = indices[query * each + i];
    weighRows(votes, rows, weights, k);
    if (weighting === 'distance') weighDistances(votes, distances, query * each);
    return count(rows, votes);
  });
}

/** The class with the most votes. A tie goes to the one with the nearest member. */
export function electing<L>(classes: readonly L[], codes: ArrayLike<number>): Count<L> {
  const tally = new Float64Array(classes.length);
  return (rows, votes) => {
    for (let i = 0; i < rows.length; i++) tally[codes[rows[i]]] += votes[i];
    let winner = codes[rows[0]];
    for (const row of rows) if (tally[codes[row]] > tally[winner]) winner = codes[row];
    for (const row of rows) tally[codes[row]] = 0;
    return classes[winner];
  };
}

/** The share of the votes that goes to each class. */
export function sharing(classes: readonly unknown[], codes: ArrayLike<number>): Count<number[]> {
  return (rows, votes) => {
    const tally = classes.map(() => 0);
    const total = sumOf(votes);
    for (let i = 0; i < rows.length; i++) tally[codes[rows[i]]] += votes[i];
    return tally.map((own) => own / total);
  };
}

/** The mean target. */
export function averaging(targets: Float64Array): Count<number> {
  return (rows, votes) => {
    let sum = 0;
    for (let i = 0; i < rows.length; i++) sum += votes[i] * targets[rows[i]];
    const total = sumOf(votes);
    if (Number.isFinite(sum)) return sum / total;
    // Targets whose sum overflows still have a mean.
    return votes.reduce((mean, vote, i) => mean + (vote / total) * targets[rows[i]], 0);
  };
}

/** A row of weight w is like w copies, and so fills w of the k places. A lighter row still fills one. */
function weighRows(
  votes: Float64Array,
  rows: Int32Array,
  weights: Float64Array | null,
  k: number,
): void {
  for (let i = 0, free = k; i < votes.length; i++) {
    const weight = weights ? weights[rows[i]] : 1;
    const places = Math.min(free, Math.max(1, weight));
    votes[i] = Math.min(1, weight) * places;
    free -= places;
  }
}

/** As shares of the nearest one's vote, which cannot overflow. */
function weighDistances(votes: Float64Array, distances: Float64Array, first: number): void {
  const nearest = distances[first];
  for (let i = 1; i < votes.length; i++) {
    if (distances[first + i] > nearest) votes[i] *= nearest / distances[first + i];
  }
}
