// What a metric compares when the testing part is ratings.
import { isList, isRecord } from '../base/arrays.js';
import type { Dataset } from '../data/dataset.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { call, hasMethod } from '../estimator/pipeline-steps.js';
import type { Id } from '../recommendation/ids.js';
import { readRatedCells } from '../recommendation/read-ratings.js';
import { checkAllKnown } from '../recommendation/scores.js';

type Part = Dataset<unknown, unknown>;
type Rating = readonly [user: Id, item: Id, rating: number];

/** Whether rows that come without targets are ratings. */
export function areRatings(x: unknown, last: AnyEstimator): boolean {
  if (hasMethod(last, 'recommend')) return true;
  return !hasMethod(last, 'computeCost') && Array.isArray(x) && isList(x[0]) && x[0].length === 3;
}

/** Whether a model predicts preferences, which cannot be compared with the amounts that it learned from. */
export function isImplicit({ options }: AnyEstimator): boolean {
  return isRecord(options) && options.implicit === true;
}

/** The ratings, and their predictions. */
export function compareRatings(model: AnyEstimator, part: Part, who: string): unknown[] {
  const ratings = listRatings(part, who);
  const pairs = ratings.map(([user, item]) => [user, item]);
  const predictions = call(model, 'predict', pairs) as unknown[];
  checkAllKnown(predictions, who);
  return [ratings.map((rating) => rating[2]), predictions];
}

/** The items that each user has rated above 0, and the user's `k` recommendations. */
export function compareRankings(
  model: AnyEstimator,
  part: Part,
  k: number | undefined,
  who: string,
): unknown[] {
  const liked = new Map<Id, Set<Id>>();
  listRatings(part, who).forEach(([user, item, rating], row) => {
    if (rating <= 0 || part.sampleWeight?.[row] === 0) return;
    liked.set(user, (liked.get(user) ?? new Set<Id>()).add(item));
  });
  const users = [...liked.keys()];
  const rankings = hasMethod(model, 'recommendAll')
    ? (call(model, 'recommendAll', k, { users }) as { recommendations: unknown }[]).map(
        ({ recommendations }) => recommendations,
      )
    : users.map((user) => call(model, 'recommend', user, k));
  return [[...liked.values()], rankings];
}

function listRatings({ x, y }: Part, who: string): Rating[] {
  const cells = readRatedCells(x, y, true, who);
  return Array.from({ length: cells.rows }, (_, row) => {
    const own = cells.rowAt(row);
    return [own[0], own[1], cells.ratingAt(row, own)];
  });
}
