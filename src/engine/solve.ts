import { createRunner } from '#threads';
import { explainShortage } from '../base/arrays.js';
import { invalidOption } from '../base/errors.js';
import { finish } from '../base/steps.js';
import type { Engine, Session } from './engine.js';
import { nextTurn } from './event-loop.js';
import { canTravel } from './pass.js';
import type { Pass, Solver } from './pass.js';
import type { Runner } from './runner.js';

/** Where a solver's passes may run, and what stops it. */
export interface SolveOptions {
  readonly threads?: number;
  readonly signal?: AbortSignal;
  readonly engine?: Engine;
}

/** How long, in milliseconds, `solveAsync` works before it lets the event loop turn. */
const SLICE = 8;

/** When the event loop last turned. It is shared, so that many short calls in a row also pause. */
let sliceStart = 0;

/** Runs a solver to its end, without pausing. */
export function solve<Result>(solver: Solver<Result>, { threads }: SolveOptions = {}): Result {
  const runner = createRunner(threads);
  try {
    let step = solver.next();
    while (!step.done) step = solver.next(step.value && finish(runner.run(step.value as Pass)));
    return step.value;
  } catch (error) {
    throw explainShortage(error);
  } finally {
    runner.close();
  }
}

/** Runs a solver in short slices. Cancelling rejects with the signal's reason. */
export async function solveAsync<Result>(
  solver: Solver<Result>,
  options: SolveOptions = {},
): Promise<Result> {
  const [runner, session] = [createRunner(options.threads), options.engine?.open(options.signal)];
  try {
    for (let answer: unknown; ;) {
      if (mustPause(options.signal)) await pause(options.signal);
      const step = solver.next(answer);
      options.signal?.throwIfAborted();
      if (step.done) return step.value;
      const request = step.value;
      if (request instanceof Promise) answer = await unlessCancelled(request, options.signal);
      else if (request && session && !request.blocks.isLocal) answer = await send(request, session);
      else answer = request && (await runAsync(request, runner, options.signal));
    }
  } catch (error) {
    throw explainShortage(error);
  } finally {
    // After a failed pass or a cancellation, this lets the solver close its files.
    solver.return(undefined as never);
    runner.close();
    session?.close();
  }
}

export function unlessCancelled<Result>(
  promise: Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const cancel = (): void => {
      reject(signal?.reason as Error);
    };
    signal?.addEventListener('abort', cancel);
    void promise.then(resolve, reject).finally(() => signal?.removeEventListener('abort', cancel));
  });
}

function send(pass: Pass, session: Session): Promise<unknown> {
  if (canTravel(pass)) return session.run(pass);
  const problem = 'a JavaScript function cannot be sent to an engine';
  throw invalidOption('fitAsync', `${problem}. Use a built-in one, or leave out the engine.`);
}

async function runAsync(pass: Pass, runner: Runner, signal?: AbortSignal): Promise<unknown> {
  const steps = runner.run(pass);
  try {
    for (;;) {
      if (mustPause(signal)) await pause(signal);
      const step = steps.next();
      if (step.done) return step.value;
    }
  } finally {
    // After a cancellation, this lets the runner call off what it has handed out.
    steps.return(undefined);
  }
}

function mustPause(signal?: AbortSignal): boolean {
  signal?.throwIfAborted();
  return performance.now() - sliceStart > SLICE;
}

async function pause(signal?: AbortSignal): Promise<void> {
  await nextTurn();
  sliceStart = performance.now();
  signal?.throwIfAborted();
}
