// Checked ratings as typed arrays, with numbers in the place of ids.
import { allocate } from '../base/arrays.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import type { Schema } from '../data/columns.js';
import { readWeights } from '../data/row-values.js';
import { IdCoder } from './ids.js';
import type { Id } from './ids.js';
import type { RatedCells } from './read-ratings.js';

/** Ratings take half the room for as long as float32 holds each exactly, as it does stars and counts. */
export type RatingValues = Float32Array | Float64Array;

/** Checked ratings with numbers for ids, in the order in which they came. Those of weight 0 are left out. */
export interface Coded {
  readonly users: Int32Array;
  readonly items: Int32Array;
  readonly values: RatingValues;
  readonly weights?: Float64Array;
}

/** The different ids, sorted, and the columns that they came from if those had names. */
export interface Ids {
  readonly userIds: Id[];
  readonly itemIds: Id[];
  readonly schema?: Schema;
}

/** Ratings whose numbers are places among the ids. */
export type Ratings = Coded & Ids;

/** All ratings of the cells, with their users and items as places among the sorted ids. */
export function* readRatings(
  cells: RatedCells,
  sampleWeight: unknown,
  who: string,
): Steps<Ratings> {
  const weights =
    sampleWeight === undefined ? undefined : yield* readWeights(sampleWeight, cells.rows, who);
  const coders = [new IdCoder(who), new IdCoder(who)];
  const coded = yield* codeRatings(cells, weights, coders);
  const userIds = coders[0].sort(coded.users);
  yield;
  return { ...coded, userIds, itemIds: coders[1].sort(coded.items), schema: cells.schema };
}

/** The values, or a wider copy of the first `used` if they could not hold `value` exactly. */
export function withRoomFor(value: number, values: RatingValues, used: number): RatingValues {
  if (Math.fround(value) === value || values instanceof Float64Array) return values;
  const wider = allocate(Float64Array, values.length);
  wider.set(values.subarray(0, used));
  return wider;
}

/** Numbers the users and the items in the order in which they are met. */
export function* codeRatings(
  cells: RatedCells,
  weights: Float64Array | undefined,
  [userCoder, itemCoder]: readonly IdCoder[],
): Steps<Coded> {
  const { rows } = cells;
  const users = allocate(Int32Array, rows);
  const items = allocate(Int32Array, rows);
  let values: RatingValues = allocate(Float32Array, rows);
  let count = 0;
  yield* inSteps(rows, 8, (from, to) => {
    for (let row = from; row < to; row++) {
      const own = cells.rowAt(row);
      const value = cells.ratingAt(row, own);
      if (weights?.[row] === 0) continue;
      users[count] = userCoder.codeOf(own[0]);
      items[count] = itemCoder.codeOf(own[1]);
      values = withRoomFor(value, values, count);
      values[count++] = value;
    }
  });
  return {
    users: users.subarray(0, count),
    items: items.subarray(0, count),
    values: values.subarray(0, count),
    weights: weights?.filter((weight) => weight > 0),
  };
}
