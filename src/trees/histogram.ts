// Sums over the rows of a node, for each bin of one column.
//
// A row brings a weight, and an amount for one of several outputs. For classes the amount is the weight,
// in the output of its class; for a regression it is weight x target. Gradient boosting would put the
// Hessian and the gradient in the same two places.
import { GAP } from './bins.js';

/** The places in a cell. There is a sum for each output. */
export const [ROWS, WEIGHT, SUMS] = [0, 1, 2];

/** What the rows of a node bring, in its order. */
export interface Terms {
  readonly weights: Float64Array;
  readonly amounts: Float64Array;
  /** The place in a cell that each amount goes to. */
  readonly places: Int32Array;
}

/** Up to so many bins are emptied sooner one by one. */
const FEW_BINS = 32;

export class Histogram {
  /** The length of a cell. */
  readonly width: number;
  readonly cells: Float64Array;
  /** After {@link Histogram.listFilled}, the bins that have rows, in order. */
  readonly filled = new Uint8Array(GAP + 1);
  /** A bit for each such bin, since most nodes have far fewer rows than there are bins. */
  readonly #marks = new Int32Array((GAP + 1) / 32);
  #listed = 0;

  constructor(outputs: number) {
    this.width = SUMS + outputs;
    this.cells = new Float64Array((GAP + 1) * this.width);
  }

  /** Adds the first `count` terms, each to its bin. */
  addRows(bins: Uint8Array, count: number, terms: Terms): void {
    if (this.width === SUMS + 1) addToOneOutput(this.cells, bins, count, terms);
    else addToOutputs(this.cells, bins, count, terms, this.width);
    if (count > GAP) this.#markAll();
    else mark(this.#marks, bins, count);
  }

  addRow(bin: number, i: number, { weights, amounts, places }: Terms): void {
    const at = bin * this.width;
    this.cells[at + ROWS]++;
    this.cells[at + WEIGHT] += weights[i];
    this.cells[at + places[i]] += amounts[i];
    this.#marks[bin >> 5] |= 1 << bin;
  }

  /** Gives one bin whatever of a node's `total` is in none yet. */
  addRest(bin: number, total: Float64Array): void {
    const { cells, width, filled } = this;
    const count = this.listFilled();
    let rows = total[ROWS];
    for (let i = 0; i < count; i++) rows -= cells[filled[i] * width + ROWS];
    if (rows === 0) return;
    for (let k = 0; k < width; k++) {
      let rest = total[k];
      for (let i = 0; i < count; i++) rest -= cells[filled[i] * width + k];
      cells[bin * width + k] += rest;
    }
    this.#marks[bin >> 5] |= 1 << bin;
  }

  /** Empties the histogram into the cells of as many bins as fit, and last that of the gaps. */
  moveTo(packed: Float64Array): void {
    const last = packed.length - this.width;
    packed.set(this.cells.subarray(0, last));
    packed.set(this.cells.subarray(GAP * this.width), last);
    this.listFilled();
    this.clear();
  }

  /** The reverse of that. */
  load(packed: Float64Array): void {
    const last = packed.length - this.width;
    this.cells.set(packed.subarray(0, last));
    this.cells.set(packed.subarray(last), GAP * this.width);
    this.#markAll();
  }

  /** Returns how many there are. */
  listFilled(): number {
    const { filled } = this;
    const marks = this.#marks;
    let count = 0;
    for (let word = 0; word < 8; word++) {
      for (let bits = marks[word]; bits !== 0; bits &= (bits - 1) | 0) {
        filled[count++] = 32 * word + 31 - Math.clz32(bits & (~bits + 1));
      }
    }
    return (this.#listed = count);
  }

  /** Empties the bins that were last listed, which must be all. */
  clear(): void {
    const { cells, width, filled } = this;
    if (this.#listed > FEW_BINS) {
      cells.fill(0);
      this.#marks.fill(0);
      return;
    }
    for (let i = 0; i < this.#listed; i++) {
      const at = filled[i] * width;
      cells[at] = cells[at + 1] = cells[at + 2] = 0;
      for (let k = 3; k < width; k++) cells[at + k] = 0;
      this.#marks[filled[i] >> 5] = 0;
    }
  }

  #markAll(): void {
    const { cells, width } = this;
    for (let word = 0, at = 0; word < this.#marks.length; word++) {
      let bits = 0;
      for (let bit = 0; bit < 32; bit++, at += width) bits |= +(cells[at] > 0) << bit;
      this.#marks[word] = bits;
    }
  }
}

// Each hot loop has a function of its own. V8 compiles one with several loops while it is still in the
// first, and may then drop out of that code at the second on every call.

function addToOneOutput(
  cells: Float64Array,
  bins: Uint8Array,
  count: number,
  { weights, amounts }: Terms,
): void {
  for (let i = 0; i < count; i++) {
    const at = 3 * bins[i];
    cells[at]++;
    cells[at + 1] += weights[i];
    cells[at + 2] += amounts[i];
  }
}

function addToOutputs(
  cells: Float64Array,
  bins: Uint8Array,
  count: number,
  { weights, amounts, places }: Terms,
  width: number,
): void {
  for (let i = 0; i < count; i++) {
    const at = width * bins[i];
    cells[at]++;
    cells[at + 1] += weights[i];
    cells[at + places[i]] += amounts[i];
  }
}

function mark(marks: Int32Array, bins: Uint8Array, count: number): void {
  for (let i = 0; i < count; i++) marks[bins[i] >> 5] |= 1 << bins[i];
}
