// What MultipleLinearRegression keeps, beside its weights, for `summary` and `partialFit`.
import { isRecord } from '../base/arrays.js';
import { fTail } from '../base/distributions.js';
import { finish } from '../base/steps.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import { dot, packUpper, unpackUpper } from '../linalg/vectors.js';
import { findBasis } from './basis.js';
import type { Factor } from './basis.js';
import type { Solution } from './least-squares.js';
import { linearShape } from './linear-state.js';
import type { LinearState } from './linear-state.js';
import { isMemory } from './smooth-fit.js';
import type { Memory } from './smooth-fit.js';
import { createSummary, uncertaintyOf } from './summary.js';
import type { RegressionSummary } from './summary.js';

/** A factor with its triangle packed, and the sum of the squared residuals. */
export interface KeptFactor extends Omit<Factor, 'triangle'> {
  readonly packed: Float64Array;
  readonly squares: number;
}

/** A direct solve leaves a factor, an iterative one a memory, and gradient descent its count of steps. */
export interface RegressionState extends LinearState {
  readonly factor?: KeptFactor;
  readonly memory?: Memory;
  readonly steps?: number;
}

export function keepSolution({
  factor: { triangle, ...rest },
  squares,
  ...state
}: Solution): RegressionState {
  return {
    ...state,
    factor: { ...rest, packed: packUpper(triangle.values, triangle.size), squares },
  };
}

export function restoreFactor(
  { packed, center, targetCenter, rows, weight }: KeptFactor,
  columns: number,
): Factor {
  const triangle = { size: columns + 2, values: unpackUpper(packed, columns + 2) };
  return { triangle, center, targetCenter, rows, weight };
}

export function regressionShape(columns: number): StateShape<RegressionState> {
  return {
    ...linearShape(columns),
    factor: (factor) =>
      factor === undefined ||
      (isRecord(factor) &&
        member.numbers(((columns + 2) * (columns + 3)) / 2)(factor.packed) &&
        (factor.center === undefined || member.numbers(columns)(factor.center)) &&
        Number.isFinite(factor.targetCenter) &&
        [factor.rows, factor.weight, factor.squares].every(member.amount)),
    memory: isMemory(columns, 1),
    steps: (steps) => steps === undefined || member.amount(steps),
  };
}

export function summarizeRegression(
  parameters: Float64Array,
  kept: KeptFactor,
  options: unknown,
  who: string,
): RegressionSummary {
  const factor = restoreFactor(kept, parameters.length - 1);
  const basis = finish(findBasis(factor));
  const uncertainty = uncertaintyOf(factor, basis);
  const [left, used] = [uncertainty.degreesOfFreedom, basis.columns.length];
  const explained = dot(basis.targets, basis.targets);
  const unexplained = kept.squares / (explained + kept.squares);
  const dispersion = left > 0 ? kept.squares / left : NaN;
  const f = explained / used / dispersion;
  return createSummary(
    {
      ...uncertainty,
      parameters,
      dispersion,
      hasIntercept: factor.center !== undefined,
      statistic: 't',
    },
    {
      r2: ['R²', 1 - unexplained],
      adjustedR2: ['adjusted R²', left > 0 ? 1 - (unexplained * (left + used)) / left : NaN],
      residualStandardError: ['residual std. error', Math.sqrt(dispersion)],
      fStatistic: ['F', f],
      fPValue: ['p of F', fTail(f, used, left)],
    },
    options,
    who,
  );
}
