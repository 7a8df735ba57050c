import { isList, isRecord, toPlainArray } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { finish } from '../base/steps.js';
import { toDense } from '../data/convert.js';
import { readFiniteRows, readVector } from '../data/input.js';
import { checkOnePerRow } from '../data/row-values.js';
import { CoreEstimator } from '../estimator/core-estimator.js';
import { typeOf } from '../estimator/saved-form.js';
import type { LinearState } from './linear-state.js';
import { predictRows } from './predictions.js';

/** What all models of the form w·x + b have in common. */
export abstract class LinearModel<
  Options extends { fitIntercept: boolean },
  State extends LinearState,
> extends CoreEstimator<Options, State> {
  static override readonly supervised: boolean = true;

  /** @internal */
  static override readonly checksValues: boolean = true;

  /** How many iterations the last fit or batch took. A direct solve counts as one. */
  get iterationsRun(): number {
    return this.requireFit('iterationsRun').state.history.length;
  }

  /** Whether it reached the minimum, rather than running out of iterations. */
  get converged(): boolean {
    return this.requireFit('converged').state.converged;
  }

  /** The mean loss plus the penalty, after each of those iterations. */
  get history(): number[] {
    return toPlainArray(this.requireFit('history').state.history);
  }

  /** Sets whether there is an intercept. */
  setFitIntercept(fitIntercept: boolean): this {
    return this.set('fitIntercept', fitIntercept);
  }

  /**
   * w·x + b for each row and output. If there are targets to compare with, their number is checked.
   * @internal
   */
  protected predictRaw(method: string, x: unknown, ...targets: [] | [unknown]): Float64Array {
    return this.use(method, x, (rows, { state }, who) => {
      for (const y of targets) checkOnePerRow(y, rows.rows, who, 'y');
      return predictRows(rows, state.parameters, who);
    });
  }
}

/** The options for `fromWeights`. A model in the place of the weights brings its own. */
export function optionsFor(
  given: unknown,
  options: object | undefined,
  type: string,
): object | undefined {
  if (given instanceof LinearModel && typeOf(given.constructor) === type)
    return { ...(given.options as object), ...options };
  // Left among the weights, these would be ignored, and change the predictions in silence.
  const stray = ['family', 'link', 'thresholdValue'].find(
    (name) => isRecord(given) && name in given,
  );
  if (stray === undefined) return options;
  throw invalidInput(`${type}.fromWeights`, `${stray} is an option. Pass it in a second argument.`);
}

/** Reads `{ weights, intercept }`, with one row of weights or several, as parameters. */
export function readParameters(
  given: unknown,
  who: string,
): { parameters: Float64Array; columns: number } {
  if (!isRecord(given) || !isList(given.weights)) {
    throw invalidInput(who, 'expected { weights, intercept }, where weights is an array.');
  }
  const list = isList(given.weights[0])
    ? given.weights
    : [readVector(given.weights, who, 'weights')];
  const { values, rows, columns } = finish(
    toDense(finish(readFiniteRows(list, who, 'weights')), who),
  );
  const { intercept = new Float64Array(rows) } = given;
  const intercepts = readVector(isList(intercept) ? intercept : [intercept], who, 'intercept');
  if (intercepts.length !== rows) {
    throw invalidInput(
      who,
      `intercept has length ${intercepts.length}. Give one for each row of weights: ${rows}.`,
    );
  }
  const parameters = new Float64Array(rows * (columns + 1));
  intercepts.forEach((value, k) => {
    parameters[k * (columns + 1)] = value;
    parameters.set(values.subarray(k * columns, (k + 1) * columns), k * (columns + 1) + 1);
  });
  return { parameters, columns };
}
