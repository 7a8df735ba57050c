import { isList, isRecord } from '../base/arrays.js';
import { FitkitError, invalidInput, invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { show } from '../base/show.js';
import { matchNames, selectColumns, sliceColumn } from '../data/columns.js';
import type { Column, Columns, ColumnType } from '../data/columns.js';
import { SOURCE } from '../data/input.js';
import { toMatrix } from '../data/matrix.js';
import { readColumn } from '../data/read-table.js';
import { sliceRows } from '../data/rows.js';
import { NAMES_OPTION, toTable } from '../data/table.js';
import type { Solver } from '../engine/pass.js';
import { solveAsync } from '../engine/solve.js';
import { RUN_OPTIONS } from '../estimator/fit-options.js';
import type { AsyncFitOptions } from '../estimator/fit-options.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { call, flatten, hasMethod, inputOf, nameOf } from '../estimator/pipeline-steps.js';
import { nameColumns } from '../formats/csv-header.js';
import type { Neighbor } from '../neighbors/neighbor-lists.js';
import { fromRow, isSource, isTablePart, scanOnce } from '../storage/feed.js';
import type { Part, ScanRequest, Source } from '../storage/feed.js';
import { writeAtomically } from './atomic-file.js';
import { readPath } from './file-errors.js';
import { csvWriter, separatorFor } from './table-files.js';
import type { TableWriter } from './table-files.js';

/** The options of {@link writePredictions}. */
export interface PredictionOptions extends Pick<
  AsyncFitOptions,
  'signal' | 'engine' | 'onProgress'
> {
  /** Columns of the source, such as an id, to write before each prediction. */
  readonly keep?: readonly string[];
  /** Whether to write the probability of each class after it. */
  readonly probabilities?: boolean;
}

/** A prediction cannot pause, so it gets this many rows at a time. */
const PREDICTED_ROWS = 2 ** 13;

/**
 * Writes CSV with a column `prediction`, and a line for each row of the source, in order. Only a part of
 * the source is in memory at a time. The file is complete, or else as it was before.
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
  const [file, checked] = [
    readPath(path, who),
    checkOptions(declared, options, who) as PredictionOptions,
  ];
  const job = { ...checked, model, source, who };
  await writeAtomically(file, (write) =>
    solveAsync(predictAll(job, csvWriter(write, separatorFor(file))), checked),
  );
}

export interface PredictionJob extends PredictionOptions {
  readonly model: AnyEstimator;
  readonly source: Source;
  readonly who: string;
}

/** Returns how many rows there were. */
export function* predictAll(job: PredictionJob, write: TableWriter): Solver<number> {
  checkJob(job);
  const { model, source, keep = [], who } = job;
  const { schema, columns: width } = inputOf(model) ?? {};
  let [features, rows] = [schema?.names ?? [], 0];
  const request: ScanRequest = {
    who,
    width,
    pick(chosen, isStated) {
      if (!schema) features = chosen().filter((name) => isStated || !keep.includes(name));
      return [...new Set([...features, ...keep])];
    },
    expect(names) {
      const types = names.map((name): ColumnType | undefined =>
        keep.includes(name) && !features.includes(name) ? 'text' : undefined,
      );
      matchNames(names, schema?.names ?? []).forEach((j, i) => (types[j] = schema?.types[i]));
      return types;
    },
  };
  yield* scanOnce(source[SOURCE], request, function* ({ x }, fraction) {
    for (let from = 0; from < x.rows; from += PREDICTED_ROWS) {
      const some = slicePart(x, from, Math.min(x.rows, from + PREDICTED_ROWS));
      yield* write(yield* fromRow(rows, predictPart(job, some, features)));
      rows += some.rows;
    }
    job.onProgress?.({ iteration: 0, fraction, loss: NaN });
  });
  if (rows === 0) yield* write({ rows, names: [...keep, 'prediction'], columns: [] });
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

function slicePart(x: Part['x'], from: number, to: number): Part['x'] {
  if (!isTablePart(x)) return sliceRows(x, from, to);
  return {
    rows: to - from,
    names: x.names,
    columns: x.columns.map((column) => sliceColumn(column, from, to)),
  };
}

function* predictPart(
  job: PredictionJob,
  x: Part['x'],
  features: readonly string[],
): Solver<Columns> {
  const { model, keep = [], probabilities, who } = job;
  const table = isTablePart(x) ? x : { rows: x.rows, names: [], columns: [] };
  const input = isTablePart(x) ? toTable(selectColumns(x, features, who)) : toMatrix(x);
  const lists = listsOf(call(model, 'predict', input) as unknown[]);
  if (probabilities) {
    const all = call(model, 'predictProbabilities', input) as number[][];
    const { classes = all[0].map((_, k) => k) } = flatten([model]).at(-1) as {
      classes?: unknown[];
    };
    classes.forEach((label, k) =>
      lists.push([`probability_${String(label)}`, all.map((row) => row[k])]),
    );
  }
  const columns: Column[] = [...selectColumns(table, keep, who, 'the source').columns];
  for (const [, list] of lists) {
    // Classes of several types can share a column only as text.
    const cells = list.some((cell) => typeof cell !== typeof list[0]) ? list.map(String) : list;
    columns.push(yield* readColumn(cells, who, (row) => `the prediction for x[${row}]`));
  }
  return { rows: x.rows, names: nameColumns([...keep, ...lists.map(([name]) => name)]), columns };
}

/** The columns that predictions take. A list of neighbours takes two for each. */
function listsOf(predictions: readonly unknown[]): [name: string, cells: readonly unknown[]][] {
  if (!isList(predictions[0]) || !isRecord(predictions[0][0])) return [['prediction', predictions]];
  const lists = predictions as Neighbor[][];
  return lists[0].flatMap((_, k) =>
    (['index', 'distance'] as const).map((name): [string, number[]] => [
      `${name}_${k + 1}`,
      lists.map((list) => list[k][name]),
    ]),
  );
}
