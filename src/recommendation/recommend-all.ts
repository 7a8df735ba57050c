// The best items of many users at once, by the blocked product of the neighbour search.
import { FitkitError } from '../base/errors.js';
import { appendColumns } from '../data/convert.js';
import type { DenseRows } from '../data/rows.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { RowState } from '../engine/row-state.js';
import { MOST_QUERIES } from '../kernels/screen-pairs.js';
import type { Found } from '../neighbors/collectors.js';
import { NEGATED_PRODUCT } from '../neighbors/geometry.js';
import { packRows } from '../neighbors/packed-rows.js';
import type { Model } from './als-state.js';
import { listItems, recommendTo, tasteOf } from './rankings.js';
import type { Recommendation } from './rankings.js';
import { sizeOf } from './row-solver.js';
import { levelOf, UNKNOWN } from './scores.js';
import { topItemsTask } from './top-items-task.js';
import type { TasteBlock } from './top-items-task.js';

/** Each is an object of about 60 bytes. */
const MOST_RECOMMENDED = 10_000_000;

/** The same as `recommendTo` gives each of these users, by their places. */
export function* recommendToAll(
  model: Model,
  users: readonly number[],
  wanted: number,
  who: string,
): Solver<Recommendation[][]> {
  const n = Math.min(wanted, model.state.items.ids.length);
  if (users.length * n > MOST_RECOMMENDED) {
    const problem = `${users.length} x ${n} recommendations are more than the limit of ${MOST_RECOMMENDED}`;
    throw new FitkitError('limit', `${who}: ${problem}. Pass some at a time in { users }.`);
  }
  const known = users.filter((user) => user !== UNKNOWN);
  const found = known.length > 0 ? yield* findTopItems(model, known, n, who) : undefined;
  const baseline = known.length < users.length ? recommendTo(model, undefined, n) : [];
  let at = 0;
  return users.map((user) => {
    if (!found || user === UNKNOWN) return baseline.map((own) => ({ ...own }));
    at += n;
    return listItems(model, found, [at - n, at], levelOf(model, user));
  });
}

function* findTopItems(model: Model, users: number[], n: number, who: string): Solver<Found> {
  const { numFactors, biases } = model.options;
  const { ids, factors, offsets } = model.state.items;
  const plain = { rows: ids.length, columns: numFactors, values: factors };
  const column = { rows: ids.length, columns: 1, values: offsets };
  const items = (biases ? yield* appendColumns(plain, column, who) : plain) as DenseRows;
  const message = {
    items: items.values,
    packed: yield* packRows(items, NEGATED_PRODUCT),
    numFactors,
    n,
  };

  const blocks: TasteBlock[] = [];
  for (let start = 0; start < users.length; start += MOST_QUERIES) {
    blocks.push(blockOf(model, users.slice(start, start + MOST_QUERIES), start));
  }
  const layout = { indices: [Int32Array, n], distances: [Float64Array, n] } as const;
  const state = new RowState<Found>(users.length, layout);
  yield* pass(
    { rows: users.length, isLocal: true, list: () => blocks },
    topItemsTask,
    message,
    state,
  );
  return state.whole;
}

function blockOf(model: Model, users: number[], start: number): TasteBlock {
  const rows = users.length;
  const columns = sizeOf(model.options);
  const tastes = users.map((user) => tasteOf(model, user));
  // The 1 that is left after a user's factors meets the item's bias.
  const values = new Float64Array(rows * columns).fill(1);
  const seen = new Int32Array(tastes.reduce((count, taste) => count + taste.seen.length, 0));
  const seenOffsets = new Int32Array(rows + 1);
  tastes.forEach((taste, row) => {
    values.set(taste.factors, row * columns);
    seen.set(taste.seen, seenOffsets[row]);
    seenOffsets[row + 1] = seenOffsets[row] + taste.seen.length;
  });
  return { start, rows, columns, values, seen, seenOffsets };
}
