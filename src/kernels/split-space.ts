// Where the kernels of a growing tree work: a tile of rows, and histograms of them.
//
// A histogram has a cell of sums for each bin of one column. A row brings a weight, and an amount for one of
// several outputs. For classes the amount is the weight, in the output of its class; for a regression it is
// weight x target. Two classes are a regression on 0 and 1.
import { loadSimd } from './compiled/trees.js';
import { createWorkspace } from './workspace.js';

/** How many cells a histogram has. */
export const CELLS = 256;

/** The bin of a gap. */
export const GAP = CELLS - 1;

/** The mark of a cell that has rows. */
export const FILLED = 255;

/** The places in a cell. There is a sum for each output. */
export const [ROWS, WEIGHT, SUMS] = [0, 1, 2];

/** The places in `best`, where the left side's rows, weight and first sum begin at `side`. */
export const BEST = { column: 0, left: 1, right: 2, gapsGoLeft: 3, gain: 4, side: 5 } as const;

/** Rows of the binned data. Their weights and targets go with them, so that a node reads along memory. */
export interface Members {
  readonly rows: Int32Array;
  /** The weight and the target of one after another. */
  readonly pairs: Float64Array;
}

export interface SplitRules {
  readonly outputs: number;
  /** With one output, a row's amount is weight x (target - center) x scale. */
  readonly scale: number;
  readonly minSamplesLeaf: number;
}

/** How many histograms, rows of the tile and codes a space has room for. */
export type SplitRoom = Readonly<Record<'slots' | 'rows' | 'codes', number>>;

export interface SplitSpace extends Members, SplitRules {
  /** For each row of a sweep, its bins in four columns, the first in the lowest byte. */
  readonly bins: Int32Array;
  readonly codes: Uint8Array;
  /** One histogram after another. The place of each is its slot. */
  readonly cells: Float64Array;
  /** One for each cell, since most nodes have far fewer rows than there are bins. */
  readonly marks: Uint8Array;
  /** A cell for all rows of the node, and the same over their weight. */
  readonly total: Float64Array;
  readonly means: Float64Array;
  /** The best split so far: see {@link BEST}. */
  readonly best: Float64Array;
  /** Room for the rows that go right, the bins that have rows, and the cell of a left side. */
  readonly spareRows: Int32Array;
  readonly sparePairs: Float64Array;
  readonly filled: Uint8Array;
  readonly side: Float64Array;
}

/** Makes this thread's workspace one whose histograms are empty. */
export function createSplitSpace(
  room: SplitRoom,
  { outputs, scale, minSamplesLeaf }: SplitRules,
): SplitSpace {
  const width = SUMS + outputs;
  const arrays = createWorkspace({
    total: [Float64Array, width],
    means: [Float64Array, width],
    side: [Float64Array, width],
    best: [Float64Array, BEST.side + SUMS + 1],
    filled: [Uint8Array, CELLS],
    marks: [Uint8Array, room.slots * CELLS],
    cells: [Float64Array, room.slots * CELLS * width],
    rows: [Int32Array, room.rows],
    pairs: [Float64Array, 2 * room.rows],
    bins: [Int32Array, room.rows],
    spareRows: [Int32Array, room.rows],
    sparePairs: [Float64Array, 2 * room.rows],
    codes: [Uint8Array, room.codes],
  });
  arrays.cells.fill(0);
  arrays.marks.fill(0);
  const at = (...names: (keyof typeof arrays)[]): number[] =>
    names.map((name) => arrays[name].byteOffset);
  const simd = loadSimd();
  const shared = [...at('total', 'cells', 'marks'), width];
  simd?.useTile(...at('rows', 'pairs', 'bins', 'spareRows', 'sparePairs'), ...shared, scale);
  simd?.useHistograms(...at('means', 'side', 'best', 'filled'), ...shared, minSamplesLeaf);
  return Object.assign(arrays, { outputs, scale, minSamplesLeaf });
}
