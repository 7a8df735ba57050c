// Several levels of a tree at once. A box is halved along one axis after another, and the sides that
// a point falls on are the bits of its cell's number. So the cells of any node are consecutive.
import { CELL_BITS } from '../kernels/cells.js';
import type { Axis } from '../kernels/cells.js';

/** How a tree cuts its boxes: in 2ᵈ equal cubes, or in two along the longest side. */
export type TreeKind = 'quadtree' | 'k-d';

/** A grid over the box of some points. */
export interface Grid {
  readonly cells: number;
  /** How many children a node has, empty ones included. */
  readonly fanOut: number;
  readonly axes: readonly Axis[];
}

/**
 * A grid of about `cells` cells. `box` is the least values and then the greatest. There is no grid if
 * it is a single point; otherwise the ends of its longest side fall in different cells.
 */
export function planGrid(box: Float64Array, cells: number, kind: TreeKind): Grid | undefined {
  const columns = box.length / 2;
  // The side from -MAX_VALUE to MAX_VALUE has a length only when it is halved.
  const shrink = sidesOf(box, 1).includes(Infinity) ? 0.5 : 1;
  const widths = sidesOf(box, shrink);
  const longest = Math.max(...widths);
  if (longest === 0) return undefined;
  if (kind === 'quadtree') widths.fill(longest);

  const bitsPerNode = kind === 'quadtree' ? columns : 1;
  const levels = Math.min(Math.ceil(Math.log2(cells) / bitsPerNode), CELL_BITS / bitsPerNode);
  const bits = bitsPerNode * Math.floor(levels);
  const axes: Axis[] = [];
  dealBits(widths, bits, kind).forEach((mask, column) => {
    if (mask === 0) return;
    const low = shrink * box[column];
    const width = widths[column];
    axes.push({ column, shrink, low, width, slices: slicesOf(mask) });
  });
  return { cells: 1 << bits, fanOut: 1 << bitsPerNode, axes };
}

function sidesOf(box: Float64Array, shrink: number): number[] {
  const sides: number[] = [];
  for (let j = 0, columns = box.length / 2; j < columns; j++) {
    sides.push(shrink * box[columns + j] - shrink * box[j]);
  }
  return sides;
}

/** For each column, the bits of a cell's number that halve it. */
function dealBits(widths: readonly number[], bits: number, kind: TreeKind): number[] {
  const left = widths.slice();
  const masks = widths.map(() => 0);
  for (let bit = bits - 1; bit >= 0; bit--) {
    const column = kind === 'quadtree' ? bit % left.length : left.indexOf(Math.max(...left));
    masks[column] |= 1 << bit;
    // The least number stays as it is, so that a side without width is never the longest.
    left[column] = left[column] / 2 || left[column];
  }
  return masks;
}

const knownSlices: (Uint8Array | undefined)[] = [];

/** The numbers that have no bit outside the mask, in order; and the last again, for the far edge. */
function slicesOf(mask: number): Uint8Array {
  return (knownSlices[mask] ??= new Uint8Array(mask + 2)
    .map((_, cell) => Math.min(cell, mask))
    .filter((cell) => (cell & mask) === cell));
}
