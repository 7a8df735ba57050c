import type { Steps } from '../base/steps.js';
import { runBlock } from './pass.js';
import type { Pass } from './pass.js';

/** Runs the passes of one solver in this process. */
export interface Runner {
  run(pass: Pass): Steps<unknown>;
  /** Lets go of whatever was kept between passes. */
  close(): void;
}

/** Runs a pass on the calling thread, with a pause after each block. */
export function* runHere(pass: Pass): Steps<unknown> {
  const blocks = pass.blocks.list();
  let total = yield* runBlock(pass, blocks[0]);
  for (let i = 1; i < blocks.length; i++) {
    yield;
    total = pass.task.combine(total, yield* runBlock(pass, blocks[i]));
  }
  return total;
}
