// The best split of a node, from its histograms.
//
// A split gains Σ (S_L - W_L S / W)² x W / (W_L W_R), over the outputs. That is the fall in the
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
export function isSettled({ total, only }: NodeTotal, depth: number, plan: Plan): boolean {
  return !Number.isNaN(only) || depth >= plan.maxDepth || total[ROWS] < 2 * plan.minSamplesLeaf;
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
    const whole = total[1];
    const mean = total[2] / whole;
    for (let k = 0; k < width; k++) side[k] = gapsGoLeft ? cells[GAP * width + k] : 0;
    // The places in a cell are spelt out, and the first output is kept apart, since this loop is hot.
    let rows = side[0];
    let weight = side[1];
    let sum = side[2];
    let toBeat = (this.gain * MARGIN) / whole;
    for (let i = 0; i < count - 1; i++) {
      const at = filled[i] * width;
      rows += cells[at];
      weight += cells[at + 1];
      sum += cells[at + 2];
      let squares = (sum - mean * weight) * (sum - mean * weight);
      for (let k = 3; k < width; k++) {
        const excess = (side[k] += cells[at + k]) - (total[k] / whole) * weight;
        squares += excess * excess;
      }
      const product = weight * (whole - weight);
      if (!(squares > toBeat * product && product > 0) || rows < fewest || total[0] - rows < fewest)
        continue;
      toBeat = (MARGIN * squares) / product;
      this.column = column;
      this.left = filled[i];
      this.right = filled[i + 1];
      this.gapsGoLeft = gapsGoLeft;
      this.gain = (squares / product) * whole;
      this.rows = rows;
      this.weight = weight;
      this.sum = sum;
    }
  }
}
