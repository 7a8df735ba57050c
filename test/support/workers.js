import { setTimeout as sleep } from 'node:timers/promises';
import { getPool } from '../../dist/node/threads.js';
import { WorkerHandle } from '../../dist/node/worker-handle.js';

/** Starts workers and waits for them, so that a test does not pass for want of any. */
export async function startWorkers(count) {
  const pool = getPool();
  pool.grow(count);
  while (!pool.workers.every((worker) => worker.hasStarted)) await sleep(5);
  return pool;
}

/** Runs `work`, calling `onSend` for each job that goes out. Returns the replies by task name. */
export async function watchJobs(work, onSend) {
  const { send } = WorkerHandle.prototype;
  const replies = [];
  WorkerHandle.prototype.send = function (pass, job, listener) {
    const withdraw = send.call(this, pass, job, (reply) => {
      replies.push({ task: pass.task.name, failed: reply.failed });
      listener(reply);
    });
    onSend?.(this, withdraw, pass);
    return withdraw;
  };
  try {
    return { result: await work(), replies };
  } finally {
    WorkerHandle.prototype.send = send;
  }
}
