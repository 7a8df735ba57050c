import { isRecord } from '../base/arrays.js';
import { FitkitError, invalidOption } from '../base/errors.js';
import { checkOptions, withDefaults } from '../base/options.js';
import type { Declarations, OptionValues } from '../base/options.js';
import { checkFinite, checkNotEmpty, checkWidth, readFiniteRows } from '../data/input.js';
import { readRows, readVector } from '../data/input.js';
import type { MatrixInput } from '../data/input.js';
import { checkOnePerRow, checkTargets, readWeights } from '../data/row-values.js';
import type { Rows } from '../data/rows.js';
import { dataOf } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import { solve } from '../engine/solve.js';
import { decode, encode } from './encode.js';
import type { Fit, Training } from './fit.js';
import type { AsyncFitOptions, FitOptions } from './fit-options.js';
import type { Estimator, TargetInput } from './interfaces.js';
import { addSetters, findLostMember, KEEP_MEMBERS } from './own-members.js';
import { damagedModel, readSavedForm, typeOf, writeSavedForm } from './saved-form.js';
import type { SavedModel } from './saved-form.js';
import { loadOptions, saveOptions } from './saved-options.js';
import { checkShape } from './state-shape.js';
import type { StateShape } from './state-shape.js';
import { fitInSlices, fitNow, PLAN } from './training.js';
import type { FitCall, FitContext, Trainer } from './training.js';

/**
 * The life of an estimator: options, checks, fitting, cloning and saving. A built-in estimator adds
 * a solver to it. A user's own extends `BaseTransformer`, `BasePredictor` or `BaseEstimator`.
 */
export abstract class CoreEstimator<Options extends object, State> implements Estimator<
  MatrixInput,
  Options
