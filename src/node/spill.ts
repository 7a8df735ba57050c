// Shelves that keep arrays in memory up to a budget, and the rest in temporary files.
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import type { NumberArray } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import type { Shelf, Shelved, Storage } from '../storage/shelf.js';
import { reasonOf, systemCode } from './file-errors.js';
import { copyBytes } from './staging.js';

export const bytesOf = (values: NumberArray): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength);

/** `readSync` or `writeSync`. */
type Move = (
  file: number,
  bytes: Uint8Array,
  from: number,
  count: number,
  position: number,
) => number;

/** Reads or writes all the bytes, which one call need not. */
export function moveAll(move: Move, file: number, bytes: Uint8Array, position: number): void {
  for (let done = 0, count; done < bytes.length; done += count) {
    count = move(file, bytes, done, Math.min(2 ** 30, bytes.length - done), position + done);
    if (count === 0) throw Object.assign(new Error('a file has been cut short'), { code: 'EIO' });
  }
}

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

  /** A place is a position in the file, or else the complement of an index among those in memory. */
  put(values: NumberArray): Shelved {
    const [bytes, { length }] = [bytesOf(values), values];
    if (bytes.length <= this.#room.left) {
      this.#room.left -= bytes.length;
      return { length, place: ~(this.#kept.push(bytes.slice()) - 1) };
    }
    const place = this.#spilled;
    this.#transfer(bytes, place, writeSync);
    this.#spilled += bytes.length;
    return { length, place };
  }

  read({ place }: Shelved, target: NumberArray, from: number): void {
    const [bytes, skipped] = [bytesOf(target), from * target.BYTES_PER_ELEMENT];
    if (place < 0) copyBytes(this.#kept[~place].subarray(skipped, skipped + bytes.length), bytes);
    else this.#transfer(bytes, place + skipped, readSync);
  }

  close(): void {
    for (const bytes of this.#kept.splice(0)) this.#room.left += bytes.length;
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }

  #transfer(bytes: Uint8Array, position: number, move: Move): void {
    try {
      moveAll(move, (this.#file ??= this.#open()), bytes, position);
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
