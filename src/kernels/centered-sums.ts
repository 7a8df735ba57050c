import { loadSimd } from './compiled/moments.js';
import { createWorkspace, TILE_VALUES } from './workspace.js';

/** A tile of rows and the running sums of its columns. */
export interface SumSpace {
  readonly columns: number;
  readonly tileRows: number;
  readonly rows: Float64Array;
  readonly weights: Float64Array;
  readonly center: Float64Array;
  readonly sums: Float64Array;
  readonly squares: Float64Array;
}

/** Makes this thread's workspace one for {@link centeredSums}. */
export function createSumSpace(columns: number): SumSpace {
  const tileRows = Math.ceil(TILE_VALUES / columns);
  const arrays = createWorkspace({
    rows: [Float64Array, tileRows * columns],
    weights: [Float64Array, tileRows],
    center: [Float64Array, columns],
    sums: [Float64Array, columns],
    squares: [Float64Array, columns],
  });
  return { ...arrays, columns, tileRows };
}

/** Adds each column's Σw(x - center) to `sums`, and its Σw(x - center)² to `squares`. */
export function centeredSums(space: SumSpace, count: number, weighted: boolean): void {
  const simd = loadSimd();
  if (!simd) {
    centeredSumsTwin(space, count, weighted);
    return;
  }
  simd.centeredSums(
    space.rows.byteOffset,
    count,
    space.columns,
    weighted ? space.weights.byteOffset : 0,
    space.center.byteOffset,
    space.sums.byteOffset,
    space.squares.byteOffset,
  );
}

/** {@link centeredSums} without SIMD. Even and odd rows are summed apart, as they are there. */
export function centeredSumsTwin(space: SumSpace, count: number, weighted: boolean): void {
  const { rows, weights, center, columns } = space;
  for (let j = 0; j < columns; j++) {
    const sums = [0, 0];
    const squares = [0, 0];
    for (let i = 0; i < count; i++) {
      const difference = rows[i * columns + j] - center[j];
      const share = weighted ? difference * weights[i] : difference;
      sums[i & 1] += share;
      squares[i & 1] += share * difference;
    }
    space.sums[j] += sums[0] + sums[1];
    space.squares[j] += squares[0] + squares[1];
  }
}
