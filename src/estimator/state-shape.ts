import { isFloat64Array, isRecord } from '../base/arrays.js';

/** A test of one member of a loaded state. */
export type MemberCheck = (value: unknown) => boolean;

/** A test for each member of a state. */
export type StateShape<State> = { readonly [Name in keyof State]-?: MemberCheck };

/** The tests that learned state is made of. */
export const member = {
  boolean: (value: unknown): boolean => typeof value === 'boolean',
  /** A count, a weight or a cost. */
  amount: (value: unknown): boolean => typeof value === 'number' && value >= 0,
  /** A `Float64Array` of the given length, or of any. */
  numbers:
    (length: number | undefined, each: MemberCheck = Number.isFinite): MemberCheck =>
    (value) =>
      isFloat64Array(value) && value.length === (length ?? value.length) && value.every(each),
};

/** Throws unless every member of a loaded state passes its test. */
export function checkShape<State>(state: unknown, shape: StateShape<State>): void {
  for (const [name, isValid] of Object.entries<MemberCheck>(shape)) {
    if (!isRecord(state) || !isValid(state[name])) {
      throw new Error(`${name} is missing, or has the wrong size or values`);
    }
  }
}
