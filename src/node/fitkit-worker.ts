// The entry point of a worker thread. Its name is one that no file beside a user's bundle will have.
import { workerData } from 'node:worker_threads';
import { findTask } from '../registry/tasks.js';
import { FREE, receiveSealed, seal, spinUntil, takeTicket } from './job.js';
import type { Job, Reply, Sealed, WorkerSetup } from './job.js';
import { findMovable } from './movable.js';
import { printTask } from './print-task.js';

const { port, tickets, bell } = workerData as WorkerSetup;
let pass: Job['pass'];

function run({ id, block, state }: Job): Reply {
  try {
    if (!pass) throw new Error('The job came without its pass.');
    const task = findTask(pass.task, [printTask]);
    return { id, failed: false, result: task.run(block, pass.message, state) };
  } catch {
    return { id, failed: true };
  }
}

function take(job: Job): void {
  pass = job.pass ?? pass;
  if (!takeTicket(tickets, job.ticket, job.id)) return;
  const reply = run(job);
  port.postMessage(seal(reply), findMovable(reply.result, pass?.message));
  Atomics.add(bell, 0, 1);
  Atomics.notify(bell, 0);
}

/** The next job, if one comes soon. */
function nextJob(): Job | undefined {
  let job: Job | undefined;
  spinUntil(() => (job = receiveSealed<Job>(port)) !== undefined);
  return job;
}

port.on('message', (first: Sealed<Job>) => {
  for (let job = first.get(0); job; job = nextJob()) take(job);
});

for (let ticket = 0; ticket < tickets.length; ticket++) Atomics.store(tickets, ticket, FREE);
