import type { Rows } from '../data/rows.js';
import type { Metric } from './metric.js';

/** The part of a message that says what rows are measured against. */
export interface Centers {
  /** Row-major, as wide as the rows. Under the cosine metric each has length 1 or 0. */
  readonly centroids: Float64Array;
  readonly metric: Metric;
}

/** Each row's nearest centroid, the first of them in a tie, and its cost. */
export interface Nearest {
  readonly labels: Int32Array;
  readonly costs: Float64Array;
}

/** Takes the `count` x k costs of the rows from `first` on. The array is reused. */
export type CostVisitor = (first: number, count: number, costs: Float64Array) => void;

/**
 * Measures rows against a fixed set of centroids. A cost is the squared distance under the two
 * Euclidean metrics, and the distance itself under any other.
 */
export interface Search {
  readonly k: number;
  /** `known` are the right labels, if the caller has them. A search may use them to save work. */
  nearest(x: Rows, known?: Uint8Array | Int32Array): Nearest;
  /** Visits the cost from every row to every centroid, a few rows at a time. */
  measure(x: Rows, visit: CostVisitor): void;
}

/** Room for the answers of `rows` rows. */
export function allocateNearest(rows: number): Nearest {
  return { labels: new Int32Array(rows), costs: new Float64Array(rows) };
}

/** `nearest` for a search that has no quicker way than to measure everything. */
export function nearestByMeasuring(search: Search, x: Rows): Nearest {
  const { k } = search;
  const found = allocateNearest(x.rows);
  search.measure(x, (first, count, costs) => {
    for (let i = 0; i < count; i++) {
      let label = 0;
      for (let c = 1; c < k; c++) if (costs[i * k + c] < costs[i * k + label]) label = c;
      found.labels[first + i] = label;
      found.costs[first + i] = costs[i * k + label];
    }
  });
  return found;
}
