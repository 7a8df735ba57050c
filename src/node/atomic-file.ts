import { randomUUID } from 'node:crypto';
import { open, realpath, rename, rm, stat } from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { explainFileError } from './file-errors.js';

/** Appends to an output. */
export type Write = (data: Uint8Array | string) => Promise<void>;

type Fill<Result> = (write: Write) => Promise<Result>;

/**
 * Writes a file that is either complete or untouched: `fill` writes to a temporary file beside it,
 * which then takes its place. A device or a named pipe cannot be replaced, and is written directly.
 * A name that ends in `.gz` is compressed.
 */
export async function writeAtomically<Result>(path: string, fill: Fill<Result>): Promise<Result> {
  const own = /\.gz$/i.test(path) ? compressing(fill) : fill;
  try {
    const existing = await stat(path).catch(() => undefined);
    if (existing && !existing.isFile()) return await fillFile(await open(path, 'w'), own);
    // Following a link keeps it a link.
    return await replace(existing ? await realpath(path) : path, existing?.mode, own);
  } catch (error) {
    throw explainFileError(error, 'write', path);
  }
}

/** Pieces of gzip, one after the other, are gzip. */
function compressing<Result>(fill: Fill<Result>): Fill<Result> {
  return (write) => fill(async (data) => write(await promisify(gzip)(data)));
}

async function replace<Result>(
  path: string,
  mode: number | undefined,
  fill: Fill<Result>,
): Promise<Result> {
  const temporary = join(dirname(path), `.fitkit-${randomUUID()}.tmp`);
  const file = await open(temporary, 'wx', mode);
  try {
    const result = await fillFile(file, async (write) => {
      const filled = await fill(write);
      await file.datasync();
      return filled;
    });
    await rename(temporary, path);
    return result;
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

async function fillFile<Result>(file: FileHandle, fill: Fill<Result>): Promise<Result> {
  try {
    return await fill((data) => file.writeFile(data));
  } finally {
    await file.close();
  }
}
