// Work that fits many models, written once. It yields each fit, and a driver below runs it.
import { nextTurn } from '../engine/event-loop.js';
import type { Progress } from '../engine/progress.js';
import type { AsyncFitOptions } from '../estimator/fit-options.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { call, hasMethod } from '../estimator/pipeline-steps.js';
import type { Part } from './score-part.js';

/** A request to fit a model. It is number `index` of `total`. */
export interface Trial {
  readonly model: AnyEstimator;
  readonly training: Part;
  readonly index: number;
  readonly total: number;
}

/** A failed fit is thrown at the `yield`. A cancellation, or an error of a callback, is not. */
export type Trials<Result> = Generator<Trial, Result, undefined>;

/** The fit options that hold for all trials. */
export type TrialOptions = Omit<AsyncFitOptions, 'sampleWeight' | 'parameters'>;

/** Runs the trials to their end, without pausing. */
export function runTrials<Result>(trials: Trials<Result>, options: TrialOptions): Result {
  const watch = new Watch(options);
  let step = trials.next();
  while (!step.done) {
    const trial = step.value;
    try {
      call(trial.model, 'fit', ...watch.argumentsOf(trial));
    } catch (error) {
      watch.check();
      step = trials.throw(error);
      continue;
    }
    step = trials.next();
  }
  return watch.finish(step.value);
}

/** Runs the trials one after another, each with `fitAsync`. */
export async function runTrialsAsync<Result>(
  trials: Trials<Result>,
  options: TrialOptions,
): Promise<Result> {
  const watch = new Watch(options);
  watch.check();
  let step = trials.next();
  while (!step.done) {
    const trial = step.value;
    const method = hasMethod(trial.model, 'fitAsync') ? 'fitAsync' : 'fit';
    let failure: { error: unknown } | undefined;
    try {
      await call(trial.model, method, ...watch.argumentsOf(trial));
    } catch (error) {
      failure = { error };
    }
    await nextTurn();
    watch.check();
    step = failure ? trials.throw(failure.error) : trials.next();
  }
  return watch.finish(step.value);
}

/** Joins the progress of the fits, and tells the caller's own errors from those of a model. */
class Watch {
  readonly #options: TrialOptions;
  #latest: Progress = { iteration: 0, fraction: 0, loss: NaN };
  #total = 0;
  #interruption: { error: unknown } | undefined;

  constructor(options: TrialOptions) {
    this.#options = options;
  }

  argumentsOf({ training: { x, y, sampleWeight }, index, total }: Trial): unknown[] {
    const { onWarning = console.warn } = this.#options;
    this.#total = total;
    const onProgress = ({ fraction, loss }: Progress): void => {
      const iteration = index + Math.floor(fraction);
      this.#report({ iteration, fraction: (index + fraction) / total, loss });
    };
    const callbacks = { onProgress: this.#guard(onProgress), onWarning: this.#guard(onWarning) };
    return [x, y, { ...this.#options, ...callbacks, sampleWeight }];
  }

  /** Throws if the whole run is to end. */
  check(): void {
    this.#options.signal?.throwIfAborted();
    if (this.#interruption) throw this.#interruption.error;
  }

  finish<Result>(result: Result): Result {
    if (this.#latest.fraction < 1) this.#report({ iteration: this.#total, fraction: 1, loss: NaN });
    this.check();
    return result;
  }

  #report(progress: Progress): void {
    this.#latest = progress;
    this.#options.onProgress?.(progress);
  }

  #guard<Value>(callback: (value: Value) => void): (value: Value) => void {
    return (value) => {
      try {
        callback(value);
      } catch (error) {
        this.#interruption = { error };
        throw error;
      }
    };
  }
}
