import type { ArrayType } from '../base/arrays.js';
import { loadSimd } from './compiled/centroids.js';
import { createWorkspace, TILE_VALUES } from './workspace.js';

/** How many neighbours of each of k centroids the kernels are told about. */
export function countListed(k: number): number {
  return Math.min(8, k - 1);
}

/** A cluster's totals are this many numbers, at the four places below. */
export const TOTALS = 4;
/** The sum of its rows' weights. */
export const WEIGHT = 0;
/** The weighted sum of its rows' costs. */
export const COST = 1;
/** How many rows it has. */
export const SIZE = 2;
/** How many of its rows have a weight above 0. Unlike the weight, this is free of rounding. */
export const MEMBERS = 3;

/**
 * A centroid's move is this many numbers: its own shift; the largest shift of any other; the gap to
 * its nearest neighbour; the largest shift among its close neighbours; the gap to the next beyond.
 */
export const MOVE = 5;

/** The array that keeps labels between passes: a byte for each row, where that is enough. */
export function labelType(k: number): ArrayType<Uint8Array | Int32Array> {
  return k <= 256 ? Uint8Array : Int32Array;
}

/** A set of centroids and a tile of rows, where the distance kernels can reach them. */
export type CentroidSpace = ReturnType<typeof createCentroidSpace>;

/** Makes this thread's workspace one for the given centroids. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the layout is the type
export function createCentroidSpace(centroids: Float64Array, columns: number) {
  const k = centroids.length / columns;
  const tileRows = 8 * Math.ceil(TILE_VALUES / 8 / columns);
  const distanceRows = Math.min(tileRows, Math.ceil((4 * TILE_VALUES) / k));
  // Bounds are loosened without their rows, so more of them go at a time.
  const boundRows = Math.max(tileRows, TILE_VALUES / 2);
  const listed = countListed(k);
  const arrays = createWorkspace({
    centroids: [Float64Array, k * columns],
    // The tile.
    rows: [Float64Array, tileRows * columns],
    weights: [Float64Array, tileRows],
    labels: [Int32Array, boundRows],
    previous: [labelType(k), tileRows],
    bounds: [Float32Array, 2 * boundRows],
    distances: [Float64Array, Math.max(tileRows, distanceRows * k)],
    // For `nearestFrom` and `loosenBounds`.
    moves: [Float64Array, k * MOVE],
    doubtful: [Int32Array, boundRows],
    neighbors: [Int32Array, k * listed],
    gaps: [Float64Array, k * (listed + 1)],
    // For `tally`.
    origin: [Float64Array, columns],
    sums: [Float64Array, k * columns],
    totals: [Float64Array, k * TOTALS],
    touched: [Uint8Array, k],
    // Private to the SIMD kernels.
    pivot: [Float64Array, columns],
    panel: [Float32Array, (k + 3) * (columns + 2)],
    strip: [Float32Array, 8 * columns],
    spare: [Float64Array, tileRows * (columns + 2)],
  });
  arrays.centroids.set(centroids);
  const { origin, sums, totals, touched } = arrays;
  loadSimd()?.useCentroids(arrays.centroids.byteOffset, k, columns);
  loadSimd()?.useTotals(origin.byteOffset, sums.byteOffset, totals.byteOffset, touched.byteOffset);
  return Object.assign(arrays, {
    k,
    columns,
    listed,
    tileRows,
    boundRows,
    distanceRows,
    isPacked: false,
  });
}
