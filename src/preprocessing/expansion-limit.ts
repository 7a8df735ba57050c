import { FitkitError } from '../base/errors.js';
import { showBytes } from '../base/show.js';

/**
 * The most values that a transformer makes from fewer. The system would grant more on paper, and
 * then end the process as they are filled in.
 */
const MOST_VALUES = 2 ** 28;

/** Throws if a transformer's output would be too large. `what` is the subject of the sentence. */
export function checkExpansion(values: number, what: string, cure: string): void {
  if (values <= MOST_VALUES) return;
  const limit = showBytes(8 * MOST_VALUES);
  const problem = `${what} would take ${showBytes(8 * values)}, and the limit is ${limit}`;
  throw new FitkitError('limit', `${problem}. ${cure}`);
}
