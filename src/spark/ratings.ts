// Ratings grouped by user and by item, each through a shuffle.
import { checkNotEmpty } from '../data/input.js';
import { compareLabels } from '../data/labels.js';
import type { GroupedRatings, RatingBlock, RatingSide } from '../recommendation/grouping.js';
import { cutByCount } from '../recommendation/stored-ratings.js';
import { askAll } from './ask.js';
import { inOwnOrder, kept } from './jobs.js';
import type { Jobs } from './jobs.js';
import { countPartitions } from './partitions.js';
import { placeBlocks } from './passes.js';
import { PARTITION_BYTES } from './spread.js';
import type { Spread } from './spread.js';

/** What a rating takes while it is shuffled. */
const RATING_BYTES = 24;

export async function groupRatings(
  jobs: Jobs,
  { rdd, stored }: Spread,
  implicit: boolean,
  who: string,
): Promise<GroupedRatings> {
  const { rows } = stored.summary;
  checkNotEmpty({ rows, columns: 2 }, who);
  const request = { from: stored, implicit, who };
  const { sides, schema } = await askAll(jobs, { rdd, call: ['countIds', request] }, 'addIdCounts');
  const ids = sides.map((counts) => [...counts.keys()].sort(compareLabels));
  // A little room spares a last partition that has next to nothing.
  const most = (1.05 * rows) / (await countPartitions(jobs, RATING_BYTES * rows, PARTITION_BYTES));

  async function groupBy(side: number): Promise<RatingSide> {
    const starts = cutByCount(
      ids[side].map((id) => sides[side].get(id) as number),
      most,
    );
    const [count, columns] = [starts.length - 1, ids[1 - side].length];
    const input = jobs.node(['dealRatings', { ...request, ids, side, starts }], [kept(rdd)]);
    const grouped = await jobs.keep(
      ['groupDealt', { starts, columns, implicit }],
      [{ kind: 'shuffle', input, count }],
      inOwnOrder(count),
    );
    const from = { id: grouped.id, starts };
    return (all) => {
      const cutting = all && { ...all, least: Math.ceil((all.least ?? 1) / count) };
      return placeBlocks<RatingBlock>(
        { jobs, rdd: grouped, sight: { kind: 'ratings', from, cutting } },
        ids[side].length,
      );
    };
  }
  return {
    userIds: ids[0],
    itemIds: ids[1],
    schema,
    byUser: await groupBy(0),
    byItem: await groupBy(1),
  };
}
