// Class labels, and the numbers that stand for them in hot loops.
import { allocate, isList } from '../base/arrays.js';
import { FitkitError, invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';

/** A class label. It always comes back as it was given. */
export type Label = number | string | boolean;

/** Labels as indices into the sorted list of the different ones. */
export interface EncodedLabels {
  readonly classes: Label[];
  readonly codes: Int32Array;
}

/** Targets of unknown type, which a classifier takes unless the type of its labels has been stated. */
export type Untyped<L> = Label extends L ? ArrayLike<unknown> : ArrayLike<L>;

export function isLabel(value: unknown): value is Label {
  return Number.isFinite(value) || typeof value === 'string' || typeof value === 'boolean';
}

/** A number that is not whole, which hints at an amount or a score rather than a class. */
export function isFraction(value: unknown): boolean {
  return typeof value === 'number' && value % 1 !== 0;
}

/** Numbers go by value and strings by code unit, so that no order depends on the locale. */
export function compareLabels(a: Label, b: Label): number {
  if (typeof a !== typeof b) return typeof a < typeof b ? -1 : 1;
  return Number(a > b) - Number(a < b);
}

/** Throws unless a value is a plain or a typed array. */
export function checkList(
  list: unknown,
  who: string,
  name: string,
): asserts list is ArrayLike<unknown> {
  if (!isList(list)) throw invalidInput(who, `${name} must be an array, but it is ${show(list)}.`);
}

/** A `Map` holds no more in V8. */
const MOST_DIFFERENT = 2 ** 24;

/** Throws if `count` different values leave no room for another. */
export function checkRoomForMore(count: number, who: string, what: string): void {
  if (count < MOST_DIFFERENT) return;
  const problem = `there are more than ${MOST_DIFFERENT} different ${what}`;
  throw new FitkitError('limit', `${who}: ${problem}. Leave out or merge the rare ones.`);
}

/** Adds to the count of a key, which must find room if it is new. */
export function countKey<Key>(
  counts: Map<Key, number>,
  key: Key,
  amount: number,
  who: string,
  what: string,
): void {
  const before = counts.get(key);
  if (before === undefined) checkRoomForMore(counts.size, who, what);
  counts.set(key, (before ?? 0) + amount);
}

/** Checks and encodes labels. */
export function* encodeLabels(list: unknown, who: string, name: string): Steps<EncodedLabels> {
  checkList(list, who, name);
  const seen = new Map<unknown, number>();
  const codes = allocate(Int32Array, list.length);
  yield* inSteps(list.length, 4, (from, to) => {
    for (let i = from; i < to; i++) {
      const label = list[i];
      let code = seen.get(label);
      if (code === undefined && !isLabel(label)) {
        const rule = 'every label must be a finite number, a string or a boolean';
        throw invalidInput(who, `${name}[${i}] is ${show(label)}; ${rule}. Leave such rows out.`);
      }
      if (code === undefined) {
        checkRoomForMore(seen.size, who, `labels in ${name}`);
        seen.set(label, (code = seen.size));
      }
      codes[i] = code;
    }
  });
  const met = { classes: [...seen.keys()] as Label[], codes };
  return recode(met, met.classes.toSorted(compareLabels));
}

/** Makes the codes, in place, indices into other classes. Those must include the present ones. */
export function recode(
  { classes: present, codes }: EncodedLabels,
  classes: Label[],
): EncodedLabels {
  const places = new Map(classes.map((label, code) => [label, code]));
  const moves = Int32Array.from(present, (label) => places.get(label) as number);
  for (let i = 0; i < codes.length; i++) codes[i] = moves[codes[i]];
  return { classes, codes };
}

/** Leaves out the classes that no code stands for. The codes change in place. */
export function keepUsedLabels(labels: EncodedLabels): EncodedLabels {
  const isUsed = new Uint8Array(labels.classes.length);
  for (const code of labels.codes) isUsed[code] = 1;
  if (!isUsed.includes(0)) return labels;
  return recode(
    labels,
    labels.classes.filter((_, code) => isUsed[code]),
  );
}

/** Whether a value is an array of one or more different labels, in order. */
export function areSortedLabels(value: unknown): value is Label[] {
  if (!Array.isArray(value) || value.length === 0 || !Array.from(value).every(isLabel))
    return false;
  return (value as Label[]).every(
    (label, k, all) => k === 0 || compareLabels(all[k - 1], label) < 0,
  );
}

/** Throws if there are many classes, of which some are fractions. */
export function checkNotAmounts(classes: readonly Label[], rows: number, who: string): void {
  const areMany = classes.length > Math.max(2, Math.sqrt(rows));
  if (areMany && classes.some(isFraction)) throw looksLikeAmounts(who, String(classes.length));
}

export function looksLikeAmounts(who: string, count: string): FitkitError {
  const problem = `y has ${count} different values, which look like amounts rather than classes`;
  return invalidInput(who, `${problem}. Use a regressor, or group them into bands.`);
}

/** All the different labels of some lists, sorted. */
export function uniteClasses(...lists: (readonly Label[])[]): Label[] {
  return [...new Set(lists.flat())].sort(compareLabels);
}
