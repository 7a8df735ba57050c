import { MessageChannel, Worker } from 'node:worker_threads';
import type { MessagePort } from 'node:worker_threads';
import type { Pass } from '../engine/pass.js';
import { FREE, receiveSealed, seal, STARTING, takeTicket } from './job.js';
import type { Job, Reply, WorkerSetup } from './job.js';

/** How many jobs may wait for a worker: enough to last while the calling thread does a block. */
const WAITING_JOBS = 3;

let lastJobId = 0;

/** The calling thread's side of one worker. Nothing here needs the event loop to turn. */
export class WorkerHandle {
  readonly thread: Worker;
  readonly #port: MessagePort;
  readonly #tickets = new Int32Array(new SharedArrayBuffer(4 * WAITING_JOBS)).fill(STARTING);
  readonly #listeners = new Map<number, (reply: Reply) => void>();
  readonly #passIds = new WeakMap<Pass, number>();
  #lastPassId = 0;

  constructor(bell: Int32Array) {
    const { port1, port2 } = new MessageChannel();
    const workerData: WorkerSetup = { port: port2, tickets: this.#tickets, bell };
    this.#port = port1;
    // The process's own flags, such as `--input-type` or a loader, would break or slow the start.
    this.thread = new Worker(new URL('./fitkit-worker.js', import.meta.url), {
      workerData,
      transferList: [port2],
      execArgv: [],
    });
    this.thread.unref();
  }

  /** Whether the worker has loaded its code. */
  get hasStarted(): boolean {
    return Atomics.load(this.#tickets, WAITING_JOBS - 1) !== STARTING;
  }

  /** Whether the worker has started and can take another job. */
  get hasRoom(): boolean {
    return this.#freeTicket() >= 0;
  }

  /**
   * Sends a job to a worker that has room. Returns a function that takes the job back, and says
   * whether that was in time.
   */
  send(
    pass: Pass,
    work: Pick<Job, 'block' | 'state'>,
    listener: (reply: Reply) => void,
  ): () => boolean {
    const id = (lastJobId = (lastJobId % 2 ** 30) + 1);
    const ticket = this.#freeTicket();
    Atomics.store(this.#tickets, ticket, id);
    this.#listeners.set(id, listener);
    this.#port.postMessage(seal<Job>({ id, ticket, ...work, pass: this.#newsOf(pass) }));
    return () => takeTicket(this.#tickets, ticket, id) && this.#listeners.delete(id);
  }

  /** Hands every reply that has arrived to its listener. */
  receive(): void {
    while (this.#listeners.size > 0) {
      const reply = receiveSealed<Reply>(this.#port);
      if (!reply) return;
      const listener = this.#listeners.get(reply.id);
      this.#listeners.delete(reply.id);
      listener?.(reply);
    }
  }

  /** Ends the thread. */
  stop(): void {
    this.#port.close();
    void this.thread.terminate();
  }

  #freeTicket(): number {
    return this.#tickets.findIndex((_, ticket) => Atomics.load(this.#tickets, ticket) === FREE);
  }

  /** The pass's task and message, unless the worker has them. An id stands for it, to hold no data. */
  #newsOf(pass: Pass): Job['pass'] {
    if (this.#passIds.get(pass) === this.#lastPassId) return undefined;
    this.#passIds.set(pass, ++this.#lastPassId);
    return { task: pass.task.name, message: pass.message };
  }
}
