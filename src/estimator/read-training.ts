import { checkFinite, checkNotEmpty, checkWidth, readRows } from '../data/input.js';
import { checkOnePerRow, checkTargets, readWeights } from '../data/row-values.js';
import { dataOf } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import type { Plan, Training } from './fit.js';

/** What an estimator asks of its data. */
interface Needs {
  readonly supervised: boolean;
  /** Whether the solver refuses NaN and infinities itself. */
  readonly checksValues: boolean;
}

/** Checks the rows, targets and weights of a fit. */
export function* readTraining<Options, State = never>(
  x: unknown,
  y: unknown,
  plan: Plan<Options, State> & Needs,
): Solver<Training<Options, State>> {
  const { who, given, options, previous, sampleWeight, report } = plan;
  const rows = yield* readRows(x, who);
  checkNotEmpty(rows, who);
  if (previous) checkWidth(rows.columns, previous.columns, who);
  if (!plan.checksValues) yield* checkFinite(rows, who);
  if (plan.supervised) yield* checkTargets(y, rows.rows, who);
  else if (y !== undefined) checkOnePerRow(y, rows.rows, who, 'y');
  const weights =
    sampleWeight === undefined ? undefined : yield* readWeights(sampleWeight, rows.rows, who);
  return {
    who,
    options,
    given,
    report,
    data: dataOf(rows, { weights }),
    inMemory: { x: rows, y: y as ArrayLike<unknown> | undefined, weights },
    previous: previous?.state,
    isBatch: plan.method === 'partialFit',
    warn: (message) => {
      plan.warn(`${who}: ${message}`);
    },
  };
}
