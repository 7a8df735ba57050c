// Ratings grouped by user and by item, and cut into blocks of equal work.
import type { Steps } from '../base/steps.js';
import type { Block, Blocks, Room } from '../engine/blocks.js';
import type { Seen } from './als-state.js';
import type { Ids, Ratings } from './code-ratings.js';
import { groupBothWays, hasRepeats } from './sort-ratings.js';
import type { Grouped } from './sort-ratings.js';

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
  /** The items of each user, if the grouping has them as a model keeps them. */
  readonly seen?: Seen;
}

/** How many ratings a block of whole rows has. */
const STRETCH = 2 ** 18;

export function* groupInMemory(ratings: Ratings, implicit: boolean): Steps<GroupedRatings> {
  const { byUser, byItem } = yield* groupBothWays(ratings, implicit);
  const { indices, offsets } = byUser;
  const { userIds, itemIds, schema } = ratings;
  return {
    userIds,
    itemIds,
    schema,
    byUser: sideOf(groupingOf(byUser)),
    byItem: sideOf(groupingOf(byItem)),
    seen: implicit || !(yield* hasRepeats(byUser)) ? { indices, offsets } : undefined,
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
  return (cutting) => blocksAt(x, cutting ? placeBlocks(x, cutting) : placeStretches(x));
}

/** They are not marked as revisited: copying a block for a worker takes a hundredth of its half-step. */
function blocksAt(x: Grouping, places: readonly Place[]): Blocks<RatingBlock> {
  if (x.isStored) {
    return {
      rows: x.rows,
      list: () => places,
      load: (place, room) => fetchBlock(x, place as Place, room),
    };
  }
  const blocks = places.map((place) => fetchBlock(x, place));
  return { rows: x.rows, list: () => blocks };
}

/** Whole rows, for the passes that do little for each rating. */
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
      work += countOf(end) + rowWork;
      if (work > most) break;
    }
    places.push({ start, rows: end - start, from: offsets[start], to: offsets[end] });
  }
  return places;
}
