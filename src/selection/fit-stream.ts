import { isList, isRecord } from '../base/arrays.js';
import { FitkitError, invalidInput, invalidOption } from '../base/errors.js';
import { isFunction, option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { show } from '../base/show.js';
import { nextTurn } from '../engine/event-loop.js';
import { unlessCancelled } from '../engine/solve.js';
import { RUN_OPTIONS } from '../estimator/fit-options.js';
import type { AsyncFitOptions } from '../estimator/fit-options.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { call, flatten, hasMethod, nameOf } from '../estimator/pipeline-steps.js';
import { isSource } from '../storage/feed.js';
import { checkScorable, lastStepOf, scorePart, toPart } from './score-part.js';
import type { AnyMetric, Part } from './score-part.js';
import { pickerOf } from './splittable.js';

/** How a model did on a batch, before it learned from it. */
export interface BatchScore {
  /** The number of the batch, from 1. */
  readonly iteration: number;
  /** How many rows it has. */
  readonly rows: number;
  /** By the metric; or else accuracy, R², or a clusterer's cost for each row. */
  readonly score: number;
}

/** The options of {@link fitStream}. */
export interface StreamOptions extends Pick<
  AsyncFitOptions,
  'threads' | 'signal' | 'onProgress' | 'onWarning'
> {
  /** Is told the score of each batch that comes to a fitted model. If it returns a promise, the stream waits. */
  readonly onScore?: ((score: BatchScore) => unknown) | undefined;
  /** What to score by, such as `rocAuc`. */
  readonly metric?: AnyMetric | undefined;
}

/** Batches: each is an `x`, or `{ x, y, sampleWeight }`. A Node stream must be in object mode. */
export type Batches = AsyncIterable<unknown> | Iterable<unknown> | WebStream;

interface WebStream {
  getReader(): WebReader;
}

interface StreamingEstimator extends AnyEstimator {
  partialFit(x: never, y: never): unknown;
}

/** What is used of a web stream's reader. Some browsers cannot iterate over the stream itself. */
interface WebReader {
  read(): Promise<{ done: boolean; value?: unknown }>;
  cancel(): Promise<void>;
}

interface Tap {
  next(): Promise<{ done?: boolean; value?: unknown }>;
  /** Tells the source that nothing more is wanted. */
  close(): unknown;
}

const WHO = 'fitStream';

/**
 * Calls `partialFit` on one batch after another, and asks for the next only then. After an error or a
 * cancellation the stream is closed, and the model keeps what the whole batches before have taught.
 *
 * @example
 * ```ts
 * const batches = [[[0], [10]], [[2], [12]]];
 * const model = await fitStream(new KMeans({ init: [[0], [10]] }), batches);
 * console.log(model.centroids); // [ [ 1 ], [ 11 ] ]
 * ```
 */
export async function fitStream<Model extends StreamingEstimator>(
  model: Model,
  batches: Batches,
  fitOptions?: StreamOptions,
): Promise<Model> {
  const { threads, signal, onProgress, onWarning } = RUN_OPTIONS;
  const callback = option.custom('a function', isFunction);
  const options: StreamOptions = checkOptions(
    { threads, signal, onProgress, onWarning, onScore: callback, metric: callback },
    fitOptions,
    WHO,
  );
  checkStreaming(model, options);
  const tap = openTap(batches);
  try {
    await drain(model, tap, options);
    return model;
  } catch (error) {
    // A source that is stuck may never answer, so this is not waited for.
    void Promise.resolve()
      .then(() => tap.close())
      .catch(() => undefined);
    throw error;
  }
}

async function drain(model: AnyEstimator, tap: Tap, options: StreamOptions): Promise<void> {
  const { signal, onProgress } = options;
  for (let iteration = 1; ; iteration++) {
    signal?.throwIfAborted();
    const { done, value } = await unlessCancelled(tap.next(), signal);
    if (done) {
      onProgress?.({ iteration: iteration - 1, fraction: 1, loss: NaN });
      return;
    }
    const loss = await learn(model, value, iteration, options).catch((error: unknown) => {
      if (!(error instanceof FitkitError)) throw error;
      throw new FitkitError(
        error.code,
        `${WHO}, batch ${iteration}: ${error.message.replace(`${WHO}: `, '')}`,
        { cause: error },
      );
    });
    onProgress?.({ iteration, fraction: iteration / (iteration + 20), loss });
    await nextTurn();
  }
}

/** Returns the model's last loss. A batch without rows teaches nothing. */
async function learn(
  model: AnyEstimator,
  batch: unknown,
  iteration: number,
  options: StreamOptions,
): Promise<number> {
  const { threads, onWarning, onScore, metric, signal } = options;
  if (typeof batch === 'string' || batch instanceof Uint8Array) {
    throw invalidInput(WHO, 'it is text or bytes. Parse the stream into batches of rows first.');
  }
  const part = toPart(batch);
  let loss = NaN;
  if (isList(part.x) ? part.x.length === 0 : isRecord(part.x) && part.x.rows === 0) return loss;
  if (onScore && model.fitted) {
    const { rows } = pickerOf(part.x, WHO);
    await unlessCancelled(
      Promise.resolve(onScore({ iteration, rows, score: scoreBatch(model, part, metric) })),
      signal,
    );
  }
  signal?.throwIfAborted();
  const onProgress = (progress: { loss: number }): void => void (loss = progress.loss);
  call(model, 'partialFit', part.x, part.y, {
    threads,
    onWarning,
    onProgress,
    sampleWeight: part.sampleWeight,
  });
  return loss;
}

function scoreBatch(model: AnyEstimator, part: Part, metric: AnyMetric | undefined): number {
  if (part.y === undefined && (metric || !hasMethod(lastStepOf(model), 'computeCost'))) {
    throw invalidInput(WHO, 'it has no targets to score by. Give each batch as { x, y }.');
  }
  checkScorable(model, part, metric, WHO);
  return scorePart(model, { training: part, testing: part }, metric, WHO).value;
}

function checkStreaming(model: unknown, { onScore }: StreamOptions): void {
  if (!isRecord(model) || !('fit' in model))
    throw invalidOption(WHO, `the model is ${show(model)}. Pass an estimator first.`);
  const steps = flatten([model as unknown as AnyEstimator]);
  const last = steps[steps.length - 1];
  if (onScore && !hasMethod(last, 'predict'))
    throw invalidOption(
      WHO,
      `${nameOf(last)} predicts nothing, and so has no score. Leave onScore out.`,
    );
  const lacking = steps.find((step) => !hasMethod(step, 'partialFit'));
  if (lacking)
    throw invalidOption(
      WHO,
      `${nameOf(lacking)} has no partialFit. Use a model that has, or fitAsync on a source.`,
    );
}

function openTap(batches: unknown): Tap {
  if (isSource(batches))
    throw invalidInput(WHO, 'a Source is no stream of batches. Pass it to fitAsync.');
  const source = Object(batches) as Partial<Record<PropertyKey, () => unknown>>;
  if (source.getReader) {
    const reader = source.getReader() as WebReader;
    return { next: () => reader.read(), close: () => reader.cancel() };
  }
  const iterator = (source[Symbol.asyncIterator] ?? source[Symbol.iterator])?.call(source) as
    AsyncIterator<unknown> | undefined;
  if (!iterator)
    throw invalidInput(
      WHO,
      `batches is ${show(batches)}. Pass an iterable, or a web or Node stream.`,
    );
  // The iterator of a Node stream would close it only after its next batch.
  return {
    next: async () => iterator.next(),
    close: () => (source.destroy?.(), iterator.return?.()),
  };
}
