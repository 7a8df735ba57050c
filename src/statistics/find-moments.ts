import { badCell } from '../data/messages.js';
import type { Data } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { momentsTask } from './moments-task.js';
import type { Moments } from './moments.js';

/** The moments of every column, in one pass. It throws at the first value that is not finite. */
export function* findMoments(data: Data, who: string): Solver<Moments> {
  // A block of wide, sparse rows should outweigh the moments that it sends back.
  const blocks = data.recut({ leastValues: Math.min(data.mostValues, 8 * data.columns) });
  const result = yield* pass(blocks, momentsTask, undefined);
  if ('fault' in result) throw badCell(who, 'x', result.fault);
  return result;
}
