// The best split of a node, from its histograms.
//
// A split gains W_L W_R / W x Σ (S_L / W_L - S_R / W_R)², over the outputs. That is the fall in the
// weighted squared error, and for classes the fall in weighted Gini impurity.
import { GAP } from './bins.js';
import { ROWS, SUMS, WEIGHT } from './histogram.js';
import type { Histogram } from './histogram.js';
import type { NodeTotal } from './node-rows.js';
import type { Plan } from './plan.js';

export interface Split {
  readonly column: number;
  /** The last bin with rows that goes left, and the first that goes right. */
  readonly left: number;
  readonly right: number;
  readonly gapsGoLeft: boolean;
  readonly gain: number;
  /** The rows, the weight and the first sum of the left side. */
  readonly rows: number;
  readonly weight: number;
  readonly sum: number;
}

/** A later split must be better by more than rounding, so that ties do not depend on the order of rows. */
const MARGIN = 1 + 1e-10;

/** Whether a node is to be a leaf whatever its columns hold. */
export function isSettled(
  { total, least, greatest }: NodeTotal,
  depth: number,
  plan: Plan,
): boolean {
  return least === greatest || depth >= plan.maxDepth || total[ROWS] < 2 * plan.minSamplesLeaf;
}

export class SplitSearch implements Split {
  /** It is -1 until a split is found. */
  column = -1;
  left = 0;
  right = 0;
  gapsGoLeft = false;
  gain = -1;
  rows = 0;
  weight = 0;
  sum = 0;
  /** How many columns have been tried. */
  tried = 0;
  readonly #plan: Plan;
  readonly #side: Float64Array;

  constructor(plan: Plan) {
    this.#plan = plan;
    this.#side = new Float64Array(SUMS + plan.outputs);
  }

  start(tried = 0): void {
    this.column = this.gain = -1;
    this.tried = tried;
  }

  /** It goes past `maxFeatures` for as long as no column allows a split. */
  get isOver(): boolean {
    return this.tried >= (this.column < 0 ? this.#plan.columns : this.#plan.maxFeatures);
  }

  /** Tries every split of a column, and leaves its histogram empty. */
  tryColumn(column: number, histogram: Histogram, total: Float64Array): void {
    const count = histogram.listFilled();
    const hasGaps = count > 0 && histogram.filled[count - 1] === GAP;
    if (count > 1) this.#scan(column, histogram, count, total, false);
    if (count > 2 && hasGaps) this.#scan(column, histogram, count - 1, total, true);
    // Gaps that first come in a prediction go with most of the rows.
    if (this.column === column && !hasGaps) this.gapsGoLeft = 2 * this.weight > total[WEIGHT];
    histogram.clear();
    this.tried++;
  }

  #scan(
    column: number,
    { cells, width, filled }: Histogram,
    count: number,
    total: Float64Array,
    gapsGoLeft: boolean,
  ): void {
    const side = this.#side;
    const fewest = this.#plan.minSamplesLeaf;
    for (let k = 0; k < width; k++) side[k] = gapsGoLeft ? cells[GAP * width + k] : 0;
    let rows = side[ROWS];
    let weight = side[WEIGHT];
    for (let i = 0; i < count - 1; i++) {
      const at = filled[i] * width;
      rows += cells[at];
      weight += cells[at + 1];
      const other = total[1] - weight;
      let squares = 0;
      for (let k = 2; k < width; k++) {
        const sum = (side[k] += cells[at + k]);
        const gap = sum / weight - (total[k] - sum) / other;
        squares += gap * gap;
      }
      const gain = weight * (other / total[1]) * squares;
      if (!(gain > this.gain * MARGIN && other > 0) || rows < fewest || total[0] - rows < fewest)
        continue;
      this.column = column;
      this.left = filled[i];
      this.right = filled[i + 1];
      this.gapsGoLeft = gapsGoLeft;
      this.gain = gain;
      this.rows = rows;
      this.weight = weight;
      this.sum = side[SUMS];
    }
  }
}
