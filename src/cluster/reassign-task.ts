// One pass of Lloyd's algorithm on the kernels: Euclidean distance, rows that suit a dense tile.
import { copyDense, LONG_ROW } from '../data/rows.js';
import type { RowBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { createCentroidSpace, MEMBERS, SIZE, TOTALS, WEIGHT } from '../kernels/centroid-space.js';
import type { CentroidSpace } from '../kernels/centroid-space.js';
import { loosenBounds } from '../kernels/loosen.js';
import { nearest, nearestFrom } from '../kernels/nearest.js';
import { tally } from '../kernels/tally.js';
import { isCurrent } from '../kernels/workspace.js';
import type { Drift } from './bounds.js';
import { combineTallies } from './tally.js';
import type { PartialSums, Tally } from './tally.js';

export interface ReassignMessage {
  readonly centroids: Float64Array;
  /** The point from which sums are taken. */
  readonly origin: Float64Array;
  /** Whether to tally every row, rather than the change that the moved rows make. */
  readonly fresh: boolean;
  /** How the centroids have moved since the bounds were set. Without it, every row is searched. */
  readonly drift?: Drift;
}

/** Each row's label and, where they pay, its upper and lower bound. */
export type LabelState = {
  readonly labels: Uint8Array | Int32Array;
  readonly bounds?: Float32Array;
};

/** Above this share of rows in doubt, all are copied. A short row costs about seven in a run to fetch. */
const mostPicked = (columns: number): number => Math.min(0.6, 0.13 + columns / 100);

/** Trying a row's own centroid and its neighbours costs about as much as screening this many centroids. */
const NEARBY_COST = 20;
/** So many rows of a block are tried that way before it is judged. */
const TRIAL_ROWS = 64;

const spaces = new WeakMap<ReassignMessage, CentroidSpace>();

/** Gives each row its nearest centroid. Bounds change how much is measured, but no bit of the result. */
export const reassignTask: Task<RowBlock, ReassignMessage, Tally, LabelState> = {
  name: 'kmeans.reassign',
  run(block, message, state) {
    const space = enter(message, block.columns);
    const { drift, fresh } = message;
    const doubtful = drift && findDoubtful(state as Required<LabelState>, space);
    const moved =
      doubtful && !fresh && doubtful.length < mostPicked(block.columns) * block.rows
        ? reassignPicked(block, doubtful, state as Required<LabelState>, space)
        : reassignAll(block, fresh, state, space, doubtful && doubtful.length / block.rows);
    return { moved, totals: takeTotals(space, block.weights !== undefined), sums: takeSums(space) };
  },
  combine: combineTallies,
};

function enter(message: ReassignMessage, columns: number): CentroidSpace {
  let space = spaces.get(message);
  if (space && isCurrent(space)) return space;
  spaces.set(message, (space = createCentroidSpace(message.centroids, columns)));
  space.origin.set(message.origin);
  space.sums.fill(0);
  space.totals.fill(0);
  space.touched.fill(0);
  if (message.drift) {
    space.neighbors.set(message.drift.neighbors);
    space.gaps.set(message.drift.gaps);
    space.moves.set(message.drift.moves);
  }
  return space;
}

let doubtfulRows = new Int32Array(0);

/** Loosens the bounds of a block. Returns the rows whose label is in doubt, until the next call. */
function findDoubtful({ labels, bounds }: Required<LabelState>, space: CentroidSpace): Int32Array {
  if (doubtfulRows.length < labels.length) doubtfulRows = new Int32Array(labels.length);
  let count = 0;
  for (let first = 0; first < labels.length; first += space.boundRows) {
    const end = Math.min(labels.length, first + space.boundRows);
    space.labels.set(labels.subarray(first, end));
    space.bounds.set(bounds.subarray(2 * first, 2 * end));
    const found = loosenBounds(space, first, end - first);
    bounds.set(space.bounds.subarray(0, 2 * (end - first)), 2 * first);
    doubtfulRows.set(space.doubtful.subarray(0, found), count);
    count += found;
  }
  return doubtfulRows.subarray(0, count);
}

/** `doubt` is the share of the rows that their bounds do not settle, if they have any yet. */
function reassignAll(
  block: RowBlock,
  fresh: boolean,
  { labels, bounds }: LabelState,
  space: CentroidSpace,
  doubt: number | undefined,
): number {
  const { weights } = block;
  const mode = { fresh, weighted: weights !== undefined };
  let [moved, tried, spared] = [0, 0, 0];
  for (let first = 0; first < block.rows; first += space.tileRows) {
    const end = Math.min(block.rows, first + space.tileRows);
    const count = end - first;
    copyDense(block, first, end, space.rows);
    if (weights) space.weights.set(weights.subarray(first, end));
    space.previous.set(labels.subarray(first, end));
    // Without clear clusters, few rows are spared the full search, and trying only adds to it.
    const isWorthTrying =
      doubt !== undefined &&
      (tried < TRIAL_ROWS || spared * space.k >= NEARBY_COST * doubt * tried);
    if (bounds && isWorthTrying) {
      space.labels.set(labels.subarray(first, end));
      space.bounds.set(bounds.subarray(2 * first, 2 * end));
      spared += count - nearestFrom(space, count);
      tried += count;
    } else {
      nearest(space, count, bounds !== undefined);
    }
    moved += tally(space, count, mode);
    labels.set(space.previous.subarray(0, count), first);
    bounds?.set(space.bounds.subarray(0, 2 * count), 2 * first);
  }
  return moved;
}

function reassignPicked(
  block: RowBlock,
  picked: Int32Array,
  state: Required<LabelState>,
  space: CentroidSpace,
): number {
  const mode = { fresh: false, weighted: block.weights !== undefined };
  let moved = 0;
  for (let first = 0; first < picked.length; first += space.tileRows) {
    const rows = picked.subarray(first, first + space.tileRows);
    gatherRows(block, rows, space.rows);
    gatherState(block, rows, state, space);
    nearestFrom(space, rows.length);
    moved += tally(space, rows.length, mode);
    scatterState(rows, state, space);
  }
  return moved;
}

function gatherRows(block: RowBlock, rows: Int32Array, tile: Float64Array): void {
  const { columns, values } = block;
  if (block.indices) {
    rows.forEach((row, i) => {
      copyDense(block, row, row + 1, tile.subarray(i * columns));
    });
    return;
  }
  if (columns >= LONG_ROW) {
    for (let i = 0; i < rows.length; i++) {
      tile.set(values.subarray(rows[i] * columns, (rows[i] + 1) * columns), i * columns);
    }
    return;
  }
  for (let i = 0, to = 0; i < rows.length; i++) {
    for (let from = rows[i] * columns, end = from + columns; from < end;)
      tile[to++] = values[from++];
  }
}

function gatherState(
  { weights }: RowBlock,
  rows: Int32Array,
  { labels, bounds }: Required<LabelState>,
  space: CentroidSpace,
): void {
  const { previous, labels: tileLabels, bounds: tileBounds, weights: tileWeights } = space;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    previous[i] = tileLabels[i] = labels[row];
    tileBounds[2 * i] = bounds[2 * row];
    tileBounds[2 * i + 1] = bounds[2 * row + 1];
    if (weights) tileWeights[i] = weights[row];
  }
}

