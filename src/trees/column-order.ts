import { hashOf } from '../base/random.js';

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

  /** Turns to the node that has this key. Only the swaps of the last one are undone, not all columns. */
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
  for (let place = from, { length } = swaps; place < to; place++) {
    swaps[place] = place + ((hashOf(key, 2 + place) * 2 ** -32 * (length - place)) | 0);
  }
}

function swap(columns: Int32Array, swaps: Int32Array, from: number, to: number): void {
  for (let place = from; place < to; place++) {
    const other = swaps[place];
    const column = columns[place];
    columns[place] = columns[other];
    columns[other] = column;
  }
}
