// The sums and the Gram matrix of a tile of rows about a centre.
import { loadSimd } from './compiled/scatter.js';
import { createWorkspace, TILE_VALUES } from './workspace.js';

/** What goes with the rows of a tile. Targets count as one more column. */
export interface Extras {
  readonly hasTargets: boolean;
  readonly isWeighted: boolean;
}

export interface ScatterSpace extends Extras {
  readonly columns: number;
  /** The columns and the targets, and spare places up to a multiple of 4, whose results mean nothing. */
  readonly stride: number;
  readonly tileRows: number;
  readonly rows: Float64Array;
  readonly targets: Float64Array;
  readonly weights: Float64Array;
  readonly center: Float64Array;
  readonly sums: Float64Array;
  /** `stride` x `stride`, of which the upper triangle counts. */
  readonly gram: Float64Array;
  // Private to the SIMD kernels.
  readonly panels: Float64Array;
  readonly weighted: Float64Array;
}

/** With fewer rows in a tile, the product would spend its time on loading and storing the sums. */
const LEAST_ROWS = 128;

/** Makes this thread's workspace one for {@link addScatter}, with zeros for the centre and the totals. */
export function createScatterSpace(columns: number, extras: Extras): ScatterSpace {
  const stride = 4 * Math.ceil((columns + Number(extras.hasTargets)) / 4);
  const tileRows = Math.max(LEAST_ROWS, Math.ceil(TILE_VALUES / 4 / stride));
  const arrays = createWorkspace({
    rows: [Float64Array, tileRows * columns],
    targets: [Float64Array, tileRows],
    weights: [Float64Array, tileRows],
    center: [Float64Array, stride],
    sums: [Float64Array, stride],
    gram: [Float64Array, stride * stride],
    panels: [Float64Array, tileRows * stride],
    weighted: [Float64Array, extras.isWeighted ? tileRows * stride : 0],
  });
  for (const array of [arrays.center, arrays.sums, arrays.gram]) array.fill(0);
  return { ...arrays, ...extras, columns, stride, tileRows };
}

/** With d = row − center, adds Σ w d to `sums` and, unless `onlySums`, Σ w d dᵀ to `gram`. */
export function addScatter(space: ScatterSpace, count: number, onlySums = false): void {
  const simd = loadSimd();
  if (!simd) {
    addScatterTwin(space, count, onlySums);
    return;
  }
  const { columns, center } = space;
  const [panels, bytes] = [space.panels.byteOffset, 8 * space.stride];
  simd.packRows(space.rows.byteOffset, count, 8 * columns, bytes, center.byteOffset, panels);
  if (space.hasTargets) {
    const column = panels + 32 * count * (columns >> 2) + 8 * (columns & 3);
    simd.packColumn(space.targets.byteOffset, count, center[columns], column);
  }
  const weighted = space.isWeighted ? space.weighted.byteOffset : panels;
  if (space.isWeighted) simd.weighPanels(panels, count, bytes, space.weights.byteOffset, weighted);
  simd.sumPanels(weighted, count, bytes, space.sums.byteOffset);
  if (!onlySums) simd.multiplyPanels(weighted, panels, count, bytes, space.gram.byteOffset);
}

/** {@link addScatter} without SIMD. */
export function addScatterTwin(space: ScatterSpace, count: number, onlySums = false): void {
  const { rows, targets, weights, center, columns, stride } = space;
  const width = columns + Number(space.hasTargets);
  const gapAt = (i: number, j: number): number =>
    (j < columns ? rows[i * columns + j] : targets[i]) - center[j];
  const total = (a: number, b?: number): number => {
    let sum = 0;
    for (let i = 0; i < count; i++) {
      const weight = space.isWeighted ? weights[i] : 1;
      if (weight !== 0) sum += gapAt(i, a) * weight * (b === undefined ? 1 : gapAt(i, b));
    }
    return sum;
  };
  for (let a = 0; a < width; a++) {
    space.sums[a] += total(a);
    for (let b = a; b < width && !onlySums; b++) space.gram[a * stride + b] += total(a, b);
  }
}
