// The product of queries and rows in int16, of which only the pairs that pass a test are kept.
import { loadSimd } from './compiled/screen-pairs.js';
import { createWorkspace } from './workspace.js';

/** Queries lie in groups of this many, and rows in groups of {@link ROW_GROUP}. */
export const QUERY_GROUP = 4;
export const ROW_GROUP = 8;

/** The most queries, and the most rows, of one call. */
export const MOST_QUERIES = 128;
export const MOST_ROWS = 1024;

/** A hit is three numbers: its query, its row, and their sum. */
export const HIT = 3;

/** Queries, and a window of the rows. */
export interface ScreenSpace {
  /** How many pairs of columns there are. */
  readonly pairs: number;
  readonly queries: Int16Array;
  /** A slope and a floor for each query. */
  readonly lines: Float32Array;
  readonly codes: Int16Array;
  readonly gains: Float32Array;
  readonly hits: Int32Array;
}

/** Makes this thread's workspace one for `rows` rows, a multiple of {@link ROW_GROUP}. */
export function createScreenSpace(pairs: number, rows: number): ScreenSpace {
  const arrays = createWorkspace({
    queries: [Int16Array, 2 * pairs * MOST_QUERIES],
    lines: [Float32Array, 2 * MOST_QUERIES],
    codes: [Int16Array, 2 * pairs * rows],
    gains: [Float32Array, rows],
    hits: [Int32Array, HIT * MOST_QUERIES * Math.min(rows, MOST_ROWS)],
  });
  return Object.assign(arrays, { pairs });
}

/** Where a row's first pair of columns lies. Its next is `2 * group` places on. */
export function placeOfRow(row: number, pairs: number, group: number): number {
  return 2 * ((row - (row % group)) * pairs + (row % group));
}

/**
 * Lists the pairs of `count` queries and rows `from` to `to`, both in whole groups, unless
 * (sum - slope x gain) x gain < floor. A sum is `slack` plus their product. Returns how many there are.
 */
export function screenPairs(
  space: ScreenSpace,
  count: number,
  [from, to]: readonly [number, number],
  slack: number,
): number {
  const simd = loadSimd();
  if (!simd) return screenPairsTwin(space, count, [from, to], slack);
  const { queries, lines, codes, gains, pairs, hits } = space;
  return simd.screenPairs(
    queries.byteOffset,
    lines.byteOffset,
    count,
    codes.byteOffset,
    gains.byteOffset,
    from,
    to,
    pairs,
    slack,
    hits.byteOffset,
  );
}

/** {@link screenPairs} without SIMD. */
export function screenPairsTwin(
  space: ScreenSpace,
  count: number,
  [from, to]: readonly [number, number],
  slack: number,
): number {
  const { lines, gains, hits } = space;
  const { fround } = Math;
  let found = 0;
  for (let first = from; first < to; first += ROW_GROUP) {
    for (let query = 0; query < count; query++) {
      for (let row = first; row < first + ROW_GROUP; row++) {
        const sum = slack + multiply(space, query, row);
        const net = fround(fround(sum) - fround(lines[2 * query] * gains[row]));
        if (fround(net * gains[row]) < lines[2 * query + 1]) continue;
        hits.set([query, row, sum], HIT * found++);
      }
    }
  }
  return found;
}

function multiply({ queries, codes, pairs }: ScreenSpace, query: number, row: number): number {
  let i = placeOfRow(query, pairs, QUERY_GROUP);
  let j = placeOfRow(row, pairs, ROW_GROUP);
  let sum = 0;
  for (let pair = 0; pair < pairs; pair++, i += 2 * QUERY_GROUP, j += 2 * ROW_GROUP) {
    sum += queries[i] * codes[j] + queries[i + 1] * codes[j + 1];
  }
  return sum;
}
