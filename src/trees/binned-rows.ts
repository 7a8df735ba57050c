// Training rows with a byte in the place of each value.
import { allocate, allocateShared, copyOf, sumOf } from '../base/arrays.js';
import type { ArrayType, NumberArray } from '../base/arrays.js';
import type { Steps } from '../base/steps.js';
import { pickRows } from '../data/rows.js';
import type { TargetBlock } from '../engine/blocks.js';
import { toCodes } from './bins.js';
import type { Bins } from './bins.js';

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
  readonly weights: Float64Array;
}

export type SparseBinnedRows = Required<BinnedRows>;

export function isSparse(x: BinnedRows): x is SparseBinnedRows {
  return x.indices !== undefined;
}

/** Some rows of a block, which must be listed in order. */
export function binRows(block: TargetBlock, picked: readonly number[], bins: Bins): BinnedRows {
  const x = picked.length === block.rows ? block : pickRows(block, picked);
  const [ids, targets, weights] = [0, 0, 0].map(() => allocate(Float64Array, x.rows));
  picked.forEach((row, i) => {
    ids[i] = block.start + row;
    targets[i] = block.targets[row];
    weights[i] = block.weights ? block.weights[row] : 1;
  });
  const [offsets, indices] = x.indices ? [copyOf(x.offsets), copyOf(x.indices)] : [];
  return { rows: x.rows, codes: toCodes(bins, x), offsets, indices, ids, targets, weights };
}

/** One or more parts, one below the other. */
export function* joinBinned(parts: readonly BinnedRows[]): Steps<BinnedRows> {
  if (parts.length === 1) return parts[0];
  const sparse = parts.filter(isSparse);
  const ids = yield* join(
    Float64Array,
    parts.map((part) => part.ids),
  );
  return {
    rows: ids.length,
    codes: yield* join(
      Uint8Array,
      parts.map((part) => part.codes),
    ),
    offsets: sparse.length > 0 ? joinOffsets(sparse, ids.length) : undefined,
    indices:
      sparse.length > 0
        ? yield* join(
            Int32Array,
            sparse.map((part) => part.indices),
          )
        : undefined,
    ids,
    targets: yield* join(
      Float64Array,
      parts.map((part) => part.targets),
    ),
    weights: yield* join(
      Float64Array,
      parts.map((part) => part.weights),
    ),
  };
}

function* join<Values extends NumberArray>(
  type: ArrayType<Values>,
  parts: readonly Values[],
): Steps<Values> {
  const length = sumOf(parts.map((part) => part.length));
  const whole = allocateShared(type, length, 'The binned rows of a tree');
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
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
