import { addInto } from '../base/arrays.js';
import { searchFor } from '../distance/choose-search.js';
import type { Centers } from '../distance/search.js';
import type { RowBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';

/** For each centroid, how much the cost would rise if its rows went to their second nearest. */
export const utilityTask: Task<RowBlock, Centers, Float64Array> = {
  name: 'kmeans.utility',
  run(block, centers) {
    const search = searchFor(centers, block);
    const utilities = new Float64Array(search.k);
    search.measure(block, (first, count, costs) => {
      for (let i = 0; i < count; i++) {
        const weight = block.weights ? block.weights[first + i] : 1;
        if (weight > 0) addUtility(costs, i * search.k, weight, utilities);
      }
    });
    return utilities;
  },
  combine: addInto,
};

function addUtility(
  costs: Float64Array,
  start: number,
  weight: number,
  utilities: Float64Array,
): void {
  let best = Infinity;
  let second = Infinity;
  let label = 0;
  for (let c = 0; c < utilities.length; c++) {
    const cost = costs[start + c];
    if (cost >= second) continue;
    second = cost < best ? best : cost;
    if (cost < best) {
      best = cost;
      label = c;
    }
  }
  utilities[label] += weight * (second - best);
}
