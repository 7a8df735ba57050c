// Brings the rows of a block to the hinge kernels: in a run to measure them, or scattered to step.
import { rowStart } from '../data/rows.js';
import type { TargetBlock } from '../engine/blocks.js';
import { createHingeSpace } from '../kernels/hinge.js';
import type { HingeSpace } from '../kernels/hinge.js';
import { isCurrent } from '../kernels/workspace.js';

/** A tile stays in the second-level cache. */
const MOST_VALUES = 2 ** 15;
const MOST_ROWS = 2048;

export class HingeTiles {
  /** The parameters as this block sees them. They are up to date after {@link HingeTiles.leave}. */
  readonly parameters: Float64Array;
  readonly #block: TargetBlock;
  readonly #positive: number;
  #space: HingeSpace | undefined;

  constructor(block: TargetBlock, parameters: Float64Array, positive: number) {
    this.parameters = parameters.slice();
    this.#block = block;
    this.#positive = positive;
  }

  /** The workspace, which another fit may have used during a pause. */
  enter(): HingeSpace {
    if (this.#space && isCurrent(this.#space)) return this.#space;
    const { rows, columns, indices } = this.#block;
    this.#space = createHingeSpace(
      Math.min(rows, MOST_ROWS),
      MOST_VALUES + columns,
      columns,
      indices !== undefined,
    );
    this.#space.parameters.set(this.parameters);
    return this.#space;
  }

  /** Keeps the parameters, before a pause or at the end. */
  leave(): void {
    this.parameters.set(this.enter().parameters);
  }

  /** Fills the tile with rows from `first` on, and returns how many. */
  loadRun(first: number): number {
    const [block, space] = [this.#block, this.enter()];
    const [start, most] = [rowStart(block, first), Math.min(MOST_ROWS, block.rows - first)];
    let count = 0;
    for (space.offsets[0] = 0; count < most && space.offsets[count] < MOST_VALUES; count++) {
      space.signs[count] = block.targets[first + count] === this.#positive ? 1 : -1;
      space.offsets[count + 1] = rowStart(block, first + count + 1) - start;
    }
    this.#copy(start, start + space.offsets[count], 0, space);
    return count;
  }

  /** Fills the tile with the first of some rows, and their dual variables, and returns how many. */
  loadPicked(picked: Int32Array, alphas: Float64Array): number {
    const [block, space] = [this.#block, this.enter()];
    const most = Math.min(MOST_ROWS, picked.length);
    let count = 0;
    for (space.offsets[0] = 0; count < most && space.offsets[count] < MOST_VALUES; count++) {
      const row = picked[count];
      space.signs[count] = block.targets[row] === this.#positive ? 1 : -1;
      space.alphas[count] = alphas[row];
      space.limits[count] = block.weights ? block.weights[row] : 1;
      space.offsets[count + 1] =
        space.offsets[count] + rowStart(block, row + 1) - rowStart(block, row);
    }
    for (let i = 0, first = 0; i < count; i++) {
      // Neighbours are copied together.
      if (i + 1 < count && picked[i + 1] === picked[i] + 1) continue;
      this.#copy(
        rowStart(block, picked[first]),
        rowStart(block, picked[i] + 1),
        space.offsets[first],
        space,
      );
      first = i + 1;
    }
    return count;
  }

  #copy(start: number, end: number, to: number, space: HingeSpace): void {
    const { values, indices } = this.#block;
    space.values.set(values.subarray(start, end), to);
    if (indices) space.indices.set(indices.subarray(start, end), to);
  }
}
