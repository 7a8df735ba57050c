// Quadtrees and k-d trees in flat arrays, built in bulk.
import { allocate, allocateShared } from '../base/arrays.js';
import type { Steps } from '../base/steps.js';
import type { DenseRows } from '../data/rows.js';
import { planGrid } from './grid.js';
import type { TreeKind } from './grid.js';
import { numberRows, PointSorter } from './point-sorter.js';
import type { Points } from './point-sorter.js';

/** A node is this many numbers, at the five places below. */
export const NODE = 5;
/** Its points are those from `START` up to `END`. */
export const START = 0;
export const END = 1;
/** Its children are consecutive, and come after it. A leaf has none. */
export const FIRST_CHILD = 2;
export const CHILDREN = 3;
export const PARENT = 4;

/** The root is node 0. Only a leaf of identical points is over `capacity`, and its rows are in order. */
export interface PointTree extends Points {
  readonly columns: number;
  readonly capacity: number;
  readonly nodes: Int32Array;
  /**
   * For each node, the least and then the greatest values of its points. Searches go by these alone,
   * so no rounding at a cut can lose a point. Every point within a node's box is one of its own.
   */
  readonly boxes: Float64Array;
  /** The most nodes that can wait in a search. */
  readonly stackSize: number;
}

export function* buildTree(x: DenseRows, kind: TreeKind, capacity: number): Steps<PointTree> {
  const builder = new PointTreeBuilder(x, kind, capacity);
  yield* builder.build();
  const { columns } = x;
  const { points, order } = builder.sorted;
  const nodes = builder.nodes.subarray(0, NODE * builder.nodeCount);
  const boxes = builder.boxes.subarray(0, 2 * columns * builder.nodeCount);
  // With a spread, V8 would give each tree a shape of its own, and compile the search again for it.
  return { points, order, columns, capacity, nodes, boxes, stackSize: measureStack(nodes) };
}

/** A grid whose points have been sorted. */
interface FilledGrid {
  readonly fanOut: number;
  /** The place at which each cell's points start, and the last one's end. */
  readonly starts: Int32Array;
  readonly boxes: Float64Array;
}

class PointTreeBuilder {
  nodes: Int32Array;
  boxes: Float64Array;
  nodeCount = 0;
  readonly sorted: Points;
  readonly #x: DenseRows;
  readonly #kind: TreeKind;
  readonly #capacity: number;
  readonly #sorter: PointSorter;
  /** The leaves that are too full, and have yet to be cut. */
  readonly #open: number[] = [];

  constructor(x: DenseRows, kind: TreeKind, capacity: number) {
    const what = `The tree of ${x.rows} rows`;
    const points = allocateShared(Float64Array, x.values.length, what);
    this.sorted = { points, order: allocateShared(Int32Array, x.rows, what) };
    // It is seldom too little, and pages that stay untouched cost nothing.
    const room = 1 + Math.min(x.rows, Math.ceil((5 * x.rows) / capacity));
    this.nodes = allocate(Int32Array, NODE * room);
    this.boxes = allocate(Float64Array, 2 * x.columns * room);
    this.#x = x;
    this.#kind = kind;
    this.#capacity = capacity;
    this.#sorter = new PointSorter(x.columns, x.rows);
    this.#addNode(0, x.rows, 0);
  }

  *build(): Steps<void> {
    const { values, rows, columns } = this.#x;
    const { points, order } = this.sorted;
    this.boxes.set((yield* this.#sorter.tally(values, { cells: 1, axes: [] })).boxes);
    // The root is dealt straight from the input, which spares a copy of all points.
    if (rows <= this.#capacity || !(yield* this.#cut(0, values))) {
      points.set(values);
      numberRows(order, 0, rows);
    }
    for (let node = this.#open.pop(); node !== undefined; node = this.#open.pop()) {
      const start = this.nodes[NODE * node + START];
      const end = this.nodes[NODE * node + END];
      yield* this.#cut(
        node,
        points.subarray(start * columns, end * columns),
        order.subarray(start, end),
      );
      yield;
    }
  }

  /** Sorts a leaf's points into a grid, and gives it children. Returns false if all are the same. */
  *#cut(node: number, points: Float64Array, order?: Int32Array): Steps<boolean> {
    const { columns } = this.#x;
    const box = this.boxes.subarray(2 * columns * node, 2 * columns * (node + 1));
    const grid = planGrid(box, (2 * points.length) / columns / this.#capacity, this.#kind);
    if (!grid) return false;

    const { counts, boxes } = yield* this.#sorter.tally(points, grid);
    const starts = accumulate(this.nodes[NODE * node + START], counts);
    yield* this.#sorter.deal({ points, order }, starts, this.sorted);
    this.#branch(node, { fanOut: grid.fanOut, starts, boxes }, 0, grid.cells);
    return true;
  }

  /**
   * Makes the nodes below one that has `span` cells from `first` on, and measures its box. Empty
   * children are left out, and so is a node with only one.
   */
  #branch(node: number, grid: FilledGrid, first: number, span: number): void {
    const { fanOut, starts } = grid;
    const end = first + span;
    const count = starts[end] - starts[first];
    if (count <= this.#capacity || span === 1) {
      this.#enclose(node, grid.boxes, first, end);
      if (count > this.#capacity) this.#open.push(node);
      return;
    }
    const step = span / fanOut;
    const firstChild = this.nodeCount;
    for (let cell = first; cell < end; cell += step) {
      const size = starts[cell + step] - starts[cell];
      if (size === count) {
        this.#branch(node, grid, cell, step);
        return;
      }
      if (size > 0) this.#addNode(starts[cell], starts[cell + step], node);
    }
    let child = firstChild;
    for (let cell = first; cell < end; cell += step) {
      if (starts[cell + step] > starts[cell]) this.#branch(child++, grid, cell, step);
    }
    this.nodes[NODE * node + FIRST_CHILD] = firstChild;
    this.nodes[NODE * node + CHILDREN] = child - firstChild;
    this.#enclose(node, this.boxes, firstChild, child);
  }

  /** Makes a node's box the one around `parts[from..to)`. */
  #enclose(node: number, parts: Float64Array, from: number, to: number): void {
    const { columns } = this.#x;
    const { boxes } = this;
    for (let j = 0, low = 2 * columns * node; j < columns; j++, low++) {
      let least = Infinity;
      let greatest = -Infinity;
      for (let at = 2 * columns * from + j; at < 2 * columns * to; at += 2 * columns) {
        if (parts[at] < least) least = parts[at];
        if (parts[at + columns] > greatest) greatest = parts[at + columns];
      }
      boxes[low] = least;
      boxes[low + columns] = greatest;
    }
  }

  #addNode(start: number, end: number, parent: number): void {
    const at = NODE * this.nodeCount++;
    if (at === this.nodes.length) this.#grow();
    this.nodes[at + START] = start;
    this.nodes[at + END] = end;
    this.nodes[at + PARENT] = parent;
  }

  #grow(): void {
    const { nodes, boxes } = this;
    this.nodes = allocate(Int32Array, 2 * nodes.length);
    this.boxes = allocate(Float64Array, 2 * boxes.length);
    this.nodes.set(nodes);
    this.boxes.set(boxes);
  }
}

/** `first`, and then the sum after each of the counts. */
function accumulate(first: number, counts: Int32Array): Int32Array {
  const sums = allocate(Int32Array, counts.length + 1);
  sums[0] = first;
  for (let at = 0; at < counts.length; at++) sums[at + 1] = sums[at] + counts[at];
  return sums;
}

/** Children come after their parents, so going backwards meets each node after all that is below it. */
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
