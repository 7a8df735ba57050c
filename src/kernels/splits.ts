// The best split in a histogram.
//
// A split gains Σ (S_L - W_L S / W)² x W / (W_L W_R), over the outputs. That is the fall in the
// weighted squared error, and for classes the fall in weighted Gini impurity.
import { loadSimd } from './compiled/trees.js';
import { BEST, CELLS, GAP, ROWS, SUMS, WEIGHT } from './split-space.js';
import type { SplitSpace } from './split-space.js';

/** A later split must be better by more than rounding, so that ties do not depend on the order of rows. */
const MARGIN = 1 + 1e-10;

/** Keeps in `best` any better split of a column. It empties the histogram, and returns how many bins had rows. */
export function scanHistogram(space: SplitSpace, slot: number, column: number): number {
  const simd = loadSimd();
  return simd ? simd.scanHistogram(slot, column) : scanHistogramTwin(space, slot, column);
}

/** {@link scanHistogram} without SIMD. */
export function scanHistogramTwin(space: SplitSpace, slot: number, column: number): number {
  const { cells, marks, filled, total, best } = space;
  const first = slot * CELLS;
  let count = 0;
  for (let bin = 0; bin < CELLS; bin++) if (marks[first + bin]) filled[count++] = bin;
  const hasGaps = marks[first + GAP] > 0;
  // Gaps are the last bin, so the first scan has them on the right, and also tries them alone there.
  if (count > 1) scan(space, first, count, column, false);
  if (count > 2 && hasGaps) scan(space, first, count - 1, column, true);
  // Gaps that first come in a prediction go with most of the rows.
  if (best[BEST.column] === column && !hasGaps) {
    best[BEST.gapsGoLeft] = Number(2 * best[BEST.side + WEIGHT] > total[WEIGHT]);
  }
  cells.fill(0, first * total.length, (first + CELLS) * total.length);
  marks.fill(0, first, first + CELLS);
  return count;
}

function scan(
  space: SplitSpace,
  first: number,
  count: number,
  column: number,
  gapsGoLeft: boolean,
): void {
  const { cells, filled, total, side, best, minSamplesLeaf } = space;
  const width = total.length;
  const whole = total[WEIGHT];
  for (let k = 0; k < width; k++) side[k] = gapsGoLeft ? cells[(first + GAP) * width + k] : 0;
  let toBeat = (best[BEST.gain] * MARGIN) / whole;
  for (let i = 0; i < count - 1; i++) {
    for (let k = 0; k < width; k++) side[k] += cells[(first + filled[i]) * width + k];
    const squares = sumSquaredExcess(space);
    const product = side[WEIGHT] * (whole - side[WEIGHT]);
    if (!(squares > toBeat * product && product > 0)) continue;
    if (Math.min(side[ROWS], total[ROWS] - side[ROWS]) < minSamplesLeaf) continue;
    toBeat = (MARGIN * squares) / product;
    const gain = (squares / product) * whole;
    best.set([column, filled[i], filled[i + 1], Number(gapsGoLeft), gain]);
    for (let k = 0; k <= SUMS; k++) best[BEST.side + k] = side[k];
  }
}

/** The first output, and then two sums side by side, as in the kernel. */
function sumSquaredExcess({ side, means }: SplitSpace): number {
  const square = (k: number): number => {
    const excess = side[k] - means[k] * side[WEIGHT];
    return excess * excess;
  };
  let even = 0;
  let odd = 0;
  for (let k = SUMS + 1; k < side.length; k += 2) even += square(k);
  for (let k = SUMS + 2; k < side.length; k += 2) odd += square(k);
  return square(SUMS) + (even + odd);
}
