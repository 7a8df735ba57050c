import { INSPECT } from '../base/brief.js';
import { invalidOption } from '../base/errors.js';
import type { OptionsInput } from '../base/option.js';
import { checkOptions, withDefaults } from '../base/options.js';
import type { Declarations, OptionValues } from '../base/options.js';
import { addSetters, findLostMember, KEEP_MEMBERS } from './own-members.js';
import { printCall } from './print-model.js';
import { typeOf } from './saved-form.js';

/** The options of one run. */
export interface Settled<Options> {
  /** The public call, for errors. */
  readonly who: string;
  /** The options that the user chose. */
  readonly given: OptionValues;
  /** The same with defaults. */
  readonly options: Readonly<Options>;
}

/** Something with declared options: an estimator or an optimiser. */
export abstract class Configurable<Options extends object> {
  /** The name of the class in errors and saved models. State it if the code may be minified. */
  static readonly type?: string;

  /** The options of the class, each declared with `option`. */
  static readonly declaredOptions: object = {};

  #given: OptionValues;

  /** Checks the options. An unknown one is an error that suggests the nearest. */
  constructor(options?: OptionsInput<Options>) {
    this.#given = checkOptions(this.declarations, options, this.typeName);
    addSetters(new.target.prototype, this.declarations);
  }

  /** The options for the next run, defaults included. */
  get options(): Readonly<Options> {
    return withDefaults(this.declarations, this.#given) as Readonly<Options>;
  }

  /** Sets an option for the next run. `undefined` restores its default. */
  set<Name extends keyof Options & string>(name: Name, value: Options[Name] | undefined): this {
    this.#given = this.settle({ [name]: value }).given;
    return this;
  }

  /** A copy that has learned nothing, with some options changed. */
  clone(overrides?: OptionsInput<Options>): this {
    const { given, who } = this.settle(overrides, 'clone');
    const lost = 'fitted' in this && this.fitted ? undefined : this.findLostMember();
    if (lost === undefined) return this.#copyWith(given);
    throw invalidOption(who, `a copy would lose this.${lost}. ${KEEP_MEMBERS}`);
  }

  /** A short summary, which is also what `console.log` prints. Its wording may change between releases. */
  toString(): string {
    return this[INSPECT]();
  }

  /** @internal */
  [INSPECT](): string {
    return printCall(this.typeName, this.#given);
  }

  /** @internal */
  protected get typeName(): string {
    return typeOf(this.constructor);
  }

  /** @internal */
  protected get declarations(): Declarations {
    return (this.constructor as typeof Configurable).declaredOptions as Declarations;
  }

  /**
   * What errors call a method.
   * @internal
   */
  protected who(method: string): string {
    return `${this.typeName}.${method}`;
  }

  /**
   * Some options with checked `changes` on top. A change to `undefined` takes the option out.
   * @internal
   */
  protected settle(changes: unknown, method?: string, base = this.#given): Settled<Options> {
    const who = method === undefined ? this.typeName : this.who(method);
    const checked = checkOptions(this.declarations, changes, who);
    const kept = Object.entries(base).filter(([name]) => !Object.hasOwn(changes ?? {}, name));
    const given = { ...Object.fromEntries(kept), ...checked };
    return { who, given, options: withDefaults(this.declarations, given) as Readonly<Options> };
  }

  /**
   * Replaces the options by some that have been checked.
   * @internal
   */
  protected adoptOptions(given: OptionValues): void {
    this.#given = given;
  }

  /**
   * A member of a user's class that cloning and saving would lose.
   * @internal
   */
  protected findLostMember(): string | undefined {
    if (Object.keys(this).length === 0) return undefined;
    return findLostMember(this, this.#copyWith(this.#given));
  }

  #copyWith(given: OptionValues): this {
    return new (this.constructor as new (options: object) => this)(given);
  }
}
