/** A sum that also keeps what rounding takes from it, which about doubles its precision. */
export class CompensatedSum {
  #sum = 0;
  #error = 0;

  /** Knuth's two-sum gives the exact error of each addition. */
  add(value: number): void {
    const sum = this.#sum + value;
    const added = sum - this.#sum;
    this.#error += this.#sum - (sum - added) + (value - added);
    this.#sum = sum;
  }

  /** The difference of two sums, accurate even when they are nearly equal. */
  minus(other: CompensatedSum): number {
    return this.#sum - other.#sum + (this.#error - other.#error);
  }
}
