// Shelves that keep arrays in memory up to a budget, and the rest in temporary files.
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import type { NumberArray } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import type { Shelf, Shelved, Storage } from '../storage/shelf.js';
import { reasonOf, systemCode } from './file-errors.js';
import { copyBytes } from './staging.js';

const bytesOf = (values: NumberArray): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength);

/** `readSync` or `writeSync`. */
type Move = (
  file: number,
  bytes: Uint8Array,
  from: number,
  count: number,
  position: number,
) => number;

export class SpillStorage implements Storage {
  readonly budget: number;
  readonly #folder: string;
  readonly #shelves: Shelf[] = [];
  readonly #room: { left: number };

  constructor(budget: number, folder: string) {
    [this.budget, this.#folder, this.#room] = [budget, folder, { left: budget }];
  }

  createShelf(folder = this.#folder): Shelf {
    const shelf = new SpillShelf(folder, this.#room);
    this.#shelves.push(shelf);
    return shelf;
  }

  close(): void {
    for (const shelf of this.#shelves.splice(0)) shelf.close();
  }
}

class SpillShelf implements Shelf {
  readonly #folder: string;
  readonly #room: { left: number };
  readonly #kept: Uint8Array[] = [];
  #file: number | undefined;
  #spilled = 0;

  constructor(folder: string, room: { left: number }) {
    [this.#folder, this.#room] = [folder, room];
  }

  put(values: NumberArray): Shelved {
    const [bytes, size] = [bytesOf(values), values.BYTES_PER_ELEMENT];
    const read = bytes.length <= this.#room.left ? this.#keep(bytes) : this.#spill(bytes);
    return {
      length: values.length,
      read: (target, from) => {
        read(bytesOf(target), from * size);
      },
    };
  }

  close(): void {
    for (const bytes of this.#kept.splice(0)) this.#room.left += bytes.length;
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }

  #keep(bytes: Uint8Array): (target: Uint8Array, from: number) => void {
    this.#room.left -= bytes.length;
    return this.#readerOf(this.#kept.push(bytes.slice()) - 1);
  }

  /** It holds the place and not the bytes, so that closing frees them. */
  #readerOf(index: number): (target: Uint8Array, from: number) => void {
    return (target, from) => {
      copyBytes(this.#kept[index].subarray(from, from + target.length), target);
    };
  }

  #spill(bytes: Uint8Array): (target: Uint8Array, from: number) => void {
    const start = this.#spilled;
    this.#transfer(bytes, start, writeSync);
    this.#spilled += bytes.length;
    return (target, from) => {
      this.#transfer(target, start + from, readSync);
    };
  }

  #transfer(bytes: Uint8Array, position: number, move: Move): void {
    try {
      const file = (this.#file ??= this.#open());
      for (let done = 0, count; done < bytes.length; done += count) {
        count = move(file, bytes, done, bytes.length - done, position + done);
        if (count === 0)
          throw new FitkitError('bad-file', `A spill file in ${this.#folder} has been cut short.`);
      }
    } catch (cause) {
      if (systemCode(cause) === undefined) throw cause;
      const cure =
        "A source's temporaryPath sets the folder, and its memoryBudget how much stays in memory.";
      throw new FitkitError(
        'bad-file',
        `Cannot spill to ${this.#folder}: ${reasonOf(cause)} ${cure}`,
        { cause },
      );
    }
  }

  /** A file without a name is private, and the system removes it however the process ends. */
  #open(): number {
    const path = join(this.#folder, `fitkit-${randomUUID()}.spill`);
    const file = openSync(path, 'wx+', 0o600);
    this.#file = file;
    unlinkSync(path);
    return file;
  }
}
