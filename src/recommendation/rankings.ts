// The best items for one user or item, by a plain scan. Ties go to the lower id.
import { lengthOf } from '../distance/formulas.js';
import { dot } from '../linalg/vectors.js';
import { allocateFound, NearestRows, NO_ROW } from '../neighbors/collectors.js';
import type { Found } from '../neighbors/collectors.js';
import type { Model } from './als-state.js';
import type { Id } from './ids.js';
import { affinity, levelOf, UNKNOWN } from './scores.js';

/** An item, and how well it suits. */
export interface Recommendation<Item extends Id = Id> {
  /** The item's id. */
  readonly item: Item;
  /** The predicted rating or preference; for similar items, the cosine of their factors. */
  readonly score: number;
}

/** A user, as far as a ranking needs one. */
export interface Taste {
  readonly factors: Float64Array;
  /** What all its predictions have in common. */
  readonly level: number;
  /** The items to leave out, in order. */
  readonly seen: Int32Array;
}

export function tasteOf(model: Model, user: number): Taste {
  const { numFactors } = model.options;
  const { users, seen } = model.state;
  return {
    factors: users.factors.subarray(user * numFactors, (user + 1) * numFactors),
    level: levelOf(model, user),
    seen: seen.indices.subarray(seen.offsets[user], seen.offsets[user + 1]),
  };
}

/** Without a taste, it is a cold start. */
export function recommendTo(model: Model, taste: Taste | undefined, n: number): Recommendation[] {
  if (taste) return rank(model, n, taste, (item) => affinity(model, taste.factors, 0, item));
  const { mean, items } = model.state;
  if (model.options.coldStart === 'nan') return [];
  return rank(model, n, { level: mean, seen: [] }, (item) => items.offsets[item]);
}

/** An unknown item is like no other. */
export function findSimilar(model: Model, place: number, n: number): Recommendation[] {
  if (place === UNKNOWN) return [];
  const { numFactors } = model.options;
  const { factors } = model.state.items;
  const lengthAt = (item: number): number =>
    lengthOf(factors, item * numFactors, (item + 1) * numFactors) || 1;
  const length = lengthAt(place);
  const unit = factors
    .slice(place * numFactors, (place + 1) * numFactors)
    .map((value) => value / length);
  return rank(model, n, { level: 0, seen: [place] }, (item) =>
    Math.max(-1, Math.min(1, dot(unit, factors, 0, item * numFactors) / lengthAt(item))),
  );
}

function rank(
  model: Model,
  n: number,
  { level, seen }: { level: number; seen: ArrayLike<number> },
  scoreOf: (item: number) => number,
): Recommendation[] {
  const count = model.state.items.ids.length;
  const found = allocateFound(1, Math.min(n, count));
  const best = new NearestRows(found, Math.min(n, count));
  for (let item = 0, next = 0; item < count; item++) {
    if (next < seen.length && seen[next] === item) next++;
    else best.offer(0, item, -scoreOf(item));
  }
  best.sort();
  return listItems(model, found, [0, best.k], level);
}

/** Places `from` to `to` of what was found, whose distances are negated scores. */
export function listItems(
  { state }: Model,
  { indices, distances }: Found,
  [from, to]: readonly [number, number],
  level: number,
): Recommendation[] {
  const list: Recommendation[] = [];
  for (let at = from; at < to && indices[at] !== NO_ROW; at++) {
    list.push({ item: state.items.ids[indices[at]], score: level - distances[at] });
  }
  return list;
}
