import { toPlainArray } from '../base/arrays.js';
import { option } from '../base/option.js';
import type { OptionsInput } from '../base/option.js';
import { checkOptions, withDefaults } from '../base/options.js';
import { finish } from '../base/steps.js';
import { checkWidth, readFiniteRows } from '../data/input.js';
import type { MatrixInput } from '../data/input.js';
import { isTableLike, readTable } from '../data/read-table.js';
import type { DenseRows, Rows } from '../data/rows.js';
import { metricOption, toMetric } from '../distance/metric-option.js';
import type { DistanceInput } from '../distance/metric-option.js';
import { solve } from '../engine/solve.js';
import { CAPACITY, checkQuadTree, indexInTree } from './choose-index.js';
import { findNearest, findWithin } from './join.js';
import { listNeighbors } from './neighbor-lists.js';
import type { KeptRows, Neighbor, SearchedNeighbors } from './neighbor-lists.js';
import { checkRadius, KNN_OPTIONS } from './neighbors-model.js';
import type { Searchable } from './row-index.js';
import { keepRows } from './training-rows.js';
import { CHILDREN, END, FIRST_CHILD, NODE, START } from './tree.js';
import type { PointTree } from './tree.js';

/** The options of {@link QuadTree}. */
export interface QuadTreeOptions {
  /** The most points of a leaf, unless they are all the same. Default 32. */
  capacity: number;
  /** Euclidean, the default, or its square. */
  distanceMetric: DistanceInput;
}

/** A node of a {@link QuadTree}. */
export interface QuadTreeNode {
  /** The least value of its points in each column. */
  readonly min: number[];
  /** The greatest. */
  readonly max: number[];
  /** How many points it holds. */
  readonly size: number;
  /** The places of its children among the nodes. Empty children are left out, and a leaf has none. */
  readonly children: number[];
}

/**
 * A tree that cuts space into 2ᵈ equal cubes, again and again, for points of up to 8 columns. It is
 * built once, from all points. {@link KNN} uses one where it pays, and can also be saved.
 *
 * **Objective.** A search gives exactly the `k` points with the least Euclidean distance from a query, or all
 * within a radius: nearest first, and the lower index first in a tie.
 *
 * **Cost.** Building takes time for points × columns × depth, and memory for two copies of the points. The
 * depth is about log points, unless they crowd together ever more closely. In few columns a query takes
 * about the depth plus the points that it finds, and at worst points × columns.
 *
 * @example
 * ```ts
 * const tree = new QuadTree([[0, 0], [3, 4], [9, 9]]);
 * console.log(tree.searchRadius([[0, 0]], 5)[0].length); // 2
 * console.log(tree.search([[8, 8]], 1).indices[0]); // 2
 * ```
 */
export class QuadTree {
  /** How many points it holds. */
  readonly size: number;

  readonly #kept: KeptRows;
  readonly #tree: PointTree;
  readonly #join: Searchable;
  readonly #names: readonly string[] | undefined;

  /** Builds the tree of a copy of the points. */
  constructor(points: MatrixInput, options?: OptionsInput<QuadTreeOptions>) {
    const who = 'QuadTree';
    const declared = {
      capacity: option.integer({ min: 1, default: CAPACITY }),
      distanceMetric: metricOption,
    };
    const settled = withDefaults(declared, checkOptions(declared, options, who));
    const metric = toMetric(settled.distanceMetric as DistanceInput);
    const x = finish(readFiniteRows(points, who));
    this.#names = isTableLike(points) ? finish(readTable(points, who)).names : undefined;
    checkQuadTree(metric, x.columns, who, 'Use KNN, which picks an index that can serve.');
    this.size = x.rows;
    this.#kept = finish(keepRows(x, undefined, who));
    const dense = this.#kept.x as DenseRows;
    const index = finish(indexInTree(dense, metric, 'quadtree', settled.capacity as number));
    this.#tree = index.tree;
    this.#join = { index, metric };
  }

  /** The `k` nearest points of each query, or all if there are fewer, in flat arrays. */
  search(queries: MatrixInput, k: number): SearchedNeighbors {
    const who = 'QuadTree.search';
    const count = Math.min(KNN_OPTIONS.k.check(k, 'k', who), this.size);
    return solve(findNearest(this.#read(queries, who), this.#join, count));
  }

  /** For each query, the points at `radius` or nearer, nearest first. */
  searchRadius(queries: MatrixInput, radius: number): Neighbor[][] {
    const who = 'QuadTree.searchRadius';
    checkRadius(radius, who);
    const found = solve(findWithin(this.#read(queries, who), this.#join, radius, who));
    return listNeighbors(found, this.#kept);
  }

  /** A copy of the nodes, for drawing or inspection. The first is the root. */
  nodes(): QuadTreeNode[] {
    const { nodes, boxes, columns } = this.#tree;
    const corner = (at: number): number[] => toPlainArray(boxes, at * columns, (at + 1) * columns);
    return Array.from({ length: nodes.length / NODE }, (_, node) => ({
      min: corner(2 * node),
      max: corner(2 * node + 1),
      size: nodes[NODE * node + END] - nodes[NODE * node + START],
      children: Array.from(
        { length: nodes[NODE * node + CHILDREN] },
        (_, child) => nodes[NODE * node + FIRST_CHILD] + child,
      ),
    }));
  }

  #read(queries: unknown, who: string): Rows {
    const rows = finish(readFiniteRows(queries, who, 'queries', { names: this.#names }));
    checkWidth(rows.columns, this.#tree.columns, who, 'queries');
    return rows;
  }
}
