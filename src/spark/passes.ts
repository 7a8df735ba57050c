// Passes over the partitions of an RDD, and what it takes to make their state again.
import { serialize } from 'node:v8';
import { sumOf } from '../base/arrays.js';
import type { Block, Blocks } from '../engine/blocks.js';
import type { Pass } from '../engine/pass.js';
import type { RowState } from '../engine/row-state.js';
import type { PassStep, StateVersion } from '../executor/pass-orders.js';
import type { Sight } from '../executor/sights.js';
import { askAll, askEach } from './ask.js';
import { kept } from './jobs.js';
import type { Jobs, Plan, Rdd } from './jobs.js';

/** Where some blocks lie, and how they are cut. */
export interface Placement {
  readonly jobs: Jobs;
  readonly rdd: Rdd;
  readonly sight: Sight;
}

export const PLACEMENT = Symbol('fitkit.placement');

export type PlacedBlocks<B extends Block = Block> = Blocks<B> & { readonly [PLACEMENT]: Placement };

/** Blocks that only executors can list. Here, each partition stands for its own. */
export function placeBlocks<B extends Block>(placement: Placement, rows: number): PlacedBlocks<B> {
  const starts = placement.rdd.order.map((partition) => placement.sight.from.starts[partition]);
  const places = starts.map((start, i) => ({ start, rows: (starts.at(i + 1) ?? rows) - start }));
  return { rows, list: () => places, [PLACEMENT]: placement };
}

/** A state is checkpointed after this many passes, or when their messages have this many bytes. */
const [MOST_LOGGED, MOST_LOGGED_BYTES] = [32, 2 ** 26];

/** What the driver knows of a state: its last checkpoint, and the passes since. */
interface History extends StateVersion {
  version: number;
  log: Uint8Array[];
  checkpoint?: Rdd;
}

const histories = new WeakMap<RowState, History>();

export async function runPass(
  { task, message, state }: Pass,
  placement: Placement,
): Promise<unknown> {
  const { jobs, rdd, sight } = placement;
  const step = serialize({ sight, task: task.name, message } satisfies PassStep);
  if (!state) return askAll(jobs, { rdd, call: ['runPass', { step }] }, task.name);

  const history = historyOf(state, jobs);
  const isLong =
    history.log.length >= MOST_LOGGED ||
    sumOf(history.log.map(({ length }) => length)) > MOST_LOGGED_BYTES;
  if (isLong) await checkpoint(history, placement);
  const { checkpoint: beside, ...logged } = history;
  const result = await askAll(
    jobs,
    {
      rdd,
      call: ['runPass', { step, state: { ...logged, log: undefined } }],
      repair: { call: ['runPass', { step, state: logged }], beside },
    },
    task.name,
  );
  history.version++;
  history.log.push(step);
  return result;
}

function historyOf(state: RowState, jobs: Jobs): History {
  const known = histories.get(state);
  if (known) return known;
  const entries = Object.entries(state.layout).map(
    ([name, [type, width]]) => [name, [new type(0), width]] as const,
  );
  const history = { id: jobs.newId(), layout: Object.fromEntries(entries), version: 0, log: [] };
  histories.set(state, history);
  return history;
}

/** Hands the state to Spark. If an executor lacks its part, all parts are made with the data beside them. */
async function checkpoint(history: History, { jobs, rdd, sight }: Placement): Promise<void> {
  const { checkpoint: last, ...logged } = history;
  async function attempt(state: StateVersion, inputs: readonly Plan[]): Promise<Rdd | undefined> {
    const saved = await jobs.keep(['saveState', { sight, state }], inputs, rdd.order, true);
    const outcomes = await askEach(jobs, { rdd: saved, call: ['describe', saved.id] });
    if (outcomes.every((own) => 'value' in own)) return saved;
    jobs.drop(saved.id);
    return undefined;
  }
  const saved =
    (await attempt({ ...logged, log: undefined }, [{ kind: 'near', id: rdd.id }])) ??
    (await attempt(logged, [rdd, ...(last ? [last] : [])].map(kept)));
  if (!saved) return;
  if (last) jobs.drop(last.id);
  [history.checkpoint, history.log] = [saved, []];
}
