import { checkOptions, withoutDefaults } from '../base/options.js';
import type { Declarations, OptionValues } from '../base/options.js';
import { decode, encode } from './encode.js';
import type { Json } from './encode.js';

/** Defaults are saved too, so that a model does not change when a later release changes one. */
export function saveOptions(declared: Declarations, options: OptionValues, who: string): Json {
  const plain = Object.entries(options).map(([name, value]) => [
    name,
    declared[name].save?.(value) ?? value,
  ]);
  return encode(Object.fromEntries(plain), `${who}: options`);
}

/** Checks saved options like any others. Those that equal their defaults count as not given. */
export function loadOptions(
  declared: Declarations,
  saved: Json,
  who: string,
  types: readonly unknown[],
): OptionValues {
  const values = Object.entries(decode(saved) as object).map(([name, value]: [string, unknown]) => [
    name,
    (Object.hasOwn(declared, name) ? declared[name].load?.(value, types) : undefined) ?? value,
  ]);
  return withoutDefaults(declared, checkOptions(declared, Object.fromEntries(values), who));
}
