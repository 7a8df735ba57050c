// The one distance by which every search settles a pair, so that all give the same bits.
import { copyDense } from '../data/rows.js';
import type { Rows, SparseRows } from '../data/rows.js';
import type { Formula } from '../distance/formulas.js';
import { formulaOf, isEuclidean, isUsers } from '../distance/metric.js';
import type { Metric } from '../distance/metric.js';

/** The distance from a query to a row, by their indices. */
export type PairDistance = (query: number, row: number) => number;

/** `queries` and `rows` are both dense or both sparse. Either way the bits are the same. */
export function pairDistance(queries: Rows, rows: Rows, metric: Metric): PairDistance {
  const formula = formulaOf(metric);
  const { columns } = rows;
  if (!queries.indices || !rows.indices) {
    const a = queries.values;
    const b = rows.values;
    return (query, row) => formula(a, query * columns, b, row * columns, columns);
  }
  if (!isUsers(metric)) return compactDistance(queries, rows, formula, isEuclidean(metric) ? 4 : 1);
  const a = new Float64Array(columns);
  const b = new Float64Array(columns);
  return (query, row) => {
    copyDense(queries, query, query + 1, a);
    copyDense(rows, row, row + 1, b);
    return formula(a, 0, b, 0, columns);
  };
}

/**
 * Leaves out the columns in which both rows are 0, which add nothing to a built-in metric. Columns go
 * in aligned groups of `lanes`, because the Euclidean formula keeps a sum for each place in a group.
 */
function compactDistance(
  queries: SparseRows,
  rows: SparseRows,
  formula: Formula,
  lanes: number,
): PairDistance {
  const { columns } = rows;
  let a = new Float64Array(0);
  let b = new Float64Array(0);
  return (query, row) => {
    let i = queries.offsets[query];
    let j = rows.offsets[row];
    const iEnd = queries.offsets[query + 1];
    const jEnd = rows.offsets[row + 1];
    const room = lanes * (iEnd - i + jEnd - j);
    if (a.length < room) {
      a = new Float64Array(2 * room);
      b = new Float64Array(2 * room);
    }
    let length = 0;
    while (i < iEnd || j < jEnd) {
      const next = Math.min(
        i < iEnd ? queries.indices[i] : columns,
        j < jEnd ? rows.indices[j] : columns,
      );
      const first = next & -lanes;
      const end = Math.min(columns, first + lanes);
      for (let column = first; column < end; column++, length++) {
        a[length] = i < iEnd && queries.indices[i] === column ? queries.values[i++] : 0;
        b[length] = j < jEnd && rows.indices[j] === column ? rows.values[j++] : 0;
      }
    }
    return formula(a, 0, b, 0, length);
  };
}
