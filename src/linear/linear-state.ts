import { isFloat64Array } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import type { Training } from '../estimator/fit.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import { dot } from '../linalg/vectors.js';
import type { Minimum } from '../optimization/objective.js';

/** The part of a training through which a solver speaks to the caller. */
export type Caller = Pick<Training<unknown, unknown>, 'who' | 'given' | 'warn' | 'report'>;

/** What every linear model learns. */
export interface LinearState {
  /** For each output, an intercept and then a weight for each column. */
  readonly parameters: Float64Array;
  readonly converged: boolean;
  readonly history: Float64Array;
}

export function linearShape(columns: number, outputs = 1): StateShape<LinearState> {
  return {
    parameters: member.numbers(outputs * (columns + 1)),
    converged: member.boolean,
    history: isFloat64Array,
  };
}

/** The state of a model whose parameters were found elsewhere. */
export function untrainedState(parameters: Float64Array): LinearState {
  return { parameters, converged: true, history: new Float64Array(0) };
}

/** The state at a minimum that was found for columns less `center`. */
export function stateAt(
  { point, converged, history }: Minimum,
  center?: Float64Array,
): LinearState {
  const parameters = point.slice();
  for (let at = 0; center && at < point.length; at += center.length + 1) {
    parameters[at] -= dot(center, point, 0, at + 1);
  }
  return { parameters, converged, history: Float64Array.from(history) };
}

/** Running into a limit that the user has not chosen is a warning, and so is getting stuck. */
export function warnIfUnfinished(
  { converged, history }: Pick<LinearState, 'converged' | 'history'>,
  { given, warn }: Pick<Training<unknown, unknown>, 'given' | 'warn'>,
  cure: string,
): void {
  if (converged || given.iterations === history.length) return;
  warn(`it has not converged after ${history.length} iterations. ${cure}`);
}

/** Solvers hold some thirty copies of the parameters. */
const MOST_PARAMETERS = 2 ** 24;

export function checkParameterCount(columns: number, outputs: number, who: string): void {
  if (outputs * (columns + 1) <= MOST_PARAMETERS) return;
  const problem = `${outputs} x ${columns + 1} parameters are more than the limit of ${MOST_PARAMETERS}`;
  throw new FitkitError(
    'limit',
    `${who}: ${problem}. Renumber or hash the columns, or merge classes.`,
  );
}

/** Zeros for the parameters of a model, or a `limit` error. */
export function allocateParameters(columns: number, outputs: number, who: string): Float64Array {
  checkParameterCount(columns, outputs, who);
  return new Float64Array(outputs * (columns + 1));
}
