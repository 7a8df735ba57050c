// One pass of Lloyd's algorithm for any metric and any rows. It tallies every row, every time.
import { rowStart } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { searchFor } from '../distance/choose-search.js';
import { CosineSearch } from '../distance/cosine-search.js';
import type { Centers } from '../distance/search.js';
import type { RowBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { COST, MEMBERS, SIZE, TOTALS, WEIGHT } from '../kernels/centroid-space.js';
import { pullsOf } from './points.js';
import type { LabelState } from './reassign-task.js';
import { combineTallies } from './tally.js';
import type { PartialSums, Tally } from './tally.js';

export interface RecountMessage extends Centers {
  /** The point from which sums are taken. It is zero for sparse rows. */
  readonly origin: Float64Array;
}

export const recountTask: Task<RowBlock, RecountMessage, Tally, LabelState> = {
  name: 'kmeans.recount',
  run(block, message, state) {
    const search = searchFor(message, block);
    // Under the cosine metric it is directions that are averaged, so long rows count no more.
    const isCosine = search instanceof CosineSearch;
    const points = isCosine ? search.toUnit(block) : block;
    const { labels, costs } = isCosine ? search.nearestToUnit(points) : search.nearest(points);
    const pulls = pullsOf(block, message.metric);

    const totals = new Float64Array(search.k * TOTALS);
    let moved = 0;
    for (let row = 0; row < block.rows; row++) {
      const at = labels[row] * TOTALS;
      const weight = block.weights?.[row] ?? 1;
      totals[at + SIZE]++;
      if (weight > 0) totals[at + COST] += weight * costs[row];
      if (pulls?.[row] === 0) continue;
      totals[at + MEMBERS]++;
      totals[at + WEIGHT] += weight;
      if (labels[row] !== state.labels[row]) moved++;
    }
    state.labels.set(labels);
    return { moved, totals, sums: sumRows(points, pulls, labels, message) };
  },
  combine: combineTallies,
};

function sumRows(
  x: Rows,
  pulls: Float64Array | undefined,
  labels: Int32Array,
  { centroids, origin }: RecountMessage,
): PartialSums {
  const size = centroids.length;
  const cells = 2 * x.values.length < size ? new Int32Array(x.values.length) : undefined;
  const values = new Float64Array(cells?.length ?? size);
  const { indices, columns, values: source } = x;
  for (let row = 0; row < x.rows; row++) {
    const pull = pulls?.[row] ?? 1;
    if (pull === 0) continue;
    const start = rowStart(x, row);
    const end = rowStart(x, row + 1);
    const firstCell = labels[row] * columns;
    for (let at = start; at < end; at++) {
      const column = indices ? indices[at] : at - start;
      if (cells) cells[at] = firstCell + column;
      values[cells ? at : firstCell + column] += pull * (source[at] - origin[column]);
    }
  }
  return { size, cells, values };
}
