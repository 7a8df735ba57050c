import { isRecord } from '../base/arrays.js';
import { INSPECT } from '../base/brief.js';
import { FitkitError, invalidOption } from '../base/errors.js';
import type { OptionsInput } from '../base/option.js';
import { COLUMN_TYPES } from '../data/columns.js';
import type { ColumnType, Schema } from '../data/columns.js';
import type { Solver } from '../engine/pass.js';
import type { Source } from '../storage/feed.js';
import { Configurable } from './configurable.js';
import { decode, encode } from './encode.js';
import type { Fit, InputShape, Learned, Plan } from './fit.js';
import type { AsyncFitOptions, FitOptions } from './fit-options.js';
import type { Estimator, TargetInput } from './interfaces.js';
import { KEEP_MEMBERS } from './own-members.js';
import { printCall, printFitted } from './print-model.js';
import { damagedModel, readSavedForm, writeSavedForm } from './saved-form.js';
import type { EstimatorClass, LoadOptions, SavedModel } from './saved-form.js';
import { loadOptions, saveOptions } from './saved-options.js';
import { checkShape } from './state-shape.js';
import type { StateShape } from './state-shape.js';
import { fitInSlices, fitNow, INPUT, PLAN } from './training.js';
import type { FitCall, Trainer } from './training.js';

