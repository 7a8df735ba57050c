// The entry point of a worker thread. Its name is one that no file beside a user's bundle will have.
import { workerData } from 'node:worker_threads';
import { findTask } from '../registry/tasks.js';
import { FREE, takeTicket } from './job.js';
import type { Job, Reply, WorkerSetup } from './job.js';
import { TEXT_TASKS } from './text-tasks.js';

const { port, tickets, bell } = workerData as WorkerSetup;
let pass: Job['pass'];

function run({ id, block, state }: Job): Reply {
  try {
    if (!pass) throw new Error('The job came without its pass.');
    const task = findTask(pass.task, TEXT_TASKS);
    return { id, failed: false, result: task.run(block, pass.message, state) };
  } catch {
    return { id, failed: true };
  }
}

port.on('message', (job: Job) => {
  pass = job.pass ?? pass;
  if (!takeTicket(tickets, job.ticket, job.id)) return;
  port.postMessage(run(job));
  Atomics.add(bell, 0, 1);
  Atomics.notify(bell, 0);
});

for (let ticket = 0; ticket < tickets.length; ticket++) Atomics.store(tickets, ticket, FREE);
