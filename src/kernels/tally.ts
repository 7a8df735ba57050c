import { COST, MEMBERS, SIZE, TOTALS, WEIGHT } from './centroid-space.js';
import type { CentroidSpace } from './centroid-space.js';
import { squaredDistance } from './distances.js';
import { loadSimd } from './compiled/centroids.js';

/** How to tally a tile. */
export interface TallyMode {
  /**
   * Whether the tile's `weights` are filled in. If not, every row counts once, and the size and
   * the members of a cluster are left to be read from its weight.
   */
  readonly weighted: boolean;
  /** Whether to add every row, rather than move those whose label differs from `previous`. */
  readonly fresh: boolean;
}

/**
 * Adds the tile's rows to their clusters: w(x - origin) to `sums`, and the rest to `totals`, with
 * the squared distance to the centroid as the cost. `touched` marks the clusters whose sums are
 * changed, and `previous` is brought up to date. Returns how many rows with weight have moved.
 */
export function tally(space: CentroidSpace, count: number, mode: TallyMode): number {
  const simd = loadSimd();
  if (!simd) return tallyTwin(space, count, mode);
  return simd.tally(
    space.rows.byteOffset,
    count,
    mode.weighted ? space.weights.byteOffset : 0,
    space.previous.byteOffset,
    space.labels.byteOffset,
    Number(mode.fresh),
  );
}

/** {@link tally} without SIMD. */
export function tallyTwin(space: CentroidSpace, count: number, mode: TallyMode): number {
  const { previous, labels, weights } = space;
  let moved = 0;
  for (let i = 0; i < count; i++) {
    const weight = mode.weighted ? weights[i] : 1;
    const hasMoved = labels[i] !== previous[i];
    if (hasMoved && weight > 0) moved++;
    const given = mode.weighted ? weight : undefined;
    if (hasMoved && !mode.fresh) addRow(space, i, previous[i], -1, given);
    if (hasMoved || mode.fresh) addRow(space, i, labels[i], 1, given);
    previous[i] = labels[i];
  }
  return moved;
}

function addRow(space: CentroidSpace, i: number, c: number, sign: number, weight?: number): void {
  const { rows, centroids, origin, sums, totals, columns } = space;
  if (weight !== undefined) totals[c * TOTALS + SIZE] += sign;
  if (weight === 0) return;
  if (weight !== undefined) totals[c * TOTALS + MEMBERS] += sign;
  space.touched[c] = 1;
  const share = sign * (weight ?? 1);
  const cost = squaredDistance(rows, i * columns, centroids, c * columns, columns);
  totals[c * TOTALS + WEIGHT] += share;
  totals[c * TOTALS + COST] += share * cost;
  for (let j = 0; j < columns; j++) {
    sums[c * columns + j] += (rows[i * columns + j] - origin[j]) * share;
  }
}
