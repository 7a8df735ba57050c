// Hamerly's bounds: each row keeps an upper bound on the distance to its own centroid and a lower
// bound on the distance to any other. While the first is below the second, its label cannot change.
import { searchFor } from '../distance/choose-search.js';
import type { Targets } from '../distance/search.js';
import type { RowBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { SHRINK, WIDEN } from '../kernels/nearest.js';

/** Each centroid's nearest others in order, and the distances to them and to the next one. */
export type Neighborhoods = {
  readonly neighbors: Int32Array;
  readonly gaps: Float64Array;
};

/** What rows need to know of a move of the centroids. */
export interface Drift extends Neighborhoods {
  /** For each centroid, the three numbers that {@link measureDrift} describes. */
  readonly limits: Float64Array;
}

/**
 * For each centroid: how far it has moved; the farthest that any other has moved; and half the gap
 * to its nearest neighbour, within which no row can be nearer to another.
 */
export function measureDrift(squaredShifts: Float64Array, neighborhoods: Neighborhoods): Drift {
  const k = squaredShifts.length;
  const [largest, second] = squaredShifts.slice().sort().reverse();
  const limits = new Float64Array(3 * k);
  for (let c = 0; c < k; c++) {
    limits[3 * c] = Math.sqrt(squaredShifts[c]) * WIDEN;
    limits[3 * c + 1] = Math.sqrt(squaredShifts[c] === largest ? second : largest) * WIDEN;
    limits[3 * c + 2] = (neighborhoods.gaps[(c * neighborhoods.gaps.length) / k] / 2) * SHRINK;
  }
  return { ...neighborhoods, limits };
}

let doubtful = new Int32Array(0);

/** Keeps the bounds true after a move. Returns the rows whose label is in doubt, until the next call. */
export function loosenBounds(
  labels: Uint8Array | Int32Array,
  bounds: Float32Array,
  { limits }: Drift,
): Int32Array {
  if (doubtful.length < labels.length) doubtful = new Int32Array(labels.length);
  return doubtful.subarray(0, sift(labels, bounds, limits, doubtful));
}

function sift(
  labels: Uint8Array | Int32Array,
  bounds: Float32Array,
  limits: Float64Array,
  rows: Int32Array,
): number {
  let count = 0;
  for (let row = 0; row < labels.length; row++) {
    const at = 3 * labels[row];
    const upper = (bounds[2 * row] + limits[at]) * WIDEN;
    const lower = (bounds[2 * row + 1] - limits[at + 1]) * SHRINK;
    bounds[2 * row] = upper;
    bounds[2 * row + 1] = lower;
    // Counted rather than branched on, because the outcome is too random to predict.
    rows[count] = row;
    count += 1 ^ (+(upper < lower) | +(upper < limits[at + 2]));
  }
  return count;
}

/** Runs over the centroids themselves, and writes their neighbourhoods. */
export const neighborsTask: Task<RowBlock, Targets, undefined, Neighborhoods> = {
  name: 'kmeans.neighbors',
  run(block, targets, { neighbors, gaps }) {
    const search = searchFor(targets, block);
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
