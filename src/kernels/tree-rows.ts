// Sweeps over the rows of a tree's node, which are those of the tile from `from` to `to`.
import { loadSimd } from './compiled/trees.js';
import { CELLS, FILLED, ROWS, SUMS, WEIGHT } from './split-space.js';
import type { SplitRules, SplitSpace } from './split-space.js';

/** Some rows of the tile, and about the mean of their targets. */
export interface Sweep {
  readonly from: number;
  readonly to: number;
  readonly center: number;
}

/** The bin of a row in a column is `codes[row * width + column]`. */
export interface Codes {
  readonly codes: Uint8Array;
  readonly width: number;
}

/** Adds a row to the cell that begins at `at`. */
export function addToCell(
  { outputs, scale }: SplitRules,
  cells: Float64Array,
  at: number,
  weight: number,
  target: number,
  center: number,
): void {
  cells[at + ROWS]++;
  cells[at + WEIGHT] += weight;
  if (outputs > 1) cells[at + SUMS + (target | 0)] += weight;
  else cells[at + SUMS] += weight * (target * scale - center * scale);
}

/** Adds the rows to `total`, and returns how many have a target other than the given one. */
export function sumRows(space: SplitSpace, sweep: Sweep, target: number): number {
  const simd = loadSimd();
  return simd
    ? simd.sumRows(sweep.from, sweep.to, sweep.center, target)
    : sumRowsTwin(space, sweep, target);
}

/** {@link sumRows} without SIMD. */
export function sumRowsTwin(
  space: SplitSpace,
  { from, to, center }: Sweep,
  target: number,
): number {
  const { pairs, total } = space;
  let others = 0;
  for (let i = from; i < to; i++) {
    addToCell(space, total, 0, pairs[2 * i], pairs[2 * i + 1], center);
    others += Number(pairs[2 * i + 1] !== target);
  }
  return others;
}

/** Fills `bins` from four columns. The kernel can reach only the space's own codes. */
export function takeBins(space: SplitSpace, sweep: Sweep, x: Codes, four: Int32Array): void {
  const simd = x.codes === space.codes && loadSimd();
  if (!simd) takeBinsTwin(space, sweep, x, four);
  else {
    simd.takeBins(
      sweep.from,
      sweep.to,
      x.codes.byteOffset,
      x.width,
      four[0],
      four[1],
      four[2],
      four[3],
    );
  }
}

/** {@link takeBins} without SIMD. */
export function takeBinsTwin(
  { rows, bins }: SplitSpace,
  { from, to }: Sweep,
  { codes, width }: Codes,
  four: Int32Array,
): void {
  const a = four[0];
  const b = four[1];
  const c = four[2];
  const d = four[3];
  for (let i = from; i < to; i++) {
    const row = Math.imul(rows[i], width);
    bins[i - from] =
      codes[row + a] | (codes[row + b] << 8) | (codes[row + c] << 16) | (codes[row + d] << 24);
  }
}

/** Adds the rows, by their `bins`, to up to four histograms from `slot` on. */
export function addRows(space: SplitSpace, sweep: Sweep, slot: number, slots: number): void {
  const simd = loadSimd();
  if (simd) simd.addRows(sweep.from, sweep.to, sweep.center, slot, slots);
  else addRowsTwin(space, sweep, slot, slots);
}

/** {@link addRows} without SIMD. */
export function addRowsTwin(
  space: SplitSpace,
  { from, to, center }: Sweep,
  slot: number,
  slots: number,
): void {
  const { bins, pairs, cells, marks, total } = space;
  for (let i = from; i < to; i++) {
    for (let k = 0; k < slots; k++) {
      const cell = (slot + k) * CELLS + ((bins[i - from] >> (8 * k)) & 255);
      addToCell(space, cells, cell * total.length, pairs[2 * i], pairs[2 * i + 1], center);
      marks[cell] = FILLED;
    }
  }
}

/** The last bin that goes left, and the side of the gaps. */
export interface Border {
  readonly left: number;
  readonly gapsGoLeft: boolean;
}

/** Puts first the rows that go left by the first of their `bins`, each side in its order. Returns where the others begin. */
export function divideRows(space: SplitSpace, sweep: Sweep, border: Border): number {
  const simd = loadSimd();
  if (!simd) return divideRowsTwin(space, sweep, border);
  return simd.divideRows(sweep.from, sweep.to, border.left, Number(border.gapsGoLeft));
}

/** {@link divideRows} without SIMD. */
export function divideRowsTwin(
  space: SplitSpace,
  { from, to }: Sweep,
  { left, gapsGoLeft }: Border,
): number {
  const { bins, rows, pairs, spareRows, sparePairs } = space;
  // Gaps that go left wrap round to 0.
  const shift = Number(gapsGoLeft);
  let rights = 0;
  for (let i = from; i < to; i++) {
    const goesRight = ((bins[i - from] + shift) & 255) > left + shift;
    const at = goesRight ? rights++ : i - rights;
    const ownPairs = goesRight ? sparePairs : pairs;
    (goesRight ? spareRows : rows)[at] = rows[i];
    ownPairs[2 * at] = pairs[2 * i];
    ownPairs[2 * at + 1] = pairs[2 * i + 1];
  }
  rows.set(spareRows.subarray(0, rights), to - rights);
  pairs.set(sparePairs.subarray(0, 2 * rights), 2 * (to - rights));
  return to - rights;
}
