// The bins of values, by bisection without branches.
import type { DenseRows } from '../data/rows.js';
import { loadSimd } from './compiled/trees.js';
import { GAP } from './split-space.js';
import { createWorkspace, TILE_VALUES } from './workspace.js';

/** The bins of column j are `offsets[j]` to `offsets[j + 1]`. */
export interface Edges {
  readonly offsets: Int32Array;
  /** A bin has the values above the edge before it, up to its own. A column's last is Infinity. */
  readonly edges: Float64Array;
}

export function findBin({ offsets, edges }: Edges, column: number, value: number): number {
  if (Number.isNaN(value)) return GAP;
  const first = offsets[column];
  let at = first;
  for (let left = offsets[column + 1] - first; left > 1;) {
    const half = left >> 1;
    at += half & (0 - +(edges[at + half - 1] < value));
    left -= half;
  }
  return at - first;
}

/** A tile has at least so many rows, which share the fetching of a column's edges. */
const FEWEST_ROWS = 64;
/** The most values of a tile, and edges, that are copied. */
const MOST_COPIED = 2 ** 22;

/** The bin of each value. */
export function binDense(bins: Edges, { rows, columns, values }: DenseRows): Uint8Array {
  // The kernel takes four rows at once.
  const tileRows = Math.max(FEWEST_ROWS, 4 * Math.floor(TILE_VALUES / 4 / columns));
  const simd = Math.max(tileRows * columns, bins.edges.length) <= MOST_COPIED && loadSimd();
  if (!simd) return binDenseTwin(bins, { rows, columns, values });
  const space = createWorkspace({
    offsets: [Int32Array, columns + 1],
    edges: [Float64Array, bins.edges.length],
    values: [Float64Array, tileRows * columns],
    codes: [Uint8Array, tileRows * columns],
  });
  space.offsets.set(bins.offsets);
  space.edges.set(bins.edges);
  const places = [space.offsets, space.edges, space.values, space.codes].map(
    (own) => own.byteOffset,
  );
  const codes = new Uint8Array(values.length);
  for (let first = 0; first < rows; first += tileRows) {
    const count = Math.min(tileRows, rows - first);
    space.values.set(values.subarray(first * columns, (first + count) * columns));
    simd.binDense(count, columns, ...places);
    codes.set(space.codes.subarray(0, count * columns), first * columns);
  }
  return codes;
}

/** {@link binDense} without a kernel. */
export function binDenseTwin(bins: Edges, { columns, values }: DenseRows): Uint8Array {
  const codes = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++) codes[at] = findBin(bins, at % columns, values[at]);
  return codes;
}
