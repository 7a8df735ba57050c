// Rows as candidates for centroids.
import { copyDense } from '../data/rows.js';
import type { Metric } from '../distance/metric.js';
import { findZeroRows, toUnitRows } from '../distance/unit-rows.js';
import type { RowBlock } from '../engine/blocks.js';

/** A row as a centroid: dense, and of length 1 under the cosine metric. */
export function pointOf(block: RowBlock, row: number, metric: Metric): Float64Array {
  const values = new Float64Array(block.columns);
  copyDense(block, row, row + 1, values);
  if (metric === 'cosine') toUnitRows({ rows: 1, columns: block.columns, values }, values);
  return values;
}

/**
 * How hard each row pulls at a centroid, or `undefined` if all pull alike. That is its weight, but
 * under the cosine metric a zero row has no direction and does not pull.
 */
export function pullsOf(block: RowBlock, metric: Metric): Float64Array | undefined {
  const zeroRows = metric === 'cosine' ? findZeroRows(block) : [];
  if (zeroRows.length === 0) return block.weights;
  const pulls = block.weights?.slice() ?? new Float64Array(block.rows).fill(1);
  for (const row of zeroRows) pulls[row] = 0;
  return pulls;
}
