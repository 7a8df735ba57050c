import { findSorted } from '../base/arrays.js';
import type { DenseRows } from '../data/rows.js';
import type { Block } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { dot } from '../linalg/vectors.js';
import { NearestRows } from '../neighbors/collectors.js';
import type { Found } from '../neighbors/collectors.js';
import { NEGATED_PRODUCT } from '../neighbors/geometry.js';
import type { PackedRows } from '../neighbors/packed-rows.js';
import { scanPacked } from '../neighbors/packed-scan.js';

/** Users' factors, each followed by a 1 if there are biases, and the items that each has seen. */
export type TasteBlock = DenseRows &
  Block & { readonly seen: Int32Array; readonly seenOffsets: Int32Array };

interface Message {
  /** Their factors, each followed by its bias if there are any. */
  readonly items: Float64Array;
  readonly packed: PackedRows;
  readonly numFactors: number;
  readonly n: number;
}

/** Writes the best unseen items of each user, with negated scores as their distances. */
export const topItemsTask: Task<TasteBlock, Message, undefined, Found> = {
  name: 'als.topItems',
  run(block, { items, packed, numFactors, n }, found) {
    const { values, columns } = block;
    const collector = new NearestRows(found, n);
    scanPacked(packed, block, {
      geometry: NEGATED_PRODUCT,
      collector,
      distance(user, item) {
        const product = dot(values, items, user * columns, item * columns, numFactors);
        return -(columns > numFactors ? product + items[item * columns + numFactors] : product);
      },
      excludes: (user, item) => hasSeen(block, user, item),
    });
    collector.sort();
    return undefined;
  },
  combine: () => undefined,
};

function hasSeen({ seen, seenOffsets }: TasteBlock, user: number, item: number): boolean {
  return findSorted(seen, item, seenOffsets[user], seenOffsets[user + 1]) >= 0;
}
