// The rows of one tree, kept in such an order that those of each node lie together.
import { findSorted } from '../base/arrays.js';
import type { BinnedRows } from './binned-rows.js';
import { binOf } from './bins.js';
import { ROWS, SUMS, WEIGHT } from './histogram.js';
import type { Histogram, Terms } from './histogram.js';
import { countDraws } from './plan.js';
import type { Plan } from './plan.js';
import type { Split } from './split.js';

/** A cell for all rows of a node. */
export interface NodeTotal {
  readonly total: Float64Array;
  /** The target that all have, or else NaN. */
  readonly only: number;
}

export class NodeRows implements NodeTotal {
  readonly total: Float64Array;
  only = NaN;
  readonly members: Int32Array;
  readonly #x: BinnedRows;
  readonly #plan: Plan;
  /** These two go with the members, so that a node reads them along memory. */
  readonly #weights: Float64Array;
  readonly #targets: Float64Array;
  readonly #terms: Terms;
  /** Room for a new order of the node's rows, and for their bins in one column. */
  readonly #order: Int32Array;
  readonly #bins: Uint8Array;
  /** For sparse data, the place of each row among the members. */
  readonly #places: Int32Array;
  #from = 0;
  #count = 0;

  /** It reorders `members`, which are rows of `x` that the tree has drawn. */
  constructor(x: BinnedRows, members: Int32Array, tree: number, plan: Plan) {
    const { length } = members;
    [this.#x, this.members, this.#plan] = [x, members, plan];
    this.total = new Float64Array(SUMS + plan.outputs);
    const [weights, targets, own, amounts] = [0, 0, 0, 0].map(() => new Float64Array(length));
    [this.#weights, this.#targets, this.#order] = [weights, targets, new Int32Array(length)];
    this.#terms = { weights: own, amounts, places: new Int32Array(length).fill(SUMS) };
    this.#places = new Int32Array(x.sparse ? x.rows : 0).fill(-1);
    this.#bins = new Uint8Array(length);
    for (let i = 0; i < length; i++) {
      weights[i] = x.weights[members[i]] * countDraws(plan.bags, tree, x.ids[members[i]]);
      targets[i] = x.targets[members[i]];
    }
  }

  /** Turns to the node that has members `from` to `to`. */
  select(from: number, to: number, center: number): void {
    this.#from = from;
    this.#count = to - from;
    if (this.#plan.outputs > 1) this.#takeClasses();
    else this.#takeAmounts(center);
    this.total[ROWS] = to - from;
    this.only = findOnly(this.#targets, from, to);
    if (this.#x.sparse) this.#notePlaces();
  }

  /** Adds the node's rows to an empty histogram. */
  fill(histogram: Histogram, column: number): void {
    if (!this.#x.sparse) {
      histogram.addRows(this.#readBins(column), this.#count, this.#terms);
      return;
    }
    const found = this.#findEntries(column);
    for (let k = 0; k < found; k++) histogram.addRow(this.#bins[k], this.#order[k], this.#terms);
    histogram.addRest(binOf(this.#plan.bins, column, 0), this.total);
  }

  /** Puts the node's rows that go left first, in their order, and returns where the others begin. */
  divide(split: Split): number {
    const from = this.#from;
    const count = this.#count;
    const sides = this.#x.sparse ? this.#writeOut(split.column) : this.#readBins(split.column);
    const lefts = chooseSides(sides, count, split);
    sortBySide(sides, count, lefts, this.#order);
    this.#setAside();
    this.#putBack();
    return from + lefts;
  }

  #takeAmounts(center: number): void {
    const { weights, amounts } = this.#terms;
    const { unit = 1 } = this.#plan;
    const given = this.#weights;
    const targets = this.#targets;
    let weight = 0;
    let sum = 0;
    for (let i = 0, at = this.#from, count = this.#count; i < count; i++, at++) {
      weight += weights[i] = given[at];
      sum += amounts[i] = given[at] * (targets[at] * unit - center * unit);
    }
    this.total[WEIGHT] = weight;
    this.total[SUMS] = sum;
  }

  #takeClasses(): void {
    const { weights, amounts, places } = this.#terms;
    const total = this.total.fill(0);
    for (let i = 0, at = this.#from; i < this.#count; i++, at++) {
      total[WEIGHT] += weights[i] = amounts[i] = this.#weights[at];
      total[(places[i] = SUMS + this.#targets[at])] += weights[i];
    }
  }

  #notePlaces(): void {
    for (let at = this.#from; at < this.#from + this.#count; at++)
      this.#places[this.members[at]] = at;
  }

  #readBins(column: number): Uint8Array {
    const { members } = this;
    const { codes, rows } = this.#x;
    const bins = this.#bins;
    for (
      let i = 0, at = this.#from, count = this.#count, first = column * rows;
      i < count;
      i++, at++
    ) {
      bins[i] = codes[first + members[at]];
    }
    return bins;
  }

  /** The terms are no longer needed, so they hold the rows in their new order. */
  #setAside(): void {
    const { members } = this;
    const { weights, amounts } = this.#terms;
    const order = this.#order;
    for (let i = 0, count = this.#count; i < count; i++) {
      const at = this.#from + order[i];
      order[i] = members[at];
      weights[i] = this.#weights[at];
      amounts[i] = this.#targets[at];
    }
  }

  #putBack(): void {
    const { members } = this;
    const { weights, amounts } = this.#terms;
    for (let i = 0, at = this.#from, count = this.#count; i < count; i++, at++) {
      members[at] = this.#order[i];
      this.#weights[at] = weights[i];
      this.#targets[at] = amounts[i];
    }
  }

  #writeOut(column: number): Uint8Array {
    const stored = this.#bins.slice(0, this.#findEntries(column));
    this.#bins.fill(binOf(this.#plan.bins, column, 0), 0, this.#count);
    stored.forEach((bin, k) => (this.#bins[this.#order[k]] = bin));
    return this.#bins;
  }

  /**
   * Lists the stored values of a column in the node's rows, as their places and bins, and returns how many
   * there are. It goes through the column, or searches that for each row if that is quicker.
   */
  #findEntries(column: number): number {
    const { codes, sparse } = this.#x as Required<BinnedRows>;
    const first = sparse.offsets[column];
    const length = sparse.offsets[column + 1] - first;
    const searches = this.#count * (32 - Math.clz32(length)) < length;
    let found = 0;
    for (let k = 0, end = searches ? this.#count : length; k < end; k++) {
      const at = searches
        ? findSorted(sparse.rows, this.members[this.#from + k], first, first + length)
        : first + k;
      const i = searches ? k : this.#places[sparse.rows[at]] - this.#from;
      // The place of a row in another node may be out of date.
      if (at < 0 || i < 0 || i >= this.#count || this.members[this.#from + i] !== sparse.rows[at])
        continue;
      this.#order[found] = i;
      this.#bins[found++] = codes[at];
    }
    return found;
  }
}

function findOnly(targets: Float64Array, from: number, to: number): number {
  for (let at = from + 1; at < to; at++) if (targets[at] !== targets[from]) return NaN;
  return targets[from];
}

/** Turns each bin into 0 for left or 1 for right, and returns how many go left. */
function chooseSides(bins: Uint8Array, count: number, { left, gapsGoLeft }: Split): number {
  // Gaps that go left wrap round to 0.
  const shift = gapsGoLeft ? 1 : 0;
  let lefts = count;
  for (let i = 0; i < count; i++) lefts -= bins[i] = +(((bins[i] + shift) & 255) > left + shift);
  return lefts;
}

/** Lists the places of the zeros and then those of the ones, without a branch. */
function sortBySide(sides: Uint8Array, count: number, zeros: number, order: Int32Array): void {
  for (let i = 0, ones = 0; i < count; i++) {
    const side = sides[i];
    order[i - ones + ((0 - side) & (zeros + 2 * ones - i))] = i;
    ones += side;
  }
}