> {
  /** The name under which the class is saved. State it if the code may be minified. */
  static readonly type?: string;

  /** The options of the class, each declared with `option`. */
  static readonly declaredOptions: object = {};

  /** Whether `fit` needs `y`. */
  static readonly supervised: boolean = false;

  /**
   * Whether the solver's first pass refuses NaN and infinities, which saves a sweep over the data.
   * @internal
   */
  static readonly checksValues: boolean = false;

  #given: OptionValues;
  #fit: Fit<Options, State> | undefined;

  /** Checks the options. An unknown one is an error that suggests the nearest. */
  constructor(options?: Partial<Options>) {
    this.#given = checkOptions(this.#declared, options, this.#type);
    addSetters(new.target.prototype, this.#declared);
  }

  /** Loads a model of this class from the text of `JSON.stringify` or the object of `toJSON`. */
  static fromJSON<Model>(this: new () => Model, saved: string | object): Model {
    const model = new this();
    (model as CoreEstimator<object, unknown>).#load(saved);
    return model;
  }

  /** The options for the next fit, defaults included. */
  get options(): Readonly<Options> {
    return this.#complete(this.#given);
  }

  /** Whether a fit has succeeded. */
  get fitted(): boolean {
    return this.#fit !== undefined;
  }

  /** Sets an option for the next fit. `undefined` restores its default. */
  set<Name extends keyof Options & string>(name: Name, value: Options[Name] | undefined): this {
    this.#given = this.#override(this.#given, { [name]: value }, this.#type);
    if (this.#fit && this.#declared[name].live) {
      const given = this.#override(this.#fit.given, { [name]: value }, this.#type);
      this.#fit = { ...this.#fit, given, options: this.#complete(given) };
    }
    return this;
  }

  /** An unfitted copy, with some options changed. */
  clone(overrides?: Partial<Options>): this {
    const given = this.#override(this.#given, overrides, `${this.#type}.clone`);
    const lost = this.fitted ? undefined : this.#findLostMember();
    if (lost === undefined) return this.#copyWith(given);
    throw invalidOption(this.who('clone'), `a copy would lose this.${lost}. ${KEEP_MEMBERS}`);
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
    await fitInSlices(this, { type: this.#type, method: 'fitAsync', x, rest });
    return this;
  }

  /** The saved form: the options that the model was fitted with, and what it learned. */
  toJSON(): SavedModel {
    const [fit, who] = [this.#fit, `${this.#type}.toJSON`];
    const options = saveOptions(this.#declared, (fit ?? this).options, who);
    const state = fit
      ? encode({ columns: fit.columns, learned: fit.state }, `${who}: state`)
      : null;
    return writeSavedForm(this.#type, options, state);
  }

  /** @internal */
  [PLAN](parameters: unknown, method: string): Trainer {
    const who = this.who(method);
    const previous = method === 'partialFit' ? this.#fit : undefined;
    const given = this.#override(previous?.given ?? this.#given, parameters, who);
    const fixed = Object.keys(parameters ?? {}).find(
      (name) => previous && !this.#declared[name].live && given[name] !== previous.given[name],
    );
    if (fixed !== undefined) {
      throw invalidOption(who, `${fixed} cannot change between batches. Call fit to start again.`);
    }
    return (x, y, context) => this.#train(x, y, { ...context, who, given, previous });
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
  protected stateShape?(options: Readonly<Options>, columns: number): StateShape<State>;

  /**
   * What errors call a method.
   * @internal
   */
  protected who(method: string): string {
    return `${this.#type}.${method}`;
  }

  /** @internal */
  protected runFit(method: string, x: unknown, rest: unknown[], wantsOutput = false): unknown {
    return fitNow(this, { type: this.#type, method, x, rest } satisfies FitCall, wantsOutput);
  }

  /**
   * Makes the model fitted, for one that was trained elsewhere.
   * @internal
   */
  protected adopt(columns: number, state: State): this {
    this.#fit = { given: this.#given, options: this.options, columns, state };
    return this;
  }

  /**
   * The last fit, or a `not-fitted` error.
   * @internal
   */
  protected requireFit(member: string): Fit<Options, State> {
    if (this.#fit) return this.#fit;
    const message = `${this.#type}.${member}: the model is not fitted. Call fit first.`;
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
   * One checked row, as a matrix input.
   * @internal
   */
  protected readOne(method: string, row: unknown): MatrixInput {
    const [fit, who] = [this.requireFit(method), this.who(method)];
    const values = readVector(row, who);
    checkWidth(values.length, fit.columns, who, 'row');
    return [values];
  }

  get #class(): typeof CoreEstimator {
    return this.constructor as typeof CoreEstimator;
  }

  get #type(): string {
    return typeOf(this.#class);
  }

  get #declared(): Declarations {
    return this.#class.declaredOptions as Declarations;
  }

  #findLostMember(): string | undefined {
    if (Object.keys(this).length === 0) return undefined;
    return findLostMember(this, this.#copyWith(this.#given));
  }

  #copyWith(given: OptionValues): this {
    return new (this.constructor as new (options: object) => this)(given);
  }

  #complete(given: OptionValues): Readonly<Options> {
    return withDefaults(this.#declared, given) as Readonly<Options>;
  }

  /** `given` with `changes` on top. A change to `undefined` takes the option out. */
  #override(given: OptionValues, changes: unknown, who: string): OptionValues {
    const checked = checkOptions(this.#declared, changes, who);
    const kept = Object.entries(given).filter(([name]) => !Object.hasOwn(changes ?? {}, name));
    return { ...Object.fromEntries(kept), ...checked };
  }

  *#train(x: unknown, y: unknown, plan: FitContext & Plan<Options, State>): ReturnType<Trainer> {
    const { who, given, previous, sampleWeight, report } = plan;
    const rows = yield* readRows(x, who);
    checkNotEmpty(rows, who);
    if (previous) checkWidth(rows.columns, previous.columns, who);
    if (!this.#class.checksValues) yield* checkFinite(rows, who);
    if (this.#class.supervised) yield* checkTargets(y, rows.rows, who);
    else if (y !== undefined) checkOnePerRow(y, rows.rows, who, 'y');
    const weights =
      sampleWeight === undefined ? undefined : yield* readWeights(sampleWeight, rows.rows, who);

    const options = this.#complete(given);
    const state = yield* this.solve({
      who,
      options,
      given,
      data: dataOf(rows, { weights }),
      inMemory: { x: rows, y: y as TargetInput | undefined, weights },
      previous: previous?.state,
      isBatch: plan.method === 'partialFit',
      report,
      warn: (message) => {
        plan.warn(`${who}: ${message}`);
      },
    });
    const lost = this.#findLostMember();
    if (lost !== undefined)
      plan.warn(`${who}: cloning and saving will lose this.${lost}. ${KEEP_MEMBERS}`);
    const fit = { given, options, columns: rows.columns, state };
    return { commit: () => (this.#fit = fit), output: this.output?.bind(this, rows, fit, who) };
  }

  #load(input: unknown): void {
    const who = `${this.#type}.fromJSON`;
    const saved = readSavedForm(input, who, this.#type);
    try {
      this.#given = loadOptions(this.#declared, saved.options, this.#type);
      if (saved.state === null) return;
      const state = decode(saved.state);
      const { columns, learned } = isRecord(state) && 'learned' in state ? state : ({} as never);
      if (!Number.isInteger(columns) || (columns as number) < 1) throw new Error('it has no width');
      if (this.stateShape) checkShape(learned, this.stateShape(this.options, columns as number));
      this.adopt(columns as number, learned as State);
    } catch (cause) {
      throw damagedModel(who, cause);
    }
  }
}

/** What is settled before a fit sees its data. */
interface Plan<Options, State> {
  readonly who: string;
  readonly given: OptionValues;
  readonly previous: Fit<Options, State> | undefined;
}
