// The `BinReader` of dense rows.
import type { SplitSpace } from '../kernels/split-space.js';
import { addRows, takeBins } from '../kernels/tree-rows.js';
import type { BinnedRows } from './binned-rows.js';
import { NodeRows } from './node-rows.js';
import type { BudRows } from './node-rows.js';
import type { TreePlan } from './plan.js';
import type { Split } from './split.js';

/** The kernels get a copy of up to so many codes. Each thread has its own, and keeps the memory. */
const MOST_COPIED = 2 ** 25;
/** So many codes are copied in the time that a kernel saves on reading one. */
const COPIES_PER_READ = 8;

export class DenseReader {
  readonly node: NodeRows;
  readonly #x: { codes: Uint8Array; readonly width: number };
  readonly #original: Uint8Array;
  readonly #four = new Int32Array(4);
  /** The space that has the copy. */
  #space: SplitSpace | undefined;

  constructor(x: BinnedRows, bud: BudRows, plan: TreePlan) {
    const { length } = bud.rows;
    const reads = length * plan.maxFeatures * Math.min(bud.levels, Math.log2(1 + length));
    const isCopied = x.codes.length <= Math.min(MOST_COPIED, COPIES_PER_READ * reads);
    this.node = new NodeRows(x, bud, plan, isCopied ? x.codes.length : 0);
    this.#x = { codes: x.codes, width: plan.columns };
    this.#original = x.codes;
  }

  start(): void {
    const { space } = this.node;
    // A space is new at first, and after other work has taken the last one during a pause.
    if (space === this.#space) return;
    this.#space = space;
    if (space.codes.length === 0) return;
    space.codes.set(this.#original);
    this.#x.codes = space.codes;
  }

  hasValues(): boolean {
    return true;
  }

  fill(columns: Int32Array, count: number): void {
    const { node } = this;
    const four = this.#four;
    for (let at = node.from; at < node.to;) {
      at = node.load(at);
      for (let slot = 0; slot < count; slot += 4) {
        for (let k = 0; k < 4; k++) four[k] = columns[Math.min(slot + k, count - 1)];
        takeBins(node.space, node.sweep, this.#x, four);
        addRows(node.space, node.sweep, slot, Math.min(4, count - slot));
      }
    }
  }

  divide(split: Split): number {
    return this.node.divide(split, this.#x, split.column);
  }
}
