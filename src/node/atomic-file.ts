import { randomUUID } from 'node:crypto';
import { open, realpath, rename, rm, stat } from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { explainFileError } from './file-errors.js';

/** Appends to an output. */
export type Write = (data: Uint8Array | string) => Promise<void>;

/**
 * Writes a file that is either complete or untouched: `fill` writes to a temporary file beside it,
 * which then takes its place. A device or a named pipe cannot be replaced, and is written directly.
 */
export async function writeAtomically(
  path: string,
  fill: (write: Write) => Promise<void>,
): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    if (existing && !existing.isFile()) await fillFile(await open(path, 'w'), fill);
    // Following a link keeps it a link.
    else await replace(existing ? await realpath(path) : path, existing?.mode, fill);
  } catch (error) {
    throw explainFileError(error, 'write', path);
  }
}

async function replace(
  path: string,
  mode: number | undefined,
  fill: (write: Write) => Promise<void>,
): Promise<void> {
  const temporary = join(dirname(path), `.fitkit-${randomUUID()}.tmp`);
  const file = await open(temporary, 'wx', mode);
  try {
    await fillFile(file, async (write) => {
      await fill(write);
      await file.datasync();
    });
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

async function fillFile(file: FileHandle, fill: (write: Write) => Promise<void>): Promise<void> {
  try {
    await fill((data) => file.writeFile(data));
  } finally {
    await file.close();
  }
}
