import { writeAtomically } from '../node/atomic-file.js';
import type { Write } from '../node/atomic-file.js';
import { explainFileError } from '../node/file-errors.js';

/** Runs `fill` with a way to write to a file, complete or not at all, or else to standard output. */
export async function withOutput(
  path: string | undefined,
  signal: AbortSignal,
  fill: (write: Write) => Promise<void>,
): Promise<void> {
  if (path !== undefined && path !== '-' && path !== '/dev/stdout')
    return writeAtomically(path, fill);
  try {
    await fill((data) => writeOut(data, signal));
  } catch (error) {
    throw signal.aborted ? error : explainFileError(error, 'write', 'standard output');
  }
}

/** Resolves once the data has been taken, so that a slow reader holds the writer back. */
function writeOut(data: Uint8Array | string, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const cancel = (): void => {
      reject(signal.reason as Error);
    };
    signal.addEventListener('abort', cancel);
    process.stdout.write(data, (error) => {
      signal.removeEventListener('abort', cancel);
      if (error) reject(error);
      else resolve();
    });
  });
}
