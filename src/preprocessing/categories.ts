// The categories of a column, and how a value finds its own.
import { MOST_SHARED_WORDS } from '../data/columns.js';
import type { Column, ColumnType } from '../data/columns.js';
import type { Task } from '../engine/pass.js';
import { readDateCell } from '../formats/date-cell.js';
import { PLAIN_NUMBER } from '../formats/number-cell.js';
import { isGap, readBooleanCell } from '../formats/word-cell.js';
import { addCount, mergeCounts } from '../statistics/counts.js';
import type { Counts } from '../statistics/counts.js';
import type { TableBlock } from '../storage/table-blocks.js';

/** A word, or the number that a column stores. NaN is a gap. */
export type Key = number | string;

export interface Categories {
  readonly type: ColumnType;
  /** Those that have an output column each, sorted, with a gap last. */
  readonly common: readonly Key[];
  /** Those that share one more. */
  readonly rare: readonly Key[];
}

/** An accent may be written within its letter or after it, and is the same either way. */
function keyOf({ type, words }: Column, value: number): Key {
  return type === 'text' && !Number.isNaN(value) ? words[value].normalize() : value;
}

export const categoriesTask: Task<TableBlock, undefined, Counts[]> = {
  name: 'preprocessing.categories',
  run: ({ columns, weights }) =>
    columns.map((column) => {
      const [stored, counts] = [new Map<number, number>(), new Map<Key, number>()];
      column.values.forEach((value, row) => {
        addCount(stored, value, weights ? weights[row] : 1);
      });
      for (const [value, weight] of stored) addCount(counts, keyOf(column, value), weight);
      return counts;
    }),
  combine: mergeCounts,
};

function compareKeys(a: Key, b: Key): number {
  return Number(Number.isNaN(a)) - Number(Number.isNaN(b)) || Number(a > b) - Number(a < b);
}

/** `most` counts the column of the rare ones too. Of equally frequent ones, the first are kept. */
export function chooseCategories(
  counts: Counts,
  type: ColumnType,
  least: number,
  most: number,
): Categories {
  const weightOf = (key: Key): number => counts.get(key) as number;
  const sorted = [...counts.keys()].sort(compareKeys);
  let common = sorted.filter((key) => weightOf(key) >= least);
  if (common.length + Number(common.length < sorted.length) > most) {
    common = common
      .sort((a, b) => weightOf(b) - weightOf(a))
      .slice(0, most - 1)
      .sort(compareKeys);
  }
  const kept = new Set(common);
  return { type, common, rare: sorted.filter((key) => !kept.has(key)) };
}

export function widthOf({ common, rare }: Categories): number {
  return common.length + Math.sign(rare.length);
}

/** What a value has in common with its spellings under other types: "yes" with true, and "7" with 7. */
function looseKeyOf(key: Key): Key {
  if (typeof key === 'number') return key;
  if (isGap(key, true)) return NaN;
  if (PLAIN_NUMBER.test(key)) return Number(key);
  return (
    [readBooleanCell(key), readDateCell(key, 'day-first')].find((value) => !Number.isNaN(value)) ??
    key
  );
}

const placesByKey = new WeakMap<
  Categories,
  Record<'exact' | 'loose', Map<Key, number> | undefined>
>();

function placesOf(categories: Categories, kind: 'exact' | 'loose'): ReadonlyMap<Key, number> {
  const known = placesByKey.get(categories) ?? { exact: undefined, loose: undefined };
  placesByKey.set(categories, known);
  const { common, rare } = categories;
  return (known[kind] ??= new Map(
    [...common, ...rare].map((key, place) => [
      kind === 'exact' ? key : looseKeyOf(key),
      Math.min(place, common.length),
    ]),
  ));
}

/**
 * A function from a stored value to its output column, or -1. A few rows of a file may read as another
 * type than all did, so a column of another type is matched loosely.
 */
export function placerOf(categories: Categories, column: Column): (value: number) => number {
  const exact = placesOf(categories, 'exact');
  const isSameType = column.type === categories.type;
  const known = new Map<number, number>();
  return (value) => {
    let place = known.get(value);
    if (place !== undefined) return place;
    const key = keyOf(column, value);
    place = isSameType ? exact.get(key) : undefined;
    if (!isSameType || Number.isNaN(key))
      place ??= placesOf(categories, 'loose').get(looseKeyOf(key));
    if (known.size < MOST_SHARED_WORDS) known.set(value, place ?? -1);
    return place ?? -1;
  };
}
