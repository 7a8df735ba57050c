import { isTypedArray } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { hintFor } from '../data/input.js';
import { PIECE } from './pieces.js';
import type { ByteStream, TextFile } from './pieces.js';

/** A user's string or bytes as a file that has the name of the call. */
export function textInMemory(text: unknown, who: string): TextFile {
  const bytes = toBytes(text, who);
  return { name: who, open: () => streamOf(bytes) };
}

function toBytes(text: unknown, who: string): Uint8Array {
  if (typeof text === 'string') return new TextEncoder().encode(text);
  if (Object.prototype.toString.call(text) === '[object ArrayBuffer]') {
    return new Uint8Array(text as ArrayBuffer);
  }
  if (isTypedArray(text) && text.BYTES_PER_ELEMENT === 1) {
    return new Uint8Array(text.buffer, text.byteOffset, text.length);
  }
  throw invalidInput(
    who,
    `expected a string or a Uint8Array, but got ${show(text)}.${hintFor(text)}`,
  );
}

function streamOf(bytes: Uint8Array): ByteStream {
  let at = 0;
  return {
    get fraction() {
      return Math.min(1, at / (bytes.length || 1));
    },
    *read() {
      yield;
      return at < bytes.length ? bytes.subarray(at, (at += 4 * PIECE)) : undefined;
    },
    allocate: (length) => new Uint8Array(length),
    close: () => undefined,
  };
}
