// `writePredictions` on Spark: the executors read the source, predict, and write the lines.
import { SOURCE } from '../data/input.js';
import type { Form } from '../executor/stored.js';
import { planPredictions } from '../node/predictions.js';
import type { PredictionJob } from '../node/predictions.js';
import { separatorFor } from '../node/table-files.js';
import type { Source } from '../storage/feed.js';
import { checkSteps } from './check-model.js';
import { SparkFeed } from './feed.js';
import { kept } from './jobs.js';
import type { Advance, Jobs } from './jobs.js';
import { cutQueries, openJoin, planJoin } from './join.js';
import { checkOutput, writeFolder } from './output-folder.js';

/** `ids` are those of the clusters, to write lines of `id x y` in the place of CSV. */
export type ClusterPredictionJob = PredictionJob & { readonly ids?: readonly string[] };

/** The form that keeps the parts of a source as they are. */
export function plainForm(source: Source, who: string): Form {
  return source[SOURCE].description.format === 'libsvm'
    ? { kind: 'rows', who, allowsGaps: false }
    : { kind: 'tables', who };
}

export async function writeFromExecutors(
  jobs: Jobs,
  job: ClusterPredictionJob,
  path: string,
): Promise<void> {
  const { model, source, ids, who } = job;
  const [{ request, wishes }, separator] = [planPredictions(job), separatorFor(path)];
  checkSteps(model, who);
  await checkOutput(jobs, path);
  const half =
    (done: number): Advance =>
    (fraction) => {
      job.onProgress?.({ iteration: 0, fraction: (done + fraction) / 2, loss: NaN });
    };

  const join = await openJoin(jobs, model, who);
  const read = await SparkFeed.of(jobs, { source, request, advance: half(0) }).store(
    plainForm(source, who),
  );
  const spread = join ? await cutQueries(jobs, read, join) : read;
  const predicting = { from: spread.stored, model: model.toJSON(), wishes, separator, ids };
  const plan = join
    ? planJoin(jobs, predicting, spread, join)
    : jobs.node(['predict', predicting], [kept(spread.rdd)]);

  const { order } = spread.rdd;
  const filled = order.filter((_, rank) => spread.sizes[rank].rows > 0);
  const ending = ids ? '.txt' : separator === '\t' ? '.tsv' : '.csv';
  await writeFolder(jobs, {
    path,
    plan,
    ending,
    count: order.length,
    filled: filled.length > 0 ? filled : [order[0]],
    advance: half(1),
  });
  job.onProgress?.({ iteration: 1, fraction: 1, loss: NaN });
}
