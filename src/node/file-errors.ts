import { fileURLToPath } from 'node:url';
import { FitkitError, invalidInput, messageOf } from '../base/errors.js';
import { show } from '../base/show.js';

const REASONS = new Map([
  ['ENOENT', 'there is no such file or folder. Check the path.'],
  ['ENOTDIR', 'a part of the path is not a folder. Check the path.'],
  ['EISDIR', 'it is a folder. Give the path of a file.'],
  ['EACCES', 'permission is denied. Change the permissions, or choose another path.'],
  ['EPERM', 'permission is denied. Change the permissions, or choose another path.'],
  ['EROFS', 'the disk is read-only. Choose another path.'],
  ['ENOSPC', 'the disk is full. Free some space, or choose another disk.'],
]);

/** The system's code for an error, such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  const { code } = (error ?? {}) as { code?: unknown };
  return typeof code === 'string' && !(error instanceof FitkitError) ? code : undefined;
}

/** Puts a system error in plain words, as a `bad-file`. Any other error is returned as it is. */
export function explainFileError(error: unknown, action: 'read' | 'write', path: string): unknown {
  const code = systemCode(error);
  if (code === undefined) return error;
  const reason = REASONS.get(code) ?? `${messageOf(error)}.`;
  return new FitkitError('bad-file', `Cannot ${action} ${path}: ${reason}`, { cause: error });
}

/** A user's path or URL as a path. */
export function readPath(path: unknown, who: string): string {
  if (path instanceof URL && path.protocol === 'file:') return fileURLToPath(path);
  if (typeof path === 'string' && path !== '') return path;
  throw invalidInput(who, `path must be the path or the URL of a file, but it is ${show(path)}.`);
}
