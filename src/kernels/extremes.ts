import { loadSimd } from './compiled/extremes.js';
import { createWorkspace, TILE_VALUES } from './workspace.js';

/** A tile of rows and the running extremes of its columns. */
export interface ExtremeSpace {
  readonly columns: number;
  readonly tileRows: number;
  readonly rows: Float64Array;
  readonly minimums: Float64Array;
  readonly maximums: Float64Array;
}

/** Makes this thread's workspace one for {@link widenExtremes}, with the extremes of no rows. */
export function createExtremeSpace(columns: number): ExtremeSpace {
  const tileRows = Math.ceil(TILE_VALUES / columns);
  const arrays = createWorkspace({
    rows: [Float64Array, tileRows * columns],
    minimums: [Float64Array, columns],
    maximums: [Float64Array, columns],
  });
  arrays.minimums.fill(Infinity);
  arrays.maximums.fill(-Infinity);
  return { ...arrays, columns, tileRows };
}

/** Widens the extremes to take in the tile's rows. Returns whether all their values are finite. */
export function widenExtremes(space: ExtremeSpace, count: number): boolean {
  const simd = loadSimd();
  if (!simd) return widenExtremesTwin(space, count);
  const [rows, least, most] = [space.rows, space.minimums, space.maximums];
  return (
    simd.widenExtremes(rows.byteOffset, count, space.columns, least.byteOffset, most.byteOffset) !==
    0
  );
}

/** {@link widenExtremes} without SIMD. */
export function widenExtremesTwin(space: ExtremeSpace, count: number): boolean {
  const { rows, columns, minimums, maximums } = space;
  let isFinite = true;
  for (let at = 0; at < count * columns;) {
    for (let j = 0; j < columns; j++, at++) {
      if (rows[at] < minimums[j]) minimums[j] = rows[at];
      if (rows[at] > maximums[j]) maximums[j] = rows[at];
      isFinite &&= Number.isFinite(rows[at]);
    }
  }
  return isFinite;
}
