// The taste of a new user: one half-step, with the items as they are.
import { isList } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { finish } from '../base/steps.js';
import { solve } from '../engine/solve.js';
import { strideOf } from '../kernels/equations.js';
import { gramianOf } from '../linalg/gramian.js';
import type { Model, Side } from './als-state.js';
import type { Id } from './ids.js';
import type { Taste } from './rankings.js';
import { isRating, notARating } from './read-ratings.js';
import { objectiveOf, RowSolver, sizeOf } from './row-solver.js';
import { placeOf, UNKNOWN } from './scores.js';
import { addUpRepeats } from './sort-ratings.js';

/** One user's ratings: rows of `[item, rating]`, or a map. An implicit model also takes bare items. */
export type UserRatings<Item extends Id = Id> =
  readonly (readonly (Item | number)[] | Item)[] | ReadonlyMap<Item, number>;

const grams = new WeakMap<Side, Float64Array>();

/** There is no taste if no item is known. */
export function foldIn(model: Model, ratings: unknown, who: string): Taste | undefined {
  const known = readUserRatings(model, ratings, who).sort(([a], [b]) => a - b);
  if (known.length === 0) return undefined;
  const { options, state } = model;
  const given = {
    rows: 1,
    columns: state.items.ids.length,
    values: Float64Array.from(known, ([, rating]) => rating),
    indices: Int32Array.from(known, ([item]) => item),
    offsets: Int32Array.of(0, known.length),
  };
  const row = options.implicit ? finish(addUpRepeats(given)) : given;
  const gram = options.implicit ? gramOf(model) : undefined;
  const others = vectorsOf(model, row.indices);
  const solver = new RowSolver(
    { objective: objectiveOf(options, state.mean), others, gram },
    known.length,
  );
  solver.load({ ...row, indices: row.indices.map((_, at) => at) }, 0);
  solver.solve();
  const { solution } = solver.space;
  return {
    factors: solution.slice(0, options.numFactors),
    level: options.biases ? state.mean + solution[options.numFactors] : 0,
    seen: Int32Array.from(new Set(row.indices)),
  };
}

/** The place and the rating of each item that the model knows. */
function readUserRatings(model: Model, ratings: unknown, who: string): [number, number][] {
  const list: unknown = ratings instanceof Map ? [...ratings] : ratings;
  const example = "Pass rows of [item, rating], such as [['Emma', 5]], or a Map.";
  if (!isList(list)) throw invalidInput(who, `ratings is ${show(ratings)}. ${example}`);
  const all = Array.from(list, (entry, i): [number, number] => {
    const isBare = model.options.implicit && !isList(entry);
    if (!isBare && !(isList(entry) && entry.length === 2)) {
      throw invalidInput(who, `ratings[${i}] is ${show(entry)}. ${example}`);
    }
    const [item, rating] = isList(entry) ? [entry[0], entry[1]] : [entry, 1];
    if (!isRating(rating)) throw notARating(who, `ratings[${i}][1]`, rating);
    const describe = (): string => `the item of ratings[${i}]`;
    return [placeOf(model, 'items', item, { who, describe }), rating];
  });
  return all.filter(([item]) => item !== UNKNOWN);
}

/** Some items as the solver takes them. */
function vectorsOf({ options, state }: Model, items: Int32Array): Float64Array {
  const { numFactors, biases } = options;
  const { factors, offsets } = state.items;
  const stride = strideOf(sizeOf(options));
  const vectors = new Float64Array(items.length * stride);
  items.forEach((item, row) => {
    vectors.set(factors.subarray(item * numFactors, (item + 1) * numFactors), row * stride);
    if (biases) vectors[row * stride + numFactors] = offsets[item];
  });
  return vectors;
}

function gramOf(model: Model): Float64Array {
  const { items } = model.state;
  let gram = grams.get(items);
  if (gram) return gram;
  const rows = items.ids.length;
  const values = vectorsOf(
    model,
    new Int32Array(rows).map((_, item) => item),
  );
  grams.set(items, (gram = solve(gramianOf({ rows, columns: values.length / rows, values }))));
  return gram;
}
