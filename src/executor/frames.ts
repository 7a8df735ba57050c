// What a task hands to Spark to shuffle or to collect: frames, each with its target and its place there.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { deserialize } from 'node:v8';
import { moveAll } from '../node/spill.js';

const HEAD_BYTES = 16;

export function frameHead(target: number, place: number, length: number): Buffer {
  const head = Buffer.alloc(HEAD_BYTES);
  head.writeUInt32LE(target, 0);
  head.writeDoubleLE(place, 4);
  head.writeUInt32LE(length, 12);
  return head;
}

export const placeOf = (frame: Buffer): number => frame.readDoubleLE(4);

export const valueOf = (frame: Buffer): unknown => deserialize(frame.subarray(HEAD_BYTES));

/** The values of a file of frames. */
export function* readFrames<Value>(path: string): Generator<Value> {
  const [file, head] = [openSync(path, 'r'), Buffer.alloc(HEAD_BYTES)];
  try {
    for (let at = 0, { size } = fstatSync(file); at < size;) {
      moveAll(readSync, file, head, at);
      const body = Buffer.allocUnsafeSlow(head.readUInt32LE(12));
      moveAll(readSync, file, body, at + HEAD_BYTES);
      at += HEAD_BYTES + body.length;
      yield deserialize(body) as Value;
    }
  } finally {
    closeSync(file);
  }
}
