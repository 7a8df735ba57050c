import { isRecord } from '../base/arrays.js';
import { invalidOption } from '../base/errors.js';
import { CHECKED_LATER, isFunction, option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import type { Declarations } from '../base/options.js';
import type { Engine } from '../engine/engine.js';
import type { Progress } from '../engine/progress.js';

/** What can be said about one fit, beside its data. */
export interface FitOptions<Parameters = object> {
  /** A weight of at least 0 for each row. Weight 2 is like having the row twice. */
  readonly sampleWeight?: ArrayLike<number> | undefined;
  /** The most threads to use, the calling one included. By default, one for each core. */
  readonly threads?: number | undefined;
  /** Called as the fit goes on. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Called with trouble that does not stop the fit. By default, `console.warn`. */
  readonly onWarning?: ((message: string) => void) | undefined;
  /** Options for this fit alone. For a pipeline, an array with one entry for each step. */
  readonly parameters?: Parameters | undefined;
}

/** What can be said about one `fitAsync`. */
export interface AsyncFitOptions<Parameters = object> extends FitOptions<Parameters> {
  /** Cancels the fit, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** Where the passes run. By default, in this process. */
  readonly engine?: Engine | undefined;
}

const hasMethod = (name: string) => (value: unknown) => isRecord(value) && isFunction(value[name]);

/** The fit options that say how a fit runs, rather than what it learns. */
export const RUN_OPTIONS: Declarations = {
  threads: option.integer({ min: 1 }),
  onProgress: option.custom('a function', isFunction),
  onWarning: option.custom('a function', isFunction),
  signal: option.custom('an AbortSignal', hasMethod('throwIfAborted')),
  engine: option.custom('an engine', hasMethod('open')),
};

const DECLARED: Declarations = {
  sampleWeight: CHECKED_LATER,
  parameters: CHECKED_LATER,
  ...RUN_OPTIONS,
};

/** The arguments of a fit that follow `x`. */
export interface FitArguments {
  readonly y: unknown;
  readonly fitOptions: AsyncFitOptions<unknown>;
}

/** Tells `fit(x, y, fitOptions)` from `fit(x, fitOptions)`, and checks the options. */
export function readFitArguments(second: unknown, third: unknown, who: string): FitArguments {
  const hasNoTarget = third === undefined && isPlainObject(second);
  const fitOptions = checkOptions(DECLARED, hasNoTarget ? second : third, who);
  return { y: hasNoTarget || second === null ? undefined : second, fitOptions };
}

/** Throws if a call that cannot pause was given options that need one that can. */
export function checkSynchronous(
  fitOptions: AsyncFitOptions<unknown>,
  who: string,
  twin = 'fitAsync',
): void {
  for (const name of ['signal', 'engine'] as const) {
    if (fitOptions[name]) throw invalidOption(who, `${name} needs ${twin}; use that instead.`);
  }
}

/** A matrix or a set in the place of `y` is a wrong target, not a bag of unknown options. */
function isPlainObject(value: unknown): boolean {
  return isRecord(value) && !(Symbol.iterator in value) && !('rows' in value);
}
