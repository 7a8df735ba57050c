// Ratings grouped by user and by item, and cut into blocks of equal work.
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { countIntoOffsets, transposeInSteps } from '../data/convert.js';
import type { SparseRows } from '../data/rows.js';
import type { Block, Blocks, Room } from '../engine/blocks.js';
import type { Coded, Ids, Ratings } from './read-ratings.js';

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

/** The ratings of one side, wherever they are. */
export interface Grouping {
  readonly rows: number;
  readonly columns: number;
  /** Where each row's ratings start, and the last's end. */
  readonly offsets: ArrayLike<number>;
  /** Whether `fetch` copies, so that blocks are to be fetched only when they are needed. */
  readonly isStored: boolean;
  fetch(from: number, to: number, room?: Room): Pick<Grouped, 'values' | 'indices' | 'weights'>;
}

/** Blocks of about equal work, for vectors of `size`. There are about `least` of them, or more. */
export interface RatingCutting {
  readonly size: number;
  readonly least?: number;
}

/** The ratings of one side as blocks. Without a cutting, they have only whole rows. */
export type RatingSide = (cutting?: RatingCutting) => Blocks<RatingBlock>;

export interface GroupedRatings extends Ids {
  readonly byUser: RatingSide;
  readonly byItem: RatingSide;
}

/** How many ratings a block of whole rows has. */
const STRETCH = 2 ** 18;

/** Both groupings. Under `implicit`, the amounts of a repeated pair are added up. */
export function* groupRatings(
  ratings: Ratings,
  implicit: boolean,
): Steps<{ byUser: Grouped; byItem: Grouped }> {
  const byItem = yield* groupByItem(
    ratings,
    [ratings.userIds.length, ratings.itemIds.length],
    implicit,
  );
  const weights =
    byItem.weights && (yield* transposeInSteps({ ...byItem, values: byItem.weights })).values;
  return { byUser: { ...(yield* transposeInSteps(byItem)), weights }, byItem };
}

export function* groupInMemory(ratings: Ratings, implicit: boolean): Steps<GroupedRatings> {
  const { byUser, byItem } = yield* groupRatings(ratings, implicit);
  const { userIds, itemIds, schema } = ratings;
  return {
    userIds,
    itemIds,
    schema,
    byUser: sideOf(groupingOf(byUser)),
    byItem: sideOf(groupingOf(byItem)),
  };
}

export function groupingOf({
  rows,
  columns,
  offsets,
  values,
  indices,
  weights,
}: Grouped): Grouping {
  return {
    rows,
    columns,
    offsets,
    isStored: false,
    fetch: (from, to) => ({
      values: values.subarray(from, to),
      indices: indices.subarray(from, to),
      weights: weights?.subarray(from, to),
    }),
  };
}

/** `counts` are those of the users and of the items. */
export function* groupByItem(
  ratings: Coded,
  counts: readonly [number, number],
  implicit: boolean,
): Steps<Grouped> {
  const { values, weights } = ratings;
  const amounts = implicit && weights ? values.map((value, at) => value * weights[at]) : values;
  const sorted = yield* sortByItem(ratings, counts, amounts);
  if (implicit) return yield* addUpRepeats(sorted);
  return { ...sorted, weights: weights && (yield* sortByItem(ratings, counts, weights)).values };
}

/** Two counting sorts: by user, and then by item. */
function* sortByItem(
  { users, items }: Coded,
  [rows, columns]: readonly [number, number],
  given: Float64Array,
): Steps<SparseRows> {
  const offsets = yield* countIntoOffsets(users, rows);
  const next = offsets.slice();
  const [values, indices] = [new Float64Array(users.length), new Int32Array(users.length)];
  yield* inSteps(users.length, 8, (from, to) => {
    for (let at = from; at < to; at++) {
      const place = next[users[at]]++;
      values[place] = given[at];
      indices[place] = items[at];
    }
  });
  return yield* transposeInSteps({ rows, columns, values, indices, offsets });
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

/** A block's rows, and the places of its ratings among all. */
interface Place extends Block {
  readonly from: number;
  readonly to: number;
}

function fetchBlock(x: Grouping, { start, rows, from, to }: Place, room?: Room): RatingBlock {
  const offsets =
    rows === 0
      ? Int32Array.of(0, to - from)
      : new Int32Array(rows + 1).map((_, i) => x.offsets[start + i] - from);
  return {
    ...x.fetch(from, to, room),
    start,
    rows,
    columns: x.columns,
    offsets,
    isPiece: rows === 0,
  };
}

export function sideOf(x: Grouping): RatingSide {
  return (cutting) =>
    blocksAt(x, cutting ? placeBlocks(x, cutting) : placeStretches(x), cutting !== undefined);
}

function blocksAt(
  x: Grouping,
  places: readonly Place[],
  isRevisited: boolean,
): Blocks<RatingBlock> {
  if (x.isStored) {
    return {
      rows: x.rows,
      list: () => places,
      load: (place, room) => fetchBlock(x, place as Place, room),
    };
  }
  const blocks = places.map((place) => fetchBlock(x, place));
  return { rows: x.rows, isRevisited, list: () => blocks };
}

function placeStretches({ rows, offsets }: Grouping): Place[] {
  const places: Place[] = [];
  for (let start = 0, end = 0; start < rows; start = end) {
    do end++;
    while (end < rows && offsets[end + 1] - offsets[start] <= STRETCH);
    places.push({ start, rows: end - start, from: offsets[start], to: offsets[end] });
  }
  return places;
}

function placeBlocks({ rows, offsets }: Grouping, { size, least = 1 }: RatingCutting): Place[] {
  // In ratings. A rating takes size² / 2 multiplications, and solving a row about size³ / 4.
  const rowWork = 4 + size / 2;
  const most = Math.min(
    BLOCK_WORK / (100 + (size * size) / 2),
    (offsets[rows] + rowWork * rows) / least,
  );
  const countOf = (row: number): number => offsets[row + 1] - offsets[row];
  const places: Place[] = [];
  for (let start = 0, end; start < rows; start = end) {
    end = start + 1;
    if (countOf(start) > PIECE) {
      for (let from = offsets[start]; from < offsets[end]; from += PIECE) {
        places.push({ start, rows: 0, from, to: Math.min(from + PIECE, offsets[end]) });
      }
      continue;
    }
    for (let work = countOf(start) + rowWork; end < rows && countOf(end) <= PIECE; end++) {
      if ((work += countOf(end) + rowWork) > most) break;
    }
    places.push({ start, rows: end - start, from: offsets[start], to: offsets[end] });
  }
  return places;
}
