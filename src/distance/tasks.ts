import { copyDense } from '../data/rows.js';
import type { RowBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { searchFor } from './choose-search.js';
import { euclidean, isInRange } from './formulas.js';
import type { Centers } from './search.js';

/** Writes each row's nearest centroid, and returns the weighted sum of the costs. */
export const labelTask: Task<RowBlock, Centers, number, { labels?: Int32Array }> = {
  name: 'distance.label',
  run(block, centers, state) {
    const { labels, costs } = searchFor(centers, block).nearest(block);
    state.labels?.set(labels);
    let total = 0;
    for (let row = 0; row < block.rows; row++) {
      const weight = block.weights?.[row] ?? 1;
      if (weight > 0) total += weight * costs[row];
    }
    return total;
  },
  combine: (earlier, later) => earlier + later,
};

/** Writes the distance from each row to each centroid. */
export const distancesTask: Task<RowBlock, Centers, undefined, { distances: Float64Array }> = {
  name: 'distance.distances',
  run(block, centers, { distances }) {
    const search = searchFor(centers, block);
    search.measure(block, (first, count, costs) => {
      distances.set(costs.subarray(0, count * search.k), first * search.k);
    });
    if (centers.metric === 'euclidean') takeRoots(block, centers.centroids, distances);
    return undefined;
  },
  combine: () => undefined,
};

/** Turns squared distances into distances, and measures again where squaring left the range. */
function takeRoots(block: RowBlock, centroids: Float64Array, distances: Float64Array): void {
  const { columns } = block;
  const k = centroids.length / columns;
  const values = new Float64Array(columns);
  for (let at = 0; at < distances.length; at++) {
    if (isInRange(distances[at])) {
      distances[at] = Math.sqrt(distances[at]);
    } else {
      const row = Math.floor(at / k);
      copyDense(block, row, row + 1, values);
      distances[at] = euclidean(values, 0, centroids, (at % k) * columns, columns);
    }
  }
}
