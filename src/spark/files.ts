// Files as Spark sees them. A path without a scheme is one of this machine, as it is without Spark.
import { resolve } from 'node:path';
import { FitkitError } from '../base/errors.js';
import { isAddress } from '../node/file-errors.js';
import { chooseFiles, findFiles } from '../node/find-files.js';
import { streamOf } from '../node/input-file.js';
import type { TextFile } from '../reading/pieces.js';
import type { Jobs } from './jobs.js';

interface Listed {
  /** As Hadoop writes it. */
  readonly path: string;
  readonly size: number;
  /** When it was last changed. */
  readonly time: number;
}

export interface FarFile extends Listed {
  /** What errors call it. */
  readonly name: string;
}

export interface Listing {
  readonly root: string;
  readonly files: readonly Listed[];
}

/** Enough for the layout of a file and its first piece. */
const HEAD_BYTES = 3 * 2 ** 19;

export function toAddress(path: string): string {
  return isAddress(path) ? path.replace(/(?<=[^/])\/+$/, '') : `file:${resolve(path)}`;
}

/** The files that a path names, in order, by the rules of `findFiles`. */
export async function listFiles(jobs: Jobs, path: string, usual: RegExp): Promise<FarFile[]> {
  if (path === '-')
    throw new FitkitError('invalid-option', 'Spark cannot read standard input. Name a file.');
  if (!isAddress(path)) {
    const names = await findFiles(path, usual);
    const listed = await jobs.call<Listed[]>('qualify', { paths: names.map(toAddress) });
    return listed.map((file, i) => ({ ...file, name: names[i] }));
  }
  const listing = await jobs.call<Listing | null>('list', { path, isPattern: /[*?[{]/.test(path) });
  const { root = '', files = [] } = listing ?? {};
  const isFolder = files.every((file) => file.path.startsWith(`${root}/`));
  const shown = files.filter((file) => !isFolder || !/\/[._]/.test(file.path.slice(root.length)));
  const byPath = new Map(shown.map((file) => [file.path, file]));
  const names = chooseFiles([...byPath.keys()], path, isFolder ? usual : undefined);
  return names.map((name) => ({ ...(byPath.get(name) as Listed), name }));
}

export function readHead(jobs: Jobs, { path }: Listed, length: number): Promise<Buffer> {
  return jobs.call<Buffer>('head', { path, length });
}

/** A file of which the driver reads only as much as it looks at. */
export function headOf(jobs: Jobs, file: FarFile): TextFile {
  async function* chunks(): AsyncGenerator<Buffer> {
    for (let [given, length] = [0, HEAD_BYTES]; ; [given, length] = [length, 2 * length]) {
      const head = await readHead(jobs, file, length);
      if (head.length > given) yield head.subarray(given);
      if (head.length < length) return;
    }
  }
  return { name: file.name, open: () => streamOf(chunks(), file.size, file.name) };
}
