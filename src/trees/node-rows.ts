// The rows of one tree, kept in such an order that those of each node lie together.
//
// The kernels work on a tile of them. A larger node goes through it piece by piece. One that fits stays
// there, and so do all the nodes below it.
import { allocate } from '../base/arrays.js';
import type { Members, SplitRoom, SplitSpace } from '../kernels/split-space.js';
import { divideRows, sumRows, takeBins } from '../kernels/tree-rows.js';
import type { Codes } from '../kernels/tree-rows.js';
import { isCurrent } from '../kernels/workspace.js';
import type { BinnedRows } from './binned-rows.js';
import { countDraws } from './bootstrap.js';
import { createHistograms } from './histogram.js';
import type { TreePlan } from './plan.js';
import type { Split } from './split.js';

/** A cell for all rows of a node. */
export interface NodeTotal {
  readonly total: Float64Array;
  /** The target that all have, or else NaN. */
  readonly only: number;
}

/** The rows of the binned data that a bud has, in order, and on how many levels they may be read. */
export interface BudRows {
  readonly tree: number;
  readonly rows: Int32Array;
  readonly levels: number;
}

const TILE_ROWS = 2 ** 14;

export class NodeRows implements NodeTotal {
  space: SplitSpace;
  only = NaN;
  /** The node has the members from `from` to `to`. */
  from = 0;
  to = 0;
  /** The piece of it that was last loaded. */
  readonly sweep = { from: 0, to: 0, center: 0 };
  readonly #plan: TreePlan;
  readonly #room: Omit<SplitRoom, 'slots'>;
  readonly #members: Members;
  /** Room for the rows of a large node that go right. */
  readonly #spare: Members;
  /** `takeBins` reads four columns, so a division names its own four times. */
  readonly #four = new Int32Array(4);
  /**
   * The tile has the members from `#first` to `#end`. Up to `#changed`, its order is newer than theirs.
   * That is lost when the next tile is loaded, but by then all its nodes are finished.
   */
  #first = 0;
  #end = 0;
  #changed = 0;

  /** It reorders the bud's rows. The space gets room for so many `codes`. */
  constructor(x: BinnedRows, { rows, tree }: BudRows, plan: TreePlan, codes: number) {
    const spare = rows.length > TILE_ROWS ? rows.length : 0;
    this.#plan = plan;
    this.#members = { rows, pairs: listPairs(x, rows, tree, plan) };
    this.#spare = { rows: allocate(Int32Array, spare), pairs: allocate(Float64Array, 2 * spare) };
    this.#room = { rows: Math.min(TILE_ROWS, rows.length), codes };
    this.space = createHistograms(plan, this.#room);
  }

  get total(): Float64Array {
    return this.space.total;
  }

  /** Saves the order of the unfinished nodes, which other work could overwrite. The histograms are empty. */
  pause(): void {
    const { space, from } = this;
    if (this.#changed > from) {
      copyMembers(space, from - this.#first, this.#changed - this.#first, this.#members, from);
    }
    this.#changed = 0;
  }

  /** Makes a new space if other work has taken this one. */
  resume(): void {
    if (isCurrent(this.space)) return;
    this.space = createHistograms(this.#plan, this.#room);
    this.#end = 0;
  }

  /** Turns to another node. Nodes must come depth first, from the left. */
  select(from: number, to: number, center: number): void {
    this.from = from;
    this.to = to;
    this.sweep.center = center;
    const { space, sweep } = this;
    space.total.fill(0);
    let target = NaN;
    let others = 0;
    for (let at = from; at < to;) {
      const isFirst = at === from;
      at = this.load(at);
      if (isFirst) target = space.pairs[2 * sweep.from + 1];
      others += sumRows(space, sweep, target);
    }
    this.only = others === 0 ? target : NaN;
  }

  /** Makes `sweep` the piece of the node that begins at a member, and returns where the next begins. */
  load(from: number): number {
    const to = Math.min(this.to, from + TILE_ROWS);
    if (from < this.#first || to > this.#end) {
      copyMembers(this.#members, from, to, this.space, 0);
      this.#first = from;
      this.#end = to;
    }
    this.sweep.from = from - this.#first;
    this.sweep.to = to - this.#first;
    return to;
  }

  /** The rows of a node, which last until the next is divided. */
  list(from: number, to: number): Int32Array {
    return from < this.#first || to > this.#end
      ? this.#members.rows.subarray(from, to)
      : this.space.rows.subarray(from - this.#first, to - this.#first);
  }

  /** Puts first the node's rows that go left by a column of `x`, and returns where the others begin. */
  divide(split: Split, x: Codes, column: number): number {
    for (let k = 0; k < 4; k++) this.#four[k] = column;
    if (this.to - this.from > TILE_ROWS) return this.#divideInPieces(split, x);
    this.#changed = Math.max(this.#changed, this.to);
    return this.#dividePiece(this.from, split, x) + this.#first;
  }

  #divideInPieces(split: Split, x: Codes): number {
    let middle = this.from;
    let rights = 0;
    for (let at = this.from; at < this.to; at += TILE_ROWS) {
      const border = this.#dividePiece(at, split, x);
      middle += copyMembers(this.space, this.sweep.from, border, this.#members, middle);
      rights += copyMembers(this.space, border, this.sweep.to, this.#spare, rights);
    }
    copyMembers(this.#spare, 0, rights, this.#members, middle);
    // The tile no longer mirrors any members.
    this.#end = 0;
    return middle;
  }

  #dividePiece(from: number, split: Split, x: Codes): number {
    this.load(from);
    takeBins(this.space, this.sweep, x, this.#four);
    return divideRows(this.space, this.sweep, split);
  }
}

/** Returns how many they are. */
function copyMembers(
  source: Members,
  from: number,
  to: number,
  target: Members,
  at: number,
): number {
  target.rows.set(source.rows.subarray(from, to), at);
  target.pairs.set(source.pairs.subarray(2 * from, 2 * to), 2 * at);
  return to - from;
}

function listPairs(x: BinnedRows, rows: Int32Array, tree: number, plan: TreePlan): Float64Array {
  const pairs = allocate(Float64Array, 2 * rows.length);
  for (let i = 0; i < rows.length; i++) {
    pairs[2 * i] = weightOf(x, rows[i], tree, plan);
    pairs[2 * i + 1] = x.targets[rows[i]];
  }
  return pairs;
}

/** The weight of a row in one tree. */
export function weightOf(x: BinnedRows, row: number, tree: number, { bags }: TreePlan): number {
  return x.weights[row] * countDraws(bags, tree, x.ids[row]);
}
