// How many partitions data should have, and where to cut it.
import { sumOf } from '../base/arrays.js';
import type { Jobs } from './jobs.js';

/** A task costs about as much as a pass over several megabytes. */
const LEAST_BYTES = 2 ** 20;

/** What a partition holds. */
export interface Size {
  readonly rows: number;
  readonly bytes: number;
}

/** One for each core, or a multiple of that if they would have more than `most` bytes; fewer for small data. */
export async function countPartitions(jobs: Jobs, bytes: number, most: number): Promise<number> {
  if (jobs.options.partitions !== undefined) return jobs.options.partitions;
  const cores = await jobs.countCores();
  return Math.max(
    1,
    Math.min(Math.ceil(bytes / LEAST_BYTES), cores * Math.ceil(bytes / most / cores)),
  );
}

/** Whether a shuffle into `count` partitions pays: one is much too large, or they are many and small. */
export function isSkewed(sizes: readonly Size[], count: number): boolean {
  const share = sumOf(sizes.map(({ bytes }) => bytes)) / count;
  return sizes.length > 4 * count || sizes.some(({ bytes }) => bytes > 1.5 * share);
}

/** The ends of up to `count` runs of rows that have about equal bytes, and at least a row. */
export function cutEvenly(sizes: readonly Size[], count: number): number[] {
  const filled = sizes.filter(({ rows }) => rows > 0);
  const share = sumOf(filled.map(({ bytes }) => bytes)) / count;
  const ends = new Set<number>();
  let [rowsBefore, bytesBefore, next] = [0, 0, 1];
  for (const { rows, bytes } of filled) {
    for (; next < count && next * share <= bytesBefore + bytes; next++) {
      ends.add(
        rowsBefore +
          Math.min(rows, Math.max(1, Math.round((rows * (next * share - bytesBefore)) / bytes))),
      );
    }
    [rowsBefore, bytesBefore] = [rowsBefore + rows, bytesBefore + bytes];
  }
  return [...ends.add(rowsBefore)];
}

/** Shares out exactly `count` blocks: one for each partition that has rows, and the rest by their rows. */
export function shareBlocks(rows: readonly number[], count: number): number[] {
  const spare = rows.map((own) => Math.max(0, own - 1));
  const [extra, total] = [count - rows.filter(Boolean).length, sumOf(spare) || 1];
  let [before, given] = [0, 0];
  return rows.map((own, i) => {
    const more = Math.round((extra * (before += spare[i])) / total) - given;
    given += more;
    return Math.min(1, own) + more;
  });
}
