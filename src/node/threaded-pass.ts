import type { Steps } from '../base/steps.js';
import type { Block } from '../engine/blocks.js';
import { runBlock } from '../engine/pass.js';
import type { Pass } from '../engine/pass.js';
import { OrderedTotal } from './ordered-total.js';
import type { Pool } from './pool.js';
import { loadShared, privateBytes, stage, StagedMessage } from './staging.js';
import type { ResidentBlocks } from './staging.js';
import type { WorkerHandle } from './worker-handle.js';

/** What the passes of one fit have in common. */
export interface Team {
  readonly pool: Pool;
  readonly resident: ResidentBlocks;
  /** The most workers that the fit may use. */
  readonly mostWorkers: number;
  /** The milliseconds that a block of each task has lately taken on the calling thread. */
  readonly blockTimes: Map<string, number>;
}

/** What it costs the calling thread, in milliseconds, to send a job and read its reply. */
const JOB_COST = 0.05;
/** And to copy a byte into shared memory, with a margin, since the threads share the memory bus. */
const BYTE_COST = 4e-7;
/** How far ahead a thread looks for a block that suits it. Early results must be held. */
const LOOKAHEAD = 8;
/** How long, in milliseconds, a late worker is waited for at least. */
const PATIENCE = 100;
/** No block is loaded for a worker while those that workers have take this many bytes. */
const MOST_LOADED = 2 ** 25;

/**
 * One pass, shared between the calling thread and the workers.
 *
 * The calling thread takes blocks too, and in the end takes any block that a worker has not begun
 * or is late with. So a worker that is slow, dead or never started only costs time. A worker
 * changes a copy of a block's state, which is kept only if its result is.
 */
export class ThreadedPass {
  readonly #pass: Pass;
  readonly #team: Team;
  readonly #blocks: readonly Block[];
  readonly #keepsBlocks: boolean;
  readonly #results: OrderedTotal;
  /** The blocks that no one has, with the next one last. */
  readonly #waiting: number[];
  /** The blocks that workers have, each with the means to take it back. */
  readonly #sent = new Map<number, () => boolean>();
  /** The pass as workers get it, made when the first block is sent. */
  #staged: { readonly pass: Pass; readonly message: StagedMessage } | undefined;
  #hasFailed = false;
  #loadedBytes = 0;
  #lastNews = performance.now();

  constructor(pass: Pass, team: Team) {
    this.#pass = pass;
    this.#team = team;
    this.#blocks = pass.blocks.list();
    this.#keepsBlocks = team.resident.wouldKeep(pass.blocks);
    this.#results = new OrderedTotal(pass.task);
    this.#waiting = this.#blocks.map((_, index) => index).reverse();
  }

  *run(): Steps<unknown> {
    try {
      while (this.#results.count < this.#blocks.length) {
        this.#feedWorkers();
        const index = this.#takeWaiting(false) ?? this.#takeBack();
        if (index !== undefined) yield* this.#runHere(index);
        this.#team.pool.receive(index === undefined ? 1 : 0);
        yield;
      }
      return this.#results.total;
    } finally {
      for (const withdraw of this.#sent.values()) withdraw();
      this.#sent.clear();
      this.#staged?.message.release();
    }
  }

  get #blockTime(): number | undefined {
    return this.#team.blockTimes.get(this.#pass.task.name);
  }

