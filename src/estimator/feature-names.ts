import { FitkitError, invalidInput } from '../base/errors.js';
import { show, showCount } from '../base/show.js';
import { placeNames } from '../data/columns.js';

/** Names take some 50 bytes each, and far longer to make than the columns that they name. */
const MOST_NAMES = 2 ** 22;

/** Throws if there would be too many names to list. */
export function checkNameCount(count: number, who: string): void {
  if (count <= MOST_NAMES) return;
  const problem = `${count} columns are more than the ${MOST_NAMES} that can be named`;
  throw new FitkitError('limit', `${who}: ${problem}. Refer to them by index.`);
}

/** `x0`, `x1` and so on, unless there are too many. */
export function numberedNames(prefix: string, count: number, who: string): string[] {
  checkNameCount(count, who);
  return placeNames(count, prefix);
}

/** A checked copy of the names of a model's input, or numbered ones. */
export function readNames(
  names: unknown,
  columns: number,
  who: string,
  name = 'inputNames',
): string[] {
  if (names === undefined) return numberedNames('x', columns, who);
  const copy: unknown[] = Array.isArray(names) ? Array.from(names) : [];
  if (copy.length === columns && copy.every((name) => typeof name === 'string')) return copy;
  throw invalidInput(
    who,
    `the model was fitted on ${showCount(columns, 'column')}, but ${name} is ${show(names)}. ` +
      'Give one string for each column.',
  );
}
