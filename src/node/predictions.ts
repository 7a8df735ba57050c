import { isRecord } from '../base/arrays.js';
import { FitkitError, invalidInput, invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { show } from '../base/show.js';
import { matchNames } from '../data/columns.js';
import type { ColumnType } from '../data/columns.js';
import { SOURCE } from '../data/input.js';
import { NAMES_OPTION } from '../data/table.js';
import type { Engine } from '../engine/engine.js';
import type { Solver } from '../engine/pass.js';
import { solveAsync } from '../engine/solve.js';
import { RUN_OPTIONS } from '../estimator/fit-options.js';
import type { AsyncFitOptions } from '../estimator/fit-options.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { flatten, hasMethod, inputOf, nameOf } from '../estimator/pipeline-steps.js';
import { fromRow, isSource, scanOnce } from '../storage/feed.js';
import type { ScanRequest, Source } from '../storage/feed.js';
import { slicePart } from '../storage/parts.js';
import { writeAtomically } from './atomic-file.js';
import { readPath } from './file-errors.js';
import { noPredictions, predictPart } from './prediction-table.js';
import type { Wishes } from './prediction-table.js';
import { checkIsNoInput } from './same-file.js';
import { csvWriter, separatorFor } from './table-files.js';
import type { TableWriter } from './table-files.js';

/** The options of {@link writePredictions}. */
export interface PredictionOptions extends Pick<
  AsyncFitOptions,
  'signal' | 'engine' | 'onProgress'
> {
  /** Columns of the source, such as an id, to write before each prediction. */
  readonly keep?: readonly string[] | undefined;
  /** Whether to write the probability of each class after it. */
  readonly probabilities?: boolean | undefined;
}

/** A prediction cannot pause, so it gets this many rows at a time. */
const PREDICTED_ROWS = 2 ** 13;

/**
 * Writes CSV with a column `prediction`, and a line for each row of the source, in order. Only a part of
 * the source is in memory at a time. The file is complete, or else as it was before. With a Spark
 * engine, `path` becomes a folder of such files, which the executors write.
 */
export async function writePredictions(
  model: AnyEstimator,
  source: Source,
  path: string | URL,
  options?: PredictionOptions,
): Promise<void> {
  const who = 'writePredictions';
  const { signal, engine, onProgress } = RUN_OPTIONS;
  const declared = {
    signal,
    engine,
    onProgress,
    keep: NAMES_OPTION,
    probabilities: option.boolean(),
  };
  const file = readPath(path, who);
  const checked = checkOptions(declared, options, who) as PredictionOptions;
  const [job, separator] = [{ ...checked, model, source, who }, separatorFor(file)];
  if (isSource(source)) await checkIsNoInput(file, [source.path]);
  if (checked.engine && 'writePredictions' in checked.engine) {
    return (checked.engine as PredictingEngine).writePredictions(job, file);
  }
  await writeAtomically(file, (write) =>
    solveAsync(predictAll(job, csvWriter(write, separator)), checked),
  );
}

export interface PredictionJob extends PredictionOptions {
  readonly model: AnyEstimator;
  readonly source: Source;
  readonly who: string;
}

/** An engine that writes predictions where it reads the rows. */
interface PredictingEngine extends Engine {
  writePredictions(job: PredictionJob, path: string): Promise<void>;
}

/** Checks a job, and says what it needs of its source. The wishes are complete once that has been asked. */
export function planPredictions(job: PredictionJob): { request: ScanRequest; wishes: Wishes } {
  checkJob(job);
  const { model, keep = [], probabilities, who } = job;
  const { schema, columns: width } = inputOf(model) ?? {};
  const wishes = { who, keep, probabilities, features: schema?.names ?? [] };
  const request: ScanRequest = {
    who,
    width,
    pick(chosen, isStated) {
      if (!schema) wishes.features = chosen().filter((name) => isStated || !keep.includes(name));
      return [...new Set([...wishes.features, ...keep])];
    },
    expect(names) {
      const types = names.map((name): ColumnType | undefined =>
        keep.includes(name) && !wishes.features.includes(name) ? 'text' : undefined,
      );
      matchNames(names, schema?.names ?? []).forEach((j, i) => (types[j] = schema?.types[i]));
      return types;
    },
  };
  return { request, wishes };
}

/** Returns how many rows there were. */
export function* predictAll(job: PredictionJob, write: TableWriter): Solver<number> {
  const { request, wishes } = planPredictions(job);
  let rows = 0;
  yield* scanOnce(job.source[SOURCE], request, function* ({ x }, fraction) {
    for (let from = 0; from < x.rows; from += PREDICTED_ROWS) {
      const some = slicePart({ x }, from, Math.min(x.rows, from + PREDICTED_ROWS)).x;
      yield* write(yield* fromRow(rows, predictPart(job.model, some, wishes)));
      rows += some.rows;
    }
    job.onProgress?.({ iteration: 0, fraction, loss: NaN });
  });
  if (rows === 0) yield* write(noPredictions(wishes));
  job.onProgress?.({ iteration: 1, fraction: 1, loss: NaN });
  return rows;
}

function checkJob({ model, source, probabilities, who }: PredictionJob): void {
  if (!isRecord(model) || !hasMethod(model, 'fit') || !isSource(source)) {
    const given = `${show(model)} and ${show(source)}`;
    throw invalidInput(
      who,
      `expected a model, a source such as openCsv(path), and a path, but got ${given}.`,
    );
  }
  if (!model.fitted)
    throw new FitkitError('not-fitted', `${who}: the model is not fitted. Call fit first.`);
  const last = flatten([model]).at(-1) as AnyEstimator;
  const lacking = ['predict', ...(probabilities ? ['predictProbabilities'] : [])].find(
    (name) => !hasMethod(last, name),
  );
  if (lacking !== undefined)
    throw invalidOption(who, `${nameOf(last)} has no ${lacking}. Use a model that has.`);
}
