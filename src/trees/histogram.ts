// The histograms of a thread, and the packed form in which they travel.
import { CELLS, createSplitSpace, FILLED, GAP, ROWS, SUMS } from '../kernels/split-space.js';
import type { SplitRoom, SplitSpace } from '../kernels/split-space.js';
import type { TreePlan } from './plan.js';

/** A sweep over a node's rows fills up to so many histograms, with up to so many values between them. */
const MOST_SLOTS = 32;
const MOST_VALUES = 2 ** 16;

/** Makes this thread's workspace one for the histograms of a fit. */
export function createHistograms(plan: TreePlan, room: Omit<SplitRoom, 'slots'>): SplitSpace {
  // A sweep fills four at a time.
  const fours = Math.ceil(MOST_VALUES / (4 * CELLS * (SUMS + plan.outputs)));
  const slots = Math.min(MOST_SLOTS, plan.maxFeatures, 4 * fours);
  return createSplitSpace({ ...room, slots }, { ...plan, scale: plan.amountScale ?? 1 });
}

export function countSlots({ marks }: SplitSpace): number {
  return marks.length / CELLS;
}

/** How many values the histogram of a column takes when packed: a cell for each of its bins, and then for gaps. */
export function packedLength({ bins: { offsets }, outputs }: TreePlan, column: number): number {
  return (offsets[column + 1] - offsets[column] + 1) * (SUMS + outputs);
}

/** Empties a histogram into `packed`. */
export function pack(space: SplitSpace, slot: number, packed: Float64Array): void {
  const width = space.total.length;
  const cells = space.cells.subarray(slot * CELLS * width, (slot + 1) * CELLS * width);
  const last = packed.length - width;
  packed.set(cells.subarray(0, last));
  packed.set(cells.subarray(GAP * width), last);
  cells.fill(0, 0, last).fill(0, GAP * width);
  space.marks.fill(0, slot * CELLS, (slot + 1) * CELLS);
}

/** The reverse of that, into the first slot. */
export function unpack({ cells, marks, total }: SplitSpace, packed: Float64Array): void {
  const width = total.length;
  const last = packed.length - width;
  cells.set(packed.subarray(0, last));
  cells.set(packed.subarray(last), GAP * width);
  for (let bin = 0; bin < CELLS; bin++) marks[bin] = cells[bin * width + ROWS] > 0 ? FILLED : 0;
}
