// Functions such as `covariance` and `describe`, which read their data as a fit does but keep nothing.
import { CHECKED_LATER } from '../base/option.js';
import { checkOptions, withDefaults } from '../base/options.js';
import type { Declarations } from '../base/options.js';
import type { Solver } from '../engine/pass.js';
import { isSource } from '../storage/feed.js';
import { RUN_OPTIONS } from './fit-options.js';
import type { AsyncFitOptions, FitOptions } from './fit-options.js';
import type { Plan } from './fit.js';
import { fitInSlices, fitNow, PLAN } from './training.js';
import type { FitCall, Trainable } from './training.js';

/** How a computation runs. */
export type RunOptions = Pick<FitOptions, 'threads' | 'onProgress'>;

/** The same for one that lets the event loop turn. */
export type AsyncRunOptions = RunOptions & Pick<AsyncFitOptions, 'signal' | 'engine'>;

export interface Computation<Options, Result> {
  /** Its own options. */
  readonly declared: Declarations;
  readonly takesWeights: boolean;
  /** Throws, before anything is read, if it cannot run on a source in this way. */
  readonly checkSource?: (options: Options & AsyncRunOptions, who: string) => void;
  solve(x: unknown, plan: Plan<Options, never>): Solver<Result>;
}

export function compute<Options, Result>(
  who: string,
  computation: Computation<Options, Result>,
  x: unknown,
  options: unknown,
): Result {
  const { job, call, outcome } = prepare(who, computation, x, options);
  fitNow(job, call);
  return outcome[0];
}

export async function computeAsync<Options, Result>(
  who: string,
  computation: Computation<Options, Result>,
  x: unknown,
  options: unknown,
): Promise<Result> {
  const { job, call, outcome } = prepare(who, computation, x, options);
  await fitInSlices(job, call);
  return outcome[0];
}

function prepare<Options, Result>(
  who: string,
  computation: Computation<Options, Result>,
  x: unknown,
  all: unknown,
): { job: Trainable; call: FitCall; outcome: Result[] } {
  const { declared, takesWeights } = computation;
  const given = checkOptions(
    { ...declared, ...RUN_OPTIONS, ...(takesWeights && { sampleWeight: CHECKED_LATER }) },
    all,
    who,
  );
  const fitOptions = Object.fromEntries(
    Object.entries(given).filter(([name]) => !(name in declared)),
  );
  const [options, outcome] = [withDefaults(declared, given) as Readonly<Options>, [] as Result[]];
  if (isSource(x)) computation.checkSource?.({ ...options, ...fitOptions }, who);
  const job: Trainable = {
    options: {},
    [PLAN]: () =>
      function* (data, _y, context) {
        const result = yield* computation.solve(data, { ...context, who, given, options });
        return { commit: () => outcome.push(result) };
      },
  };
  return { job, call: { method: who, x, rest: [undefined, fitOptions] }, outcome };
}
