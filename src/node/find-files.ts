import { stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type * as Glob from 'tinyglobby';
import { FitkitError } from '../base/errors.js';
import { explainFileError, isAddress } from './file-errors.js';

/** Spark and Hadoop leave such files, as `_SUCCESS`, beside their data. */
export const isHidden = (path: string): boolean => /^[._]/.test(basename(path));

/**
 * The files that a path names, in order: itself, those below a folder, or those that match a pattern.
 * If some in a folder have one of the `usual` endings, the others are passed over.
 */
export async function findFiles(path: string, usual: RegExp): Promise<string[]> {
  const found = path === '-' ? undefined : await stat(path).catch((error: unknown) => ({ error }));
  if (!found || ('isDirectory' in found && !found.isDirectory())) return [path];
  if ('error' in found && (isAddress(path) || !/[*?[{]/.test(path)))
    throw explainFileError(found.error, 'read', path);

  const { glob } = await loadGlob();
  const files =
    'error' in found
      ? await glob(path.replaceAll('\\', process.platform === 'win32' ? '/' : '\\'), {
          absolute: true,
          expandDirectories: false,
        })
      : (await glob('**', { cwd: path, ignore: ['**/_*/**'] })).map((file) => join(path, file));
  return chooseFiles(files, path, 'error' in found ? undefined : usual);
}

/** Its ES module fails without `import.meta.url`, which a bundle in CommonJS lacks. */
async function loadGlob(): Promise<typeof Glob> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return import.meta.url ? import('tinyglobby') : (require('tinyglobby') as typeof Glob);
}

/** Those of the files at `path` that are data, in order. `usual` is for a folder. */
export function chooseFiles(files: readonly string[], path: string, usual?: RegExp): string[] {
  const shown = files.filter((file) => !isHidden(file)).sort();
  const suiting = shown.filter((file) => usual?.test(file.replace(/\.gz$/i, '')));
  if (shown.length > 0) return suiting.length > 0 ? suiting : shown;
  throw new FitkitError('bad-file', `Cannot read ${path}: no file is there. Check the path.`);
}
