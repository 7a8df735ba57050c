// How often each value occurs.
import { FitkitError } from '../base/errors.js';

/** The weight of each value. NaN stands for a gap. */
export type Counts<Key = number | string> = Map<Key, number>;

/** Each takes some 100 bytes, and a `Map` holds no more than four times as many. */
export const MOST_COUNTED = 2 ** 22;

export function addCount<Key>(counts: Counts<Key>, key: Key, weight: number): void {
  if (weight > 0) counts.set(key, (counts.get(key) ?? 0) + weight);
}

/** Adds the counts of each column. One that has passed the limit stops growing. */
export function mergeCounts<Key>(
  totals: Counts<Key>[],
  later: readonly Counts<Key>[],
): Counts<Key>[] {
  totals.forEach((counts, j) => {
    if (counts.size <= MOST_COUNTED)
      for (const [key, weight] of later[j]) addCount(counts, key, weight);
  });
  return totals;
}

/** Throws if counts have passed the limit. `what` is what they count. */
export function checkCounted(
  { size }: { size: number },
  who: string,
  what: string,
  cure: string,
): void {
  if (size <= MOST_COUNTED) return;
  throw new FitkitError(
    'limit',
    `${who}: there are more than ${MOST_COUNTED} different ${what}. ${cure}`,
  );
}
