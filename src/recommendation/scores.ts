// What a fitted model says about pairs. Users and items are places here, and -1 is an unknown one.
import { invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import type { Solver } from '../engine/pass.js';
import { gramianOf } from '../linalg/gramian.js';
import { dot } from '../linalg/vectors.js';
import type { Model } from './als-state.js';
import { isId, notAnId, placesOf } from './ids.js';
import type { Id } from './ids.js';
import { pairOf, readCells } from './read-ratings.js';
import type { Ratings } from './read-ratings.js';
import { groupBothWays } from './sort-ratings.js';

export const UNKNOWN = -1;

/** The sides that have been asked for '1' and know 1, or the reverse. Each says so once. */
const warned = new WeakSet();

/** The place of an id. `describe` says where it came from, for errors. */
export function placeOf(
  { options, state }: Model,
  side: 'users' | 'items',
  id: unknown,
  { who, describe }: { who: string; describe: () => string },
): number {
  if (!isId(id)) throw notAnId(who, describe(), id);
  const places = placesOf(state[side].ids);
  const place = places.get(id) ?? UNKNOWN;
  if (place !== UNKNOWN) return place;
  const twin = typeof id === 'string' ? Number(id) : String(id);
  const isMistyped = places.has(twin) && String(twin) === String(id);
  if (options.coldStart !== 'error' && (!isMistyped || warned.has(places))) return place;
  const cure = isMistyped
    ? `The model knows ${show(twin)}, so convert it to a ${typeof twin}.`
    : "Set coldStart to 'baseline' or 'nan' to allow that.";
  const problem = `${describe()} is ${show(id)}, which is not among the model's ${side}. ${cure}`;
  if (options.coldStart === 'error') throw invalidInput(who, problem);
  warned.add(places);
  console.warn(`${who}: ${problem}`);
  return place;
}

/** The part of a known pair's prediction that differs from item to item. */
export function affinity(
  { options, state }: Model,
  factors: Float64Array,
  at: number,
  item: number,
): number {
  const { numFactors, biases } = options;
  const product = dot(factors, state.items.factors, at, item * numFactors, numFactors);
  return biases ? product + state.items.offsets[item] : product;
}

/** The part that does not. */
export function levelOf({ options, state }: Model, user: number): number {
  return options.biases ? state.mean + state.users.offsets[user] : 0;
}

export function predictPair(model: Model, user: number, item: number): number {
  const { options, state } = model;
  if (user !== UNKNOWN && item !== UNKNOWN) {
    return (
      levelOf(model, user) + affinity(model, state.users.factors, user * options.numFactors, item)
    );
  }
  if (options.coldStart === 'nan') return NaN;
  if (user !== UNKNOWN) return state.mean + state.users.offsets[user];
  return item === UNKNOWN ? state.mean : state.mean + state.items.offsets[item];
}

/** A prediction for each row. A third column is ignored. */
export function predictRows(model: Model, x: unknown, who: string): number[] {
  const cells = readCells(x, who, pairOf(model.schema));
  const predictions = new Array<number>(cells.rows);
  let row = 0;
  const [first, second] = [0, 1].map((column) => ({ who, describe: () => `x[${row}][${column}]` }));
  for (; row < cells.rows; row++) {
    const pair = cells.rowAt(row);
    const user = placeOf(model, 'users', pair[0], first);
    predictions[row] = predictPair(model, user, placeOf(model, 'items', pair[1], second));
  }
  return predictions;
}

/** Throws if a prediction is NaN, which no metric can score. */
export function checkAllKnown(predictions: readonly unknown[], who: string): void {
  const row = predictions.findIndex(Number.isNaN);
  if (row < 0) return;
  const problem = `the prediction for x[${row}] is NaN, as for an id that the model does not know`;
  throw invalidInput(who, `${problem}. Set coldStart to 'baseline', or leave such rows out.`);
}

/** The objective on some ratings. One with an unknown id adds the error of its cold start. */
export function* riskOf(model: Model, ratings: Ratings, who: string): Solver<number> {
  const { numFactors, lambda, implicit, alpha } = model.options;
  const users = locate(model, 'users', ratings.userIds, who);
  const items = locate(model, 'items', ratings.itemIds, who);
  const { byUser } = yield* groupBothWays(ratings, implicit);
  let risk = users.penalty + items.penalty;
  for (let row = 0; row < byUser.rows; row++) {
    for (let at = byUser.offsets[row]; at < byUser.offsets[row + 1]; at++) {
      const [column, rating] = [byUser.indices[at], byUser.values[at]];
      const [user, item] = [users.places[row], items.places[column]];
      const prediction = predictPair(model, user, item);
      if (!implicit || rating > 0) risk += lambda * (users.squares[row] + items.squares[column]);
      if (!implicit) risk += (rating - prediction) ** 2;
      else risk += (1 + alpha * Math.abs(rating)) * (Number(rating > 0) - prediction) ** 2;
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
