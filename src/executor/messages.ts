// What Node and the bridge say to each other: JSON, and then the bytes whose sizes it lists.
import type { Readable } from 'node:stream';
import { isRecord } from '../base/arrays.js';

export interface Message {
  /** Bytes within it are written as `{ $blob: index }`. */
  readonly value: unknown;
  readonly blobs: readonly Buffer[];
}

/** The pieces to write, in order. */
export function encodeMessage(value: unknown): Uint8Array[] {
  const blobs: Uint8Array[] = [];
  // A replacer would come too late, after a Buffer had listed its bytes as JSON.
  const strip = (own: unknown): unknown => {
    if (own instanceof Uint8Array) return { $blob: blobs.push(own) - 1 };
    if (Array.isArray(own)) return own.map(strip);
    if (!isRecord(own)) return own;
    return Object.fromEntries(Object.entries(own).map(([name, member]) => [name, strip(member)]));
  };
  const text = Buffer.from(
    JSON.stringify({ value: strip(value), sizes: blobs.map(({ length }) => length) }),
  );
  const head = Buffer.alloc(4);
  head.writeUInt32LE(text.length);
  return [Buffer.concat([head, text]), ...blobs];
}

/** The messages of a stream, up to its end. */
export async function* readMessages(stream: Readable): AsyncGenerator<Message> {
  const chunks = stream[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  let held: Buffer = Buffer.alloc(0);
  async function take(length: number): Promise<Buffer | undefined> {
    const bytes = Buffer.allocUnsafeSlow(length);
    for (let at = 0; at < length;) {
      if (held.length === 0) {
        const next = await chunks.next();
        if (next.done) return undefined;
        held = next.value;
      }
      const count = held.copy(bytes, at);
      [held, at] = [held.subarray(count), at + count];
    }
    return bytes;
  }
  for (let head; (head = await take(4));) {
    const text = (await take(head.readUInt32LE()))?.toString();
    if (text === undefined) return;
    const blobs: Buffer[] = [];
    for (const size of (JSON.parse(text) as { sizes: number[] }).sizes) {
      const blob = await take(size);
      if (!blob) return;
      blobs.push(blob);
    }
    const revive = (_: string, own: unknown): unknown =>
      isRecord(own) && '$blob' in own ? blobs[own.$blob as number] : own;
    yield { value: (JSON.parse(text, revive) as Message).value, blobs };
  }
}
