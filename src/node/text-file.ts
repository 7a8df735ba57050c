// A text file as a stream of pieces that hold whole lines, whatever its encoding and line ends.
import { createReadStream } from 'node:fs';
import { FitkitError } from '../base/errors.js';
import {
  detectEncoding,
  LINE_FEED,
  LONGEST_LINE,
  TOO_LONG,
  wholeLinesLength,
} from '../formats/lines.js';
import { explainFileError } from './file-errors.js';

/** A piece is about this long. */
const PIECE_BYTES = 2 ** 20;

const OTHER_FORMATS = new Map([
  ['\x1f\x8b', 'compressed with gzip. Unpack it first'],
  ['PK\x03\x04', 'a zip archive or a spreadsheet. Save it as text first'],
  ['\xff\xfe\0\0', 'in UTF-32. Save it as UTF-8'],
  ['\0\0\xfe\xff', 'in UTF-32. Save it as UTF-8'],
]);

/** The name of a path in messages. The path `-` stands for standard input. */
export function nameOfInput(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** Thrown for a line past the limit. The reader, which counts lines, says where. */
export class LineTooLong extends Error {
  override readonly message = TOO_LONG;
}

/** Yields the file in pieces that each end with a line end, with UTF-16 turned into UTF-8. */
export async function* readPieces(path: string, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  for await (const chunk of readChunks(path, signal)) {
    const length = heldBytes + chunk.length >= PIECE_BYTES ? wholeLinesLength(chunk) : 0;
    if (length > 0) {
      yield Buffer.concat([...held, chunk.subarray(0, length)]);
      [held, heldBytes] = [[], 0];
    }
    held.push(chunk.subarray(length));
    heldBytes += chunk.length - length;
    if (heldBytes > LONGEST_LINE) {
      const all = Buffer.concat(held);
      const whole = wholeLinesLength(all);
      if (whole === 0) throw new LineTooLong();
      yield all.subarray(0, whole);
      [held, heldBytes] = [[all.subarray(whole)], all.length - whole];
    }
  }
  if (heldBytes > 0) yield Buffer.concat([...held, Uint8Array.of(LINE_FEED)]);
}

async function* readChunks(path: string, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const stream =
    path === '-' ? process.stdin : createReadStream(path, { highWaterMark: PIECE_BYTES });
  const stop = (): void => void stream.destroy();
  signal?.addEventListener('abort', stop);
  let convert: ((chunk: Uint8Array) => Uint8Array) | undefined;
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      convert ??= chooseConversion(chunk, nameOfInput(path));
      yield convert(chunk);
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw explainFileError(error, 'read', nameOfInput(path));
  } finally {
    signal?.removeEventListener('abort', stop);
  }
}

function chooseConversion(head: Buffer, name: string): (chunk: Uint8Array) => Uint8Array {
  for (const [mark, format] of OTHER_FORMATS) {
    if (head.toString('latin1', 0, mark.length) !== mark) continue;
    throw new FitkitError('bad-file', `${name} is ${format}.`);
  }
  const encoding = detectEncoding(head);
  if (encoding === 'utf-8') return (chunk) => chunk;
  const decoder = new TextDecoder(encoding);
  return (chunk) => Buffer.from(decoder.decode(chunk, { stream: true }));
}
