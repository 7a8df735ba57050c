// What all tasks of a fit agree on: the rules, and the random draws of each tree and node.
import { allocate } from '../base/arrays.js';
import { hashOf } from '../base/random.js';
import type { Bins } from './bins.js';

export interface Plan {
  readonly bins: Bins;
  readonly columns: number;
  /** How many values a leaf has: one for each of three or more classes, or else one, the mean target. */
  readonly outputs: number;
  /** For amounts, what brings their range near 1, so that squares neither overflow nor vanish. */
  readonly unit: number | undefined;
  readonly maxDepth: number;
  readonly minSamplesLeaf: number;
  readonly maxFeatures: number;
  /** The key of each tree's bootstrap sample. Without them, a tree has every row once. */
  readonly bags: Uint32Array | undefined;
}

/** A node that has yet to be split, or made a leaf. */
export interface Bud {
  readonly tree: number;
  /** Its place among its tree's nodes. */
  readonly node: number;
  readonly depth: number;
  /** What its random draws come from. It depends on its path alone, so on no order of work. */
  readonly key: number;
  /** About the mean of its amounts. They are summed from there, so that an offset costs no digits. */
  readonly center: number;
}

/** Poisson's distribution of mean 1, cumulated and scaled to 32 bits. */
const POISSON = /* @__PURE__ */ cumulatePoisson();

function cumulatePoisson(): Float64Array {
  let [chance, total] = [Math.exp(-1), 0];
  return new Float64Array(14).map((_, count) => {
    total += chance;
    chance /= count + 1;
    return count < 13 ? total * 2 ** 32 : Infinity;
  });
}

/** How often a tree has drawn a row. Each row is drawn by itself, so no block needs to know of another. */
export function countDraws(bags: Uint32Array | undefined, tree: number, id: number): number {
  if (!bags) return 1;
  const bits = hashOf(bags[tree], id);
  let count = Number(bits >= POISSON[0]) + Number(bits >= POISSON[1]) + Number(bits >= POISSON[2]);
  while (bits >= POISSON[count]) count++;
  return count;
}

/** Lists the rows that a tree has drawn, given the index of each in the whole data. */
export function listDrawn(
  bags: Uint32Array | undefined,
  tree: number,
  ids: Float64Array,
): Int32Array {
  const listed = allocate(Int32Array, ids.length);
  if (bags) markDrawn(bags[tree], ids, listed);
  else listed.fill(1);
  return listed.subarray(0, listMarked(listed));
}

function markDrawn(key: number, ids: Float64Array, marks: Int32Array): void {
  const none = POISSON[0];
  for (let row = 0; row < ids.length; row++) marks[row] = +(hashOf(key, ids[row]) >= none);
}

/** Turns zeros and ones into the places of the ones, without a branch, and counts those. */
function listMarked(marks: Int32Array): number {
  let count = 0;
  for (let row = 0; row < marks.length; row++) {
    const mark = marks[row];
    marks[count] = row;
    count += mark;
  }
  return count;
}

/** Lists the rows of a block that a tree has not drawn, and returns how many they are. */
export function listLeftOut(key: number, start: number, rows: number, listed: Int32Array): number {
  const none = POISSON[0];
  let count = 0;
  for (let row = 0; row < rows; row++) {
    listed[count] = row;
    count += +(hashOf(key, start + row) < none);
  }
  return count;
}

/** The order in which a node tries the columns: a Fisher-Yates shuffle that goes only as far as it is asked. */
export class ColumnOrder {
  readonly #columns: Int32Array;
  readonly #swaps: Int32Array;
  #drawn = 0;
  #key = 0;

  constructor(columns: number) {
    this.#columns = new Int32Array(columns).map((_, j) => j);
    this.#swaps = new Int32Array(columns);
  }

  start(key: number): this {
    const columns = this.#columns;
    const swaps = this.#swaps;
    for (let place = 0, drawn = this.#drawn; place < drawn; place++) {
      columns[place] = place;
      columns[swaps[place]] = swaps[place];
    }
    this.#drawn = 0;
    this.#key = key;
    return this;
  }

  /** All columns, of which at least the first `count` are in their order. */
  upTo(count: number): Int32Array {
    if (count > this.#drawn) {
      drawSwaps(this.#swaps, this.#drawn, count, this.#key);
      swap(this.#columns, this.#swaps, this.#drawn, count);
      this.#drawn = count;
    }
    return this.#columns;
  }
}

/** The draws have a loop of their own, in which none waits for the swap before it. */
function drawSwaps(swaps: Int32Array, from: number, to: number, key: number): void {
  // The first two hashes of a key are those of the node's children.
  for (let place = from, { length } = swaps; place < to; place++)
    swaps[place] = place + ((hashOf(key, 2 + place) * 2 ** -32 * (length - place)) | 0);
}

function swap(columns: Int32Array, swaps: Int32Array, from: number, to: number): void {
  for (let place = from; place < to; place++) {
    const other = swaps[place];
    const column = columns[place];
    columns[place] = columns[other];
    columns[other] = column;
  }
}
