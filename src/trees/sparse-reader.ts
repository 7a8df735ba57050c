// The `BinReader` of sparse rows. A column costs about as much as the node has stored values in it.
import { allocate } from '../base/arrays.js';
import { CELLS, FILLED, ROWS } from '../kernels/split-space.js';
import { addToCell } from '../kernels/tree-rows.js';
import type { SparseBinnedRows } from './binned-rows.js';
import { ColumnIndex } from './column-index.js';
import { NodeRows, weightOf } from './node-rows.js';
import type { BudRows } from './node-rows.js';
import type { TreePlan } from './plan.js';
import type { Split } from './split.js';

/** So many bytes are filled in the time that it takes to write one in a place of its own. */
const FILLS_PER_WRITE = 64;

export class SparseReader {
  readonly node: NodeRows;
  readonly #zeros: Uint8Array;
  readonly #index: ColumnIndex;
  readonly #ownsIndex: boolean;
  /** For each row of the data: its target, its weight in this tree, and a label that only its node's rows share. */
  readonly #targets: Float64Array;
  readonly #weights: Float64Array;
  readonly #labels: Int32Array;
  #label = 1;
  #lastLabel = 1;
  /** The cell of a column's stored values. */
  readonly #stored: Float64Array;

  /** A `shared` index covers all rows, and is left as it is. */
  constructor(x: SparseBinnedRows, bud: BudRows, plan: TreePlan, shared?: ColumnIndex) {
    // The space's codes are one column, written out for a node that is divided by it.
    this.node = new NodeRows(x, bud, plan, x.rows);
    this.#index = shared ?? new ColumnIndex(x, plan);
    this.#ownsIndex = !shared;
    this.#zeros = plan.bins.zeros;
    this.#targets = x.targets;
    this.#weights = allocate(Float64Array, x.rows);
    this.#labels = allocate(Int32Array, x.rows);
    this.#stored = new Float64Array(this.node.total.length);
    for (const row of bud.rows) this.#weights[row] = weightOf(x, row, bud.tree, plan);
    writeAt(this.#labels, bud.rows, this.#label);
  }

  start(): void {
    const { node } = this;
    if (this.#ownsIndex) this.#index.cover(node);
    if (node.to > node.from) this.#label = this.#labels[node.list(node.from, node.to)[0]];
  }

  hasValues(column: number): boolean {
    return this.#index.runOf(column) >= 0;
  }

  fill(columns: Int32Array, count: number): void {
    for (let slot = 0; slot < count; slot++) {
      const run = this.#index.runOf(columns[slot]);
      if (run >= 0) this.#addStored(slot * CELLS, run);
      this.#addZeros(slot * CELLS + this.#zeros[columns[slot]]);
    }
  }

  divide(split: Split): number {
    const { node } = this;
    const { from, to, space } = node;
    const zero = this.#zeros[split.column];
    if (FILLS_PER_WRITE * (to - from) > space.codes.length) space.codes.fill(zero);
    else writeAt(space.codes, node.list(from, to), zero);
    this.#writeStored(space.codes, this.#index.runOf(split.column));
    const middle = node.divide(split, { codes: space.codes, width: 1 }, 0);
    // One child keeps the node's label, so only the smaller needs a new one.
    const fewer = middle - from < to - middle ? node.list(from, middle) : node.list(middle, to);
    writeAt(this.#labels, fewer, ++this.#lastLabel);
    return middle;
  }

  #addStored(first: number, run: number): void {
    const { rows, codes, offsets } = this.#index.level;
    const { space, sweep } = this.node;
    const labels = this.#labels;
    const label = this.#label;
    for (let entry = offsets[run], end = offsets[run + 1]; entry < end; entry++) {
      const row = rows[entry];
      if (labels[row] !== label) continue;
      const cell = first + codes[entry];
      const weight = this.#weights[row];
      const target = this.#targets[row];
      addToCell(space, space.cells, cell * this.#stored.length, weight, target, sweep.center);
      addToCell(space, this.#stored, 0, weight, target, sweep.center);
      space.marks[cell] = FILLED;
    }
  }

  /** Gives a cell whatever of the node's total is not stored. */
  #addZeros(cell: number): void {
    const { cells, marks, total } = this.node.space;
    const stored = this.#stored;
    const hasZeros = stored[ROWS] < total[ROWS];
    if (hasZeros) marks[cell] = FILLED;
    for (let k = 0; k < total.length; k++) {
      if (hasZeros) cells[cell * total.length + k] += total[k] - stored[k];
      stored[k] = 0;
    }
  }

  #writeStored(column: Uint8Array, run: number): void {
    const { rows, codes, offsets } = this.#index.level;
    for (let entry = offsets[run]; entry < offsets[run + 1]; entry++) {
      column[rows[entry]] = codes[entry];
    }
  }
}

function writeAt(values: Uint8Array | Int32Array, places: Int32Array, value: number): void {
  for (let i = 0; i < places.length; i++) values[places[i]] = value;
}
