// The objective of a fitted model, on any ratings.
import type { Solver } from '../engine/pass.js';
import { gramianOf } from '../linalg/gramian.js';
import { dot } from '../linalg/vectors.js';
import type { Model } from './als-state.js';
import type { Ratings } from './code-ratings.js';
import type { Id } from './ids.js';
import { placeOf, predictPair, UNKNOWN } from './scores.js';
import { groupBothWays } from './sort-ratings.js';

/** A rating with an unknown id adds the error of its cold start. */
export function* riskOf(model: Model, ratings: Ratings, who: string): Solver<number> {
  const { numFactors, lambda, implicit, alpha } = model.options;
  const users = locate(model, 'users', ratings.userIds, who);
  const items = locate(model, 'items', ratings.itemIds, who);
  const { byUser } = yield* groupBothWays(ratings, implicit);
  let risk = users.penalty + items.penalty;
  for (let row = 0; row < byUser.rows; row++) {
    for (let at = byUser.offsets[row]; at < byUser.offsets[row + 1]; at++) {
      const column = byUser.indices[at];
      const rating = byUser.values[at];
      const user = users.places[row];
      const item = items.places[column];
      const prediction = predictPair(model, user, item);
      if (!implicit || rating > 0) risk += lambda * (users.squares[row] + items.squares[column]);
      if (!implicit) risk += (rating - prediction) ** 2;
      else risk += (1 + alpha * Math.abs(rating)) * (Number(rating > 0) - prediction) ** 2;
      // The Gram matrices below count this pair again, as one that is not rated.
      if (implicit && user !== UNKNOWN && item !== UNKNOWN) risk -= prediction ** 2;
    }
  }
  if (!implicit) return risk;
  // Every other known pair has preference 0 and confidence 1, and Σ (u·v)² is the product of the Grams.
  const grams: Float64Array[] = [];
  for (const { ids, factors } of [model.state.users, model.state.items]) {
    grams.push(yield* gramianOf({ rows: ids.length, columns: numFactors, values: factors }));
  }
  return risk + dot(grams[0], grams[1]);
}

/** The places of some ids, the squared lengths of their factors, and the penalty on their biases. */
function locate(
  model: Model,
  side: 'users' | 'items',
  ids: readonly Id[],
  who: string,
): { places: number[]; squares: number[]; penalty: number } {
  const { numFactors, biases, shrinkage } = model.options;
  const { factors, offsets } = model.state[side];
  const places = ids.map((id) => placeOf(model, side, id, { who, describe: () => 'an id in x' }));
  const squares = places.map((place) =>
    place === UNKNOWN
      ? 0
      : dot(factors, factors, place * numFactors, place * numFactors, numFactors),
  );
  const known = biases ? places.filter((place) => place !== UNKNOWN) : [];
  const penalty = known.reduce((sum, place) => sum + shrinkage * offsets[place] ** 2, 0);
  return { places, squares, penalty };
}
