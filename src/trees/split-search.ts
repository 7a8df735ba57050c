// Finds the splits of nodes whose rows are at hand.
import { scanHistogram } from '../kernels/splits.js';
import type { SplitSpace } from '../kernels/split-space.js';
import type { BinReader } from './bin-reader.js';
import { ColumnOrder } from './column-order.js';
import { countSlots } from './histogram.js';
import type { TreePlan } from './plan.js';
import { bestSplit, isSearchOver, startSearch } from './split.js';
import type { Split } from './split.js';

/** Past `maxFeatures`, columns are drawn so many at a time. */
const DRAWN_AHEAD = 8;

/** A column that has one bin in a node is not read again below it. It still counts as tried. */
export class SplitSearch {
  /** How many columns the last search has tried. */
  tried = 0;
  readonly #plan: TreePlan;
  readonly #reader: BinReader;
  readonly #order: ColumnOrder;
  /** The columns of one sweep over the rows. */
  readonly #batch: Int32Array;
  /** For each column, the end of the last node in which it had one bin. Nodes come depth first, from the left. */
  readonly #constantUntil: Int32Array;

  constructor(reader: BinReader, plan: TreePlan) {
    this.#reader = reader;
    this.#plan = plan;
    this.#order = new ColumnOrder(plan.columns);
    this.#batch = new Int32Array(plan.maxFeatures);
    this.#constantUntil = new Int32Array(plan.columns);
  }

  /** The best split of the reader's node, if there is any. */
  find(key: number): Split | undefined {
    const { space } = this.#reader.node;
    startSearch(space);
    this.#reader.start();
    this.#order.start(key);
    for (this.tried = 0; !isSearchOver(space, this.tried, this.#plan);) {
      const count = this.#drawBatch(countSlots(space));
      if (count > 0) this.#tryBatch(space, count);
    }
    return bestSplit(space);
  }

  /** Past `maxFeatures`, any column may be the last, so a batch has one. */
  #drawBatch(slots: number): number {
    const { maxFeatures, columns } = this.#plan;
    const { from } = this.#reader.node;
    let { tried } = this;
    const isPast = tried >= maxFeatures;
    const end = isPast ? Math.min(columns, tried + DRAWN_AHEAD) : maxFeatures;
    const most = isPast ? 1 : slots;
    const order = this.#order.upTo(end);
    const constantUntil = this.#constantUntil;
    let count = 0;
    while (tried < end && count < most) {
      const column = order[tried++];
      if (this.#reader.hasValues(column) && from >= constantUntil[column]) {
        this.#batch[count++] = column;
      }
    }
    this.tried = tried;
    return count;
  }

  #tryBatch(space: SplitSpace, count: number): void {
    const batch = this.#batch;
    this.#reader.fill(batch, count);
    for (let slot = 0; slot < count; slot++) {
      if (scanHistogram(space, slot, batch[slot]) < 2) {
        this.#constantUntil[batch[slot]] = this.#reader.node.to;
      }
    }
  }
}
