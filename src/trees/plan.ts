// What all tasks of a fit agree on: the rules, and the random draws of each tree and node.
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
  let count = Number(bits >= POISSON[0]) + Number(bits >= POISSON[1]);
  while (bits >= POISSON[count]) count++;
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
    while (this.#drawn > 0) this.#swap(--this.#drawn);
    this.#key = key;
    return this;
  }

  at(place: number): number {
    for (; this.#drawn <= place; this.#drawn++) {
      const left = this.#columns.length - this.#drawn;
      // The first two hashes of a key are those of the node's children.
      const share = hashOf(this.#key, 2 + this.#drawn) / 2 ** 32;
      this.#swaps[this.#drawn] = this.#drawn + Math.floor(share * left);
      this.#swap(this.#drawn);
    }
    return this.#columns[place];
  }

  #swap(place: number): void {
    const column = this.#columns[place];
    this.#columns[place] = this.#columns[this.#swaps[place]];
    this.#columns[this.#swaps[place]] = column;
  }
}
