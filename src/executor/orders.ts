// Everything that the driver can ask of an executor, by name.
import type { Solver } from '../engine/pass.js';
import { findTask } from '../registry/tasks.js';
import { readFrames } from './frames.js';
import { mergeCandidates, searchPair, vote } from './join-orders.js';
import { combineOutcomes, EMPTY, FAN_IN, toFailure } from './outcome.js';
import type { Combine, Outcome } from './outcome.js';
import { seal } from './partition-file.js';
import type { Contents } from './partition-file.js';
import { runPass, saveState } from './pass-orders.js';
import { predict } from './predict-orders.js';
import { addIdCounts, countIds, dealRatings, groupDealt } from './rating-orders.js';
import { readNames, readSplit, surveySplit } from './read-orders.js';
import { Missing } from './site.js';
import type { Site } from './site.js';
import {
  adopt,
  dealParts,
  describe,
  firstBlock,
  gatherParts,
  sample,
  transform,
} from './store-orders.js';

const HANDLERS = {
  /** To answer at all shows that Node runs. */
  greet: (): void => undefined,
  describe,
  readNames,
  readSplit,
  surveySplit,
  adopt,
  transform,
  dealParts,
  gatherParts,
  firstBlock,
  sample,
  runPass,
  saveState,
  countIds,
  dealRatings,
  groupDealt,
  predict,
  searchPair,
  vote,
};

const COMBINES = new Map<string, Combine>(Object.entries({ addIdCounts, mergeCandidates }));

export type Handlers = typeof HANDLERS;

/** What a handler is called with, beside its site. */
export type Arguments<Name extends keyof Handlers> = Parameters<Handlers[Name]>[0];

/** What a handler gives, at once or as a solver. */
export type Answer<Name extends keyof Handlers> =
  ReturnType<Handlers[Name]> extends Solver<infer Value> ? Value : ReturnType<Handlers[Name]>;

/** Sends each partition's outcome on. The partitions are lanes of `width`, and each lane is combined alone. */
export interface Route {
  readonly width: number;
  /** The place of each partition of a lane in the order of the rows, unless that is its own. */
  readonly ranks?: readonly number[];
}

/** What is to be done with every partition of a stage. Without `keepAs` or `route`, the handler sends frames itself. */
export interface Order {
  /** A handler; or `combine`, whose arguments are the name of a task or of one of `COMBINES`. */
  readonly name: keyof Handlers | 'combine';
  readonly arguments: unknown;
  /** The id of the RDD that the output is a partition of. */
  readonly keepAs?: number;
  /** That of the RDD whose partition is the first input, which is to stay on the executor. */
  readonly restores?: number;
  readonly route?: Route;
  /** The ids that are in use, among those up to `newest`. */
  readonly live: readonly number[];
  readonly newest: number;
}

export function findCombine(name: string): Combine {
  return COMBINES.get(name) ?? ((earlier, later) => findTask(name).combine(earlier, later));
}

/** The live ids at the last sweep. */
let swept = '';

export function* carryOut(order: Order, site: Site): Solver<void> {
  const { keepAs, restores, route, live, newest } = order;
  if (swept !== live.join()) site.sweep(live, newest);
  swept = live.join();
  if (restores !== undefined) site.keep(site.files.inputs[0], restores);
  if (keepAs !== undefined) {
    site.output.put(seal((yield* attempt(order, site)) as Outcome<Contents>));
    site.keep(site.files.output, keepAs);
  } else if (route) {
    const [lane, own] = [Math.floor(site.partition / route.width), site.partition % route.width];
    const rank = route.ranks?.[own] ?? own;
    const target = lane * Math.ceil(route.width / FAN_IN) + Math.floor(rank / FAN_IN);
    site.send(target, rank, yield* attempt(order, site));
  } else {
    yield* handle(order, site);
  }
}

function* attempt(order: Order, site: Site): Solver<Outcome> {
  try {
    if (order.name !== 'combine') {
      const value = yield* handle(order, site);
      return value === EMPTY ? { isEmpty: true } : { value };
    }
    const outcomes = [...readFrames<Outcome>(site.files.inputs[0])];
    return combineOutcomes(outcomes, findCombine(order.arguments as string));
  } catch (error) {
    return error instanceof Missing ? { missing: site.partition } : { failure: toFailure(error) };
  }
}

function* handle(order: Order, site: Site): Solver<unknown> {
  const handler = HANDLERS[order.name as keyof Handlers] as (given: unknown, site: Site) => unknown;
  const answer = handler(order.arguments, site);
  const isSolver = Object.prototype.toString.call(answer) === '[object Generator]';
  return isSolver ? yield* answer as Solver<unknown> : answer;
}
