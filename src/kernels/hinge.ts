// The hinge loss on a tile of dense or sparse rows. A row's lack is 1 − y (w·x + lead b).
import { loadSimd } from './compiled/hinge.js';
import { createWorkspace } from './workspace.js';

/** Row i is `values` from `offsets[i]` to `offsets[i + 1]`, dense or not. */
export interface HingeSpace {
  readonly values: Float64Array;
  /** It is empty for dense rows. */
  readonly indices: Int32Array;
  readonly offsets: Int32Array;
  /** For each row: y, which is ±1; its dual variable α; the most that α may be; and its lack. */
  readonly signs: Float64Array;
  readonly alphas: Float64Array;
  readonly limits: Float64Array;
  readonly lacks: Float64Array;
  readonly order: Int32Array;
  /** The intercept and the weights. */
  readonly parameters: Float64Array;
}

/** Makes this thread's workspace one for some rows and values. */
export function createHingeSpace(
  rows: number,
  values: number,
  columns: number,
  isSparse: boolean,
): HingeSpace {
  const each = [Float64Array, rows] as const;
  return createWorkspace({
    values: [Float64Array, values],
    indices: [Int32Array, isSparse ? values : 0],
    offsets: [Int32Array, rows + 1],
    signs: each,
    alphas: each,
    limits: each,
    lacks: each,
    order: [Int32Array, rows],
    parameters: [Float64Array, columns + 1],
  });
}

function enter(
  { values, indices, offsets, signs, parameters }: HingeSpace,
  lead: number,
): ReturnType<typeof loadSimd> {
  const simd = loadSimd();
  const columns = indices.length && indices.byteOffset;
  simd?.useHingeTile(
    values.byteOffset,
    columns,
    offsets.byteOffset,
    signs.byteOffset,
    parameters.byteOffset,
    lead,
  );
  return simd;
}

/** Fills `lacks`. */
export function findLacks(space: HingeSpace, count: number, lead: number): void {
  const simd = enter(space, lead);
  if (simd) simd.findLacks(count, space.lacks.byteOffset);
  else findLacksTwin(space, count, lead);
}

/** {@link findLacks} without SIMD. */
export function findLacksTwin(space: HingeSpace, count: number, lead: number): void {
  for (let i = 0; i < count; i++) space.lacks[i] = lackOf(space, i, lead);
}

/**
 * Takes the α of each row in `order` to its best value, and moves the parameters by `scale` y (1, x)
 * for each unit that it has moved. `lacks` gets what each row lacked before its step.
 */
export function stepDuals(space: HingeSpace, count: number, lead: number, scale: number): void {
  const simd = enter(space, lead);
  const { order, alphas, limits, lacks } = space;
  if (!simd) stepDualsTwin(space, count, lead, scale);
  else
    simd.stepDuals(
      count,
      order.byteOffset,
      alphas.byteOffset,
      limits.byteOffset,
      lacks.byteOffset,
      scale,
    );
}

/** {@link stepDuals} without SIMD. */
export function stepDualsTwin(space: HingeSpace, count: number, lead: number, scale: number): void {
  const { values, offsets, signs, alphas, limits, lacks, parameters } = space;
  for (const i of space.order.subarray(0, count)) {
    const [lack, old] = [(lacks[i] = lackOf(space, i, lead)), alphas[i]];
    if (lack > 0 ? old === limits[i] : old === 0) continue;
    const length = lead + sumRow(space, i, (at) => values[at] * values[at]);
    alphas[i] = Math.min(limits[i], Math.max(0, old + lack / (scale * length)));
    const factor = (alphas[i] - old) * signs[i] * scale;
    parameters[0] += lead * factor;
    for (let at = offsets[i]; at < offsets[i + 1]; at++)
      parameters[placeOf(space, i, at)] += factor * values[at];
  }
}

function placeOf({ indices, offsets }: HingeSpace, i: number, at: number): number {
  return 1 + (indices.length > 0 ? indices[at] : at - offsets[i]);
}

function lackOf(space: HingeSpace, i: number, lead: number): number {
  const { values, signs, parameters } = space;
  const sum = sumRow(space, i, (at) => values[at] * parameters[placeOf(space, i, at)]);
  return 1 - signs[i] * (sum + lead * parameters[0]);
}

/** Four sums side by side, and then the rest, as in the kernel. */
function sumRow({ offsets }: HingeSpace, i: number, term: (at: number) => number): number {
  const sums = [0, 0, 0, 0];
  let at = offsets[i];
  while (at + 3 < offsets[i + 1]) for (let lane = 0; lane < 4; lane++) sums[lane] += term(at++);
  let sum = sums[0] + sums[2] + (sums[1] + sums[3]);
  while (at < offsets[i + 1]) sum += term(at++);
  return sum;
}
