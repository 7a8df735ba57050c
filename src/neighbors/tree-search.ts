import type { DenseRows } from '../data/rows.js';
import { isInRange } from '../distance/formulas.js';
import type { Formula } from '../distance/formulas.js';
import { formulaOf, isEuclidean } from '../distance/metric.js';
import type { Metric } from '../distance/metric.js';
import { toUnitRows } from '../distance/unit-rows.js';
import type { Collector } from './collectors.js';
import { squaredReach } from './geometry.js';
import { CHILDREN, END, FIRST_CHILD, NODE, PARENT, START } from './tree.js';
import type { PointTree } from './tree.js';

const NO_NODE = -1;

/** A reach that every query within a box is clear of, even one on its side. */
const NO_REACH = -1;

/** A tree of rows. Under cosine it is of their unit vectors, and the rows themselves come with it. */
export interface TreeIndex {
  readonly tree: PointTree;
  readonly rows?: DenseRows;
}

/**
 * A search from the bottom up. It starts in a node that holds the query, near where the last search
 * started, and takes in the node's parent until all that is within reach lies in the node's box. Below
 * a node it goes depth first, nearest box first, and skips every box out of reach. Gaps and reach are
 * squared Euclidean distances where those decide the order, and otherwise the metric's own.
 */
export class TreeSearch {
  /** How many boxes and points have been measured. */
  work = 0;
  readonly #tree: PointTree;
  readonly #rows: DenseRows | undefined;
  readonly #metric: Metric;
  readonly #formula: Formula;
  readonly #isSquared: boolean;
  /** Whether a leaf's own sum of squares serves for the distance. Up to three columns it has the formula's bits. */
  readonly #isRoot: boolean;
  readonly #queries: DenseRows;
  readonly #collector: Collector;
  /** The present query as a point of the tree, and the nearest point to it of some box. */
  readonly #point: Float64Array;
  readonly #foot: Float64Array;
  /** A stack of the nodes to search, and how far the box of each is from the query. */
  readonly #waiting: Int32Array;
  readonly #gaps: Float64Array;
  /** Nothing beyond this can be kept any more. */
  #reach = Infinity;
  /** The first leaf that the last query visited. */
  #home = 0;

