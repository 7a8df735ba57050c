// Counting sorts of ratings. Each writes over the arrays that an earlier one has finished with, so
// the ratings that are given are used up.
import { allocate } from '../base/arrays.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { countIntoOffsets } from '../data/convert.js';
import { withRoomFor } from './code-ratings.js';
import type { Coded, Ratings, RatingValues } from './code-ratings.js';

/** Ratings, each with its member of the other side. */
interface Entries {
  readonly indices: Int32Array;
  readonly values: RatingValues;
  readonly weights?: Float64Array;
}

/** A row for each member of one side, with its ratings in the order of the other side. */
export interface Grouped extends Entries {
  readonly rows: number;
  readonly columns: number;
  readonly offsets: Int32Array;
}

/** How many entries are moved between two pauses. */
const RUN = 2 ** 14;

/** How many users there are, and how many items. */
type Counts = readonly [number, number];

/** Under `implicit`, the amounts of a repeated pair are added up. */
export function* groupByItem(ratings: Coded, counts: Counts, implicit: boolean): Steps<Grouped> {
  return (yield* sortTwice(ratings, counts, implicit)).grouped;
}

/** The same for both sides. */
export function* groupBothWays(
  ratings: Ratings,
  implicit: boolean,
): Steps<{ byUser: Grouped; byItem: Grouped }> {
  const users = ratings.userIds.length;
  const items = ratings.itemIds.length;
  // A sort into few groups stays in the cache, so the smaller side is the one that is sorted by twice.
  if (users <= items) {
    const { grouped, spare } = yield* sortTwice(ratings, [users, items], implicit);
    return { byItem: grouped, byUser: yield* transpose(grouped, spare) };
  }
  const swapped = { ...ratings, users: ratings.items, items: ratings.users };
  const { grouped, spare } = yield* sortTwice(swapped, [items, users], implicit);
  return { byUser: grouped, byItem: yield* transpose(grouped, spare) };
}

/** By user, and then by item. */
function* sortTwice(
  ratings: Coded,
  [rows, columns]: Counts,
  implicit: boolean,
): Steps<{ grouped: Grouped; spare: Entries }> {
  const { users, items: indices, values, weights } = implicit ? yield* weigh(ratings) : ratings;
  const given = { indices, values, weights };
  const spare = {
    indices: allocate(Int32Array, users.length),
    values: allocate<RatingValues>(
      values instanceof Float32Array ? Float32Array : Float64Array,
      users.length,
    ),
    weights: weights && allocate(Float64Array, users.length),
  };
  const offsets = yield* countIntoOffsets(users, rows);
  const next = offsets.slice();
  yield* inSteps(users.length, 4, (from, to) => {
    scatter(given, users, next, [from, to], spare);
  });
  const sorted = yield* transpose({ ...spare, rows, columns, offsets }, given);
  return { grouped: implicit ? yield* addUpRepeats(sorted) : sorted, spare };
}

/** Amounts times their weights, which are then no longer needed. */
function* weigh({ users, items, values, weights }: Coded): Steps<Coded> {
  if (!weights) return { users, items, values };
  const amounts = allocate(Float64Array, values.length);
  yield* inSteps(values.length, 1, (from, to) => {
    for (let at = from; at < to; at++) amounts[at] = values[at] * weights[at];
  });
  return { users, items, values: amounts };
}

/** Copies each entry of a range to the next free place of its group. */
function scatter(
  { indices, values, weights }: Entries,
  groups: Int32Array,
  next: Int32Array,
  [from, to]: readonly [number, number],
  { indices: sortedIndices, values: sortedValues, weights: sortedWeights }: Entries,
): void {
  for (let at = from; at < to; at++) {
    const place = next[groups[at]]++;
    sortedIndices[place] = indices[at];
    sortedValues[place] = values[at];
    if (weights && sortedWeights) sortedWeights[place] = weights[at];
  }
}

/** Groups by the other side, in the arrays of `spare`. */
function* transpose(x: Grouped, spare: Entries): Steps<Grouped> {
  const { indices, values, offsets: starts } = x;
  const isNarrower = spare.values.BYTES_PER_ELEMENT < values.BYTES_PER_ELEMENT;
  const target = {
    indices: spare.indices.subarray(0, values.length),
    values: isNarrower
      ? allocate(Float64Array, values.length)
      : spare.values.subarray(0, values.length),
    weights: spare.weights,
  };
  const offsets = yield* countIntoOffsets(indices, x.columns);
  const next = offsets.slice();
  const rows = new Int32Array(Math.min(values.length, RUN));
  for (let from = 0, row = 0; from < values.length; from += RUN) {
    const to = Math.min(values.length, from + RUN);
    row = listRows(starts, row, from, rows.subarray(0, to - from));
    const run = {
      indices: rows,
      values: values.subarray(from, to),
      weights: x.weights?.subarray(from, to),
    };
    scatter(run, indices.subarray(from, to), next, [0, to - from], target);
    yield;
  }
  return { ...target, rows: x.columns, columns: x.rows, offsets };
}

/** Writes the row of each entry from `first` on, and returns the last. The search starts at `row`. */
function listRows(starts: Int32Array, row: number, first: number, rows: Int32Array): number {
  for (let i = 0; i < rows.length; i++) {
    while (first + i >= starts[row + 1]) row++;
    rows[i] = row;
  }
  return row;
}

/** Whether some pair has several ratings. */
export function* hasRepeats({ rows, indices, offsets }: Grouped): Steps<boolean> {
  let repeats = 0;
  yield* inSteps(rows, indices.length / rows, (from, to) => {
    for (let row = from; row < to; row++) {
      for (let at = offsets[row] + 1, end = offsets[row + 1]; at < end; at++) {
        if (indices[at] === indices[at - 1]) repeats++;
      }
    }
  });
  return repeats > 0;
}

/** Leaves one entry for each pair. It works in place, unless a sum needs wider values. */
export function* addUpRepeats(x: Grouped): Steps<Grouped> {
  if (!(yield* hasRepeats(x))) return x;
  const { indices } = x;
  let { values } = x;
  const offsets = new Int32Array(x.rows + 1);
  yield* inSteps(x.rows, values.length / x.rows, (from, to) => {
    for (let row = from; row < to; row++) {
      let count = offsets[row];
      for (let at = x.offsets[row], end = x.offsets[row + 1]; at < end; at++) {
        if (count > offsets[row] && indices[count - 1] === indices[at]) {
          const sum = values[count - 1] + values[at];
          values = withRoomFor(sum, values, values.length);
          values[count - 1] = sum;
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
