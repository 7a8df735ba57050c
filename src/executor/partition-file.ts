// A partition as a file: its arrays, then an index of them, then the length of that.
import { closeSync, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import type { NumberArray } from '../base/arrays.js';
import { bytesOf, moveAll } from '../node/spill.js';
import type { Shelf, Shelved, Storage } from '../storage/shelf.js';
import type { Outcome } from './outcome.js';

/** What a partition holds: `index` is for executors, and `summary` for the driver. */
export interface Contents<Summary = unknown, Index = unknown> {
  readonly summary: Summary;
  readonly index: Index;
}

/** The end of a partition. */
export function seal(outcome: Outcome<Contents>): Buffer {
  const [body, length] = [serialize(outcome), Buffer.alloc(4)];
  length.writeUInt32LE(body.length);
  return Buffer.concat([body, length]);
}

/** It is its own storage, with itself as the one shelf. It stays open until `release`. */
export class PartitionFile implements Shelf, Storage {
  readonly budget = Infinity;
  size: number;
  readonly #file: number;

  constructor(path: string, flags: 'r' | 'wx+') {
    this.#file = openSync(path, flags, 0o600);
    this.size = fstatSync(this.#file).size;
  }

  createShelf(): Shelf {
    return this;
  }

  put(values: NumberArray): Shelved {
    const place = this.size;
    moveAll(writeSync, this.#file, bytesOf(values), place);
    this.size += values.byteLength;
    return { place, length: values.length };
  }

  read({ place }: Shelved, target: NumberArray, from: number): void {
    moveAll(readSync, this.#file, bytesOf(target), place + from * target.BYTES_PER_ELEMENT);
  }

  readEnd(): Outcome<Contents> {
    const length = Buffer.alloc(4);
    moveAll(readSync, this.#file, length, this.size - 4);
    const body = Buffer.allocUnsafeSlow(length.readUInt32LE());
    moveAll(readSync, this.#file, body, this.size - 4 - body.length);
    return deserialize(body) as Outcome<Contents>;
  }

  close(): void {
    // Its arrays are the task's output, or the next task's input.
  }

  release(): void {
    closeSync(this.#file);
  }
}
