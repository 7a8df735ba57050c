import { isTypedArray } from '../base/arrays.js';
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
    const buffer = shared.take(array.byteLength);
    const type = globalThis[array[Symbol.toStringTag]] as ArrayType;
    // `fill` is a plain memcpy here, where `set` would copy into shared memory word by word.
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    if (bytes.length > 0) Buffer.from(buffer, 0, bytes.length).fill(bytes);
    copy[name] = new type(buffer, 0, array.length);
    buffers.push(buffer);
  }
  return { copy: copy as Value, buffers };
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
