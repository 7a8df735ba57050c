// Predictions of a neighbours model that keeps only a reference to its files.
import { isRecord } from '../base/arrays.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { flatten } from '../estimator/pipeline-steps.js';
import { damagedModel } from '../estimator/saved-form.js';
import { FAN_IN } from '../executor/outcome.js';
import type { Predicting } from '../executor/predict-orders.js';
import type { KeptRows } from '../neighbors/neighbor-lists.js';
import { FITTED, NeighborsModel } from '../neighbors/neighbors-model.js';
import type { KNNOptions } from '../neighbors/neighbors-model.js';
import { reopen } from '../node/sources.js';
import type { RowsSummary } from '../storage/stores.js';
import { narrow, routeOf } from './ask.js';
import { SparkFeed } from './feed.js';
import type { Reference } from './feed.js';
import { kept } from './jobs.js';
import type { Jobs, Plan } from './jobs.js';
import { balance, totalBytes, PARTITION_BYTES } from './spread.js';
import type { Spread } from './spread.js';

const CANDIDATE_BYTES = 24;

export interface Join {
  readonly options: Readonly<KNNOptions>;
  readonly training: Spread<RowsSummary>;
}

/** Reads the training rows again, if the model is one that needs them. */
export async function openJoin(
  jobs: Jobs,
  model: AnyEstimator,
  who: string,
): Promise<Join | undefined> {
  const last = flatten([model]).at(-1);
  if (!(last instanceof NeighborsModel)) return undefined;
  const { options, state } = (last as NeighborsModel<KNNOptions, KeptRows>)[FITTED]();
  if (!state.reference) return undefined;
  if (!isReference(state.reference))
    throw damagedModel(who, 'its reference to its files is incomplete');

  const { source, stamp, stages } = state.reference;
  let feed = SparkFeed.of(jobs, { source: reopen(source), request: { who }, stamp });
  for (const stage of stages) feed = SparkFeed.after(jobs, await feed.store(stage.form), stage);
  return {
    options,
    training: (await feed.store({ kind: 'rows', who, allowsGaps: false })) as Spread<RowsSummary>,
  };
}

function isReference(value: object): value is Reference {
  const { source, stamp, stages } = value as Record<string, unknown>;
  const isStage = (stage: unknown): boolean => isRecord(stage) && isRecord(stage.form);
  return (
    isRecord(source) && typeof stamp === 'string' && Array.isArray(stages) && stages.every(isStage)
  );
}

/** Each partition of queries is sent to each of training rows. It must be short enough for its candidates to be merged. */
export function cutQueries(
  jobs: Jobs,
  queries: Spread,
  { options, training }: Join,
): Promise<Spread> {
  const merged =
    Math.min(FAN_IN, training.sizes.length) *
    queries.stored.summary.rows *
    options.k *
    CANDIDATE_BYTES;
  const least = Math.ceil(Math.max(merged, totalBytes(queries)) / PARTITION_BYTES);
  const count =
    options.sizeHint === 'queries-are-small' ? least : Math.max(least, queries.sizes.length);
  return balance(jobs, queries, count);
}

export function planJoin(
  jobs: Jobs,
  predicting: Predicting,
  { rdd: queries }: Spread,
  { training }: Join,
): Plan {
  const [route, lanes] = [routeOf(training.rdd), queries.order.length];
  const pairs = jobs.node(
    ['searchPair', { ...predicting, training: training.stored }],
    [queries, training.rdd].map(kept),
    { route, isCrossed: true },
  );
  const input = narrow(jobs, pairs, 'mergeCandidates', route.width, lanes);
  return jobs.node(['vote', predicting], [kept(queries), { kind: 'shuffle', input, count: lanes }]);
}
