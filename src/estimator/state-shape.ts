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
  /** An `Int32Array` of the given length, or of any, with values from 0 up to `end`. */
  indices:
    (length: number | undefined, end: number): MemberCheck =>
    (value) =>
      value instanceof Int32Array &&
      value.length === (length ?? value.length) &&
      value.every((index) => index >= 0 && index < end),
  /** Dense or sparse rows of the given shape. */
  rows:
    (rows: number, columns: number): MemberCheck =>
    (value) => {
      if (!isRecord(value) || value.rows !== rows || value.columns !== columns) return false;
      if (value.indices === undefined) return member.numbers(rows * columns)(value.values);
      const entries = (value.indices as Int32Array | null)?.length;
      return isPattern(value, rows, columns) && member.numbers(entries)(value.values);
    },
};

/** Whether `indices` and `offsets` are those of sparse rows, each with rising columns. */
export function isPattern(value: unknown, rows: number, columns: number): boolean {
  if (!isRecord(value) || !member.indices(undefined, columns)(value.indices)) return false;
  const { indices, offsets } = value as Record<string, Int32Array>;
  if (!member.indices(rows + 1, indices.length + 1)(offsets)) return false;
  for (let row = 0; row < rows; row++) {
    if (offsets[row] > offsets[row + 1]) return false;
    for (let at = offsets[row] + 1; at < offsets[row + 1]; at++) {
      if (indices[at - 1] >= indices[at]) return false;
    }
  }
  return offsets[0] === 0 && offsets[rows] === indices.length;
}

/** Throws unless every member of a loaded state passes its test. */
export function checkShape<State>(state: unknown, shape: StateShape<State>): void {
  for (const [name, isValid] of Object.entries<MemberCheck>(shape)) {
    if (!isRecord(state) || !isValid(state[name])) {
      throw new Error(`${name} is missing, or has the wrong size or values`);
    }
  }
}
