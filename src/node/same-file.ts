// An output replaces what is at its path, which must not be what it is made from.
import { fstatSync } from 'node:fs';
import type { BigIntStats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { FitkitError } from '../base/errors.js';
import { findFiles } from './find-files.js';
import { ANY_ENDING } from './sources.js';

/** Throws if `output` is, by whatever name, one of the inputs or a file that one of them takes in. */
export async function checkIsNoInput(output: string, inputs: readonly string[]): Promise<void> {
  const target = await findStatus(output);
  // A terminal or a pipe may be both read and written.
  if (!target?.isFile() && !target?.isDirectory()) return;
  for (const input of inputs) {
    // An input that cannot be listed fails when it is read, with the reason.
    const files = await findFiles(input, ANY_ENDING).catch(() => []);
    for (const file of new Set([input, ...files])) {
      const own = file === '-' ? fstatSync(0, { bigint: true }) : await findStatus(file);
      if (own?.dev !== target.dev || own.ino !== target.ino) continue;
      const problem = `it is read as ${file === input ? 'an input' : `part of ${input}`}, and would be lost`;
      throw new FitkitError(
        'invalid-option',
        `Cannot write ${output}: ${problem}. Choose another name or folder.`,
      );
    }
  }
}

function findStatus(path: string): Promise<BigIntStats | undefined> {
  return stat(path, { bigint: true }).catch(() => undefined);
}
