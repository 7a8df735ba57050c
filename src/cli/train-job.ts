import { FitkitError } from '../base/errors.js';
import { showCount } from '../base/show.js';
import type { AsyncFitOptions } from '../estimator/fit-options.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { call, flatten } from '../estimator/pipeline-steps.js';
import { Pipeline } from '../estimator/pipeline.js';
import { formatTable } from '../formats/text-table.js';
import { writeAtomically } from '../node/atomic-file.js';
import type { Write } from '../node/atomic-file.js';
import { writeJson } from '../node/model-files.js';
import { StandardScaler } from '../preprocessing/standard-scaler.js';
import { crossValidateAsync } from '../selection/cross-validate.js';
import type { Validation } from '../selection/cross-validate.js';
import { kFoldSplit } from '../selection/splitter.js';
import { TableVectorizer } from '../tables/table-vectorizer.js';
import { TreeModel } from '../trees/tree-model.js';
import { withCluster } from './cluster.js';
import type { ClusterFlags, Far } from './cluster.js';
import type { DataFlags } from './data-flags.js';
import { requireLabels } from './labelled-rows.js';
import { findModel, SCORES, usualScore } from './models.js';
import type { ModelKind } from './models.js';
import { openData } from './open-data.js';
import { checkOutputs, withOutput } from './output.js';
import { withPlot } from './plot-file.js';
import type { WritePlot } from './plot-file.js';
import { drawSample } from './sample.js';
import type { Sample } from './sample.js';
import { reportTo, warn, withBar } from './terminal.js';
import type { Advance } from './terminal.js';
import { plotTraining } from './train-plot.js';

export interface TrainFlags extends DataFlags, ClusterFlags {
  readonly set?: object;
  readonly dropUnlabeled?: boolean;
  readonly folds: number;
  readonly metric?: string;
  readonly seed?: number;
  readonly save?: string;
  readonly plot?: string;
  readonly json?: boolean;
  readonly threads?: number;
}

interface Job extends TrainFlags, Far {
  readonly kind: ModelKind;
  readonly path: string;
  readonly writePlot?: WritePlot;
}

/** What `--json` prints. */
interface Outcome extends Partial<Validation> {
  readonly model: string;
  readonly rows: number;
  readonly treatments?: Record<string, string>;
  readonly metric?: string;
  /** How many of the rows were cross-validated on. */
  readonly validatedRows?: number;
  readonly saved?: string;
}

/** The whole of `fitkit train`. */
export async function runTrain(
  name: string,
  path: string,
  flags: TrainFlags,
  signal: AbortSignal,
): Promise<void> {
  const job = { ...flags, kind: findModel(name), path, signal };
  const { save } = flags;
  const last = new job.kind.create(flags.set ?? {});
  if (flags.dropUnlabeled && flags.master !== undefined) {
    const problem = '--drop-unlabeled does not run on Spark';
    throw new FitkitError('invalid-option', `${problem}. Leave it out, or --master.`);
  }
  await checkOutputs([save, flags.plot], [path]);
  const run = (write?: Write): Promise<Outcome> =>
    withPlot(flags.plot, (writePlot) =>
      withCluster(flags, signal, (engine) => train({ ...job, engine, writePlot }, last, write)),
    );
  // The file is opened first, so that a bad path fails before the work and not after it.
  const outcome = await (save === undefined ? run() : writeAtomically(save, run));
  await withOutput(undefined, signal, (write) =>
    write(`${flags.json ? JSON.stringify(outcome) : describe(outcome)}\n`),
  );
}

