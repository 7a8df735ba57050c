// Where the blocks of a Source wait between passes: in memory up to a budget, and otherwise on disk.
import type { ArrayType, NumberArray } from '../base/arrays.js';

/** An array that has been put away. It is plain data, so a list of them can be written beside the arrays. */
export interface Shelved {
  readonly length: number;
  /** Where its shelf finds it. */
  readonly place: number;
}

/** Arrays that are let go together. */
export interface Shelf {
  /** Takes a copy. */
  put(values: NumberArray): Shelved;
  /** Fills `target`, which is of the array's own type, with the values from `from` on. */
  read(shelved: Shelved, target: NumberArray, from: number): void;
  close(): void;
}

/** All shelves of one fit. They share a budget, and whoever made this closes them in the end. */
export interface Storage {
  /** The most bytes that stay in memory. */
  readonly budget: number;
  /** `folder` is where it spills, in the place of the usual one. */
  createShelf(folder?: string): Shelf;
}

/** The whole of a shelved array. */
export function fetchAll<Values extends NumberArray>(
  shelf: Shelf,
  shelved: Shelved,
  type: ArrayType<Values>,
): Values {
  const values = new type(shelved.length);
  shelf.read(shelved, values, 0);
  return values;
}

/** One long array, as shelved stretches of it. */
export class Tape {
  length = 0;
  readonly stretches: Shelved[] = [];
  readonly #shelf: Shelf;
  readonly #starts: number[] = [];

  constructor(shelf: Shelf, stretches: readonly Shelved[] = []) {
    this.#shelf = shelf;
    for (const stretch of stretches) this.#add(stretch);
  }

  append(values: NumberArray): void {
    if (values.length > 0) this.#add(this.#shelf.put(values));
  }

  /** Fills `target` with the values from `from` on, and returns it. */
  read<Values extends NumberArray>(target: Values, from: number): Values {
    for (let index = this.#find(from), at = 0; at < target.length; index++) {
      const skipped = from + at - this.#starts[index];
      const count = Math.min(target.length - at, this.stretches[index].length - skipped);
      this.#shelf.read(this.stretches[index], target.subarray(at, (at += count)), skipped);
    }
    return target;
  }

  #add(stretch: Shelved): void {
    this.stretches.push(stretch);
    this.#starts.push(this.length);
    this.length += stretch.length;
  }

  #find(place: number): number {
    let [low, high] = [0, this.#starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.#starts[middle] <= place) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
