// What keeps a user's own class from going wrong in silence.
import type { Declarations } from '../base/options.js';

/** What to do about a member that {@link findLostMember} has found. */
export const KEEP_MEMBERS =
  'Declare settings in declaredOptions, and return what is learned from learn.';

/** The name of a member that a copy, made from the options alone, has not got. */
export function findLostMember(model: object, copy: object): string | undefined {
  const copied = copy as Record<string, unknown>;
  return Object.entries(model).find(([name, value]: [string, unknown]) =>
    Object(value) === value ? copied[name] === undefined : !Object.is(value, copied[name]),
  )?.[0];
}

/** Gives a class the setter of each option that it has not written one for. */
export function addSetters(prototype: object, declared: Declarations): void {
  for (const name of Object.keys(declared)) {
    const setter = `set${name.charAt(0).toUpperCase()}${name.slice(1)}`;
    if (setter in prototype) continue;
    function value(this: { set(name: string, to: unknown): unknown }, to: unknown): unknown {
      return this.set(name, to);
    }
    Object.defineProperty(prototype, setter, { value, writable: true, configurable: true });
  }
}
