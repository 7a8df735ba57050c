// Quadtrees and k-d trees in flat arrays, built in bulk and without recursion.
import { allocateShared } from '../base/arrays.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import type { DenseRows } from '../data/rows.js';
import { findCells, planGrid } from './grid.js';
import type { Grid, TreeKind } from './grid.js';

/** A node is this many numbers, at the four places below. */
export const NODE = 4;
/** Its points are those from `START` up to `END`. */
export const START = 0;
export const END = 1;
/** Its children are consecutive, and come after it. A leaf has none. */
export const FIRST_CHILD = 2;
export const CHILDREN = 3;

/** Points in some order, and the row that each came from. */
interface Points {
  readonly columns: number;
  readonly points: Float64Array;
  readonly order: Int32Array;
}

/** The root is node 0. Only a leaf of identical points is over `capacity`, and its rows are in order. */
export interface Tree extends Points {
  readonly capacity: number;
  readonly nodes: Int32Array;
  /**
   * For each node, the least and then the greatest values of its points. Searches go by these alone,
   * so no rounding at a cut can lose a point.
   */
  readonly boxes: Float64Array;
  /** The most nodes that can wait in a search. */
  readonly stackSize: number;
}

export function* buildTree(x: DenseRows, kind: TreeKind, capacity: number): Steps<Tree> {
  const builder = new TreeBuilder(x, kind, capacity);
  yield* builder.build();
  const nodes = new Int32Array(builder.nodes);
  const { columns, points, order } = builder.sorted;
  const boxes = yield* measureBoxes(builder.sorted, nodes);
  return { columns, points, order, capacity, nodes, boxes, stackSize: measureStack(nodes) };
}

class TreeBuilder {
  readonly nodes: number[];
  readonly sorted: Points;
  readonly #x: DenseRows;
  readonly #kind: TreeKind;
  readonly #capacity: number;
  /** The leaves that are too full, and have yet to be cut. */
  readonly #open: number[] = [];
  readonly #cells: Uint8Array;
  #spare = { points: new Float64Array(0), order: new Int32Array(0) };

  constructor(x: DenseRows, kind: TreeKind, capacity: number) {
    const what = `The tree of ${x.rows} rows`;
    const points = allocateShared(Float64Array, x.values.length, what);
    this.sorted = { columns: x.columns, points, order: allocateShared(Int32Array, x.rows, what) };
    this.nodes = [0, x.rows, 0, 0];
    this.#x = x;
    this.#kind = kind;
    this.#capacity = capacity;
    this.#cells = new Uint8Array(x.rows);
  }

