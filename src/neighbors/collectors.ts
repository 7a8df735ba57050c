// What a search hands its rows to. Rows rank by distance, and then by index.

/** Keeps the wanted rows of each query of a block, in whatever order they are offered. */
export interface Collector {
  /** How many rows a query keeps, where that is bounded. */
  readonly k?: number;
  /** No row that is farther than this will be kept. */
  limit(query: number): number;
  /** Returns whether the row is kept, for now. */
  offer(query: number, row: number, distance: number): boolean;
}

/** Rows and their distances, one query after another. */
export type Found = {
  readonly indices: Int32Array;
  readonly distances: Float64Array;
};

/** The index in a place that no row has taken. */
export const NO_ROW = 2 ** 31 - 1;

/** Room for `k` rows for each of `queries`. */
export function allocateFound(queries: number, k: number): Found {
  return { indices: new Int32Array(queries * k), distances: new Float64Array(queries * k) };
}

/** Up to this many rows, shifting them along a list is quicker than a heap's unforeseeable branches. */
const LONGEST_LIST = 24;

/** The k nearest rows of each query, with the farthest first: in order if they are few, or as a binary heap. */
export class NearestRows implements Collector {
  readonly k: number;
  readonly #indices: Int32Array;
  readonly #distances: Float64Array;

  constructor({ indices, distances }: Found, k: number) {
    this.k = k;
    this.#indices = indices.fill(NO_ROW);
    this.#distances = distances.fill(Infinity);
  }

  limit(query: number): number {
    return this.#distances[query * this.k];
  }

  offer(query: number, row: number, distance: number): boolean {
    const top = query * this.k;
    const farthest = this.#distances[top];
    if (distance > farthest || (distance === farthest && row > this.#indices[top])) return false;
    if (this.k <= LONGEST_LIST) this.#insert(top, row, distance);
    else this.#sink(top, this.k, row, distance);
    return true;
  }

  /** Puts each query's rows in order, nearest first. Nothing can be offered after that. */
  sort(): void {
    for (let top = 0; top < this.#indices.length; top += this.k) {
      if (this.k <= LONGEST_LIST) this.#reverse(top);
      else this.#sortHeap(top);
    }
  }

  /** Drops the first of a list, and puts a row in its place in the order. */
  #insert(top: number, row: number, distance: number): void {
    const indices = this.#indices;
    const distances = this.#distances;
    let at = top;
    for (const last = top + this.k - 1; at < last; at++) {
      const next = distances[at + 1];
      if (next < distance || (next === distance && indices[at + 1] < row)) break;
      indices[at] = indices[at + 1];
      distances[at] = next;
    }
    indices[at] = row;
    distances[at] = distance;
  }

  #reverse(top: number): void {
    const indices = this.#indices;
    const distances = this.#distances;
    for (let low = top, high = top + this.k - 1; low < high; low++, high--) {
      const row = indices[low];
      const distance = distances[low];
      indices[low] = indices[high];
      distances[low] = distances[high];
      indices[high] = row;
      distances[high] = distance;
    }
  }

  #sortHeap(top: number): void {
    const indices = this.#indices;
    const distances = this.#distances;
    for (let size = this.k - 1; size > 0; size--) {
      const row = indices[top + size];
      const distance = distances[top + size];
      indices[top + size] = indices[top];
      distances[top + size] = distances[top];
      this.#sink(top, size, row, distance);
    }
  }

  /** Replaces the top of a heap of `size`. */
  #sink(top: number, size: number, row: number, distance: number): void {
    const indices = this.#indices;
    const distances = this.#distances;
    const end = top + size;
    let at = top;
    for (let child = top + 1; child < end; child = 2 * at - top + 1) {
      if (child + 1 < end && this.#isBeyond(child + 1, indices[child], distances[child])) child++;
      if (!this.#isBeyond(child, row, distance)) break;
      indices[at] = indices[child];
      distances[at] = distances[child];
      at = child;
    }
    indices[at] = row;
    distances[at] = distance;
  }

  #isBeyond(at: number, row: number, distance: number): boolean {
    const own = this.#distances[at];
    return own > distance || (own === distance && this.#indices[at] > row);
  }
}

/** The rows within a radius of each query. `onKeep` is told how many there are so far. */
export class RowsWithin implements Collector {
  readonly #radius: number;
  readonly #lists: { row: number; distance: number }[][];
  readonly #onKeep: (count: number) => void;
  #count = 0;

  constructor(queries: number, radius: number, onKeep: (count: number) => void) {
    this.#radius = radius;
    this.#lists = Array.from({ length: queries }, () => []);
    this.#onKeep = onKeep;
  }

  limit(): number {
    return this.#radius;
  }

  offer(query: number, row: number, distance: number): boolean {
    if (distance > this.#radius) return false;
    this.#onKeep(++this.#count);
    this.#lists[query].push({ row, distance });
    return true;
  }

  /** Each query's rows, nearest first, and how many they are. */
  sorted(): Found & { readonly counts: Int32Array } {
    const { indices, distances } = allocateFound(this.#count, 1);
    let at = 0;
    for (const list of this.#lists) {
      list.sort((a, b) => a.distance - b.distance || a.row - b.row);
      for (const { row, distance } of list) {
        indices[at] = row;
        distances[at++] = distance;
      }
    }
    return { indices, distances, counts: Int32Array.from(this.#lists, (list) => list.length) };
  }
}
