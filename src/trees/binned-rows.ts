// Training rows with a byte in the place of each value.
import { allocate, allocateShared, copyOf, sumOf } from '../base/arrays.js';
import type { ArrayType, NumberArray } from '../base/arrays.js';
import type { Steps } from '../base/steps.js';
import { pickRows } from '../data/rows.js';
import type { TargetBlock } from '../engine/blocks.js';
import { toCodes } from './bins.js';
import type { TreePlan } from './plan.js';

export interface BinnedRows {
  readonly rows: number;
  /** The bins of one row after another, so that a small node touches little memory. */
  readonly codes: Uint8Array;
  /** For sparse data, where each row begins in `codes`, and the column of each code. The rest are zeros. */
  readonly offsets?: Int32Array;
  readonly indices?: Int32Array;
  /** The index of each row in the whole data. */
  readonly ids: Float64Array;
  readonly targets: Float64Array;
  /** Times the plan's `weightScale`. */
  readonly weights: Float64Array;
}

export type SparseBinnedRows = Required<BinnedRows>;

export function isSparse(x: BinnedRows): x is SparseBinnedRows {
  return x.indices !== undefined;
}

export type Binning = Pick<TreePlan, 'bins' | 'weightScale'>;

/** Some rows of a block, which must be listed in order. */
export function binRows(
  block: TargetBlock,
  picked: readonly number[],
  { bins, weightScale }: Binning,
): BinnedRows {
  const x = picked.length === block.rows ? block : pickRows(block, picked);
  const ids = allocate(Float64Array, x.rows);
  const targets = allocate(Float64Array, x.rows);
  const weights = allocate(Float64Array, x.rows);
  picked.forEach((row, i) => {
    ids[i] = block.start + row;
    targets[i] = block.targets[row];
    // A weight that vanished could leave a leaf with a mean of 0 / 0.
    weights[i] = block.weights ? Math.max(weightScale * block.weights[row], Number.MIN_VALUE) : 1;
  });
  const [offsets, indices] = x.indices ? [copyOf(x.offsets), copyOf(x.indices)] : [];
  return { rows: x.rows, codes: toCodes(bins, x), offsets, indices, ids, targets, weights };
}

/** One or more parts, one below the other. */
export function* joinBinned(parts: readonly BinnedRows[]): Steps<BinnedRows> {
  if (parts.length === 1) return parts[0];
  const ids = yield* join(Float64Array, parts, (part) => part.ids);
  const codes = yield* join(Uint8Array, parts, (part) => part.codes);
  const targets = yield* join(Float64Array, parts, (part) => part.targets);
  const weights = yield* join(Float64Array, parts, (part) => part.weights);
  const sparse = parts.every(isSparse) ? parts : undefined;
  const offsets = sparse && joinOffsets(sparse, ids.length);
  const indices = sparse && (yield* join(Int32Array, sparse, (part) => part.indices));
  return { rows: ids.length, codes, offsets, indices, ids, targets, weights };
}

function* join<Part, Values extends NumberArray>(
  type: ArrayType<Values>,
  parts: readonly Part[],
  arrayOf: (part: Part) => Values,
): Steps<Values> {
  const arrays = parts.map(arrayOf);
  const length = sumOf(arrays.map((array) => array.length));
  const whole = allocateShared(type, length, 'The binned rows of a tree');
  let at = 0;
  for (const array of arrays) {
    whole.set(array, at);
    at += array.length;
    yield;
  }
  return whole;
}

function joinOffsets(parts: readonly SparseBinnedRows[], rows: number): Int32Array {
  const whole = allocate(Int32Array, rows + 1);
  let at = 0;
  for (const { rows: count, offsets } of parts) {
    for (let row = 1; row <= count; row++) whole[at + row] = whole[at] + offsets[row];
    at += count;
  }
  return whole;
}