  *build(): Steps<void> {
    const { values, rows, columns } = this.#x;
    // The root is dealt straight from the input, which spares a copy of all points.
    if (rows <= this.#capacity || !(yield* this.#cut(0, { columns, points: values }))) {
      this.sorted.points.set(values);
      for (let row = 0; row < rows; row++) this.sorted.order[row] = row;
    }
    for (let node; (node = this.#open.pop()) !== undefined;) {
      yield* this.#cut(node, this.#setAside(node));
      yield;
    }
  }

  /** A copy of a node's points, from which they can be dealt back. */
  #setAside(node: number): Points {
    const [start, end] = [this.nodes[NODE * node + START], this.nodes[NODE * node + END]];
    const { columns, points, order } = this.sorted;
    if (this.#spare.order.length < end - start) {
      const room = Math.min(order.length, 2 * (end - start));
      this.#spare = { points: new Float64Array(room * columns), order: new Int32Array(room) };
    }
    this.#spare.points.set(points.subarray(start * columns, end * columns));
    this.#spare.order.set(order.subarray(start, end));
    return { columns, ...this.#spare };
  }

  /** Sorts a leaf's points into a grid, and gives it children. Returns false if all are the same. */
  *#cut(node: number, source: Omit<Points, 'order'> & Partial<Points>): Steps<boolean> {
    const start = this.nodes[NODE * node + START];
    const count = this.nodes[NODE * node + END] - start;
    const { columns } = source;
    const box = emptyBoxes(1, columns);
    yield* inSteps(count, columns, (from, to) => {
      widenBox(box, 0, source, from, to);
    });
    const grid = planGrid(box, (2 * count) / this.#capacity, this.#kind);
    if (!grid) return false;

    const cells = this.#cells;
    const starts = new Int32Array(grid.cells + 1);
    yield* inSteps(count, columns, (from, to) => {
      findCells(grid, source, [from, to], cells);
      countCells(cells, from, to, starts);
    });
    starts[0] = start;
    for (let cell = 0; cell < grid.cells; cell++) starts[cell + 1] += starts[cell];
    const next = starts.slice();
    yield* inSteps(count, columns, (from, to) => {
      deal(source, [from, to], { cells, next }, this.sorted);
    });
    this.#branch(node, grid, starts);
    return true;
  }

  /** Makes the nodes below `root`. Empty children are left out, and so is a node with only one. */
  #branch(root: number, { cells, fanOut }: Grid, starts: Int32Array): void {
    const { nodes } = this;
    const waiting = [{ node: root, first: 0, span: cells }];
    for (let next; (next = waiting.pop());) {
      const { node, first } = next;
      const span = next.span / fanOut;
      const count = nodes[NODE * node + END] - nodes[NODE * node + START];
      if (next.span === 1) this.#open.push(node);
      else nodes[NODE * node + FIRST_CHILD] = nodes.length / NODE;
      for (let cell = first; next.span > 1 && cell < first + next.span; cell += span) {
        const size = starts[cell + span] - starts[cell];
        if (size === 0) continue;
        const child = size === count ? node : nodes.length / NODE;
        if (child !== node) {
          nodes.push(starts[cell], starts[cell + span], 0, 0);
          nodes[NODE * node + CHILDREN]++;
        }
        if (size > this.#capacity) waiting.push({ node: child, first: cell, span });
      }
    }
  }
}

function countCells(cells: Uint8Array, from: number, to: number, starts: Int32Array): void {
  for (let i = from; i < to; i++) starts[cells[i] + 1]++;
}

/** Moves points to the next free place of their cells, which keeps each cell's rows in order. */
function deal(
  { points, order }: Pick<Points, 'points'> & Partial<Points>,
  [from, to]: readonly [number, number],
  { cells, next }: { cells: Uint8Array; next: Int32Array },
  { columns, points: sortedPoints, order: sortedOrder }: Points,
): void {
  for (let i = from, at = from * columns; i < to; i++) {
    const place = next[cells[i]]++;
    sortedOrder[place] = order ? order[i] : i;
    for (let j = place * columns, end = j + columns; j < end; j++) sortedPoints[j] = points[at++];
  }
}

function emptyBoxes(count: number, columns: number): Float64Array {
  const boxes = new Float64Array(2 * columns * count);
  for (let at = 0; at < boxes.length; at += 2 * columns) {
    for (let j = 0; j < columns; j++) {
      boxes[at + j] = Infinity;
      boxes[at + columns + j] = -Infinity;
    }
  }
  return boxes;
}

/** Widens a node's box to hold points `from` to `to`. */
function widenBox(
  boxes: Float64Array,
  node: number,
  { points, columns }: Omit<Points, 'order'>,
  from: number,
  to: number,
): void {
  for (let j = 0, low = 2 * columns * node; j < columns; j++, low++) {
    let least = boxes[low];
    let greatest = boxes[low + columns];
    for (let at = from * columns + j, end = to * columns; at < end; at += columns) {
      const value = points[at];
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    boxes[low] = least;
    boxes[low + columns] = greatest;
  }
}

/** From the last node back, so that children come before their parent. Their corners are its points. */
function* measureBoxes(sorted: Points, nodes: Int32Array): Steps<Float64Array> {
  const [count, { columns }] = [nodes.length / NODE, sorted];
  const boxes = emptyBoxes(count, columns);
  const corners = { columns, points: boxes };
  yield* inSteps(count, 16 * columns, (from, to) => {
    for (let node = count - 1 - from; node >= count - to; node--) {
      const first = nodes[NODE * node + FIRST_CHILD];
      const children = nodes[NODE * node + CHILDREN];
      if (children > 0) widenBox(boxes, node, corners, 2 * first, 2 * (first + children));
      else widenBox(boxes, node, sorted, nodes[NODE * node + START], nodes[NODE * node + END]);
    }
  });
  return boxes;
}

function measureStack(nodes: Int32Array): number {
  const sizes = new Int32Array(nodes.length / NODE);
  for (let node = sizes.length - 1; node >= 0; node--) {
    const first = nodes[NODE * node + FIRST_CHILD];
    const children = nodes[NODE * node + CHILDREN];
    for (let child = first; child < first + children; child++) {
      sizes[node] = Math.max(sizes[node], children + sizes[child]);
    }
  }
  return sizes[0] + 1;
}
