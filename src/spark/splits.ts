// Has Spark cut files into splits: runs of lines, one for each partition.
import { sumOf } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import type { Split } from '../executor/read-orders.js';
import { engineError } from './failures.js';
import type { FarFile } from './files.js';
import { inOwnOrder } from './jobs.js';
import type { Jobs, Rdd } from './jobs.js';
import { countPartitions } from './partitions.js';

/** The first split of a file must have all that its layout is detected from. */
const [LEAST_SPLIT, USUAL_SPLIT] = [2 ** 21, 2 ** 26];

export interface Lines extends Rdd {
  readonly splits: readonly Split[];
}

export async function splitFiles(
  jobs: Jobs,
  files: readonly FarFile[],
  areWhole: boolean,
): Promise<Lines> {
  const sizes = files.map(({ size }) => size);
  const [total, largest] = [sumOf(sizes), sizes.reduce((a, b) => Math.max(a, b))];
  const even = Math.max(
    LEAST_SPLIT,
    Math.ceil(total / (await countPartitions(jobs, total, USUAL_SPLIT))),
  );
  const [id, size] = [jobs.newId(), areWhole ? largest + 1 : even];
  // Spark takes each path as a pattern.
  const paths = files.map(({ path }) => path.replace(/[\\*?[\]{}]/g, '\\$&'));
  const found = await jobs.call<{ path: string; start: number }[][]>('split', { id, paths, size });
  if (found.some(({ length }) => length !== 1)) {
    throw engineError(
      'it has put several files in one partition. Leave spark.sql.files.* out of its settings.',
    );
  }

  const places = new Map(files.map(({ path }, file) => [path, file]));
  const starts = found.map(([{ path, start }]) => ({ file: places.get(path) as number, start }));
  const order = inOwnOrder(starts.length).sort(
    (a, b) => starts[a].file - starts[b].file || starts[a].start - starts[b].start,
  );
  const splits: Split[] = [];
  order.forEach((partition, rank) => {
    const { file, start } = starts[partition];
    const isLast = rank === order.length - 1 || starts[order[rank + 1]].file !== file;
    splits[partition] = { file, isFirst: start === 0, isLast };
  });
  checkAllRead(files, new Set(starts.map(({ file }) => file)));
  return { id, order, splits };
}

function checkAllRead(files: readonly FarFile[], read: ReadonlySet<number>): void {
  const lost = files.find((_, file) => !read.has(file));
  if (!lost) return;
  const problem = `Cannot read ${lost.name}: Spark passes over a file whose name starts with _ or a dot`;
  throw new FitkitError('bad-file', `${problem}. Rename it.`);
}
