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
  const packed = /\.gz$/i.test(path) ? compressing(fill) : fill;
  // What `fill` throws itself, such as a signal's reason, may have a code too, and is not about this file.
  let thrown: unknown;
  const explain = (error: unknown): never => {
    throw error === thrown ? error : explainFileError(error, 'write', path);
  };
  const own: Fill<Result> = (write) =>
    packed((data) => write(data).catch(explain)).catch((error: unknown) => {
      throw (thrown = error);
    });
  return writeTo(path, own).catch(explain);
}

async function writeTo<Result>(path: string, fill: Fill<Result>): Promise<Result> {
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) return fillFile(await open(path, 'w'), fill);
  // Following a link keeps it a link.
  return replace(existing ? await realpath(path) : path, existing?.mode, fill);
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
      // The umask has narrowed the mode. Some file systems have none to set.
      if (mode !== undefined) await file.chmod(mode).catch(() => undefined);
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
