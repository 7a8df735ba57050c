import { invalidInput } from '../base/errors.js';
import { showCount } from '../base/show.js';
import { allocateDense, toDense } from '../data/convert.js';
import { DenseMatrix } from '../data/dense-matrix.js';
import { checkFinite, checkNotEmpty, readFiniteRows, readNamedRows } from '../data/input.js';
import type { MatrixInput } from '../data/input.js';
import { sliceRows } from '../data/rows.js';
import type { DenseRows, Rows } from '../data/rows.js';
import type { Solver } from '../engine/pass.js';
import { solve } from '../engine/solve.js';
import { measureRows } from './measure.js';
import { metricOption, toMetric } from './metric-option.js';
import type { DistanceInput } from './metric-option.js';
import type { Metric } from './metric.js';
import { toUnitRows } from './unit-rows.js';

const WHO = 'pairwiseDistances';

/** `b` is taken this many values at a time, so that a wide sparse one is never dense as a whole. */
const PANEL_VALUES = 2 ** 20;

/**
 * The distance from every row of `a` to every row of `b`, which defaults to `a`. The result has a
 * row for each row of `a`, and takes 8 bytes for each pair.
 *
 * @example
 * ```ts
 * console.log(pairwiseDistances([[0, 0], [3, 4]]).to2DArray()); // [ [ 0, 5 ], [ 5, 0 ] ]
 * ```
 */
export function pairwiseDistances(
  a: MatrixInput,
  b?: MatrixInput,
  metric: DistanceInput = 'euclidean',
): DenseMatrix {
  const checked = toMetric(metricOption.check(metric, 'metric', WHO));
  const { values, rows, columns } = solve(measurePairs(a, b, checked));
  return new DenseMatrix(values, rows, columns);
}

function* measurePairs(a: unknown, b: unknown, metric: Metric): Solver<DenseRows> {
  const { x: left, schema: { names } = {} } = yield* readNamedRows(a, WHO, {}, 'a');
  checkNotEmpty(left, WHO, 'a');
  yield* checkFinite(left, WHO, 'a');
  const right = b === undefined ? left : yield* readFiniteRows(b, WHO, 'b', { names });
  if (left.columns !== right.columns) {
    const problem = `a has ${showCount(left.columns, 'column')}, but b has ${right.columns}`;
    throw invalidInput(WHO, `${problem}. Pass matrices of the same width.`);
  }
  const panelRows = Math.ceil(PANEL_VALUES / right.columns);
  if (right.rows <= panelRows) return yield* measurePanel(left, right, metric);

  const all = allocateDense(left.rows, right.rows, WHO);
  for (let first = 0; first < right.rows; first += panelRows) {
    const panel = sliceRows(right, first, Math.min(right.rows, first + panelRows));
    const { values } = yield* measurePanel(left, panel, metric);
    for (let i = 0; i < left.rows; i++) {
      all.values.set(values.subarray(i * panel.rows, (i + 1) * panel.rows), i * right.rows + first);
    }
  }
  return all;
}

function* measurePanel(left: Rows, panel: Rows, metric: Metric): Solver<DenseRows> {
  const { values } = yield* toDense(metric === 'cosine' ? toUnitRows(panel) : panel, WHO);
  return yield* measureRows(left, { centroids: values, metric }, WHO);
}
