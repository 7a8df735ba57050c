// The rows of one tree, kept in such an order that those of each node lie together.
import { findSorted } from '../base/arrays.js';
import type { BinnedRows } from './binned-rows.js';
import { binOf, GAP } from './bins.js';
import { ROWS, SUMS, WEIGHT } from './histogram.js';
import type { Histogram, Terms } from './histogram.js';
import { countDraws } from './plan.js';
import type { Plan } from './plan.js';
import type { Split } from './split.js';

/** A cell for all rows of a node, and the range of their targets. */
export interface NodeTotal {
  readonly total: Float64Array;
  readonly least: number;
  readonly greatest: number;
}

export class NodeRows implements NodeTotal {
  readonly total: Float64Array;
  least = Infinity;
  greatest = -Infinity;
  readonly members: Int32Array;
  readonly #x: BinnedRows;
  readonly #plan: Plan;
  /** These two go with the members, so that a node reads them along memory. */
  readonly #weights: Float64Array;
  readonly #targets: Float64Array;
  readonly #terms: Terms;
  readonly #waiting: Int32Array;
  /** For sparse data: the place of each row among the members, and the bins of one column by row. */
  readonly #places: Int32Array;
  readonly #column: Uint8Array;
  #from = 0;
  #to = 0;

  /** It reorders `members`, which are rows of `x` that the tree has drawn. */
  constructor(x: BinnedRows, members: Int32Array, tree: number, plan: Plan) {
    const { length } = members;
    [this.#x, this.members, this.#plan] = [x, members, plan];
    this.total = new Float64Array(SUMS + plan.outputs);
    const [weights, targets, own, amounts] = [0, 0, 0, 0].map(() => new Float64Array(length));
    [this.#weights, this.#targets, this.#waiting] = [weights, targets, new Int32Array(length)];
    this.#terms = { weights: own, amounts, places: new Int32Array(length).fill(SUMS) };
    this.#places = new Int32Array(x.sparse ? x.rows : 0).fill(-1);
    this.#column = new Uint8Array(this.#places.length);
    for (let i = 0; i < length; i++) {
      weights[i] = x.weights[members[i]] * countDraws(plan.bags, tree, x.ids[members[i]]);
      targets[i] = x.targets[members[i]];
    }
  }

  /** Turns to the node that has members `from` to `to`. */
  select(from: number, to: number, center: number): void {
    const { weights, amounts, places } = this.#terms;
    const { outputs, unit = 1 } = this.#plan;
    const { total } = this;
    let least = Infinity;
    let greatest = -Infinity;
    let weight = 0;
    for (let k = SUMS; k < total.length; k++) total[k] = 0;
    for (let at = from, i = 0; at < to; at++, i++) {
      const target = this.#targets[at];
      weight += weights[i] = this.#weights[at];
      if (outputs > 1) places[i] = SUMS + target;
      amounts[i] = outputs > 1 ? weights[i] : weights[i] * (target * unit - center * unit);
      total[places[i]] += amounts[i];
      if (target < least) least = target;
      if (target > greatest) greatest = target;
    }
    for (let at = from; this.#x.sparse && at < to; at++) this.#places[this.members[at]] = at;
    total[ROWS] = to - from;
    total[WEIGHT] = weight;
    this.least = least;
    this.greatest = greatest;
    this.#from = from;
    this.#to = to;
  }

  /** Adds the node's rows to an empty histogram. */
  fill(histogram: Histogram, column: number): void {
    const { codes, rows, sparse } = this.#x;
    if (!sparse) {
      histogram.addRows(
        codes,
        column * rows,
        this.members,
        this.#from,
        this.#to - this.#from,
        this.#terms,
      );
      return;
    }
    this.#visitEntries(column, (bin, i) => {
      histogram.addRow(bin, i, this.#terms);
    });
    histogram.addRest(binOf(this.#plan.bins, column, 0), this.total);
  }

  /** Puts the node's rows that go left first, in their order, and returns where the others begin. */
  divide({ column, left, gapsGoLeft }: Split): number {
    const { members } = this;
    const { weights: heldWeights, amounts: heldTargets } = this.#terms;
    const codes = this.#x.sparse ? this.#writeOut(column) : this.#x.codes;
    const first = this.#x.sparse ? 0 : column * this.#x.rows;
    // Gaps that go left wrap round to 0. Each row is written to both sides, which is quicker than a branch.
    const shift = Number(gapsGoLeft);
    let middle = this.#from;
    let held = 0;
    for (let at = this.#from, end = this.#to; at < end; at++) {
      const row = members[at];
      const goesLeft = Number(((codes[first + row] + shift) & GAP) <= left + shift);
      members[middle] = this.#waiting[held] = row;
      this.#weights[middle] = heldWeights[held] = this.#weights[at];
      this.#targets[middle] = heldTargets[held] = this.#targets[at];
      middle += goesLeft;
      held += 1 - goesLeft;
    }
    for (let i = 0, at = middle; i < held; i++, at++) {
      members[at] = this.#waiting[i];
      this.#weights[at] = heldWeights[i];
      this.#targets[at] = heldTargets[i];
    }
    return middle;
  }

  #writeOut(column: number): Uint8Array {
    const zero = binOf(this.#plan.bins, column, 0);
    for (let at = this.#from; at < this.#to; at++) this.#column[this.members[at]] = zero;
    this.#visitEntries(column, (bin, i) => (this.#column[this.members[this.#from + i]] = bin));
    return this.#column;
  }

  /** The stored values of a column in the node's rows: from the column, or by searching it if that is quicker. */
  #visitEntries(column: number, visit: (bin: number, i: number) => void): void {
    const { codes, sparse } = this.#x as Required<BinnedRows>;
    const [first, end] = [sparse.offsets[column], sparse.offsets[column + 1]];
    const count = this.#to - this.#from;
    if (count * (32 - Math.clz32(end - first)) < end - first) {
      for (let i = 0; i < count; i++) {
        const at = findSorted(sparse.rows, this.members[this.#from + i], first, end);
        if (at >= 0) visit(codes[at], i);
      }
      return;
    }
    for (let at = first; at < end; at++) {
      // The place of a row in another node may be out of date.
      const i = this.#places[sparse.rows[at]] - this.#from;
      if (i >= 0 && i < count && this.members[this.#from + i] === sparse.rows[at])
        visit(codes[at], i);
    }
  }
}
