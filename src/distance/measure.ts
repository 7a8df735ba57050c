// Whole matrices in memory against a set of centroids.
import { tooLarge, LONGEST_ARRAY } from '../base/arrays.js';
import type { DenseRows, Rows } from '../data/rows.js';
import { dataOf } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { RowState } from '../engine/row-state.js';
import { inSearchBlocks } from './choose-search.js';
import type { Centers } from './search.js';
import { distancesTask, labelTask } from './tasks.js';

/** The nearest centroid of each row. */
export function* labelRows(x: Rows, centers: Centers): Solver<Int32Array> {
  const data = inSearchBlocks(dataOf(x), centers.centroids.length / x.columns, centers.metric);
  const state = new RowState<{ labels: Int32Array }>(x.rows, { labels: [Int32Array, 1] });
  yield* pass(data, labelTask, centers, state);
  return state.whole.labels;
}

/** The distance from each row to each centroid. */
export function* measureRows(x: Rows, centers: Centers, who: string): Solver<DenseRows> {
  const k = centers.centroids.length / x.columns;
  if (x.rows * k > LONGEST_ARRAY)
    throw tooLarge(`${who}: ${x.rows} x ${k} distances`, 8 * x.rows * k);
  // The result is wanted in this process, so the blocks stay here whatever the engine.
  const data = inSearchBlocks(dataOf(x, { isLocal: true }), k, centers.metric);
  const state = new RowState<{ distances: Float64Array }>(x.rows, { distances: [Float64Array, k] });
  yield* pass(data, distancesTask, centers, state);
  return { rows: x.rows, columns: k, values: state.whole.distances };
}

/** The weighted sum of each row's cost under its nearest centroid. */
export function costOfRows(x: Rows, centers: Centers, weights?: Float64Array): Solver<number> {
  const data = inSearchBlocks(
    dataOf(x, { weights }),
    centers.centroids.length / x.columns,
    centers.metric,
  );
  return pass(data, labelTask, centers);
}
