// What the calling thread and a worker say to each other.
import { receiveMessageOnPort } from 'node:worker_threads';
import type { MessagePort } from 'node:worker_threads';
import type { Block } from '../engine/blocks.js';
import type { StateArrays } from '../engine/row-state.js';

/** What a worker is started with. */
export interface WorkerSetup {
  readonly port: MessagePort;
  /**
   * One cell for each job that may wait for the worker: the job's id, or {@link FREE}. Whichever
   * thread swaps the id for `FREE` has the job. Until the worker is ready they are {@link STARTING}.
   */
  readonly tickets: Int32Array;
  /** A counter that every worker raises after a reply, for the calling thread to wait on. */
  readonly bell: Int32Array;
}

export const FREE = 0;
export const STARTING = -1;

/** One block of one pass. Its typed arrays are views of shared memory. */
export interface Job {
  readonly id: number;
  readonly ticket: number;
  readonly block: Block;
  readonly state: StateArrays;
  /** Left out if it is the same as for the worker's last job. */
  readonly pass?: { readonly task: string; readonly message: unknown };
}

/** A job's end. If it failed, the calling thread runs the block, and meets any error itself. */
export interface Reply {
  readonly id: number;
  readonly failed: boolean;
  readonly result?: unknown;
}

/**
 * A job or a reply as it travels. Deno searches what it receives for ports, through every cell of
 * every typed array, which takes longer than the job. It does not look into a map.
 */
export type Sealed<Content> = ReadonlyMap<0, Content>;

export function seal<Content>(content: Content): Sealed<Content> {
  return new Map([[0, content]]);
}

/** What the next message on a port holds, if there is one. */
export function receiveSealed<Content>(port: MessagePort): Content | undefined {
  return (receiveMessageOnPort(port)?.message as Sealed<Content> | undefined)?.get(0);
}

/** Takes a waiting job. Returns false if the other thread was first. */
export function takeTicket(tickets: Int32Array, ticket: number, id: number): boolean {
  return Atomics.compareExchange(tickets, ticket, id, FREE) === id;
}

/** How long, in milliseconds, a thread stays awake for the other. */
const SPIN = 1;

/**
 * Polls for a moment, and returns whether the wait is over. Waking a thread that has gone to sleep
 * takes longer than the usual gap between two passes.
 */
export function spinUntil(isOver: () => boolean): boolean {
  for (const end = performance.now() + SPIN; performance.now() < end;) if (isOver()) return true;
  return false;
}
