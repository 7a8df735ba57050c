// Sorts a tile of points into the cells of a grid.
import { loadSimd } from './compiled/cells.js';
import { createWorkspace } from './workspace.js';

/** A cell's number is a byte. With more cells, dealing points out to them would miss the cache. */
export const CELL_BITS = 8;
const MOST_CELLS = 2 ** CELL_BITS;

/** How a column decides some bits of a cell's number. */
export interface Axis {
  readonly column: number;
  /** A factor on all coordinates, which keeps the width finite. */
  readonly shrink: number;
  readonly low: number;
  readonly width: number;
  /** What each slice of the axis adds to a cell's number, and the last again, for the far edge. */
  readonly slices: Uint8Array;
}

/** A tile of points, with the row and the cell of each. */
export type CellSpace = ReturnType<typeof createCellSpace>;

/** Makes this thread's workspace one for up to `most` points. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the layout is the type
export function createCellSpace(columns: number, most: number) {
  const arrays = createWorkspace({
    points: [Float64Array, (most + 1) * columns],
    rows: [Int32Array, most],
    cells: [Uint8Array, most],
    slices: [Uint8Array, 2 * MOST_CELLS],
    counts: [Int32Array, MOST_CELLS],
    // For each cell, the least and then the greatest values of its points.
    boxes: [Float64Array, 2 * columns * MOST_CELLS],
    dealtPoints: [Float64Array, most * columns],
    dealtRows: [Int32Array, most],
  });
  const { points, cells, counts } = arrays;
  loadSimd()?.useCells(points.byteOffset, columns, cells.byteOffset, counts.byteOffset);
  return Object.assign(arrays, { columns });
}

/** Adds the bits of an axis to `cells`. The points must lie within its width. */
export function findCells(space: CellSpace, count: number, axis: Axis): void {
  const { column, shrink, low, width, slices } = axis;
  const simd = loadSimd();
  space.slices.set(slices);
  if (!simd) findCellsTwin(space, count, axis);
  else {
    simd.findCells(count, column, shrink, low, width, space.slices.byteOffset, slices.length - 1);
  }
}

/** {@link findCells} without SIMD. */
export function findCellsTwin(space: CellSpace, count: number, axis: Axis): void {
  const { points, cells, columns } = space;
  const { column, shrink, low, width, slices } = axis;
  for (let i = 0, at = column; i < count; i++, at += columns) {
    cells[i] |= slices[(((shrink * points[at] - low) / width) * (slices.length - 1)) | 0];
  }
}

/** Adds each point to its cell's count, and widens the cell's box to hold it. */
export function tallyCells(space: CellSpace, count: number): void {
  const simd = loadSimd();
  if (simd) simd.tallyCells(count, space.boxes.byteOffset);
  else tallyCellsTwin(space, count);
}

/** {@link tallyCells} without SIMD. */
export function tallyCellsTwin(space: CellSpace, count: number): void {
  const { points, cells, counts, boxes, columns } = space;
  for (let i = 0; i < count; i++) {
    counts[cells[i]]++;
    for (let j = 0, low = 2 * columns * cells[i]; j < columns; j++, low++) {
      const value = points[i * columns + j];
      if (value < boxes[low]) boxes[low] = value;
      if (value > boxes[low + columns]) boxes[low + columns] = value;
    }
  }
}

/**
 * Copies the points and their rows in the order of their cells, and within a cell in their own. `counts`
 * must be zeros, and becomes the place where each of the `cellCount` cells ends.
 */
export function dealPoints(space: CellSpace, count: number, cellCount: number): void {
  const { rows, dealtPoints, dealtRows } = space;
  const simd = loadSimd();
  if (!simd) dealPointsTwin(space, count, cellCount);
  else {
    simd.dealPoints(
      count,
      cellCount,
      rows.byteOffset,
      dealtPoints.byteOffset,
      dealtRows.byteOffset,
    );
  }
}

/** {@link dealPoints} without SIMD. */
export function dealPointsTwin(space: CellSpace, count: number, cellCount: number): void {
  const { points, rows, cells, counts, dealtPoints, dealtRows, columns } = space;
  for (let i = 0; i < count; i++) counts[cells[i]]++;
  for (let cell = 0, start = 0; cell < cellCount; cell++) {
    [counts[cell], start] = [start, start + counts[cell]];
  }
  for (let i = 0; i < count; i++) {
    const place = counts[cells[i]]++;
    dealtRows[place] = rows[i];
    for (let j = 0; j < columns; j++) dealtPoints[place * columns + j] = points[i * columns + j];
  }
}
