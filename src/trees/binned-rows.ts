// Training rows with a byte in the place of each value, stored by column.
import { allocateShared, concatenate } from '../base/arrays.js';
import type { Steps } from '../base/steps.js';
import { transposeSparse } from '../data/convert.js';
import { pickRows } from '../data/rows.js';
import type { TargetBlock } from '../engine/blocks.js';
import { findBin } from './bins.js';
import type { Bins } from './bins.js';

export interface BinnedRows {
  readonly rows: number;
  /** The bins of one column after another. */
  readonly codes: Uint8Array;
  /** For sparse data, where each column begins in `codes`, and the row of each code. The rest are zeros. */
  readonly sparse?: { readonly offsets: Int32Array; readonly rows: Int32Array };
  /** The index of each row in the whole data. */
  readonly ids: Float64Array;
  readonly targets: Float64Array;
  readonly weights: Float64Array;
}

/** Some rows of a block, which must be listed in order. */
export function binRows(block: TargetBlock, picked: readonly number[], bins: Bins): BinnedRows {
  const x = picked.length === block.rows ? block : pickRows(block, picked);
  const [ids, targets, weights] = [0, 0, 0].map(() => new Float64Array(x.rows));
  picked.forEach((row, i) => {
    ids[i] = block.start + row;
    targets[i] = block.targets[row];
    weights[i] = block.weights ? block.weights[row] : 1;
  });
  const byColumn = x.indices && transposeSparse(x);
  const { values } = byColumn ?? x;
  const [codes, step] = [new Uint8Array(values.length), byColumn ? 1 : x.columns];
  for (let j = 0, to = 0; j < x.columns; j++) {
    const [first, count] = [bins.offsets[j], bins.offsets[j + 1] - bins.offsets[j]];
    const end = byColumn ? byColumn.offsets[j + 1] : to + x.rows;
    for (let from = byColumn ? to : j; to < end; from += step) {
      codes[to++] = findBin(bins.edges, first, count, values[from]);
    }
  }
  const sparse = byColumn && { offsets: byColumn.offsets, rows: byColumn.indices };
  return { rows: x.rows, codes, sparse, ids, targets, weights };
}

/** One or more parts, one below the other. */
export function* joinBinned(parts: readonly BinnedRows[], columns: number): Steps<BinnedRows> {
  if (parts.length === 1) return parts[0];
  const length = parts.reduce((total, part) => total + part.codes.length, 0);
  const codes = allocateShared(Uint8Array, length, 'The binned rows of a tree');
  const sparse = parts[0].sparse && {
    offsets: new Int32Array(columns + 1),
    rows: allocateShared(Int32Array, length, 'The binned rows of a tree'),
  };
  for (let j = 0, to = 0; j < columns; j++) {
    let before = 0;
    for (const { rows, codes: own, sparse: entries } of parts) {
      if (!entries) codes.set(own.subarray(j * rows, (j + 1) * rows), to);
      if (!entries || !sparse) to += rows;
      else {
        for (let at = entries.offsets[j]; at < entries.offsets[j + 1]; at++, to++) {
          codes[to] = own[at];
          sparse.rows[to] = before + entries.rows[at];
        }
      }
      before += rows;
    }
    if (sparse) sparse.offsets[j + 1] = to;
    yield;
  }
  const [ids, targets, weights] = (['ids', 'targets', 'weights'] as const).map((name) =>
    concatenate(parts.map((part) => part[name])),
  );
  return { rows: ids.length, codes, sparse, ids, targets, weights };
}
