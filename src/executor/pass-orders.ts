// Orders that run passes. A state stays on the executor as a file for each version. One that is lost is
// made again from the last checkpoint, by running the passes since then once more.
import { existsSync, rmSync } from 'node:fs';
import { deserialize } from 'node:v8';
import type { ArrayType, NumberArray } from '../base/arrays.js';
import type { Block } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import { RowState } from '../engine/row-state.js';
import type { StateArrays } from '../engine/row-state.js';
import { findTask } from '../registry/tasks.js';
import { Scratch } from '../engine/scratch.js';
import type { Shelved } from '../storage/shelf.js';
import { EMPTY } from './outcome.js';
import { seal } from './partition-file.js';
import type { Contents, PartitionFile } from './partition-file.js';
import { blocksOf } from './sights.js';
import type { Sight } from './sights.js';
import { Missing } from './site.js';
import type { Site } from './site.js';

/** One pass, apart from its state. */
export interface PassStep {
  readonly sight: Sight;
  readonly task: string;
  readonly message: unknown;
}

export interface StateVersion {
  readonly id: number;
  /** For each array, an empty one of its type, and how many values a row has. */
  readonly layout: Readonly<Record<string, readonly [NumberArray, number]>>;
  /** How many passes have run with it. Version 0 is all zeros. */
  readonly version: number;
  /** The serialised steps that led up to this version. The second input, if there is one, is the state before them. */
  readonly log?: readonly Uint8Array[];
}

const scratch = new Scratch();

/** The state of one partition's rows, in memory that is reused. */
class PartitionState extends RowState {
  readonly #arrays: StateArrays;
  readonly #start: number;

  constructor({ layout }: StateVersion, { start, rows }: Block) {
    const entries = Object.entries(layout).map(
      ([name, [empty, width]]) => [name, [empty.constructor as ArrayType, width]] as const,
    );
    super(rows, Object.fromEntries(entries));
    const room = scratch.renew();
    this.#arrays = Object.fromEntries(
      entries.map(([name, [type, width]]) => [name, room(type, rows * width)]),
    );
    this.#start = start;
  }

  override get whole(): StateArrays {
    return this.#arrays;
  }

  override of({ start, rows }: Block): StateArrays {
    return super.of({ start: start - this.#start, rows });
  }

  /** Without a file, it starts as zeros. */
  read(file?: PartitionFile): void {
    const end = file?.readEnd() as { value: Contents<undefined, Shelved[]> } | undefined;
    Object.values(this.#arrays).forEach((array, i) => {
      if (file && end) file.read(end.value.index[i], array, 0);
      else array.fill(0);
    });
  }

  write(file: PartitionFile): Contents {
    return {
      summary: undefined,
      index: Object.values(this.#arrays).map((array) => file.put(array)),
    };
  }
}

const steps = new WeakMap<Uint8Array, PassStep>();

/** Tasks that prepare something for a message get the same one for all partitions. */
function readStep(bytes: Uint8Array): PassStep {
  if (!steps.has(bytes)) steps.set(bytes, deserialize(bytes) as PassStep);
  return steps.get(bytes) as PassStep;
}

export function* runPass(
  { step, state }: { step: Uint8Array; state?: StateVersion },
  site: Site,
): Solver<unknown> {
  const own = state && (yield* restore(state, readStep(step).sight, site));
  const result = yield* runStep(readStep(step), site, own);
  if (!own) return result;
  const path = `${site.files.output}.state`;
  const file = site.open(path, 'wx+');
  file.put(seal({ value: own.write(file) }));
  site.keep(path, state.id, state.version + 1);
  // The version that this task has read stays, in case Spark runs it again.
  for (let old = state.version - 1; old >= state.version - 1 - (state.log?.length ?? 0); old--) {
    rmSync(site.residentPath(state.id, old), { force: true });
  }
  return result;
}

/** Makes the state the task's output, for Spark to keep. */
export function* saveState(
  { sight, state }: { sight: Sight; state: StateVersion },
  site: Site,
): Solver<Contents> {
  return (yield* restore(state, sight, site)).write(site.output);
}

function* runStep(
  { sight, task, message }: PassStep,
  site: Site,
  state?: RowState,
): Solver<unknown> {
  const blocks = blocksOf(sight, site);
  return blocks.list().length === 0
    ? EMPTY
    : yield { blocks, task: findTask(task), message, state };
}

function* restore(state: StateVersion, sight: Sight, site: Site): Solver<PartitionState> {
  const { id, version, log = [] } = state;
  const own = new PartitionState(state, {
    start: sight.from.starts[site.partition],
    rows: blocksOf(sight, site).rows,
  });
  const first = version - log.length;
  let have = version;
  while (have >= first && !existsSync(site.residentPath(id, have))) have--;
  const path = have >= first ? site.residentPath(id, have) : site.files.inputs.at(1);
  if (path === undefined && first > 0) throw new Missing();
  own.read(path === undefined ? undefined : site.open(path));
  for (const step of log.slice(Math.max(0, have - first)))
    yield* runStep(deserialize(step) as PassStep, site, own);
  return own;
}
