// The passes of one solver on Spark. Blocks from this process's memory are sent there first.
import { serialize } from 'node:v8';
import { FitkitError } from '../base/errors.js';
import { showBytes } from '../base/show.js';
import type { Block, Blocks } from '../engine/blocks.js';
import type { Session } from '../engine/engine.js';
import type { Pass } from '../engine/pass.js';
import { inOwnOrder } from './jobs.js';
import type { Jobs } from './jobs.js';
import { PLACEMENT, runPass } from './passes.js';
import type { PlacedBlocks, Placement } from './passes.js';

const MOST_SENT = 2 ** 29;

export class SparkSession implements Session {
  readonly #jobs: Jobs;
  readonly #sent = new WeakMap<readonly Block[], Placement>();

  constructor(jobs: Jobs) {
    this.#jobs = jobs;
  }

  async run(pass: Pass): Promise<unknown> {
    return runPass(pass, await this.#place(pass.blocks));
  }

  close(): void {
    this.#jobs.close();
  }

  async #place(blocks: Blocks): Promise<Placement> {
    if (PLACEMENT in blocks) return (blocks as PlacedBlocks)[PLACEMENT];
    const list = blocks.list();
    const placement = this.#sent.get(list) ?? (await send(this.#jobs, blocks, list));
    this.#sent.set(list, placement);
    return placement;
  }
}

/** Makes each partition of about as many of the listed blocks. */
async function send(jobs: Jobs, blocks: Blocks, list: readonly Block[]): Promise<Placement> {
  const count = Math.min(list.length, jobs.options.partitions ?? (await jobs.countCores()));
  const order = inOwnOrder(count);
  const firsts = inOwnOrder(count + 1).map((i) => Math.floor((i * list.length) / count));
  const load = (block: Block): Block =>
    blocks.load?.(block, (type, length) => new type(length)) ?? block;
  let bytes = 0;
  const records = order.map((i) => {
    const record = serialize(list.slice(firsts[i], firsts[i + 1]).map(load));
    if ((bytes += record.length) <= MOST_SENT) return record;
    const problem = `more than ${showBytes(MOST_SENT)} of data in memory cannot be sent to Spark`;
    throw new FitkitError(
      'limit',
      `fitAsync: ${problem}. Write it to files and pass a source, or leave out the engine.`,
    );
  });
  const rdd = await jobs.keep(['adopt', undefined], [{ kind: 'given', records }], order);
  const starts = order.map((i) => list[firsts[i]].start);
  return { jobs, rdd, sight: { kind: 'blocks', from: { id: rdd.id, starts } } };
}