  *#runHere(index: number): Steps<void> {
    const began = performance.now();
    const result = yield* runBlock(this.#pass, this.#blocks[index]);
    this.#lastNews = performance.now();
    this.#results.add(index, result);

    const { pool, blockTimes, mostWorkers } = this.#team;
    const time = this.#lastNews - began;
    // The first block of a task also pays for compiling it, so it says little about the rest.
    const foreseen = Math.min(time, this.#blockTime ?? 0) * this.#waiting.length;
    blockTimes.set(this.#pass.task.name, (time + 3 * (this.#blockTime ?? time)) / 4);
    pool.noteWork(time, foreseen, Math.min(mostWorkers, this.#blocks.length - 1));
  }

  /** Deals blocks round the workers that have room, leaving one for the calling thread. */
  #feedWorkers(): void {
    let workers = this.#team.pool.workers.slice(0, this.#team.mostWorkers);
    // A bounded number of rounds: workers that keep up would otherwise keep this loop from pausing.
    for (let round = 0; round < 3; round++) {
      workers = workers.filter((worker) => worker.hasRoom);
      for (const worker of workers) {
        if (this.#hasFailed || this.#waiting.length < 2 || !this.#isWorthSending()) return;
        this.#trySending(worker, this.#takeWaiting(true) as number);
      }
    }
  }

  #isWorthSending(): boolean {
    if (this.#loadedBytes >= MOST_LOADED) return false;
    const block = this.#blocks[this.#waiting[this.#waiting.length - 1]];
    const copied = this.#keepsBlocks ? 0 : privateBytes(block);
    return (this.#blockTime ?? Infinity) > JOB_COST + BYTE_COST * copied;
  }

  /** Workers prefer blocks that are already in shared memory, and the calling thread the others. */
  #takeWaiting(forWorker: boolean): number | undefined {
    const waiting = this.#waiting;
    for (let at = waiting.length - 1; at >= Math.max(0, waiting.length - LOOKAHEAD); at--) {
      if (this.#team.resident.has(this.#blocks[waiting[at]]) === forWorker) {
        return waiting.splice(at, 1)[0];
      }
    }
    return waiting.pop();
  }

  #takeBack(): number | undefined {
    const patience = PATIENCE + 10 * (this.#blockTime ?? 0);
    const isLate = performance.now() - this.#lastNews > patience;
    for (const [index, withdraw] of [...this.#sent].reverse()) {
      if (!withdraw() && !isLate) continue;
      this.#sent.delete(index);
      return index;
    }
    return undefined;
  }

  #stagePass(): { pass: Pass; message: StagedMessage } {
    const message = new StagedMessage(this.#pass.message, this.#team.pool.shared);
    return { pass: { ...this.#pass, message: message.copy }, message };
  }

  /** Without memory for a copy, the calling thread goes on alone. It meets a fault of the data itself. */
  #trySending(worker: WorkerHandle, index: number): void {
    try {
      this.#send(worker, index);
    } catch {
      this.#keepHere(index);
    }
  }

  #keepHere(index: number): void {
    this.#hasFailed = true;
    this.#waiting.push(index);
  }

  #send(worker: WorkerHandle, index: number): void {
    const { pool, resident } = this.#team;
    const state = this.#pass.state?.of(this.#blocks[index]) ?? {};
    const loaded = loadShared(this.#pass.blocks, this.#blocks[index], pool.shared);
    const stagedBlock = loaded ?? resident.stage(this.#blocks[index], this.#keepsBlocks);
    this.#loadedBytes += loaded?.bytes ?? 0;
    const stagedState = stage(state, pool.shared);
    const { pass, message } = (this.#staged ??= this.#stagePass());
    message.hold();
    const release = (): void => {
      message.release();
      this.#loadedBytes -= loaded?.bytes ?? 0;
      pool.shared.give([...stagedBlock.buffers, ...stagedState.buffers]);
    };

    const work = { block: stagedBlock.copy, state: stagedState.copy };
    const withdraw = worker.send(pass, work, ({ failed, result }) => {
      const isWanted = this.#sent.delete(index);
      if (isWanted && failed) this.#keepHere(index);
      else if (isWanted) {
        for (const name in state) state[name].set(work.state[name]);
        this.#lastNews = performance.now();
        this.#results.add(index, result);
      }
      release();
    });
    this.#sent.set(index, () => {
      const inTime = withdraw();
      if (inTime) release();
      return inTime;
    });
  }
}
