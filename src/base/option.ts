import { invalidOption } from './errors.js';
import type { FitkitError } from './errors.js';
import { show } from './show.js';
import { suggest } from './suggest.js';

/** Everything that is known about one option. Checks, defaults, cloning and saving come from it. */
export interface OptionDeclaration<Value, Options = never> {
  /** Returns the value to keep, copied if the caller could change it, or throws. */
  check(value: unknown, name: string, who: string): Value;
  /** The value when none is given. */
  readonly default?: Value;
  /** A default that depends on which other options were given. */
  readonly defaultFrom?: (given: Partial<Options>) => Value;
  /** Whether a setter changes a fitted model at once, rather than at its next fit. */
  readonly live?: boolean;
  /** Turns a value that is not plain data into plain data. */
  save?(value: Value): unknown;
  /** The reverse of `save`. Its result goes through `check`. `types` are the classes that may be loaded. */
  load?(saved: unknown, types: readonly unknown[]): unknown;
}

/** Some of the options, as a constructor takes them. One that is `undefined` has its default. */
export type OptionsInput<Options> = { [Name in keyof Options]?: Options[Name] | undefined };

/** A declaration for each member of an options type. */
export type OptionDeclarations<Options> = {
  readonly [Name in keyof Options]-?: OptionDeclaration<Options[Name], Options>;
};

/** What every kind of option can state. */
type Common<Value> = Readonly<{ default?: Value; live?: boolean }>;

/** The valid range of a number. `min` and `max` are included, `above` is not. */
type Range = Common<number> & Readonly<{ min?: number; max?: number; above?: number }>;

/** The error for a value that breaks its option's rule. */
export function wrongValue(
  who: string,
  name: string,
  expected: string,
  value: unknown,
  known: readonly string[] = [],
): FitkitError {
  const meant = typeof value === 'string' ? suggest(value, known) : undefined;
  const hint = meant === undefined ? '' : ` Did you mean '${meant}'?`;
  return invalidOption(who, `${name} must be ${expected}, but it is ${show(value)}.${hint}`);
}

/** The declaration of an option that only its data can check. */
export const CHECKED_LATER: OptionDeclaration<unknown, unknown> = { check: (value) => value };

export const isFunction = (value: unknown): boolean => typeof value === 'function';

/** Whether a value is a number between 0 and 1, and neither of them. */
export const isShare = (value: unknown): boolean =>
  typeof value === 'number' && value > 0 && value < 1;

function custom<Value>(
  expected: string,
  accepts: (value: unknown) => boolean,
  common: Common<Value> = {},
): OptionDeclaration<Value, unknown> {
  return {
    ...common,
    check(value, name, who) {
      if (!accepts(value)) throw wrongValue(who, name, expected, value);
      return value as Value;
    },
  };
}

function inRange(
  noun: string,
  isOfKind: (value: unknown) => boolean,
  { min, max, above, ...common }: Range,
): OptionDeclaration<number, unknown> {
  const rules = [
    above === undefined ? '' : ` above ${above}`,
    min === undefined ? '' : ` of at least ${min}`,
    max === undefined ? '' : ` of at most ${max}`,
  ];
  const fits = (value: number): boolean =>
    value > (above ?? -Infinity) && value >= (min ?? -Infinity) && value <= (max ?? Infinity);
  const expected = noun + rules.filter(Boolean).join(' and');
  return custom(expected, (value) => isOfKind(value) && fits(value as number), common);
}

function oneOf<const Value extends string | boolean>(
  values: readonly Value[],
  common: Common<Value> = {},
): OptionDeclaration<Value, unknown> {
  const names = values.filter((value) => typeof value === 'string');
  const listed = values.map((value) => (typeof value === 'string' ? `'${value}'` : value));
  return {
    ...common,
    check(value, name, who) {
      if (values.includes(value as Value)) return value as Value;
      throw wrongValue(who, name, `one of ${listed.join(', ')}`, value, names);
    },
  };
}

/**
 * Declares the options of an estimator.
 *
 * @example
 * ```ts
 * class Clipper extends BaseTransformer<{ limit: number }> {
 *   static override readonly declaredOptions = { limit: option.number({ above: 0, default: 3 }) };
 *   protected apply(x: DenseMatrix | SparseMatrix, _: undefined, { limit }: { limit: number }) {
 *     return x.to2DArray().map((row) => row.map((value) => Math.min(value, limit)));
 *   }
 * }
 * console.log(new Clipper().fitTransform([[1, 5]]).getRow(0)); // [ 1, 3 ]
 * ```
 */
export const option = {
  /** A finite number. */
  number: (range: Range = {}): OptionDeclaration<number, unknown> =>
    inRange('a finite number', Number.isFinite, range),
  /** A whole number. */
  integer: (range: Range = {}): OptionDeclaration<number, unknown> =>
    inRange('a whole number', Number.isSafeInteger, range),
  /** True or false. */
  boolean: (common: Common<boolean> = {}): OptionDeclaration<boolean, unknown> =>
    custom('true or false', (value) => typeof value === 'boolean', common),
  /** One of a fixed list. */
  oneOf,
  /** Whatever passes a test. `expected` completes the sentence "… must be". */
  custom,
};
