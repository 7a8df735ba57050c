import { isRecord, isTypedArray } from '../base/arrays.js';
import type { ArrayType, NumberArray } from '../base/arrays.js';
import type { Block, Blocks } from '../engine/blocks.js';
import type { SharedBuffers } from './shared-buffers.js';

/** A copy that workers can read, and the buffers to give back when they have finished. */
export interface Staged<Value> {
  readonly copy: Value;
  readonly buffers: readonly SharedArrayBuffer[];
}

/** The most bytes that all fits together keep. Other blocks are copied again for each pass. */
const MOST_RESIDENT = 256 * 2 ** 20;

/** Arrays of a message up to this many bytes are sent with it. */
const LARGEST_CLONED = 2 ** 17;

let residentBytes = 0;

const isPrivateArray = (member: unknown): member is NumberArray =>
  isTypedArray(member) && !(member.buffer instanceof SharedArrayBuffer);

/** How many bytes of a block or a state would have to be copied for a worker to see it. */
export function privateBytes(value: object): number {
  return Object.values(value)
    .filter(isPrivateArray)
    .reduce((bytes, array) => bytes + array.byteLength, 0);
}

/** Copies the typed arrays of a block or a state into shared memory, unless they are there. */
export function stage<Value extends object>(value: Value, shared: SharedBuffers): Staged<Value> {
  const copy = { ...value } as Record<string, unknown>;
  const buffers: SharedArrayBuffer[] = [];
  for (const [name, array] of Object.entries(value)) {
    if (!isPrivateArray(array)) continue;
    copy[name] = share(array, shared, buffers);
  }
  return { copy: copy as Value, buffers };
}

/** Loads a block straight into shared memory, if it is of those that are loaded. */
export function loadShared(
  blocks: Blocks,
  listed: Block,
  shared: SharedBuffers,
): (Staged<Block> & { readonly bytes: number }) | undefined {
  const taken: SharedArrayBuffer[] = [];
  let bytes = 0;
  const block = blocks.load?.(listed, (type, length) => {
    const buffer = shared.take(length * type.BYTES_PER_ELEMENT);
    taken.push(buffer);
    bytes += length * type.BYTES_PER_ELEMENT;
    return new type(buffer, 0, length);
  });
  if (!block) return undefined;
  const { copy, buffers } = stage(block, shared);
  return { copy, buffers: [...taken, ...buffers], bytes };
}

/** A copy in shared memory, whose buffer is added to `buffers`. */
function share(
  array: NumberArray,
  shared: SharedBuffers,
  buffers: SharedArrayBuffer[],
): NumberArray {
  const buffer = shared.take(array.byteLength);
  const type = globalThis[array[Symbol.toStringTag]] as ArrayType;
  const copy = new type(buffer, 0, array.length);
  copyBytes(array, copy);
  buffers.push(buffer);
  return copy;
}

/** Copies an array to the start of another. `set` would write to shared memory word by word. */
export function copyBytes(from: NumberArray, to: NumberArray): void {
  const bytes = new Uint8Array(from.buffer, from.byteOffset, from.byteLength);
  if (bytes.length > 0) Buffer.from(to.buffer, to.byteOffset, bytes.length).fill(bytes);
}

/** A message whose large arrays are in shared memory, so that all workers read one copy. */
export class StagedMessage {
  readonly copy: unknown;
  readonly #shared: SharedBuffers;
  readonly #buffers: SharedArrayBuffer[] = [];
  #holders = 1;

  /** Whoever makes it holds it. */
  constructor(message: unknown, shared: SharedBuffers) {
    this.#shared = shared;
    this.copy = this.#stage(message);
  }

  hold(): void {
    this.#holders++;
  }

  /** The buffers go back with the last holder. A search in a tree that changed might never end. */
  release(): void {
    if (--this.#holders === 0) this.#shared.give(this.#buffers);
  }

  #stage(value: unknown): unknown {
    if (isPrivateArray(value) && value.buffer.byteLength > LARGEST_CLONED) {
      return share(value, this.#shared, this.#buffers);
    }
    if (!isRecord(value) || value.constructor !== Object) return value;
    return Object.fromEntries(Object.entries(value).map(([name, own]) => [name, this.#stage(own)]));
  }
}

/** The blocks of one fit that stay in shared memory between its passes. */
export class ResidentBlocks {
  readonly #shared: SharedBuffers;
  readonly #resident = new Map<Block, Staged<Block>>();
  #bytes = 0;

  constructor(shared: SharedBuffers) {
    this.#shared = shared;
  }

  /** Whether the blocks are worth keeping, and there is room for some. */
  wouldKeep(blocks: Blocks): boolean {
    return blocks.isRevisited === true && residentBytes < MOST_RESIDENT;
  }

  /** Whether a worker could have the block without a copy. */
  has(block: Block): boolean {
    return this.#resident.has(block);
  }

  /** The block in shared memory. If it is kept, there are no buffers for the caller to give back. */
  stage(block: Block, keep: boolean): Staged<Block> {
    const staged = this.#resident.get(block) ?? stage(block, this.#shared);
    if (!this.has(block)) {
      if (!keep || residentBytes >= MOST_RESIDENT) return staged;
      this.#resident.set(block, staged);
      this.#bytes += privateBytes(block);
      residentBytes += privateBytes(block);
    }
    return { copy: staged.copy, buffers: [] };
  }

  /** Gives all buffers back. A worker that still reads one is on a job whose result is unwanted. */
  release(): void {
    for (const { buffers } of this.#resident.values()) this.#shared.give(buffers);
    this.#resident.clear();
    residentBytes -= this.#bytes;
    this.#bytes = 0;
  }
}
