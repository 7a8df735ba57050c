import { LONGEST_ARRAY, tooLarge } from '../base/arrays.js';

/** A growing list of numbers in shared memory, where workers can read it without a copy. */
export class SharedValues {
  length = 0;
  readonly #what: string;
  #room = new Float64Array(new SharedArrayBuffer(0));

  /** `what` names the numbers in an error. */
  constructor(what: string) {
    this.#what = what;
  }

  get values(): Float64Array {
    return this.#room.subarray(0, this.length);
  }

  /** Room for `count` more. `expected` is a guess at the final length. A high one costs nothing until it is written to. */
  extend(count: number, expected: number): Float64Array {
    const needed = this.length + count;
    if (needed > this.#room.length) this.#grow(needed, Math.max(2 * needed, expected));
    this.length = needed;
    return this.#room.subarray(needed - count, needed);
  }

  /** A system may refuse to promise more memory than it has, so the guess is halved until it fits. */
  #grow(needed: number, wanted: number): void {
    if (needed > LONGEST_ARRAY) throw tooLarge(this.#what, 8 * needed);
    const [old, length] = [this.values, Math.min(LONGEST_ARRAY, Math.ceil(wanted))];
    try {
      this.#room = new Float64Array(new SharedArrayBuffer(8 * length));
    } catch (cause) {
      if (length === needed) throw tooLarge(this.#what, 8 * needed, cause);
      this.#grow(needed, Math.max(needed, length / 2));
      return;
    }
    this.#room.set(old);
  }
}
