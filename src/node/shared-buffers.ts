/** Free buffers beyond this many bytes are left to the garbage collector. */
const MOST_KEPT = 512 * 2 ** 20;

/**
 * Shared memory that is used again and again. Fresh pages are several times slower to fill than
 * used ones, and V8 feels no pressure to collect shared buffers, so dropping them lets memory grow.
 */
export class SharedBuffers {
  readonly #free = new Map<number, SharedArrayBuffer[]>();
  #keptBytes = 0;

  /** A buffer of at least `bytes`. Sizes are powers of two; pages that stay untouched cost nothing. */
  take(bytes: number): SharedArrayBuffer {
    const size = 2 ** Math.ceil(Math.log2(Math.max(bytes, 4096)));
    const buffer = this.#free.get(size)?.pop();
    if (buffer) this.#keptBytes -= size;
    return buffer ?? new SharedArrayBuffer(size);
  }

  /** Takes back buffers that no thread will write to again. */
  give(buffers: readonly SharedArrayBuffer[]): void {
    for (const buffer of buffers) {
      if (this.#keptBytes + buffer.byteLength > MOST_KEPT) return;
      this.#keptBytes += buffer.byteLength;
      const free = this.#free.get(buffer.byteLength) ?? [];
      free.push(buffer);
      this.#free.set(buffer.byteLength, free);
    }
  }

  /** Lets go of all free buffers. */
  clear(): void {
    this.#free.clear();
    this.#keptBytes = 0;
  }
}
