// What a fitted model says about pairs. Users and items are places here, and -1 is an unknown one.
import { invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { dot } from '../linalg/vectors.js';
import type { Model } from './als-state.js';
import { isId, notAnId, placesOf } from './ids.js';
import { pairOf, readCells } from './read-ratings.js';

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
  const mustWarn = isMistyped && !warned.has(places);
  if (options.coldStart !== 'error' && !mustWarn) return UNKNOWN;
  const cure = isMistyped
    ? `The model knows ${show(twin)}, so convert it to a ${typeof twin}.`
    : "Set coldStart to 'baseline' or 'nan' to allow that.";
  const problem = `${describe()} is ${show(id)}, which is not among the model's ${side}. ${cure}`;
  if (options.coldStart === 'error') throw invalidInput(who, problem);
  warned.add(places);
  console.warn(`${who}: ${problem}`);
  return UNKNOWN;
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
