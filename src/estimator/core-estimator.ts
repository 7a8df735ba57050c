import { isRecord } from '../base/arrays.js';
import { FitkitError, invalidOption } from '../base/errors.js';
import { checkWidth, readFiniteRows, readVector } from '../data/input.js';
import type { MatrixInput, Vector } from '../data/input.js';
import type { Rows } from '../data/rows.js';
import type { Solver } from '../engine/pass.js';
import { solve } from '../engine/solve.js';
import { Configurable } from './configurable.js';
import { decode, encode } from './encode.js';
import type { Fit, Training } from './fit.js';
import type { AsyncFitOptions, FitOptions } from './fit-options.js';
import type { Estimator, TargetInput } from './interfaces.js';
import { KEEP_MEMBERS } from './own-members.js';
import { readTraining } from './read-training.js';
import type { Plan } from './read-training.js';
import { damagedModel, readSavedForm, writeSavedForm } from './saved-form.js';
import type { SavedModel } from './saved-form.js';
import { loadOptions, saveOptions } from './saved-options.js';
import { checkShape } from './state-shape.js';
import type { StateShape } from './state-shape.js';
import { fitInSlices, fitNow, PLAN } from './training.js';
import type { FitCall, Trainer } from './training.js';

/**
 * The life of an estimator: options, checks, fitting, cloning and saving. A built-in estimator adds
 * a solver to it. A user's own extends `BaseTransformer`, `BasePredictor` or `BaseEstimator`.
 */
