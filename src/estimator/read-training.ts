import { invalidInput } from '../base/errors.js';
import { now } from '../base/steps.js';
import { listCells } from '../data/columns.js';
import { checkFinite, checkNotEmpty, checkWidth, readNamedRows } from '../data/input.js';
import { encodeLabels } from '../data/labels.js';
import { checkOnePerRow, checkTargets, readWeights } from '../data/row-values.js';
import { dataOf } from '../engine/blocks.js';
import type { Data, TargetData } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import { Feed } from '../storage/feed.js';
import { StoredRows } from '../storage/stored-rows.js';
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
    ...(yield* x instanceof Feed ? readFeed(x, plan) : readInMemory(x, y, plan)),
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

function* readFeed(feed: Feed, plan: AnyPlan): Solver<TrainingData> {
  const { who, supervised, allowsGaps = false } = plan;
  const stored = yield* StoredRows.from(feed, who, allowsGaps);
  checkNotEmpty(stored, who);
  const hasTargets = stored.targets.length > 0;
  if (supervised && !hasTargets) {
    throw invalidInput(
      who,
      "the source has no label. Name its column, as in openCsv(path, { label: 'y' }).",
    );
  }
  const labels = supervised ? stored.targets.labels(who) : undefined;
  const weights = yield* readPlanWeights(plan, stored.rows);
  let whole: Whole | undefined;
  const readWhole = (): Whole => ({
    x: stored.whole(who),
    y: hasTargets ? listCells(stored.targets.column(0, stored.rows)) : undefined,
    weights,
  });
  return {
    data: stored.view({ weights }),
    schema: stored.schema,
    targets: () => now({ data: stored.view({ weights, hasTargets }) as TargetData, labels }),
    whole: () => (whole ??= readWhole()),
    map: (transform) => now(stored.map(transform)),
  };
}
