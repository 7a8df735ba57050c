import { isRecord } from '../base/arrays.js';
import { finish } from '../base/steps.js';
import { checkWidth, readFiniteRows, readRows, readVector } from '../data/input.js';
import type { MatrixInput, Vector } from '../data/input.js';
import type { Rows } from '../data/rows.js';
import type { Solver } from '../engine/pass.js';
import { solve } from '../engine/solve.js';
import type { Fit, Learned, Plan, Training } from './fit.js';
import { Learner } from './learner.js';
import { readTraining } from './read-training.js';

/**
 * An estimator of a matrix, with the checks of its input. A built-in estimator adds a solver to it.
 * A user's own extends `BaseTransformer`, `BasePredictor` or `BaseEstimator`.
 */
export abstract class CoreEstimator<
  Options extends object,
  State,
  Input = MatrixInput,
> extends Learner<Input, Options, State> {
  /**
   * Whether the solver's first pass refuses NaN and infinities, which saves a sweep over the data.
   * @internal
   */
  static readonly checksValues: boolean = false;

  /**
   * Whether gaps are let through, as NaN.
   * @internal
   */
  static readonly allowsGaps: boolean = false;

  /**
   * The algorithm. It returns what was learned as one value, and changes nothing.
   * @internal
   */
  protected abstract solve(training: Training<Options, State>): Solver<State>;

  /**
   * Whether the solver takes so few passes that an array of rows is best converted for each.
   * @internal
   */
  protected takesFewPasses?(options: Readonly<Options>, columns: number): boolean;

  /**
   * What a transformer makes of checked rows.
   * @internal
   */
  protected output?(x: Rows, fit: Fit<Options, State>, who: string): Solver<unknown>;

  /** @internal */
  protected *train(x: unknown, y: unknown, plan: Plan<Options, State>): Solver<Learned<State>> {
    const { supervised, checksValues, allowsGaps } = this.constructor as typeof CoreEstimator;
    const takesFewPasses = this.takesFewPasses?.bind(this, plan.options);
    const needs = { supervised, checksValues, allowsGaps, takesFewPasses };
    const training = yield* readTraining(x, y, { ...plan, ...needs });
    const { who, given, options, data, schema } = training;
    const fit = {
      given,
      options,
      schema,
      columns: data.columns,
      state: yield* this.solve(training),
    };
    const output = this.output?.bind(this);
    const save = (): object => this.saveFit(fit);
    return {
      ...fit,
      output: output && (() => training.map((rows) => output(rows, fit, who), save)),
    };
  }

  /**
   * Checks `x` against the last fit, and runs a solver on it.
   * @internal
   */
  protected use<Result>(
    method: string,
    x: unknown,
    solver: (x: Rows, fit: Fit<Options, State>, who: string) => Solver<Result>,
    threads?: number,
  ): Result {
    const [fit, who] = [this.requireFit(method), this.who(method)];
    const { allowsGaps } = this.constructor as typeof CoreEstimator;
    function* run(): Solver<Result> {
      const rows = yield* readFiniteRows(x, who, 'x', { names: fit.schema?.names, allowsGaps });
      checkWidth(rows.columns, fit.columns, who);
      return yield* solver(rows, fit, who);
    }
    return solve(run(), { threads });
  }

  /**
   * One checked row. A plain array of the right numbers is returned as it is.
   * @internal
   */
  protected readOne(method: string, row: unknown): Vector {
    const { columns, schema } = this.requireFit(method);
    if (isPlainRow(row, columns)) return row;
    const who = this.who(method);
    const { allowsGaps } = this.constructor as typeof CoreEstimator;
    const values =
      schema && isRecord(row)
        ? finish(readRows([row], who, 'x', { names: schema.names, allowsGaps })).values
        : readVector(row, who, 'row', allowsGaps);
    checkWidth(values.length, columns, who, 'row');
    return values;
  }
}

function isPlainRow(row: unknown, columns: number): row is number[] {
  if (!Array.isArray(row) || row.length !== columns) return false;
  for (let j = 0; j < columns; j++) if (!Number.isFinite(row[j])) return false;
  return true;
}