export abstract class CoreEstimator<Options extends object, State>
  extends Configurable<Options>
  implements Estimator<MatrixInput, Options>
{
  /** Whether `fit` needs `y`. */
  static readonly supervised: boolean = false;

  /**
   * Whether the solver's first pass refuses NaN and infinities, which saves a sweep over the data.
   * @internal
   */
  static readonly checksValues: boolean = false;

  #fit: Fit<Options, State> | undefined;

  /** Loads a model of this class from the text of `JSON.stringify` or the object of `toJSON`. */
  static fromJSON<Model>(this: new () => Model, saved: string | object): Model {
    const model = new this();
    (model as CoreEstimator<object, unknown>).#load(saved);
    return model;
  }

  /** Whether a fit has succeeded. */
  get fitted(): boolean {
    return this.#fit !== undefined;
  }

  /** Sets an option for the next fit. `undefined` restores its default. */
  override set<Name extends keyof Options & string>(
    name: Name,
    value: Options[Name] | undefined,
  ): this {
    super.set(name, value);
    if (this.#fit && this.declarations[name].live) {
      const { given, options } = this.settle({ [name]: value }, undefined, this.#fit.given);
      this.#fit = { ...this.#fit, given, options };
    }
    return this;
  }

  // The first form of each fitting method is the same in every class, so a union of them can call it.
  /** Learns from `x`, and returns this object. A failed fit leaves it as it was. */
  fit(x: MatrixInput, y?: TargetInput): this;
  /** The same with fit options, and no targets. */
  fit(x: MatrixInput, fitOptions?: FitOptions<Partial<Options>>): this;
  /** The same with both. */
  fit(x: MatrixInput, y: TargetInput | undefined, fitOptions?: FitOptions<Partial<Options>>): this;
  fit(x: MatrixInput, ...rest: unknown[]): this {
    this.runFit('fit', x, rest);
    return this;
  }

  /** Like `fit`, but the event loop turns and `signal` cancels. Leave `x` alone until it settles. */
  fitAsync(x: MatrixInput, y?: TargetInput): Promise<this>;
  /** The same with fit options, and no targets. */
  fitAsync(x: MatrixInput, fitOptions?: AsyncFitOptions<Partial<Options>>): Promise<this>;
  /** The same with both. */
  fitAsync(
    x: MatrixInput,
    y: TargetInput | undefined,
    fitOptions?: AsyncFitOptions<Partial<Options>>,
  ): Promise<this>;
  async fitAsync(x: MatrixInput, ...rest: unknown[]): Promise<this> {
    await fitInSlices(this, { type: this.typeName, method: 'fitAsync', x, rest });
    return this;
  }

  /** The saved form: the options that the model was fitted with, and what it learned. */
  toJSON(): SavedModel {
    const [fit, who] = [this.#fit, `${this.typeName}.toJSON`];
    const options = saveOptions(this.declarations, (fit ?? this).options, who);
    const state = fit
      ? encode({ columns: fit.columns, learned: fit.state }, `${who}: state`)
      : null;
    return writeSavedForm(this.typeName, options, state);
  }

  /** @internal */
  [PLAN](parameters: unknown, method: string): Trainer {
    const previous = method === 'partialFit' ? this.#fit : undefined;
    const settled = this.settle(parameters, method, previous?.given);
    const { who, given } = settled;
    const fixed = Object.keys(parameters ?? {}).find(
      (name) => previous && !this.declarations[name].live && given[name] !== previous.given[name],
    );
    if (fixed !== undefined) {
      throw invalidOption(who, `${fixed} cannot change between batches. Call fit to start again.`);
    }
    const { supervised, checksValues } = this.constructor as typeof CoreEstimator;
    return (x, y, context) =>
      this.#train(x, y, { ...context, ...settled, previous, supervised, checksValues });
  }

  /**
   * The algorithm. It returns what was learned as one value, and changes nothing.
   * @internal
   */
  protected abstract solve(training: Training<Options, State>): Solver<State>;

  /**
   * What a transformer makes of checked rows.
   * @internal
   */
  protected output?(x: Rows, fit: Fit<Options, State>, who: string): Solver<unknown>;

  /**
   * What a loaded state must look like.
   * @internal
   */
  protected stateShape?(
    options: Readonly<Options>,
    columns: number,
    learned: Record<string, unknown>,
  ): StateShape<State>;

  /** @internal */
  protected runFit(method: string, x: unknown, rest: unknown[], wantsOutput = false): unknown {
    return fitNow(this, { type: this.typeName, method, x, rest } satisfies FitCall, wantsOutput);
  }

  /**
   * Makes the model fitted, for one that was trained elsewhere.
   * @internal
   */
  protected adopt(columns: number, state: State): this {
    const { given, options } = this.settle(undefined);
    this.#fit = { given, options, columns, state };
    return this;
  }

  /**
   * The last fit, or a `not-fitted` error.
   * @internal
   */
  protected requireFit(member: string): Fit<Options, State> {
    if (this.#fit) return this.#fit;
    const message = `${this.typeName}.${member}: the model is not fitted. Call fit first.`;
    throw new FitkitError('not-fitted', message);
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
    function* run(): Solver<Result> {
      const rows = yield* readFiniteRows(x, who);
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
    const { columns } = this.requireFit(method);
    if (isPlainRow(row, columns)) return row;
    const values = readVector(row, this.who(method));
    checkWidth(values.length, columns, this.who(method), 'row');
    return values;
  }

  *#train(x: unknown, y: unknown, plan: Plan<Options, State>): ReturnType<Trainer> {
    const training = yield* readTraining(x, y, plan);
    const { who, given, options, inMemory, warn } = training;
    const fit = { given, options, columns: inMemory.x.columns, state: yield* this.solve(training) };
    const lost = this.findLostMember();
    if (lost !== undefined) warn(`cloning and saving will lose this.${lost}. ${KEEP_MEMBERS}`);
    return {
      commit: () => (this.#fit = fit),
      output: this.output?.bind(this, inMemory.x, fit, who),
    };
  }

  #load(input: unknown): void {
    const who = `${this.typeName}.fromJSON`;
    const saved = readSavedForm(input, who, this.typeName);
    try {
      this.adoptOptions(loadOptions(this.declarations, saved.options, this.typeName));
      if (saved.state === null) return;
      const state = decode(saved.state);
      const { columns, learned } = isRecord(state) && 'learned' in state ? state : ({} as never);
      if (!Number.isInteger(columns) || (columns as number) < 1) throw new Error('it has no width');
      if (this.stateShape)
        checkShape(
          learned,
          this.stateShape(this.options, columns as number, isRecord(learned) ? learned : {}),
        );
      this.adopt(columns as number, learned as State);
    } catch (cause) {
      throw damagedModel(who, cause);
    }
  }
}

function isPlainRow(row: unknown, columns: number): row is number[] {
  if (!Array.isArray(row) || row.length !== columns) return false;
  for (let j = 0; j < columns; j++) if (!Number.isFinite(row[j])) return false;
  return true;
}
