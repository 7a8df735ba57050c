import type { DenseRows } from '../data/rows.js';
import type { Formula } from '../distance/formulas.js';
import { formulaOf, isEuclidean } from '../distance/metric.js';
import type { Metric } from '../distance/metric.js';
import { toUnitRows } from '../distance/unit-rows.js';
import type { Collector } from './collectors.js';
import { squaredReach } from './geometry.js';
import { CHILDREN, END, FIRST_CHILD, NODE, START } from './tree.js';
import type { Tree } from './tree.js';

/** A tree of rows. Under cosine it is of their unit vectors, and the rows themselves come with it. */
export interface TreeIndex {
  readonly tree: Tree;
  readonly rows?: DenseRows;
}

/**
 * A depth-first search, nearest box first, that skips every box out of reach. Gaps and reach are
 * squared Euclidean distances where those decide the order, and otherwise the metric's own.
 */
export class TreeSearch {
  /** How many boxes and points have been measured. */
  work = 0;
  readonly #tree: Tree;
  readonly #rows: DenseRows | undefined;
  readonly #metric: Metric;
  readonly #formula: Formula;
  readonly #isSquared: boolean;
  readonly #queries: DenseRows;
  readonly #collector: Collector;
  /** The present query as a point of the tree, and the nearest point to it of some box. */
  readonly #point: Float64Array;
  readonly #foot: Float64Array;
  readonly #waiting: Int32Array;
  readonly #gaps: Float64Array;

  constructor({ tree, rows }: TreeIndex, metric: Metric, queries: DenseRows, collector: Collector) {
    this.#tree = tree;
    this.#rows = rows;
    this.#metric = metric;
    this.#formula = formulaOf(metric);
    this.#isSquared = isEuclidean(metric) || metric === 'cosine';
    this.#queries = queries;
    this.#collector = collector;
    this.#point = new Float64Array(tree.columns);
    this.#foot = new Float64Array(tree.columns);
    this.#waiting = new Int32Array(tree.stackSize);
    this.#gaps = new Float64Array(tree.stackSize);
  }

  /** Searches for every query. */
  run(): this {
    const { values, rows, columns } = this.#rows ? toUnitRows(this.#queries) : this.#queries;
    for (let query = 0; query < rows; query++) {
      for (let j = 0; j < columns; j++) this.#point[j] = values[query * columns + j];
      this.#descend(query);
    }
    return this;
  }

  #descend(query: number): void {
    const { nodes } = this.#tree;
    const waiting = this.#waiting;
    const gaps = this.#gaps;
    let reach = this.#reach(query);
    waiting[0] = gaps[0] = 0;
    for (let size = 1; size > 0;) {
      if (gaps[--size] > reach) continue;
      const at = NODE * waiting[size];
      if (nodes[at + CHILDREN] === 0) {
        reach = this.#visitLeaf(query, nodes[at + START], nodes[at + END], reach);
        continue;
      }
      const bottom = size;
      const first = nodes[at + FIRST_CHILD];
      const end = first + nodes[at + CHILDREN];
      this.work += end - first;
      for (let child = first; child < end; child++) {
        const gap = this.#isSquared ? this.#squaredGap(child) : this.#gap(child);
        if (gap > reach) continue;
        let place = size++;
        for (; place > bottom && gaps[place - 1] < gap; place--) {
          gaps[place] = gaps[place - 1];
          waiting[place] = waiting[place - 1];
        }
        gaps[place] = gap;
        waiting[place] = child;
      }
    }
  }

  /** Returns the new reach. */
  #visitLeaf(query: number, start: number, end: number, reach: number): number {
    const { points, order, columns, capacity } = this.#tree;
    const point = this.#point;
    const screened = this.#isSquared ? columns : 0;
    // Of identical points in order, none can follow one that is refused.
    const areSame = end - start > capacity && !this.#rows;
    for (let place = start; place < end; place++) {
      let squared = 0;
      for (let j = 0, at = place * columns; j < screened; j++, at++) {
        const gap = point[j] - points[at];
        squared += gap * gap;
      }
      const isKept =
        !(squared > reach) &&
        this.#collector.offer(query, order[place], this.#distance(query, place));
      if (isKept) reach = this.#reach(query);
      else if (areSame) break;
    }
    this.work += areSame ? capacity : end - start;
    return reach;
  }

  #distance(query: number, place: number): number {
    const { points, order, columns } = this.#tree;
    const rows = this.#rows;
    return rows
      ? this.#formula(
          this.#queries.values,
          query * columns,
          rows.values,
          order[place] * columns,
          columns,
        )
      : this.#formula(this.#point, 0, points, place * columns, columns);
  }

  #reach(query: number): number {
    const limit = this.#collector.limit(query);
    // Powers are not always rounded the same way, so a gap may come out a little above a distance.
    return this.#isSquared ? squaredReach(this.#metric, limit) : limit * (1 + 1e-9);
  }

  #squaredGap(node: number): number {
    const { boxes, columns } = this.#tree;
    const point = this.#point;
    let sum = 0;
    for (let j = 0, low = 2 * columns * node; j < columns; j++, low++) {
      const below = boxes[low] - point[j];
      const above = point[j] - boxes[low + columns];
      // Whichever is positive, without a branch.
      const gap = 0.5 * (below + Math.abs(below) + (above + Math.abs(above)));
      sum += gap * gap;
    }
    return sum;
  }

  #gap(node: number): number {
    const { boxes, columns } = this.#tree;
    for (let j = 0, low = 2 * columns * node; j < columns; j++, low++) {
      this.#foot[j] = Math.min(Math.max(this.#point[j], boxes[low]), boxes[low + columns]);
    }
    return this.#formula(this.#point, 0, this.#foot, 0, columns);
  }
}
