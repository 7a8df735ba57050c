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
  ...['ENOSPC', 'EDQUOT', 'EFBIG'].map(
    (code) => [code, 'the disk is full. Free some space, or choose another disk.'] as const,
  ),
]);

/** The system's code for an error, such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  const { code } = (error ?? {}) as { code?: unknown };
  return typeof code === 'string' && !(error instanceof FitkitError) ? code : undefined;
}

/** Puts a system error in plain words, as a `bad-file`. Any other error is returned as it is. */
export function explainFileError(error: unknown, action: 'read' | 'write', path: string): unknown {
  if (systemCode(error) === undefined) return error;
  const reason = isAddress(path)
    ? 'only Spark reaches such an address. Pass an engine from connectSpark, or --master to the command.'
    : reasonOf(error);
  return new FitkitError('bad-file', `Cannot ${action} ${path}: ${reason}`, { cause: error });
}

/** Whether a path is of a cluster's file system, as `hdfs://host/data` is. */
export function isAddress(path: string): boolean {
  return /^[a-z][\w+.-]+:\/\//i.test(path);
}

/** The cause and the cure of a system error. */
export function reasonOf(error: unknown): string {
  return REASONS.get(systemCode(error) ?? '') ?? `${messageOf(error)}.`;
}

/** Whatever a library throws on a binary file, as a `bad-file`. */
export function explainDamage(error: unknown, path: string, format: string): unknown {
  if (error instanceof FitkitError) return error;
  if (REASONS.has(systemCode(error) ?? '')) return explainFileError(error, 'read', path);
  const problem = `${path} is not in ${format}, or is damaged or of a kind that cannot be read (${messageOf(error).slice(0, 100).replace(/\p{C}/gu, ' ')})`;
  return new FitkitError(
    'bad-file',
    `${problem}. Write it again, with Zstandard or no compression.`,
    { cause: error },
  );
}

/** A user's path or URL as a path. */
export function readPath(path: unknown, who: string): string {
  if (path instanceof URL)
    return path.protocol === 'file:' ? fileURLToPath(path) : decodeURI(path.href);
  if (typeof path === 'string' && path.startsWith('file:///'))
    return fileURLToPath(path.replaceAll('?', '%3F'));
  if (typeof path === 'string' && path !== '') return path;
  throw invalidInput(who, `path must be the path or the URL of a file, but it is ${show(path)}.`);
}
