// The Spark jobs of one fit, and the RDDs that they leave for each other.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { serialize } from 'node:v8';
import { unlessCancelled } from '../engine/solve.js';
import type { Arguments, Handlers, Order } from '../executor/orders.js';
import type { Bridge } from './bridge.js';
import { engineError } from './failures.js';
import { TIMEOUT } from './options.js';
import type { SparkOptions } from './options.js';

/** An RDD that the bridge is to build. */
export type Plan =
  | { readonly kind: 'kept' | 'near'; readonly id: number }
  | { readonly kind: 'given'; readonly records: readonly Uint8Array[] }
  | { readonly kind: 'shuffle'; readonly input: Plan; readonly count: number }
  /** Two inputs are zipped, unless they are crossed. */
  | {
      readonly kind: 'node';
      readonly order: Uint8Array;
      readonly inputs: readonly Plan[];
      readonly isCrossed?: boolean;
    };

/** A handler with its arguments. */
export type Call<Name extends keyof Handlers = keyof Handlers> = readonly [Name, Arguments<Name>];

/** An RDD that Spark keeps. */
export interface Rdd {
  readonly id: number;
  /** Its partitions, in the order of their rows. */
  readonly order: readonly number[];
}

/** What all fits on one engine share. */
export interface Cluster {
  readonly bridge: Bridge;
  readonly options: SparkOptions;
  /** The ids of the RDDs and states that are in use. */
  readonly live: Set<number>;
  newest: number;
}

interface Status {
  readonly done: number;
  readonly tasks: number;
  readonly hasExecutors: boolean;
  readonly cores: number;
}

export type Advance = (fraction: number) => void;

/** How many milliseconds pass between two looks at a running job. */
const WATCH_INTERVAL = 500;

export const kept = ({ id }: Pick<Rdd, 'id'>): Plan => ({ kind: 'kept', id });

export const inOwnOrder = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

export class Jobs {
  readonly options: SparkOptions;
  readonly #cluster: Cluster;
  readonly #ids = new Set<number>();
  readonly #closing = new AbortController();
  readonly #signal: AbortSignal;

  constructor(cluster: Cluster, signal?: AbortSignal) {
    [this.#cluster, this.options] = [cluster, cluster.options];
    this.#signal = AbortSignal.any([this.#closing.signal, ...(signal ? [signal] : [])]);
  }

  /** Calls the bridge for something that runs no job. */
  async call<Result>(method: string, given: object): Promise<Result> {
    this.#signal.throwIfAborted();
    return unlessCancelled(this.#cluster.bridge.call<Result>(method, given), this.#signal);
  }

  /** The same for a job, which is watched, and cancelled if the fit is. */
  async run<Result>(method: string, given: object, advance?: Advance): Promise<Result> {
    this.#signal.throwIfAborted();
    const [group, ended] = [randomUUID(), new AbortController()];
    const job = this.#cluster.bridge.call<Result>(method, { ...given, group }).finally(() => {
      ended.abort();
    });
    try {
      return await unlessCancelled(
        Promise.race([job, this.#watch(group, ended.signal, advance).then(() => job)]),
        this.#signal,
      );
    } finally {
      await this.#cancel(group, ended.signal);
    }
  }

  async countCores(): Promise<number> {
    return (await this.call<Status>('status', { group: '' })).cores;
  }

  /** An id for an RDD or a state. What has it is let go by `drop`, or at the end. */
  newId(): number {
    this.#signal.throwIfAborted();
    const id = ++this.#cluster.newest;
    this.#cluster.live.add(id);
    this.#ids.add(id);
    return id;
  }

  /** A stage in which Node carries out an order on each partition. */
  node(
    [name, given]: Call | readonly ['combine', string],
    inputs: readonly Plan[],
    {
      isCrossed,
      ...rest
    }: Pick<Order, 'keepAs' | 'restores' | 'route'> & { isCrossed?: boolean } = {},
  ): Plan {
    const { live, newest } = this.#cluster;
    const order: Order = { name, arguments: given, live: [...live], newest, ...rest };
    return { kind: 'node', order: serialize(order), inputs, isCrossed };
  }

  /** Defines an RDD, which the first job that needs it computes. A checkpoint forgets where it came from. */
  async keep<Name extends keyof Handlers>(
    call: Call<Name>,
    inputs: readonly Plan[],
    order: readonly number[],
    isCheckpoint = false,
  ): Promise<Rdd> {
    const id = this.newId();
    await this.call('keep', {
      id,
      plan: this.node(call, inputs, { keepAs: id }),
      isCheckpoint,
    });
    return { id, order };
  }

  /** Executors remove their files of these with their next task. */
  drop(...ids: number[]): void {
    for (const id of ids) {
      this.#ids.delete(id);
      this.#cluster.live.delete(id);
    }
    if (ids.length > 0) this.#cluster.bridge.call('drop', { ids }).catch(() => undefined);
  }

  /** Like `call`, for what a cancellation must not cut in two: once begun, it is waited for. */
  async commit(method: string, given: object): Promise<void> {
    this.#signal.throwIfAborted();
    await this.#cluster.bridge.call(method, given);
  }

  /** Removes a path even after a cancellation. */
  async discard(path: string): Promise<void> {
    await this.#cluster.bridge.call('remove', { paths: [path] }).catch(() => undefined);
  }

  close(): void {
    this.#closing.abort();
    this.drop(...this.#ids);
  }

  /** Spark would wait for an executor for ever. */
  async #watch(group: string, ended: AbortSignal, advance?: Advance): Promise<void> {
    const { timeout = TIMEOUT } = this.options;
    for (let seen = performance.now(); await stillRuns(ended, WATCH_INTERVAL);) {
      const { done, tasks, hasExecutors } = await this.call<Status>('status', { group });
      if (tasks > 0 && !ended.aborted) advance?.(Math.min(1, done / tasks));
      if (hasExecutors) seen = performance.now();
      if (performance.now() - seen < timeout) continue;
      const cure =
        'Check that the cluster has workers, with the cores and the memory that conf asks for, or raise timeout.';
      throw engineError(`there has been no executor for ${timeout / 1000} s. ${cure}`);
    }
  }

  /** A job that has not yet been submitted misses a cancellation, so it is repeated. */
  async #cancel(group: string, ended: AbortSignal): Promise<void> {
    while (!ended.aborted) {
      await this.#cluster.bridge.call('cancel', { group }).catch(() => undefined);
      await stillRuns(ended, 50);
    }
  }
}

function stillRuns(ended: AbortSignal, milliseconds: number): Promise<boolean> {
  return sleep(milliseconds, true, { signal: ended }).catch(() => false);
}
