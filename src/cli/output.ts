import { resolve as resolvePath } from 'node:path';
import { FitkitError } from '../base/errors.js';
import { writeAtomically } from '../node/atomic-file.js';
import type { Write } from '../node/atomic-file.js';
import { explainFileError } from '../node/file-errors.js';
import { checkIsNoInput } from '../node/same-file.js';
import { withBar } from './terminal.js';
import type { Advance } from './terminal.js';

/** Runs `fill` with a way to write to a file, complete or not at all, or else to standard output. */
export async function withOutput<Result>(
  path: string | undefined,
  signal: AbortSignal,
  fill: (write: Write) => Promise<Result>,
): Promise<Result> {
  if (isFile(path)) return writeAtomically(path, fill);
  try {
    return await fill((data) => writeOut(data, signal));
  } catch (error) {
    throw signal.aborted ? error : explainFileError(error, 'write', 'standard output');
  }
}

/** Throws if a command would write over one of its inputs, or write two things to one file. */
export async function checkOutputs(
  outputs: readonly (string | undefined)[],
  inputs: readonly (string | undefined)[],
): Promise<void> {
  const files = outputs.filter(isFile);
  if (new Set(files.map((file) => resolvePath(file))).size < files.length) {
    throw new FitkitError(
      'invalid-option',
      `Cannot write two outputs to ${files[0]}. Give each a name of its own.`,
    );
  }
  for (const file of files)
    await checkIsNoInput(
      file,
      inputs.filter((input) => input !== undefined),
    );
}

function isFile(path: string | undefined): path is string {
  return path !== undefined && path !== '-' && path !== '/dev/stdout';
}

/** Runs a stage that writes the output. It has no bar if that would be mixed up with the lines. */
export function withOutputBar<Result>(
  path: string | undefined,
  stage: string,
  work: (advance: Advance) => Promise<Result>,
): Promise<Result> {
  return !isFile(path) && process.stdout.isTTY ? work(() => undefined) : withBar(stage, work);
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
