// What every linear solver wants to know of its data before it starts.
import { invalidInput } from '../base/errors.js';
import type { Data, TargetData } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { findScatter } from '../linalg/gramian.js';
import type { Scatter } from '../linalg/scatter.js';
import { findMoments } from '../statistics/find-moments.js';
import type { Moments } from '../statistics/moments.js';
import { momentsOf, suitsScatter } from '../statistics/scatter-moments.js';
import { checkParameterCount } from './linear-state.js';
import { targetMomentsTask } from './target-tasks.js';
import type { TargetMoments } from './target-tasks.js';

export interface Survey extends Omit<Moments, 'deviations'> {
  readonly targets: TargetMoments;
  /** That of the columns and the targets, if the survey has come from it. */
  readonly scatter?: Scatter;
}

const OUT_OF_RANGE = 'is not between 1e-100 and 1e100';

/** The moments of the columns. It refuses values that are not finite, or whose squares would not be. */
export function* surveyColumns(data: Data, who: string): Solver<Moments> {
  checkParameterCount(data.columns, 1, who);
  const moments = yield* findMoments(data, who);
  const column = findExtreme(moments);
  if (column < 0) return moments;
  throw invalidInput(
    who,
    `the size of column ${column} of x ${OUT_OF_RANGE}. Put a StandardScaler first.`,
  );
}

/** The same with the targets. */
export function* surveyOf(data: TargetData, who: string): Solver<Survey> {
  const moments = yield* surveyColumns(data, who);
  const targets = yield* pass(data, targetMomentsTask, undefined);
  if (!isExtreme(targets.mean, targets.deviation)) return { ...moments, targets };
  throw invalidInput(who, `the size of y ${OUT_OF_RANGE}. Change its unit.`);
}

/** The same before a direct solve, whose one pass gives all of it for the usual data. */
export function* surveyToSolve(data: TargetData, who: string): Solver<Survey> {
  if (!suitsScatter(data) || data.rows <= data.columns) return yield* surveyOf(data, who);
  const scatter = yield* findScatter(data);
  return { ...(readSurvey(scatter, data) ?? (yield* surveyOf(data, who))), scatter };
}

/** The survey that a scatter holds, unless it shows trouble, which `surveyOf` can then name. */
function readSurvey(scatter: Scatter, { rows, columns }: TargetData): Survey | undefined {
  const moments = momentsOf(scatter);
  if (!moments || findExtreme(moments) >= 0) return undefined;
  const { weight, means, deviations } = moments;
  const targets = { weight, rows, mean: means[columns], deviation: deviations[columns] };
  return { weight, means: means.slice(0, columns), targets };
}

function isExtreme(mean: number, deviation: number): boolean {
  const size = Math.max(Math.abs(mean), deviation);
  return size > 1e100 || (size > 0 && size < 1e-100);
}

function findExtreme({ means, deviations }: Moments): number {
  return means.findIndex((mean, j) => isExtreme(mean, deviations[j]));
}
