import { sumError } from './double-double.js';

/** A sum that also keeps what rounding takes from it, which about doubles its precision. */
export class CompensatedSum {
  #sum = 0;
  #error = 0;

  add(value: number): void {
    const sum = this.#sum + value;
    this.#error += sumError(this.#sum, value, sum);
    this.#sum = sum;
  }

  /** The difference of two sums, accurate even when they are nearly equal. */
  minus(other: CompensatedSum): number {
    return this.#sum - other.#sum + (this.#error - other.#error);
  }
}