/** The life of an estimator, whatever its input: options, fitting, cloning and saving. */
export abstract class Learner<Input, Options extends object, State>
  extends Configurable<Options>
  implements Estimator<Input, Options>
{
  /** Whether `fit` needs `y`. */
  static readonly supervised: boolean = false;

  #fit: Fit<Options, State> | undefined;

  /** Loads a model of this class from the text of `JSON.stringify` or the object of `toJSON`. */
  static fromJSON<Model>(
    this: new () => Model,
    saved: string | object,
    options?: LoadOptions,
  ): Model {
    const model = new this();
    (model as Learner<unknown, object, unknown>).#load(saved, options?.types ?? []);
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
  fit(x: Input, y?: TargetInput): this;
  /** The same with fit options, and no targets. */
  fit(x: Input, fitOptions?: FitOptions<OptionsInput<Options>>): this;
  /** The same with both. */
  fit(x: Input, y: TargetInput | undefined, fitOptions?: FitOptions<OptionsInput<Options>>): this;
  fit(x: Input, ...rest: unknown[]): this {
    this.runFit('fit', x, rest);
    return this;
  }

  /** Like `fit`, but the event loop turns and `signal` cancels. Leave `x` alone until it settles. */
  fitAsync(x: Input, y?: TargetInput): Promise<this>;
  /** The same with fit options, and no targets. A `Source` brings its own. */
  fitAsync(x: Input | Source, fitOptions?: AsyncFitOptions<OptionsInput<Options>>): Promise<this>;
  /** The same with both. */
  fitAsync(
    x: Input,
    y: TargetInput | undefined,
    fitOptions?: AsyncFitOptions<OptionsInput<Options>>,
  ): Promise<this>;
  async fitAsync(x: Input | Source, ...rest: unknown[]): Promise<this> {
    await fitInSlices(this, { type: this.typeName, method: 'fitAsync', x, rest });
    return this;
  }

  /** The saved form: the options that the model was fitted with, and what it learned. */
  toJSON(): SavedModel {
    return this.saveFit(this.#fit);
  }

  /** @internal */
  override [INSPECT](): string {
    if (!this.#fit) return `${super[INSPECT]()}, not fitted`;
    return printFitted(printCall(this.typeName, this.#fit.given), this.#fit.columns, this);
  }

  /**
   * The saved form of a fit, which need not have been committed.
   * @internal
   */
  protected saveFit(fit: Fit<Options, State> | undefined): SavedModel {
    const who = this.who('toJSON');
    const options = saveOptions(this.declarations, (fit ?? this).options, who);
    if (!fit) return writeSavedForm(this.typeName, options, null);
    const { columns, schema } = fit;
    const state = {
      columns,
      ...(schema && { schema }),
      learned: this.saveState?.(fit.state) ?? fit.state,
    };
    return writeSavedForm(this.typeName, options, encode(state, `${who}: state`));
  }

  /** @internal */
  [INPUT](): InputShape | undefined {
    return this.#fit;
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
    return (x, y, context) => this.#train(x, y, { ...context, ...settled, previous });
  }

  /**
   * Checks the data and runs the algorithm. It returns what was learned, and changes nothing.
   * @internal
   */
  protected abstract train(
    x: unknown,
    y: unknown,
    plan: Plan<Options, State>,
  ): Solver<Learned<State>>;

  /**
   * What a loaded state must look like.
   * @internal
   */
  protected stateShape?(
    options: Readonly<Options>,
    columns: number,
    learned: Record<string, unknown>,
  ): StateShape<State>;

  /**
   * A state that holds other estimators, as plain data.
   * @internal
   */
  protected saveState?(state: State): unknown;

  /**
   * The reverse of that, once `stateShape` has passed it.
   * @internal
   */
  protected loadState?(saved: unknown, types: readonly EstimatorClass[]): State;

  /** @internal */
  protected runFit(method: string, x: unknown, rest: unknown[], wantsOutput = false): unknown {
    return fitNow(this, { type: this.typeName, method, x, rest } satisfies FitCall, wantsOutput);
  }

  /**
   * Makes the model fitted, for one that was trained elsewhere.
   * @internal
   */
  protected adopt(columns: number, state: State, schema?: Schema): this {
    const { given, options } = this.settle(undefined);
    this.#fit = { given, options, columns, schema, state };
    return this;
  }

  /**
   * The last fit, or a `not-fitted` error.
   * @internal
   */
  protected requireFit(member: string): Fit<Options, State> {
    if (this.#fit) return this.#fit;
    const message = `${this.who(member)}: the model is not fitted. Call fit first.`;
    throw new FitkitError('not-fitted', message);
  }

  *#train(x: unknown, y: unknown, plan: Plan<Options, State>): ReturnType<Trainer> {
    const { who, given, options } = plan;
    const { columns, schema, state, output } = yield* this.train(x, y, plan);
    const lost = this.findLostMember();
    if (lost !== undefined) {
      plan.warn(`${who}: cloning and saving will lose this.${lost}. ${KEEP_MEMBERS}`);
    }
    return { commit: () => (this.#fit = { given, options, columns, schema, state }), output };
  }

  #load(input: unknown, types: readonly EstimatorClass[]): void {
    const who = this.who('fromJSON');
    const saved = readSavedForm(input, who, this.typeName);
    try {
      this.adoptOptions(loadOptions(this.declarations, saved.options, this.typeName, types));
      if (saved.state === null) return;
      const state = decode(saved.state);
      const { columns, schema, learned } =
        isRecord(state) && 'learned' in state ? state : ({} as never);
      if (!Number.isInteger(columns) || (columns as number) < 1) throw new Error('it has no width');
      if (this.stateShape)
        checkShape(
          learned,
          this.stateShape(this.options, columns as number, isRecord(learned) ? learned : {}),
        );
      if (schema !== undefined && !isSchema(schema, columns))
        throw new Error('its columns are misnamed');
      this.adopt(columns as number, this.loadState?.(learned, types) ?? (learned as State), schema);
    } catch (cause) {
      throw damagedModel(who, cause);
    }
  }
}

function isSchema(value: unknown, columns: unknown): value is Schema {
  const isListOf = (list: unknown, isItem: (item: unknown) => boolean): boolean =>
    Array.isArray(list) && list.length === columns && list.every(isItem);
  return (
    isRecord(value) &&
    isListOf(value.names, (name) => typeof name === 'string') &&
    isListOf(value.types, (type) => COLUMN_TYPES.includes(type as ColumnType))
  );
}
