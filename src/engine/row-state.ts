import { allocate } from '../base/arrays.js';
import type { ArrayType, NumberArray } from '../base/arrays.js';
import type { Block } from './blocks.js';

/** What a task remembers about a block's rows: arrays with a fixed count of values for each row. */
export type StateArrays = Readonly<Record<string, NumberArray>>;

/** The type of each array, and how many of its values belong to a row. */
export type StateLayout<State extends StateArrays> = {
  readonly [Name in keyof State]: readonly [ArrayType<NonNullable<State[Name]>>, number];
};

/**
 * A name for state that stays with the rows from pass to pass, such as their labels. It starts as
 * zeros. An engine keeps the values beside its blocks, and they last as long as this object.
 */
export class RowState<State extends StateArrays = StateArrays> {
  readonly layout: StateLayout<State>;
  readonly #rows: number;
  #whole: State | undefined;

  constructor(rows: number, layout: StateLayout<State>) {
    this.#rows = rows;
    this.layout = layout;
  }

  /** The state of all rows, for data that is in this process. It is allocated on first use. */
  get whole(): State {
    this.#whole ??= this.#map((type, width, name) =>
      allocate(type, this.#rows * width, `The ${name} of ${this.#rows} rows`),
    );
    return this.#whole;
  }

  /** A view of one block's part of {@link RowState.whole}. */
  of({ start, rows }: Block): State {
    const { whole } = this;
    return this.#map((_, width, name) =>
      whole[name].subarray(start * width, (start + rows) * width),
    );
  }

  #map(make: (type: ArrayType, width: number, name: string) => NumberArray): State {
    const arrays: Record<string, NumberArray> = {};
    const layout: StateLayout<StateArrays> = this.layout;
    for (const [name, [type, width]] of Object.entries(layout))
      arrays[name] = make(type, width, name);
    return arrays as State;
  }
}