async function train(job: Job, last: AnyEstimator, write?: Write): Promise<Outcome> {
  const { kind, engine } = job;
  const { source, format } = await openTraining(job);
  const isRaw = format === 'libsvm' || kind.role === 'recommender';
  const model: AnyEstimator = isRaw ? last : new Pipeline([...prepareFor(last, kind), last]);
  const sample = await withBar('Reading', (advance) => drawSample(source, 'train', job, advance));
  const data =
    sample.rows === sample.allRows && !engine ? [sample.x, sample.y] : [source, undefined];
  await withBar(
    'Fitting',
    (advance) =>
      call(model, 'fitAsync', ...data, { ...runOptions(job, advance), engine }) as Promise<unknown>,
  );

  const metric = job.metric ?? usualScore(kind, last);
  const validation = job.folds > 0 && {
    metric,
    ...(await validate(model, sample, metric, job)),
    validatedRows: sample.rows,
  };
  await job.writePlot?.((plots) =>
    withBar('Plotting', (advance) =>
      plotTraining(plots, {
        model,
        role: kind.role,
        sample,
        seed: job.seed,
        fitOptions: runOptions(job, advance),
      }),
    ),
  );
  if (write) await writeJson(model.toJSON(), write);
  const [first] = flatten([model]);
  const treatments = first instanceof TableVectorizer ? first.treatments : undefined;
  return {
    model: kind.create.type,
    rows: sample.allRows,
    treatments,
    ...validation,
    saved: job.save,
  };
}

async function openTraining(job: Job): ReturnType<typeof openData> {
  const { source, format } = await openData(job.path, job, job);
  const needsLabel = format !== 'libsvm' && ['classifier', 'regressor'].includes(job.kind.role);
  if (!needsLabel) return { source, format };
  if (job.label !== undefined) {
    return { source: requireLabels(source, job.label, job.dropUnlabeled), format };
  }
  const message = 'Which column is to be predicted? Name it with --label.';
  throw new FitkitError('invalid-option', message);
}

/** The steps from a table to the rows that a model learns from. */
function prepareFor(last: AnyEstimator, { role }: ModelKind): AnyEstimator[] {
  if (role === 'clusterer') return [new TableVectorizer({ scale: true })];
  // A tree gains nothing by scaling, and its rules would lose their units.
  if (last instanceof TreeModel) return [new TableVectorizer()];
  return [new TableVectorizer(), new StandardScaler()];
}

function runOptions({ threads, signal }: Job, advance: Advance): AsyncFitOptions<never> {
  return { threads, signal, onProgress: reportTo(advance), onWarning: warn };
}

function validate(
  model: AnyEstimator,
  { x, y, rows }: Sample,
  metric: string,
  job: Job,
): Promise<Validation> {
  if (rows < job.folds) {
    throw new FitkitError(
      'invalid-option',
      `${showCount(rows, 'row')} cannot make ${job.folds} folds. Lower --folds.`,
    );
  }
  const { role } = job.kind;
  // A regressor learns booleans as 0 and 1, and is scored by those.
  const data = y && role !== 'clusterer' ? { x, y: role === 'classifier' ? y : y.map(Number) } : x;
  const folds = kFoldSplit(data as never, job.folds, {
    seed: job.seed,
    stratify: role === 'classifier',
  });
  return withBar('Scoring', (advance) =>
    crossValidateAsync(model, folds, { ...runOptions(job, advance), metric: SCORES[metric] }),
  );
}

function describe({
  model,
  rows,
  treatments,
  metric,
  scores,
  mean = NaN,
  std = NaN,
  validatedRows = 0,
  saved,
}: Outcome): string {
  const sampled = validatedRows < rows ? ` of a sample of ${validatedRows} rows` : '';
  const digits = (value: number): string =>
    Math.abs(mean) < 0.01 && mean !== 0 ? value.toPrecision(3) : value.toFixed(4);
  return [
    `${model}, fitted on ${showCount(rows, 'row')}`,
    treatments &&
      formatTable(Object.entries(treatments).map(([name, treatment]) => [`  ${name}`, treatment])),
    scores &&
      `${metric ?? ''}: ${digits(mean)} ± ${digits(std)} over ${scores.length} folds${sampled}`,
    saved && `Saved to ${saved}`,
  ]
    .filter(Boolean)
    .join('\n');
}
