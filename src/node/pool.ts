import { spinUntil } from './job.js';
import { SharedBuffers } from './shared-buffers.js';
import { WorkerHandle } from './worker-handle.js';

/** A worker takes tens of milliseconds to start, so one is started for each such stretch of work. */
const WORK_PER_WORKER = 20;

/** After this many milliseconds without a fit, the workers end and their memory is let go. */
const IDLE_LIMIT = 10_000;

/** The worker threads of this process, shared by all fits. They never keep the process alive. */
export class Pool {
  readonly workers: WorkerHandle[] = [];
  readonly shared = new SharedBuffers();
  readonly #bell = new Int32Array(new SharedArrayBuffer(4));
  #workSeen = 0;
  #canStart = true;
  #users = 0;
  #idleTimer: NodeJS.Timeout | undefined;

  /** Marks the start of a fit that may use workers. */
  enter(): void {
    this.#users++;
    clearTimeout(this.#idleTimer);
  }

  /** Marks its end. */
  leave(): void {
    if (--this.#users > 0) return;
    this.#idleTimer = setTimeout(() => {
      this.stop();
    }, IDLE_LIMIT).unref();
  }

  /** Starts workers, up to `most`, as milliseconds of work that they could share are done or foreseen. */
  noteWork(done: number, foreseen: number, most: number): void {
    this.#workSeen += done;
    this.grow(Math.min(most, Math.floor((this.#workSeen + foreseen) / WORK_PER_WORKER)));
  }

  /** Starts workers until there are `count`. It does not wait for them. */
  grow(count: number): void {
    try {
      while (this.#canStart && this.workers.length < count) this.#add(new WorkerHandle(this.#bell));
    } catch {
      // Threads are forbidden, or a bundler has removed `import.meta.url`.
      this.#canStart = false;
    }
  }

  /** Hands out the replies that have arrived, after waiting up to `milliseconds` for one. */
  receive(milliseconds = 0): void {
    const hasRung = (): boolean => Atomics.load(this.#bell, 0) > 0;
    if (milliseconds > 0 && !spinUntil(hasRung)) Atomics.wait(this.#bell, 0, 0, milliseconds);
    if (Atomics.exchange(this.#bell, 0, 0) === 0) return;
    for (const worker of this.workers) worker.receive();
  }

  /** Ends every worker. */
  stop(): void {
    for (const worker of this.workers.splice(0)) worker.stop();
    this.shared.clear();
    this.#workSeen = 0;
  }

  #add(worker: WorkerHandle): void {
    this.workers.push(worker);
    worker.thread.on('error', () => {
      // Most likely a bundler left the worker's file behind, and a second try would fail too.
      if (!worker.hasStarted) this.#canStart = false;
    });
    worker.thread.on('exit', () => {
      const index = this.workers.indexOf(worker);
      if (index >= 0) this.workers.splice(index, 1)[0].stop();
    });
  }
}