function scatterState(
  rows: Int32Array,
  { labels, bounds }: Required<LabelState>,
  { labels: tileLabels, bounds: tileBounds }: CentroidSpace,
): void {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    labels[row] = tileLabels[i];
    bounds[2 * row] = tileBounds[2 * i];
    bounds[2 * row + 1] = tileBounds[2 * i + 1];
  }
}

/** Moves the totals out of the workspace, which is left with zeros for the next block. */
function takeTotals(space: CentroidSpace, weighted: boolean): Float64Array {
  const totals = space.totals.slice();
  space.totals.fill(0);
  for (let at = 0; !weighted && at < totals.length; at += TOTALS) {
    totals[at + SIZE] = totals[at + MEMBERS] = totals[at + WEIGHT];
  }
  return totals;
}

/** The same for the sums. */
function takeSums({ sums, touched, k, columns }: CentroidSpace): PartialSums {
  const count = touched.reduce((sum, isTouched) => sum + isTouched, 0);
  if (2 * count > k) {
    const values = sums.slice();
    sums.fill(0);
    touched.fill(0);
    return { size: sums.length, values };
  }
  const cells = new Int32Array(count * columns);
  const values = new Float64Array(cells.length);
  for (let c = 0, at = 0; c < k; c++) {
    if (!touched[c]) continue;
    touched[c] = 0;
    for (let cell = c * columns; cell < (c + 1) * columns; cell++, at++) {
      cells[at] = cell;
      values[at] = sums[cell];
      sums[cell] = 0;
    }
  }
  return { size: sums.length, cells, values };
}
