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
    const { blocks } = pass;
    return runPass(
      pass,
      PLACEMENT in blocks ? (blocks as PlacedBlocks)[PLACEMENT] : await this.#send(blocks),
    );
  }

  close(): void {
    this.#jobs.close();
  }

  async #send(blocks: Blocks): Promise<Placement> {
    const [jobs, list] = [this.#jobs, blocks.list()];
    let placement = this.#sent.get(list);
    if (placement) return placement;
    const count = Math.min(list.length, jobs.options.partitions ?? (await jobs.countCores()));
    const firsts = inOwnOrder(count + 1).map((i) => Math.floor((i * list.length) / count));
    let bytes = 0;
    const records = inOwnOrder(count).map((i) => {
      const own = list.slice(firsts[i], firsts[i + 1]);
      const record = serialize(
        own.map((block) => blocks.load?.(block, (type, length) => new type(length)) ?? block),
      );
      if ((bytes += record.length) <= MOST_SENT) return record;
      const problem = `more than ${showBytes(MOST_SENT)} of data in memory cannot be sent to Spark`;
      throw new FitkitError(
        'limit',
        `fitAsync: ${problem}. Write it to files and pass a source, or leave out the engine.`,
      );
    });
    const rdd = await jobs.keep(
      ['adopt', undefined],
      [{ kind: 'given', records }],
      inOwnOrder(count),
    );
    const starts = firsts.slice(0, -1).map((first) => list[first].start);
    this.#sent.set(
      list,
      (placement = { jobs, rdd, sight: { kind: 'blocks', from: { id: rdd.id, starts } } }),
    );
    return placement;
  }
}
