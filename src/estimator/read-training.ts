import { allocate } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { finish, now } from '../base/steps.js';
import type { Schema } from '../data/columns.js';
import {
  asRowList,
  checkFinite,
  checkNotEmpty,
  checkWidth,
  readNamedRows,
  readRows,
} from '../data/input.js';
import { encodeLabels } from '../data/labels.js';
import { checkOnePerRow, checkTargets, readWeights } from '../data/row-values.js';
import { ROWS } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { dataOf, dataOfList } from '../engine/blocks.js';
import type { Beside, Data, TargetData } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import { isFeed } from '../storage/feed.js';
import type { Feed } from '../storage/feed.js';
import { labelsOf } from '../storage/stored-targets.js';
import type { Plan, Targets, Training, TrainingData, Whole } from './fit.js';

/** What an estimator asks of its data. */
interface Needs {
  readonly supervised: boolean;
  /** Whether the solver refuses NaN and infinities itself. */
  readonly checksValues: boolean;
  readonly allowsGaps?: boolean;
  readonly takesFewPasses?: (columns: number) => boolean;
}

/** An array of rows with up to this many values is converted whole, however few the passes. */
const MOST_ALWAYS_CONVERTED = 2 ** 19;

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
  const { who, previous } = plan;
  const { view, rows, schema } = openList(given, plan) ?? (yield* readWhole(given, plan));
  const shape = view({});
  checkNotEmpty(shape, who);
  if (previous) checkWidth(shape.columns, previous.columns, who);
  if (!plan.checksValues) yield* checkFinite(rows(), who, 'x', plan.allowsGaps);
  if (plan.supervised) yield* checkTargets(y, shape.rows, who);
  else if (y !== undefined) checkOnePerRow(y, shape.rows, who, 'y');
  const weights = yield* readPlanWeights(plan, shape.rows);
  const checked = y as ArrayLike<unknown> | undefined;
  return {
    data: view({ weights }),
    schema: previous?.schema ?? schema,
    targets: () => encodeTargets(checked ?? [], (targets) => view({ weights, targets }), who),
    whole: () => ({ x: rows(), y: checked, weights }),
    map: (transform) => transform(rows()),
  };
}

/** An input in memory, as blocks and as a whole. */
interface InMemory {
  readonly view: (beside: Beside) => Data;
  readonly rows: () => Rows;
  readonly schema?: Schema;
}

function* readWhole(given: unknown, { who, previous, allowsGaps }: AnyPlan): Solver<InMemory> {
  const expected = { names: previous?.schema?.names, allowsGaps };
  const { x, schema } = yield* readNamedRows(given, who, expected);
  return { view: (beside) => dataOf(x, beside), rows: () => x, schema };
}

function openList(given: unknown, { who, takesFewPasses }: AnyPlan): InMemory | undefined {
  const list = asRowList(given, who);
  const isLarge = list && list.rows * list.columns > MOST_ALWAYS_CONVERTED;
  if (!isLarge || !takesFewPasses?.(list.columns)) return undefined;
  return { view: (beside) => dataOfList(list, beside), rows: () => finish(readRows(given, who)) };
}

function* encodeTargets(
  y: ArrayLike<unknown>,
  view: (targets: Float64Array) => Data,
  who: string,
): Solver<Targets> {
  const targets = allocate(Float64Array, y.length);
  const data = view(targets) as TargetData;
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
  const store = yield* feed.storeRows(who, allowsGaps);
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
