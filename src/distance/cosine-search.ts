import type { Rows } from '../data/rows.js';
import type { CostVisitor, Nearest, Search } from './search.js';
import { findZeroRows, toUnitRows } from './unit-rows.js';

/** Cosine distances through a Euclidean search: for unit vectors, 1 - cos = |x - c|² / 2. */
export class CosineSearch implements Search {
  readonly k: number;
  readonly #euclidean: Search;
  readonly #zeroCentroids: readonly number[];
  #unitValues = new Float64Array(0);

  constructor(euclidean: Search, centroids: Float64Array) {
    const k = (this.k = euclidean.k);
    this.#euclidean = euclidean;
    this.#zeroCentroids = findZeroRows({
      rows: k,
      columns: centroids.length / k,
      values: centroids,
    });
  }

  /** The rows scaled to length 1. They last until the next call. */
  toUnit<X extends Rows>(x: X): X {
    if (this.#unitValues.length < x.values.length) {
      this.#unitValues = new Float64Array(x.values.length);
    }
    return toUnitRows(x, this.#unitValues);
  }

  /** No centroid may be zero. */
  nearest(x: Rows): Nearest {
    return this.nearestToUnit(this.toUnit(x));
  }

  /** The same for rows that come from {@link CosineSearch.toUnit}. */
  nearestToUnit(unit: Rows): Nearest {
    const found = this.#euclidean.nearest(unit);
    for (let row = 0; row < unit.rows; row++) found.costs[row] /= 2;
    for (const row of findZeroRows(unit)) {
      found.labels[row] = 0;
      found.costs[row] = 1;
    }
    return found;
  }

  measure(x: Rows, visit: CostVisitor): void {
    const { k } = this;
    const zeroRows = new Set(findZeroRows(x));
    this.#euclidean.measure(this.toUnit(x), (first, count, costs) => {
      for (let i = 0; i < count; i++) {
        for (let at = i * k; at < (i + 1) * k; at++) costs[at] = Math.min(2, costs[at] / 2);
        for (const c of this.#zeroCentroids) costs[i * k + c] = 1;
        if (zeroRows.has(first + i)) costs.fill(1, i * k, (i + 1) * k);
      }
      visit(first, count, costs);
    });
  }
}
