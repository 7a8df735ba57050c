// The structures in which rows are searched. Each gives what a plain scan gives, bit for bit.
import { finish } from '../base/steps.js';
import { toDense, toSparse } from '../data/convert.js';
import type { DenseRows, Rows, SparseRows } from '../data/rows.js';
import type { Metric } from '../distance/metric.js';
import { TILE_VALUES } from '../kernels/workspace.js';
import type { Collector } from './collectors.js';
import { geometryOf } from './geometry.js';
import type { Geometry } from './geometry.js';
import type { TreeKind } from './grid.js';
import type { PackedRows } from './packed-rows.js';
import { scanPacked } from './packed-scan.js';
import { pairDistance } from './pair-distance.js';
import type { PairDistance } from './pair-distance.js';
import { scanSparse } from './sparse-scan.js';
import type { InvertedRows } from './sparse-scan.js';
import { TreeSearch } from './tree-search.js';
import type { TreeIndex } from './tree-search.js';

/** Plain data, so that it can be a message. */
export type RowIndex =
  | ({ readonly kind: TreeKind } & TreeIndex)
  | { readonly kind: 'packed'; readonly rows: DenseRows; readonly packed: PackedRows }
  | { readonly kind: 'inverted'; readonly rows: SparseRows; readonly inverted: InvertedRows }
  | { readonly kind: 'plain'; readonly rows: Rows };

/** An index, and the metric that it was built for. */
export interface Searchable {
  readonly index: RowIndex;
  readonly metric: Metric;
}

/** Offers the collector every row that it could keep. */
export function collect({ index, metric }: Searchable, block: Rows, collector: Collector): void {
  const queries = index.rows?.indices ? toSparse(block) : finish(toDense(block, 'KNN'));
  if ('tree' in index) {
    new TreeSearch(index, metric, queries as DenseRows, collector).run();
    return;
  }
  const distance = pairDistance(queries, index.rows, metric);
  if (index.kind === 'plain') {
    scanPlain(index.rows, queries.rows, distance, collector);
    return;
  }
  const geometry = geometryOf(metric, index.kind === 'inverted') as Geometry;
  const quest = { geometry, collector, distance };
  if (index.kind === 'packed') scanPacked(index.packed, queries as DenseRows, quest);
  else scanSparse(index.inverted, queries as SparseRows, quest);
}

/** Every pair, a tile of rows at a time. It uses no workspace, so a user's function may call fitkit. */
function scanPlain(x: Rows, queries: number, distance: PairDistance, collector: Collector): void {
  const tileRows = Math.ceil(TILE_VALUES / (1 + x.values.length / x.rows));
  for (let first = 0; first < x.rows; first += tileRows) {
    const end = Math.min(x.rows, first + tileRows);
    for (let query = 0; query < queries; query++) {
      for (let row = first; row < end; row++) collector.offer(query, row, distance(query, row));
    }
  }
}
