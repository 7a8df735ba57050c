// The join: the index is the message, and each block of queries finds its own neighbours.
import { appendInto } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import type { Rows } from '../data/rows.js';
import { dataOf } from '../engine/blocks.js';
import type { Data, RowBlock } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver, Task } from '../engine/pass.js';
import { RowState } from '../engine/row-state.js';
import { MOST_QUERIES } from '../kernels/screen-pairs.js';
import { allocateFound, NearestRows, RowsWithin } from './collectors.js';
import type { Found } from './collectors.js';
import { collect } from './row-index.js';
import type { RowIndex, Searchable } from './row-index.js';
import { buildTree } from './tree.js';

/** Up to this many queries are not worth putting in order. */
const FEW_QUERIES = 32;

/** The most neighbours that one call gives as objects, which take about 100 bytes each. */
export const MOST_LISTED = 5_000_000;

/** What one block has found within a radius, and how many rows are each query's. */
export type FoundWithin = Found & { readonly counts: Int32Array };

type RadiusMessage = Searchable & { readonly radius: number; readonly who: string };

/** Writes the k nearest rows of each query. */
export const nearestTask: Task<RowBlock, Searchable & { readonly k: number }, undefined, Found> = {
  name: 'neighbors.nearest',
  run(block, message, found) {
    const collector = new NearestRows(found, message.k);
    collect(message, block, collector);
    collector.sort();
    return undefined;
  },
  combine: () => undefined,
};

/** Returns the rows within a radius of each query. */
export const radiusTask: Task<
  RowBlock,
  RadiusMessage,
  { who: string; count: number; parts: FoundWithin[] }
> = {
  name: 'neighbors.radius',
  run(block, message) {
    const { radius, who } = message;
    const collector = new RowsWithin(block.rows, radius, (count) => checkListed(count, who));
    collect(message, block, collector);
    const found = collector.sorted();
    return { who, count: found.indices.length, parts: [found] };
  },
  combine: ({ who, count, parts }, later) => ({
    who,
    count: checkListed(count + later.count, who),
    parts: appendInto(parts, later.parts),
  }),
};

function checkListed(count: number, who: string): number {
  if (count <= MOST_LISTED) return count;
  const problem = `more than ${MOST_LISTED} neighbours are within the radius`;
  throw new FitkitError('limit', `${who}: ${problem}. Lower it, or pass fewer queries at a time.`);
}

/** `blocks` is the least number of blocks to cut the queries into. */
export type JoinSettings = Searchable & { readonly blocks?: number };

/** The k nearest rows of each query, nearest first. There must be that many. */
export function* findNearest(queries: Rows, join: JoinSettings, k: number): Solver<Found> {
  if (!('tree' in join.index) || queries.indices || queries.rows <= FEW_QUERIES) {
    return yield* findInOrder(queries, join, k);
  }
  // A search waits on memory, unless the query before it was near and has left its nodes in the cache.
  const { points, order } = yield* buildTree(queries, 'k-d', FEW_QUERIES);
  const found = yield* findInOrder({ ...queries, values: points }, join, k);
  return yield* restoreOrder(found, order, k);
}

function* findInOrder(queries: Rows, join: JoinSettings, k: number): Solver<Found> {
  const layout = { indices: [Int32Array, k], distances: [Float64Array, k] } as const;
  const state = new RowState<Found>(queries.rows, layout);
  const { index, metric } = join;
  yield* pass(inQueryBlocks(queries, join), nearestTask, { index, metric, k }, state);
  return state.whole;
}

/** `found` is in the `order` of the queries' tree. */
function* restoreOrder(found: Found, order: Int32Array, k: number): Steps<Found> {
  const restored = allocateFound(order.length, k);
  yield* inSteps(order.length, k, (from, to) => {
    placeFound(found, order.subarray(from, to), from * k, restored, k);
  });
  return restored;
}

/** Copies the rows of some queries, from `first` on, to the places that `order` gives them. */
function placeFound(
  found: Found,
  order: Int32Array,
  first: number,
  target: Found,
  k: number,
): void {
  const { indices, distances } = found;
  const { indices: targetIndices, distances: targetDistances } = target;
  for (let turn = 0, from = first; turn < order.length; turn++) {
    for (let to = order[turn] * k, end = to + k; to < end; to++, from++) {
      targetIndices[to] = indices[from];
      targetDistances[to] = distances[from];
    }
  }
}

/** The rows within a radius of each query, nearest first. */
export function* findWithin(
  queries: Rows,
  join: JoinSettings,
  radius: number,
  who: string,
): Solver<FoundWithin[]> {
  const message = { index: join.index, metric: join.metric, radius, who };
  return (yield* pass(inQueryBlocks(queries, join), radiusTask, message)).parts;
}

/** Blocks of a few milliseconds. The answers are wanted in this process, whatever the engine. */
function inQueryBlocks(queries: Rows, { index, blocks = 1 }: JoinSettings): Data {
  const blockRows = Math.min(
    suitableRows(index, queries.columns),
    Math.ceil(queries.rows / blocks),
  );
  return dataOf(queries, { isLocal: true, blockRows });
}

function suitableRows(index: RowIndex, columns: number): number {
  if ('tree' in index) return Math.ceil(2 ** 15 / Math.max(4, columns) ** 2);
  if (index.kind === 'packed') return MOST_QUERIES;
  const work = index.rows.rows + (index.kind === 'plain' ? index.rows.values.length : 0);
  return Math.max(8, Math.ceil(2 ** 21 / work));
}
