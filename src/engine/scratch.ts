import type { Room } from './blocks.js';

/** Memory for one loaded block at a time, since fresh memory is several times slower to fill. */
export class Scratch {
  readonly #buffers: ArrayBuffer[] = [];

  /** Room whose arrays take the places of those that the last one gave. */
  renew(): Room {
    let count = 0;
    return (type, length) => {
      const [index, bytes] = [count++, length * type.BYTES_PER_ELEMENT];
      if ((this.#buffers.at(index)?.byteLength ?? -1) < bytes) {
        this.#buffers[index] = new ArrayBuffer(Math.ceil(1.1 * bytes));
      }
      return new type(this.#buffers[index], 0, length);
    };
  }
}
