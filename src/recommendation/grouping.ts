// Ratings grouped by user and by item, and cut into blocks of equal work.
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { countIntoOffsets, transposeInSteps } from '../data/convert.js';
import { sliceRows } from '../data/rows.js';
import type { SparseRows } from '../data/rows.js';
import type { Block, Blocks } from '../engine/blocks.js';
import type { Ratings } from './read-ratings.js';

/** A row for each member of one side, with its ratings in the order of the other side. */
export type Grouped = SparseRows & { readonly weights?: Float64Array };

/**
 * Whole rows; or, if `isPiece`, some ratings of row `start`, which has too many for one block. A piece
 * has 0 rows, since it has no state of its own.
 */
export type RatingBlock = Grouped & Block & { readonly isPiece: boolean };

/** A row with more ratings than this is shared out among blocks. */
export const PIECE = 2 ** 14;

/** The multiplications of a block: a few milliseconds. */
const BLOCK_WORK = 2 ** 24;

/** Both groupings. Under `implicit`, the amounts of a repeated pair are added up. */
export function* groupRatings(
  ratings: Ratings,
  implicit: boolean,
): Steps<{ byUser: Grouped; byItem: Grouped }> {
  const { values, weights } = ratings;
  const amounts = implicit && weights ? values.map((value, at) => value * weights[at]) : values;
  const repeated = yield* groupByItem(ratings, amounts);
  const byItem = implicit ? yield* addUpRepeats(repeated) : repeated;
  const byUser = yield* transposeInSteps(byItem);
  if (implicit || !weights) return { byUser, byItem };
  const itemWeights = yield* groupByItem(ratings, weights);
  const userWeights = yield* transposeInSteps(itemWeights);
  return {
    byUser: { ...byUser, weights: userWeights.values },
    byItem: { ...byItem, weights: itemWeights.values },
  };
}

/** Two counting sorts: by user, and then by item. */
function* groupByItem(ratings: Ratings, given: Float64Array): Steps<SparseRows> {
  const { users, items, userIds, itemIds } = ratings;
  const offsets = yield* countIntoOffsets(users, userIds.length);
  const next = offsets.slice();
  const [values, indices] = [new Float64Array(users.length), new Int32Array(users.length)];
  yield* inSteps(users.length, 8, (from, to) => {
    for (let at = from; at < to; at++) {
      const place = next[users[at]]++;
      values[place] = given[at];
      indices[place] = items[at];
    }
  });
  const shape = { rows: userIds.length, columns: itemIds.length };
  return yield* transposeInSteps({ ...shape, values, indices, offsets });
}

/** Leaves one entry for each pair. It works in place. */
export function* addUpRepeats(x: SparseRows): Steps<SparseRows> {
  const { values, indices } = x;
  const offsets = new Int32Array(x.rows + 1);
  yield* inSteps(x.rows, values.length / x.rows, (from, to) => {
    for (let row = from; row < to; row++) {
      let count = offsets[row];
      for (let at = x.offsets[row], end = x.offsets[row + 1]; at < end; at++) {
        if (count > offsets[row] && indices[count - 1] === indices[at]) {
          values[count - 1] += values[at];
        } else {
          indices[count] = indices[at];
          values[count++] = values[at];
        }
      }
      offsets[row + 1] = count;
    }
  });
  const count = offsets[x.rows];
  return { ...x, values: values.subarray(0, count), indices: indices.subarray(0, count), offsets };
}

/** Blocks of about equal work, for vectors of `size`. There are about `least` of them, or more. */
export function cutRatings(x: Grouped, size: number, least = 1): Blocks<RatingBlock> {
  // In ratings. A rating takes size² / 2 multiplications, and solving a row about size³ / 4.
  const rowWork = 4 + size / 2;
  const total = x.values.length + rowWork * x.rows;
  const most = Math.min(BLOCK_WORK / (100 + (size * size) / 2), total / least);
  const countOf = (row: number): number => x.offsets[row + 1] - x.offsets[row];
  const blocks: RatingBlock[] = [];
  for (let start = 0, end; start < x.rows; start = end) {
    end = start + 1;
    if (countOf(start) > PIECE) {
      for (let at = 0; at < countOf(start); at += PIECE) blocks.push(pieceOf(x, start, at));
      continue;
    }
    for (let work = countOf(start) + rowWork; end < x.rows && countOf(end) <= PIECE; end++) {
      if ((work += countOf(end) + rowWork) > most) break;
    }
    const weights = x.weights?.subarray(x.offsets[start], x.offsets[end]);
    blocks.push({ ...(sliceRows(x, start, end) as SparseRows), weights, start, isPiece: false });
  }
  return { rows: x.rows, isRevisited: true, list: () => blocks };
}

function pieceOf(x: Grouped, row: number, skipped: number): RatingBlock {
  const from = x.offsets[row] + skipped;
  const to = Math.min(from + PIECE, x.offsets[row + 1]);
  return {
    start: row,
    rows: 0,
    columns: x.columns,
    values: x.values.subarray(from, to),
    indices: x.indices.subarray(from, to),
    offsets: Int32Array.of(0, to - from),
    weights: x.weights?.subarray(from, to),
    isPiece: true,
  };
}
