import { isRecord } from './arrays.js';
import { invalidOption } from './errors.js';
import type { OptionDeclaration } from './option.js';
import { show } from './show.js';
import { suggest } from './suggest.js';

/** Options by name, with their types forgotten. */
export type OptionValues = Readonly<Record<string, unknown>>;

/** Declarations by name, with their types forgotten. */
export type Declarations = Readonly<Record<string, OptionDeclaration<unknown>>>;

/** Options of scikit-learn whose values mean something else under our name. */
const CONVERSIONS = new Map([
  ['C regularization', ' It is 1 / (C x rows).'],
  ['alpha regularization', ' For Ridge it is alpha / rows.'],
  ['min_samples_split minSamplesLeaf', ' It counts the rows on each side.'],
]);

/** Checks the options that a user gave. One that is `undefined` counts as not given. */
export function checkOptions(declared: Declarations, given: unknown, who: string): OptionValues {
  if (given === undefined) return {};
  if (!isRecord(given) || given instanceof Map) {
    const example = Object.keys(declared).at(0);
    const hint = example === undefined ? '' : `, such as { ${example}: … }`;
    throw invalidOption(who, `options must be a plain object${hint}, but got ${show(given)}.`);
  }
  const checked: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(declared, name)) throw invalidOption(who, unknownOption(name, declared));
    if (value !== undefined) checked[name] = declared[name].check(value, name, who);
  }
  return checked;
}

function unknownOption(name: string, declared: Declarations): string {
  const known = Object.keys(declared);
  if (known.length === 0) return `unknown option ${show(name)}. There are no options.`;
  const meant = suggest(name, known);
  const hint =
    meant === undefined
      ? ''
      : ` Did you mean '${meant}'?${CONVERSIONS.get(`${name} ${meant}`) ?? ''}`;
  return `unknown option ${show(name)}.${hint} The options are ${known.join(', ')}.`;
}

/** The given options, completed with defaults and frozen. */
export function withDefaults(declared: Declarations, given: OptionValues): OptionValues {
  const options: Record<string, unknown> = {};
  for (const [name, declaration] of Object.entries(declared)) {
    const value = Object.hasOwn(given, name) ? given[name] : defaultOf(declaration, given);
    if (value !== undefined) options[name] = value;
  }
  return Object.freeze(options);
}

/** The reverse of {@link withDefaults}: the options that differ from their defaults. */
export function withoutDefaults(declared: Declarations, options: OptionValues): OptionValues {
  return Object.fromEntries(
    Object.entries(options).filter(
      ([name, value]) => !Object.is(value, defaultOf(declared[name], options)),
    ),
  );
}

function defaultOf(declaration: OptionDeclaration<unknown>, given: OptionValues): unknown {
  return declaration.defaultFrom ? declaration.defaultFrom(given as never) : declaration.default;
}
