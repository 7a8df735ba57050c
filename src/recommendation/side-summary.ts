import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import type { ALSOptions } from './als-options.js';
import { forStretches } from './grouping.js';
import type { Grouping } from './grouping.js';

/** What the ratings say about each member of a side, before any factor is known. */
export interface SideSummary {
  /** How many ratings each counts for in the penalty. Under `implicit`, only positive ones do. */
  readonly counts: Float64Array;
  /**
   * The shrunken mean of its ratings, less the mean of all. Under `implicit`, the share of the other
   * side that it has a positive rating with.
   */
  readonly offsets: Float64Array;
}

export function* summarise(
  x: Grouping,
  { implicit, shrinkage }: Readonly<ALSOptions>,
  mean: number,
): Steps<SideSummary> {
  const [counts, offsets] = [new Float64Array(x.rows), new Float64Array(x.rows)];
  yield* forStretches(x, ({ start, rows, values, weights, offsets: starts }) =>
    inSteps(rows, values.length / rows, (from, to) => {
      for (let row = from; row < to; row++) {
        let [count, excess] = [0, 0];
        for (let at = starts[row]; at < starts[row + 1]; at++) {
          const weight = implicit ? Number(values[at] > 0) : weights ? weights[at] : 1;
          count += weight;
          excess += weight * (values[at] - mean);
        }
        counts[start + row] = count;
        offsets[start + row] = implicit ? count / x.columns : excess / (count + shrinkage);
      }
    }),
  );
  return { counts, offsets };
}
