// Hamerly's bounds: each row keeps an upper bound on the distance to its own centroid and a lower
// bound on the distance to any other. While the first is below the second, its label cannot change.
import { searchFor } from '../distance/choose-search.js';
import type { Centers } from '../distance/search.js';
import type { RowBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { MOVE } from '../kernels/centroid-space.js';
import { SHRINK, WIDEN } from '../kernels/nearest.js';

/** Each centroid's nearest others in order, and the distances to them and to the next one. */
export type Neighborhoods = {
  readonly neighbors: Int32Array;
  readonly gaps: Float64Array;
};

/** What rows need to know of a move of the centroids. */
export interface Drift extends Neighborhoods {
  /** For each centroid, the numbers that `MOVE` describes. */
  readonly moves: Float64Array;
}

/** A neighbour is close if it is within this many of the cluster's radii. Any value is correct. */
const CLOSE = 4;

/** `radii` are the root mean square distances of the clusters' rows. */
export function measureDrift(
  squaredShifts: Float64Array,
  radii: Float64Array,
  { neighbors, gaps }: Neighborhoods,
): Drift {
  const shifts = squaredShifts.map((squared) => Math.sqrt(squared) * WIDEN);
  const [largest, second] = shifts.slice().sort().reverse();
  const listed = neighbors.length / shifts.length;
  const moves = new Float64Array(shifts.length * MOVE);
  shifts.forEach((own, c) => {
    const firstGap = c * (listed + 1);
    let [close, closeShift] = [0, 0];
    for (; close < listed && gaps[firstGap + close] < CLOSE * radii[c]; close++) {
      closeShift = Math.max(closeShift, shifts[neighbors[c * listed + close]]);
    }
    const [nearestGap, nextGap] = [gaps[firstGap] * SHRINK, gaps[firstGap + close] * SHRINK];
    moves.set([own, own === largest ? second : largest, nearestGap, closeShift, nextGap], c * MOVE);
  });
  return { neighbors, gaps, moves };
}

/** Runs over the centroids themselves, and writes their neighbourhoods. */
export const neighborsTask: Task<RowBlock, Centers, undefined, Neighborhoods> = {
  name: 'kmeans.neighbors',
  run(block, centers, { neighbors, gaps }) {
    const search = searchFor(centers, block);
    const listed = neighbors.length / block.rows;
    const labels = new Int32Array(listed + 1);
    search.measure(block, (first, count, costs) => {
      for (let i = 0; i < count; i++) {
        const row = first + i;
        const least = gaps.subarray(row * (listed + 1), (row + 1) * (listed + 1));
        keepLeast(
          costs.subarray(i * search.k, (i + 1) * search.k),
          block.start + row,
          least,
          labels,
        );
        neighbors.set(labels.subarray(0, listed), row * listed);
      }
    });
    // A square that has overflowed still shows that the gap is at least this.
    for (let at = 0; at < gaps.length; at++) gaps[at] = Math.min(Math.sqrt(gaps[at]), 1e150);
    return undefined;
  },
  combine: () => undefined,
};

/** Fills `least` and `labels` with the smallest costs in order, leaving out `own`. */
function keepLeast(
  costs: Float64Array,
  own: number,
  least: Float64Array,
  labels: Int32Array,
): void {
  const last = least.length - 1;
  least.fill(Infinity);
  for (let c = 0; c < costs.length; c++) {
    const cost = costs[c];
    if (cost >= least[last] || c === own) continue;
    let at = last;
    for (; at > 0 && least[at - 1] > cost; at--) {
      least[at] = least[at - 1];
      labels[at] = labels[at - 1];
    }
    least[at] = cost;
    labels[at] = c;
  }
}
