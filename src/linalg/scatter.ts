// The means of the columns and the Gram matrix about them, in one pass.
import { sumOf } from '../base/arrays.js';
import { copyDense } from '../data/rows.js';
import type { RowBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { addScatter, createScatterSpace } from '../kernels/scatter.js';
import type { ScatterSpace } from '../kernels/scatter.js';

/** A block's targets, if it has any, count as its last column. */
type ScatterBlock = RowBlock & { readonly targets?: Float64Array };

export interface Scatter {
  /** The sum of the rows' weights. */
  readonly weight: number;
  /** A mean is its centre plus its offset. Rounding that sum would spoil the gaps between the means of blocks. */
  readonly center: Float64Array;
  readonly offsets: Float64Array;
  /** The upper triangle of Σ w (x − mean)(x − mean)ᵀ. */
  readonly gram: Float64Array;
}

/** It checks no value, but one that is not finite shows in the result if its row has weight. */
export const scatterTask: Task<ScatterBlock, undefined, Scatter> = {
  name: 'linalg.scatter',
  run(block) {
    const space = spaceFor(block, block.targets !== undefined);
    const width = block.columns + Number(space.hasTargets);
    const weight = block.weights ? sumOf(block.weights) : block.rows;
    if (weight > 0) sweepAboutMeans(block, space, weight);
    const offsets = space.sums.slice(0, width).map((sum) => (weight > 0 ? sum / weight : 0));
    const gram = copyUpper(space, width);
    addOuter(gram, -weight, offsets);
    return { weight, center: space.center.slice(0, width), offsets, gram };
  },
  /** Chan's formula. */
  combine(earlier, later) {
    const [heavy, light] = earlier.weight >= later.weight ? [earlier, later] : [later, earlier];
    if (light.weight === 0) return heavy;
    const weight = heavy.weight + light.weight;
    const gaps = offsetsFrom(light, heavy.center).map((offset, j) => offset - heavy.offsets[j]);
    const share = light.weight / weight;
    addOuter(heavy.gram, heavy.weight * share, gaps, light.gram);
    return { ...heavy, weight, offsets: heavy.offsets.map((own, j) => own + share * gaps[j]) };
  },
};

/** The means less a point, without the rounding of the means. */
export function offsetsFrom({ center, offsets }: Scatter, point: Float64Array): Float64Array {
  return offsets.map((offset, j) => center[j] - point[j] + offset);
}

/** Adds factor x vector x vectorᵀ, and perhaps an `other` one, to an upper triangle. */
export function addOuter(
  gram: Float64Array,
  factor: number,
  vector: Float64Array,
  other?: Float64Array,
): void {
  const width = vector.length;
  for (let i = 0; i < width; i++) {
    const scaled = factor * vector[i];
    for (let j = i, at = i * width + i; j < width; j++, at++) {
      gram[at] += scaled * vector[j] + (other ? other[at] : 0);
    }
  }
}

/** The upper triangle of Σ w (x − center)(x − center)ᵀ. */
export function gramAbout(block: RowBlock, center?: Float64Array): Float64Array {
  const space = spaceFor(block, false);
  if (center) space.center.set(center);
  sweep(block, space);
  return copyUpper(space, block.columns);
}

function spaceFor({ columns, weights }: RowBlock, hasTargets: boolean): ScatterSpace {
  return createScatterSpace(columns, { hasTargets, isWeighted: weights !== undefined });
}

/**
 * Sums about the means of the first tile. Those are found about its first row, which makes a constant
 * column come out exactly. If they lie far out, the products would lose digits, and are taken again.
 */
function sweepAboutMeans(block: ScatterBlock, space: ScatterSpace, weight: number): void {
  const { center, sums, gram, stride } = space;
  const first = block.weights?.findIndex((own) => own > 0) ?? 0;
  const count = loadTile(block, space, first);
  copyDense(block, first, first + 1, center);
  if (block.targets) center[block.columns] = block.targets[first];
  addScatter(space, count, true);
  moveToMeans(space, block.weights ? sumOf(space.weights.subarray(0, count)) : count);
  sweep(block, space);

  const isFarOut = (sum: number, j: number): boolean =>
    (sum / weight) * sum > 0.9 * gram[j * stride + j];
  if (!sums.subarray(0, block.columns + Number(space.hasTargets)).some(isFarOut)) return;
  moveToMeans(space, weight);
  gram.fill(0);
  sweep(block, space);
}

function moveToMeans({ center, sums }: ScatterSpace, weight: number): void {
  for (let j = 0; j < center.length; j++) center[j] += sums[j] / weight;
  sums.fill(0);
}

function sweep(block: ScatterBlock, space: ScatterSpace): void {
  for (let first = 0; first < block.rows; first += space.tileRows) {
    addScatter(space, loadTile(block, space, first));
  }
}

/** Returns how many rows the tile has. */
function loadTile(block: ScatterBlock, space: ScatterSpace, first: number): number {
  const end = Math.min(block.rows, first + space.tileRows);
  copyDense(block, first, end, space.rows);
  if (block.targets) space.targets.set(block.targets.subarray(first, end));
  if (block.weights) space.weights.set(block.weights.subarray(first, end));
  return end - first;
}

function copyUpper({ gram, stride }: ScatterSpace, width: number): Float64Array {
  const upper = new Float64Array(width * width);
  for (let j = 0; j < width; j++) {
    upper.set(gram.subarray(j * stride + j, j * stride + width), j * width + j);
  }
  return upper;
}
