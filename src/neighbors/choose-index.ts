// Which index to build. `npm run bench:neighbors` measures the figures that the constants come from.
import { invalidOption } from '../base/errors.js';
import type { Steps } from '../base/steps.js';
import type { DenseRows, Rows } from '../data/rows.js';
import { isEuclidean, isUsers } from '../distance/metric.js';
import type { Metric } from '../distance/metric.js';
import { toUnitRows } from '../distance/unit-rows.js';
import { allocateFound, NearestRows } from './collectors.js';
import { geometryOf } from './geometry.js';
import type { TreeKind } from './grid.js';
import { packRows, spreadRows, WIDEST_PACKED } from './packed-rows.js';
import type { RowIndex } from './row-index.js';
import { invertRows } from './sparse-scan.js';
import { TreeSearch } from './tree-search.js';
import type { TreeIndex } from './tree-search.js';
import { buildTree } from './tree.js';

/** The most points of a leaf, by default. */
export const CAPACITY = 32;

/** A node of a quadtree then has 256 children. */
const WIDEST_QUADTREE = 8;
/** Up to this width the quadtree is the quickest. */
const QUADTREE_PAYS = 3;
/** Beyond this width no k-d tree is tried. */
const WIDEST_TREE = 32;
/** Up to this many rows, a plain scan is over before another has been set up. */
const FEW_ROWS = 32;

/** A k-d tree is tried on this many rows before it is built on all, with this many queries. */
const TRIAL_ROWS = 4096;
const TRIAL_QUERIES = 32;

/** What an index is for. */
interface IndexOptions {
  readonly metric: Metric;
  readonly k: number;
  readonly useQuadTree: 'auto' | boolean;
}

/** Throws if a quadtree cannot serve. `cure` says how to do without. */
export function checkQuadTree(metric: Metric, columns: number, who: string, cure: string): void {
  if (!isEuclidean(metric)) {
    const given = typeof metric === 'string' ? `'${metric}'` : 'another';
    const problem = `a quadtree needs 'euclidean' or 'squared-euclidean', but distanceMetric is ${given}`;
    throw invalidOption(who, `${problem}. ${cure}`);
  }
  if (columns <= WIDEST_QUADTREE) return;
  const problem = `a quadtree takes at most ${WIDEST_QUADTREE} columns, but x has ${columns}`;
  throw invalidOption(who, `${problem}, so a node would have 2^${columns} children. ${cure}`);
}

/** The quickest index that the options allow. Sparse rows are wide: narrow ones come written out. */
export function* chooseIndex(x: Rows, options: IndexOptions): Steps<RowIndex> {
  const { metric, useQuadTree } = options;
  if (x.indices) return yield* indexForScan(x, metric);
  if (useQuadTree === true) return yield* indexInTree(x, metric, 'quadtree');
  if (x.rows <= FEW_ROWS) return { kind: 'plain', rows: x };
  const canUseTree = !isUsers(metric) && metric !== 'tanimoto' && x.columns <= WIDEST_TREE;
  if (useQuadTree === false || !canUseTree) return yield* indexForScan(x, metric);
  if (x.columns <= QUADTREE_PAYS) return yield* indexInTree(x, metric, 'quadtree');
  return (yield* tryTree(x, options)) ?? (yield* indexForScan(x, metric));
}

export function* indexForScan(x: Rows, metric: Metric): Steps<RowIndex> {
  const geometry = geometryOf(metric, x.indices !== undefined);
  if (!geometry) return { kind: 'plain', rows: x };
  if (x.indices) return { kind: 'inverted', rows: x, inverted: yield* invertRows(x, geometry) };
  if (x.columns > WIDEST_PACKED) return { kind: 'plain', rows: x };
  return { kind: 'packed', rows: x, packed: yield* packRows(x, geometry) };
}

export function* indexInTree(
  x: DenseRows,
  metric: Metric,
  kind: TreeKind,
  capacity = CAPACITY,
): Steps<RowIndex & TreeIndex> {
  if (metric !== 'cosine') return { kind, tree: yield* buildTree(x, kind, capacity) };
  return { kind, tree: yield* buildTree(toUnitRows(x), kind, capacity), rows: x };
}

/**
 * A k-d tree, if it pays. That depends less on the width than on how many directions the rows really
 * spread in, so the work of some queries is counted.
 */
function* tryTree(x: DenseRows, options: IndexOptions): Steps<RowIndex | undefined> {
  const allowed = scanCost(x, options) / treeStepCost(x.columns, options.metric);
  if (x.rows > 4 * TRIAL_ROWS) {
    const sample = spreadRows(x, TRIAL_ROWS);
    const work = countWork(yield* indexInTree(sample, options.metric, 'k-d'), sample, options);
    if (work > Math.min(allowed, TRIAL_ROWS / 2)) return undefined;
  }
  const index = yield* indexInTree(x, options.metric, 'k-d');
  return countWork(index, x, options) <= allowed ? index : undefined;
}

/** Nanoseconds for one query, beyond what its k rows cost either way. */
function scanCost({ rows, columns }: DenseRows, { metric, k }: IndexOptions): number {
  if (!geometryOf(metric)) return rows * (8 + 1.5 * columns);
  return rows * (0.15 + 0.025 * columns) + 40 * k * Math.log(rows);
}

/** Nanoseconds for one box or point. */
function treeStepCost(columns: number, metric: Metric): number {
  return geometryOf(metric) ? 4 + 1.5 * columns : 12 + 2.5 * columns;
}

/** The mean work of a query. Each is a row, and finds itself, so one more neighbour is asked for. */
function countWork(index: TreeIndex, x: DenseRows, { metric, k }: IndexOptions): number {
  const queries = spreadRows(x, TRIAL_QUERIES);
  const wanted = Math.min(k + 1, x.rows);
  const collector = new NearestRows(allocateFound(queries.rows, wanted), wanted);
  return new TreeSearch(index, metric, queries, collector).run().work / queries.rows;
}
