// The program that each of Spark's Python workers starts. It carries out one order at a time.
import { deserialize } from 'node:v8';
import { messageOf } from '../base/errors.js';
import { solveAsync } from '../engine/solve.js';
import { readMessages } from './messages.js';
import { carryOut } from './orders.js';
import type { Order } from './orders.js';
import { toFailure } from './outcome.js';
import type { Failure } from './outcome.js';
import { Site } from './site.js';
import type { TaskFiles } from './site.js';

function explain(error: unknown): Failure {
  try {
    return toFailure(error);
  } catch {
    const cure =
      "Check its memory, the room in spark.local.dir, and that its Node is as new as the driver's.";
    return {
      code: 'engine',
      message: `Spark: an executor has failed (${messageOf(error)}). ${cure}`,
    };
  }
}

async function answer(files: TaskFiles, readOrder: () => Order): Promise<void> {
  let [site, reply] = [undefined as Site | undefined, ''];
  try {
    await solveAsync(carryOut(readOrder(), (site = new Site(files))));
  } catch (error) {
    reply = JSON.stringify(explain(error));
  }
  site?.close();
  process.stdout.write(`fitkit${reply}\n`);
}

let [bytes, order] = [undefined as Buffer | undefined, undefined as Order | undefined];
// The answer is not awaited, so that the end of the input is noticed in the middle of a task.
for await (const { value, blobs } of readMessages(process.stdin)) {
  if (blobs[0].length > 0) [bytes, order] = [blobs[0], undefined];
  void answer(value as TaskFiles, () => (order ??= deserialize(bytes as Buffer) as Order));
}
process.exit();