  constructor({ tree, rows }: TreeIndex, metric: Metric, queries: DenseRows, collector: Collector) {
    this.#tree = tree;
    this.#rows = rows;
    this.#metric = metric;
    this.#formula = formulaOf(metric);
    this.#isSquared = isEuclidean(metric) || metric === 'cosine';
    this.#isRoot = metric === 'euclidean' && tree.columns <= 3;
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
      this.#search(query);
    }
    return this;
  }

  #search(query: number): void {
    const { nodes } = this.#tree;
    let node = this.#home;
    while (node > 0 && !this.#encloses(node, NO_REACH)) node = nodes[NODE * node + PARENT];
    this.#home = NO_NODE;
    this.#updateReach(query);
    this.#descend(query, node, NO_NODE);
    while (node > 0 && !this.#encloses(node, this.#reach)) {
      const done = node;
      node = nodes[NODE * node + PARENT];
      this.#descend(query, node, done);
    }
    if (this.#home === NO_NODE) this.#home = node;
  }

  /** Whether the query is in a node's box, and more than `reach` from every side. */
  #encloses(node: number, reach: number): boolean {
    const { boxes, columns } = this.#tree;
    const point = this.#point;
    for (let j = 0, low = 2 * columns * node; j < columns; j++, low++) {
      const below = point[j] - boxes[low];
      const above = boxes[low + columns] - point[j];
      if (below < 0 || above < 0) return false;
      const isClear = this.#isSquared
        ? below * below > reach && above * above > reach
        : below > reach && above > reach;
      if (!isClear) return false;
    }
    return true;
  }

  /** Searches a node, but for its child `done`. */
  #descend(query: number, root: number, done: number): void {
    const { nodes } = this.#tree;
    const waiting = this.#waiting;
    const gaps = this.#gaps;
    waiting[0] = root;
    gaps[0] = 0;
    for (let size = 1; size > 0;) {
      if (gaps[--size] > this.#reach) continue;
      const node = waiting[size];
      if (nodes[NODE * node + CHILDREN] > 0) size = this.#addChildren(node, done, size);
      else this.#visitLeaf(query, node);
    }
  }

  /** Stacks the children that are within reach from `bottom` up, nearest last, and returns the new size. */
  #addChildren(node: number, done: number, bottom: number): number {
    const { nodes } = this.#tree;
    const waiting = this.#waiting;
    const gaps = this.#gaps;
    const reach = this.#reach;
    const first = nodes[NODE * node + FIRST_CHILD];
    const end = first + nodes[NODE * node + CHILDREN];
    let size = bottom;
    for (let child = first; child < end; child++) {
      if (child === done) continue;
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
    this.work += end - first;
    return size;
  }

  /** Offers the points that are within reach. A metric that is not squared has no cheap test, so all are. */
  #visitLeaf(query: number, leaf: number): void {
    const { nodes, points, order, columns, capacity } = this.#tree;
    const start = nodes[NODE * leaf + START];
    const end = nodes[NODE * leaf + END];
    const point = this.#point;
    const screened = this.#isSquared ? columns : 0;
    // The first coordinates stay in registers, and a loop would cost more than their terms do.
    const x = point[0];
    const y = columns > 1 ? point[1] : 0;
    const z = columns > 2 ? point[2] : 0;
    const w = columns > 3 ? point[3] : 0;
    // Of identical points in order, none can follow one that is refused.
    const areSame = end - start > capacity && !this.#rows;
    for (let place = start, at = start * columns; place < end; place++, at += columns) {
      let squared = screened > 0 ? square(x - points[at]) : 0;
      if (screened > 1) squared += square(y - points[at + 1]);
      if (screened > 2) squared += square(z - points[at + 2]);
      if (screened > 3) squared += square(w - points[at + 3]);
      for (let j = 4; j < screened; j++) squared += square(point[j] - points[at + j]);
      if (!(squared > this.#reach)) {
        const isRoot = this.#isRoot && isInRange(squared);
        const distance = isRoot ? Math.sqrt(squared) : this.#distance(query, place);
        if (this.#collector.offer(query, order[place], distance)) {
          this.#updateReach(query);
          continue;
        }
      }
      if (areSame) break;
    }
    this.work += areSame ? capacity : end - start;
    if (this.#home === NO_NODE) this.#home = leaf;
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

  /** Sets the reach by what the collector would still keep. */
  #updateReach(query: number): void {
    const limit = this.#collector.limit(query);
    // Powers are not always rounded the same way, so a gap may come out a little above a distance.
    this.#reach = this.#isSquared ? squaredReach(this.#metric, limit) : limit * (1 + 1e-9);
  }

  #squaredGap(node: number): number {
    const { boxes, columns } = this.#tree;
    const point = this.#point;
    const low = 2 * columns * node;
    const high = low + columns;
    let sum = squareBeyond(point[0], boxes[low], boxes[high]);
    if (columns > 1) sum += squareBeyond(point[1], boxes[low + 1], boxes[high + 1]);
    if (columns > 2) sum += squareBeyond(point[2], boxes[low + 2], boxes[high + 2]);
    for (let j = 3; j < columns; j++) {
      sum += squareBeyond(point[j], boxes[low + j], boxes[high + j]);
    }
    return sum;
  }

  /** The metric's distance to the nearest point of a box. */
  #gap(node: number): number {
    const { boxes, columns } = this.#tree;
    for (let j = 0, low = 2 * columns * node; j < columns; j++, low++) {
      this.#foot[j] = Math.min(Math.max(this.#point[j], boxes[low]), boxes[low + columns]);
    }
    return this.#formula(this.#point, 0, this.#foot, 0, columns);
  }
}

function square(value: number): number {
  return value * value;
}

/** The square of how far a value lies outside a range, without a branch. */
function squareBeyond(value: number, low: number, high: number): number {
  const below = low - value;
  const above = value - high;
  return square(0.5 * (below + Math.abs(below) + (above + Math.abs(above))));
}
