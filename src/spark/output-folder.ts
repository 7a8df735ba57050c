// A folder of files that the executors write. It is complete, or else as it was before.
import { randomUUID } from 'node:crypto';
import { FitkitError } from '../base/errors.js';
import { isHidden } from '../node/find-files.js';
import { toAddress } from './files.js';
import type { Listing } from './files.js';
import { inOwnOrder } from './jobs.js';
import type { Advance, Jobs, Plan } from './jobs.js';

const GZIP = 'org.apache.hadoop.io.compress.GzipCodec';

const partName = (index: number): string => `part-${String(index).padStart(5, '0')}`;

/** Returns whether there is something to replace. Only a file or an earlier output may be. */
export async function checkOutput(jobs: Jobs, path: string): Promise<boolean> {
  const listing = await jobs.call<Listing | null>('list', {
    path: toAddress(path),
    isPattern: false,
  });
  if (!listing) return false;
  const names = listing.files.map((file) => file.path.slice(listing.root.length));
  if (names.every((name) => /^(?:\/part-\d+[\w.]*|\/[._][^/]*)?$/.test(name) && !isOther(name)))
    return true;
  throw new FitkitError(
    'bad-file',
    `Cannot write ${path}: it is a folder with other files than earlier predictions. Name another.`,
  );
}

/** Of the hidden files, Hadoop leaves only these. */
const isOther = (name: string): boolean => isHidden(name) && !/^\/_SUCCESS$|\.crc$/.test(name);

interface Output {
  readonly path: string;
  readonly plan: Plan;
  /** The partitions that have lines, in the order of those. */
  readonly filled: readonly number[];
  /** How many partitions there are. */
  readonly count: number;
  /** That of the files' names, such as `.csv`. */
  readonly ending: string;
  readonly advance?: Advance;
}

export async function writeFolder(jobs: Jobs, output: Output): Promise<void> {
  const { path, plan, advance } = output;
  const [target, packed] = [toAddress(path), /\.gz$/i.test(path) ? '.gz' : ''];
  const [fresh, old] = [0, 1].map(() => target.replace(/[^/]*$/, `_fitkit-${randomUUID()}`));
  try {
    await jobs.run('save', { plan, path: fresh, codec: packed ? GZIP : undefined }, advance);
    await nameParts(jobs, output, fresh, packed);
    const replaces = await checkOutput(jobs, path);
    await jobs.commit('move', { pairs: [...(replaces ? [[target, old]] : []), [fresh, target]] });
    if (replaces) await jobs.discard(old);
  } catch (error) {
    await jobs.discard(fresh);
    throw error;
  }
}

/** Spark numbers its files by partition, which is not the order of the rows, and writes empty ones too. */
async function nameParts(
  jobs: Jobs,
  { filled, count, ending }: Output,
  folder: string,
  packed: string,
): Promise<void> {
  const pathOf = (index: number, end = ''): string => `${folder}/${partName(index)}${end}${packed}`;
  const isFilled = new Set(filled);
  const empty = inOwnOrder(count).filter((partition) => !isFilled.has(partition));
  await jobs.commit('remove', { paths: empty.map((partition) => pathOf(partition)) });
  await jobs.commit('move', {
    pairs: filled.map((partition, rank) => [pathOf(partition), pathOf(rank, ending)]),
  });
}
