import { CompensatedSum } from '../base/compensated-sum.js';
import type { Rows, SparseRows } from '../data/rows.js';
import { nearestByMeasuring } from './search.js';
import type { CostVisitor, Nearest, Search } from './search.js';

/** A result below this share of |x|² + |c|² has lost four digits or more, and is done again. */
const CANCELLATION = 1e-4;

/** Squared Euclidean distances from wide sparse rows, as |x|² + |c|² - 2 x·c. */
export class SparseSearch implements Search {
  readonly k: number;
  readonly #centroids: Float64Array;
  /** Column by column, so that each stored value meets k numbers that lie together. */
  readonly #transposed: Float64Array;
  readonly #squaredLengths: Float64Array;
  /** The same to twice the precision, for the centroids that have needed it. */
  readonly #fineLengths = new Map<number, CompensatedSum>();

  constructor(centroids: Float64Array, columns: number) {
    const k = (this.k = centroids.length / columns);
    const transposed = new Float64Array(centroids.length);
    const squaredLengths = new Float64Array(k);
    for (let j = 0; j < columns; j++) {
      for (let c = 0; c < k; c++) {
        const value = centroids[c * columns + j];
        transposed[j * k + c] = value;
        squaredLengths[c] += value * value;
      }
    }
    this.#centroids = centroids;
    this.#transposed = transposed;
    this.#squaredLengths = squaredLengths;
  }

  nearest(x: Rows): Nearest {
    return nearestByMeasuring(this, x);
  }

  measure(x: Rows, visit: CostVisitor): void {
    const costs = new Float64Array(this.k);
    for (let row = 0; row < x.rows; row++) {
      const squaredLength = this.#multiply(x as SparseRows, row, costs);
      for (let c = 0; c < costs.length; c++) {
        const scale = squaredLength + this.#squaredLengths[c];
        const cost = scale - 2 * costs[c];
        costs[c] = cost >= CANCELLATION * scale ? cost : this.#exactCost(x as SparseRows, row, c);
      }
      visit(row, 1, costs);
    }
  }

  /** Writes x·c for every centroid, and returns |x|². */
  #multiply({ values, indices, offsets }: SparseRows, row: number, products: Float64Array): number {
    const [k, transposed, end] = [this.k, this.#transposed, offsets[row + 1]];
    let squaredLength = 0;
    for (let c = 0; c < k; c++) products[c] = 0;
    // Two values a turn halve the loads and stores of the products.
    for (let at = offsets[row]; at < end; at += 2) {
      const next = Math.min(at + 1, end - 1);
      const a = values[at];
      const b = next > at ? values[next] : 0;
      const columnA = indices[at] * k;
      const columnB = indices[next] * k;
      squaredLength += a * a + b * b;
      for (let c = 0; c < k; c++) {
        products[c] += a * transposed[columnA + c] + b * transposed[columnB + c];
      }
    }
    return squaredLength;
  }

  /** The squared differences where the row has values, plus what is left of |c|² elsewhere. */
  #exactCost({ values, indices, offsets, columns }: SparseRows, row: number, c: number): number {
    const covered = new CompensatedSum();
    let cost = 0;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      const value = this.#centroids[c * columns + indices[at]];
      covered.add(value * value);
      cost += (values[at] - value) * (values[at] - value);
    }
    return cost + Math.max(0, this.#fineLength(c, columns).minus(covered));
  }

  #fineLength(c: number, columns: number): CompensatedSum {
    let sum = this.#fineLengths.get(c);
    if (sum) return sum;
    this.#fineLengths.set(c, (sum = new CompensatedSum()));
    for (const value of this.#centroids.subarray(c * columns, (c + 1) * columns))
      sum.add(value * value);
    return sum;
  }
}
