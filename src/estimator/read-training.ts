import { invalidInput } from '../base/errors.js';
import { now } from '../base/steps.js';
import { checkFinite, checkNotEmpty, checkWidth, readNamedRows } from '../data/input.js';
import { encodeLabels } from '../data/labels.js';
import { checkOnePerRow, checkTargets, readWeights } from '../data/row-values.js';
import { ROWS } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { dataOf } from '../engine/blocks.js';
import type { Data, TargetData } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import { Feed } from '../storage/feed.js';
import { StoredRows } from '../storage/stored-rows.js';
import { labelsOf } from '../storage/stored-targets.js';
import { isFeed } from '../storage/stores.js';
import type { AnyFeed, RowStore } from '../storage/stores.js';
import type { Plan, Targets, Training, TrainingData, Whole } from './fit.js';

/** What an estimator asks of its data. */
interface Needs {
  readonly supervised: boolean;
  /** Whether the solver refuses NaN and infinities itself. */
  readonly checksValues: boolean;
  readonly allowsGaps?: boolean;
}

type AnyPlan = Plan<unknown, unknown> & Needs;

/** Checks the rows, targets and weights of a fit. */
export function* readTraining<Options, State = never>(
  x: unknown,
  y: unknown,
  plan: Plan<Options, State> & Needs,
): Solver<Training<Options, State>> {
  const { who, given, options, previous, report } = plan;
  return {
    ...(yield* isFeed(x) ? readFeed(x, plan) : readInMemory(x, y, plan)),
    who,
    options,
    given,
    report,
    previous: previous?.state,
    isBatch: plan.method === 'partialFit',
    warn: (message) => {
      plan.warn(`${who}: ${message}`);
    },
  };
}

/** The checked weights of a fit, if it has any. */
export function* readPlanWeights(
  { sampleWeight, who }: Plan<unknown, unknown>,
  rows: number,
): Solver<Float64Array | undefined> {
  return sampleWeight === undefined ? undefined : yield* readWeights(sampleWeight, rows, who);
}

function* readInMemory(given: unknown, y: unknown, plan: AnyPlan): Solver<TrainingData> {
  const { who, previous, allowsGaps } = plan;
  const { x, schema } = yield* readNamedRows(given, who, {
    names: previous?.schema?.names,
    allowsGaps,
  });
  checkNotEmpty(x, who);
  if (previous) checkWidth(x.columns, previous.columns, who);
  if (!plan.checksValues) yield* checkFinite(x, who, 'x', allowsGaps);
  if (plan.supervised) yield* checkTargets(y, x.rows, who);
  else if (y !== undefined) checkOnePerRow(y, x.rows, who, 'y');
  const weights = yield* readPlanWeights(plan, x.rows);
  const whole = { x, y: y as ArrayLike<unknown> | undefined, weights };
  return {
    data: dataOf(x, { weights }),
    schema: previous?.schema ?? schema,
    targets: () => encodeTargets(whole, who),
    whole: () => whole,
    map: (transform) => transform(x),
  };
}

function* encodeTargets({ x, y = [], weights }: Whole, who: string): Solver<Targets> {
  const targets = new Float64Array(y.length);
  const data = dataOf(x, { weights, targets }) as Data as TargetData;
  if (copyNumbers(y, targets)) return { data };
  const { classes, codes } = yield* encodeLabels(y, who, 'y');
  targets.set(codes);
  return { data, labels: classes };
}

/** Returns false at the first value that is no number. */
function copyNumbers(list: ArrayLike<unknown>, numbers: Float64Array): boolean {
  for (let row = 0; row < numbers.length; row++) {
    const value = list[row];
    if (typeof value !== 'number') return false;
    numbers[row] = value;
  }
  return true;
}

function* readFeed(feed: AnyFeed, plan: AnyPlan): Solver<TrainingData> {
  const { who, supervised, allowsGaps = false } = plan;
  const store: RowStore = yield* feed instanceof Feed
    ? StoredRows.from(feed, who, allowsGaps)
    : feed.storeRows(who, allowsGaps);
  const { summary, far } = store;
  checkNotEmpty(summary, who);
  const hasTargets = summary.targets.length > 0;
  if (supervised && !hasTargets) {
    throw invalidInput(
      who,
      "the source has no label. Name its column, as in openCsv(path, { label: 'y' }).",
    );
  }
  const labels = supervised ? labelsOf(summary.targets, who) : undefined;
  const weights = yield* readPlanWeights(plan, summary.rows);
  let whole: Whole | undefined;
  return {
    data: store.view({ weights }),
    schema: summary.schema,
    targets: () => now({ data: store.view({ weights, hasTargets }) as TargetData, labels }),
    whole: () => (whole ??= { ...store.whole(who), weights }),
    far,
    map: (transform, save) => now(store.map({ apply: (x) => rowsOf(transform(x)), save })),
  };
}

function* rowsOf(matrix: Solver<unknown>): Solver<Rows> {
  return ((yield* matrix) as { [ROWS](): Rows })[ROWS]();
}
