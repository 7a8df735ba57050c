// A file, a pipe or standard input as text to read, unpacked if it is compressed with gzip.
import { closeSync, createReadStream, openSync, readSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { FitkitError } from '../base/errors.js';
import { wait } from '../engine/pass.js';
import { startsWith } from '../formats/encoding.js';
import type { ByteStream, TextFile } from '../reading/pieces.js';
import { explainFileError, systemCode } from './file-errors.js';

const CHUNK_BYTES = 2 ** 21;
const GZIP_MARK = '\x1f\x8b';

const allocate = (length: number): Buffer => Buffer.allocUnsafeSlow(length);

/** The name of a path in messages. The path `-` stands for standard input. */
export function nameOfInput(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** What cannot be opened twice is kept in memory as it is read. */
export function inputFile(path: string, name = nameOfInput(path)): TextFile {
  let replay: (() => AsyncGenerator<Buffer>) | undefined;
  return {
    name,
    open() {
      const size = path === '-' ? undefined : sizeOf(path);
      if (size !== undefined)
        return isPacked(path, name)
          ? streamOf(readChunks(path), size, name)
          : plainStream(path, size, name);
      replay ??= remember(readChunks(path));
      return streamOf(replay(), Infinity, name);
    },
  };
}

/** The size of an ordinary file. */
function sizeOf(path: string): number | undefined {
  try {
    const found = statSync(path);
    return found.isFile() ? found.size : undefined;
  } catch (error) {
    throw explainFileError(error, 'read', path);
  }
}

async function* readChunks(path: string): AsyncGenerator<Buffer> {
  yield* path === '-' ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
}

function isPacked(path: string, name: string): boolean {
  let file: number | undefined;
  try {
    const head = new Uint8Array(GZIP_MARK.length);
    readSync((file = openSync(path, 'r')), head);
    return startsWith(head, GZIP_MARK);
  } catch (error) {
    throw explainFileError(error, 'read', name);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** An ordinary file. Unless it is given a room, two buffers take turns. */
function plainStream(path: string, size: number, name: string): ByteStream {
  const [length, buffers] = [Math.min(CHUNK_BYTES, Math.max(size, 2 ** 12)), [] as Buffer[]];
  let [bytesRead, turn] = [0, 0];
  let file: Promise<FileHandle> | undefined;
  let ahead: Promise<Uint8Array> | undefined;
  async function readInto(room: Uint8Array): Promise<Uint8Array> {
    const done = await (await (file ??= open(path))).read(room, 0, room.length);
    return room.subarray(0, done.bytesRead);
  }
  return {
    get fraction() {
      return Math.min(1, bytesRead / (size || 1));
    },
    *read() {
      try {
        const chunk = yield* wait(ahead ?? readInto((buffers[turn++ % 2] ??= allocate(length))));
        [bytesRead, ahead] = [bytesRead + chunk.length, undefined];
        return chunk.length > 0 ? chunk : undefined;
      } catch (error) {
        throw explainFileError(error, 'read', name);
      }
    },
    // If it fails, that is met when it is awaited.
    readAhead: (room) => void (ahead = readInto(room)).catch(() => undefined),
    allocate,
    close: () => void file?.then((own) => own.close()).catch(() => undefined),
  };
}

function remember(chunks: AsyncGenerator<Buffer>): () => AsyncGenerator<Buffer> {
  const seen: Promise<IteratorResult<Buffer>>[] = [];
  return async function* () {
    for (let index = 0; ; index++) {
      const next = await (seen[index] ??= chunks.next());
      if (next.done) return;
      yield next.value;
    }
  };
}

export function streamOf(raw: AsyncGenerator<Buffer>, size: number, name: string): ByteStream {
  let bytesRead = 0;
  async function* count(): AsyncGenerator<Buffer> {
    for await (const chunk of raw) {
      bytesRead += chunk.length;
      yield chunk;
    }
  }
  const chunks = unpack(count());
  return {
    get fraction() {
      return Math.min(1, bytesRead / (size || 1));
    },
    *read() {
      try {
        return (yield* wait(chunks.next())).value as Buffer | undefined;
      } catch (error) {
        if (!systemCode(error)?.startsWith('Z_')) throw explainFileError(error, 'read', name);
        const message = `${name} is compressed with gzip, but is damaged or cut short. Copy it again.`;
        throw new FitkitError('bad-file', message, { cause: error });
      }
    },
    allocate,
    close: () => void chunks.return(undefined).catch(() => undefined),
  };
}

async function* unpack(chunks: AsyncGenerator<Buffer>): AsyncGenerator<Buffer> {
  try {
    const first = await chunks.next();
    if (first.done) return;
    async function* all(head: Buffer): AsyncGenerator<Buffer> {
      yield head;
      yield* chunks;
    }
    async function* copies(head: Buffer): AsyncGenerator<Buffer> {
      for await (const chunk of all(head)) yield Buffer.from(chunk);
    }
    if (!startsWith(first.value, GZIP_MARK)) yield* all(first.value);
    // An error also reaches whoever reads the last stream.
    else
      yield* pipeline(
        copies(first.value),
        createGunzip({ chunkSize: CHUNK_BYTES / 4 }),
        () => undefined,
      );
  } finally {
    await chunks.return(undefined);
  }
}
