import type { Centers } from '../distance/search.js';
import { distancesTask } from '../distance/tasks.js';
import type { RowBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';

/** Rows to be scored, each with its cluster and its own place among the references. */
export type SilhouetteBlock = RowBlock & {
  readonly clusters: Int32Array;
  readonly places: Int32Array;
};

/** Some of the reference rows, which come sorted by cluster, as `centroids`. */
export interface Panel extends Centers {
  /** The place of the first among all references. */
  readonly first: number;
  /** The cluster of each. */
  readonly clusters: Int32Array;
  /** For the last reference of a cluster, how many it has; for the others, 0. */
  readonly closes: Int32Array;
}

/** What each row has gathered from the panels so far. */
export type SilhouetteState = {
  /** The sum of its distances to the cluster that is still open. */
  readonly open: Float64Array;
  /** Its mean distance to the rest of its own cluster, or NaN if it is alone there. */
  readonly own: Float64Array;
  /** Its least mean distance to another cluster. */
  readonly other: Float64Array;
};

/** Takes in one panel, and returns the sum of the rows' silhouettes as they then stand. */
export const silhouetteTask: Task<SilhouetteBlock, Panel, number, SilhouetteState> = {
  name: 'metrics.silhouette',
  run(block, panel, { open, own, other }) {
    const { first, clusters, closes } = panel;
    const distances = new Float64Array(block.rows * clusters.length);
    distancesTask.run(block, panel, { distances });
    if (first === 0) other.fill(Infinity);

    let total = 0;
    for (let i = 0, at = 0; i < block.rows; i++) {
      const self = block.places[i] - first;
      let sum = open[i];
      for (let r = 0; r < clusters.length; r++, at++) {
        if (r !== self) sum += distances[at];
        if (closes[r] === 0) continue;
        if (clusters[r] === block.clusters[i]) own[i] = sum / (closes[r] - 1);
        else other[i] = Math.min(other[i], sum / closes[r]);
        sum = 0;
      }
      open[i] = sum;
      total += (other[i] - own[i]) / Math.max(other[i], own[i]) || 0;
    }
    return total;
  },
  combine: (earlier, later) => earlier + later,
};
