// How `fit`, `fitAsync` and pipelines train an estimator without changing it until all is well.
import { invalidInput } from '../base/errors.js';
import { SOURCE } from '../data/input.js';
import type { Engine } from '../engine/engine.js';
import type { Solver } from '../engine/pass.js';
import { stageOf } from '../engine/progress.js';
import type { Report } from '../engine/progress.js';
import { solve, solveAsync } from '../engine/solve.js';
import { isSource } from '../storage/feed.js';
import type { OpenedSource, Source } from '../storage/feed.js';
import { checkSynchronous, readFitArguments } from './fit-options.js';
import type { AsyncFitOptions } from './fit-options.js';

/** What a fit is told, beside its data. */
export interface FitContext {
  /** The public method that was called, such as `fit`. */
  readonly method: string;
  readonly sampleWeight: unknown;
  /** Whether the passes go to an engine. If not, a solver can reach the state of its rows. */
  readonly hasEngine: boolean;
  readonly report: Report;
  readonly warn: (message: string) => void;
}

/** What was learned, not yet in the estimator. */
export interface Trained {
  /** Swaps it in whole. */
  commit(): void;
  /** For a transformer, the training rows as it will transform them. */
  readonly output?: () => Solver<unknown>;
}

/** A fit whose options are settled. */
export type Trainer = (x: unknown, y: unknown, context: FitContext) => Solver<Trained>;

/** The method that settles a fit's options. Pipelines call it on their steps. */
export const PLAN = Symbol.for('fitkit.plan');

/** The method that tells what a fitted model takes as `x`. */
export const INPUT = Symbol.for('fitkit.input');

/** The share of the progress of a fit that goes to reading its source. */
const READING_SHARE = 0.3;

/** Anything that has {@link PLAN}. */
export interface Trainable {
  readonly options: object;
  [PLAN](parameters: unknown, method: string): Trainer;
}

/** A fit from a source, before anything is read. */
export interface SourceFit {
  readonly model: Trainable;
  readonly source: Source;
  readonly fitOptions: AsyncFitOptions<unknown>;
  readonly who: string;
  /** Is told the share of the source that has been read. */
  readonly advance: (fraction: number) => void;
}

/** An engine that reads sources itself. It refuses at once a fit that it cannot run. */
export interface SourceEngine extends Engine {
  openSource(fit: SourceFit): OpenedSource;
}

/** One call of a public method that fits. */
export interface FitCall {
  /** The class, unless it is a function. */
  readonly type?: string;
  readonly method: string;
  readonly x: unknown;
  /** The arguments after `x`: `y`, fit options, or both. */
  readonly rest: readonly unknown[];
}

/** Runs a fit and commits it. With `wantsOutput`, returns the transformed training rows. */
export function fitNow(model: Trainable, call: FitCall, wantsOutput = false): unknown {
  const { solver, fitOptions } = prepare(model, call, wantsOutput);
  checkSynchronous(fitOptions, nameOf(call), call.type ? undefined : `${call.method}Async`);
  const { trained, output } = solve(solver, fitOptions);
  trained.commit();
  return output;
}

/** Runs a fit in slices and commits it. */
export async function fitInSlices(model: Trainable, call: FitCall): Promise<void> {
  const { solver, fitOptions } = prepare(model, call, false);
  const { trained } = await solveAsync(solver, fitOptions);
  trained.commit();
}

function nameOf({ type, method }: FitCall): string {
  return type ? `${type}.${method}` : method;
}

interface Prepared {
  readonly solver: Solver<{ trained: Trained; output: unknown }>;
  readonly fitOptions: AsyncFitOptions<unknown>;
}

function prepare(model: Trainable, call: FitCall, wantsOutput: boolean): Prepared {
  const [{ method, x, rest }, who] = [call, nameOf(call)];
  const { y, fitOptions } = readFitArguments(rest[0], rest[1], who);
  const { sampleWeight, parameters, onProgress, onWarning = console.warn } = fitOptions;
  const train = model[PLAN](parameters, method);

  let fraction = 0;
  const report: Report = (progress) => {
    fraction = Math.max(fraction, progress.fraction);
    onProgress?.({ ...progress, fraction });
  };
  function* run(): Prepared['solver'] {
    const context = {
      method,
      sampleWeight,
      report,
      warn: onWarning,
      hasEngine: fitOptions.engine !== undefined,
    };
    const isFed = isSource(x) && method.endsWith('Async');
    if (isFed && y !== undefined) {
      throw invalidInput(who, 'a source brings its own targets. Name its label, and leave y out.');
    }
    const trained = yield* isFed
      ? trainOnSource(train, { model, source: x, fitOptions, who }, context)
      : train(x, y, context);
    const output = wantsOutput && trained.output ? yield* trained.output() : undefined;
    if (fraction < 1) report({ iteration: 1, fraction: 1, loss: NaN });
    return { trained, output };
  }
  return { solver: run(), fitOptions };
}

/** Whatever is put away during the fit is let go at its end, however that comes. */
function* trainOnSource(
  train: Trainer,
  given: Omit<SourceFit, 'advance'>,
  context: FitContext,
): Solver<Trained> {
  const advance = (fraction: number): void => {
    context.report({ iteration: 0, fraction: READING_SHARE * fraction, loss: NaN });
  };
  const { engine } = given.fitOptions;
  const opened =
    engine && 'openSource' in engine
      ? (engine as SourceEngine).openSource({ ...given, advance })
      : given.source[SOURCE].open(given.who, advance);
  try {
    const report = stageOf(context.report, READING_SHARE, 1);
    return yield* train(opened.feed, undefined, { ...context, report });
  } finally {
    opened.close();
  }
}
