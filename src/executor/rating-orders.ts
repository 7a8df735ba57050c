// Orders that group ratings by user or by item, through a shuffle.
import { concatenate } from '../base/arrays.js';
import type { Schema } from '../data/columns.js';
import { countKey } from '../data/labels.js';
import type { Room } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import type { Grouping } from '../recommendation/grouping.js';
import { IDS_NAME, placesOf } from '../recommendation/ids.js';
import type { Id } from '../recommendation/ids.js';
import { groupByItem } from '../recommendation/sort-ratings.js';
import { readRatedPart, unpack } from '../recommendation/stored-ratings.js';
import { fromRow } from '../storage/feed.js';
import { Scratch } from '../engine/scratch.js';
import { fetchAll, Tape } from '../storage/shelf.js';
import type { Shelved } from '../storage/shelf.js';
import { readFrames } from './frames.js';
import type { Contents } from './partition-file.js';
import type { Site } from './site.js';
import { partsOf } from './stored.js';
import type { Stored } from './stored.js';

interface RatingsRequest {
  readonly from: Stored;
  readonly implicit: boolean;
  readonly who: string;
}

/** How many ratings each user has, and each item. */
interface IdCounts {
  readonly sides: readonly Map<Id, number>[];
  readonly schema: Schema | undefined;
}

/** Returns the columns that the ratings came from. */
function* forRatings(
  { from, implicit, who }: RatingsRequest,
  site: Site,
  visit: (pair: ArrayLike<Id>, rating: number) => void,
): Solver<Schema | undefined> {
  let schema: Schema | undefined;
  for (const part of partsOf(from, site)) {
    function* visitAll(): Solver<void> {
      const cells = readRatedPart(part, implicit, who);
      for (let row = 0; row < cells.rows; row++) {
        const own = cells.rowAt(row);
        visit(own, cells.ratingAt(row, own));
      }
      schema ??= cells.schema;
      yield;
    }
    yield* fromRow(part.start, visitAll());
  }
  return schema;
}

function addCount(counts: Map<Id, number>, id: Id, count: number): void {
  countKey(counts, id, count, 'ALS', IDS_NAME);
}

export function* countIds(request: RatingsRequest, site: Site): Solver<IdCounts> {
  const sides = [new Map<Id, number>(), new Map<Id, number>()];
  const schema = yield* forRatings(request, site, (pair) => {
    addCount(sides[0], pair[0], 1);
    addCount(sides[1], pair[1], 1);
  });
  return { sides, schema };
}

export function addIdCounts({ sides, schema }: IdCounts, later: IdCounts): IdCounts {
  later.sides.forEach((counts, side) => {
    for (const [id, count] of counts) addCount(sides[side], id, count);
  });
  return { sides, schema: schema ?? later.schema };
}

interface Dealing extends RatingsRequest {
  /** The sorted ids of the users and of the items. */
  readonly ids: readonly (readonly Id[])[];
  /** 0 to group by user, and 1 by item. */
  readonly side: number;
  /** The first member of that side in each new partition, and the end of the last. */
  readonly starts: readonly number[];
}

/** A record is the other side's member, the member within its partition, and the rating. */
export function* dealRatings(dealing: Dealing, site: Site): Solver<void> {
  const { from, ids, side, starts } = dealing;
  const [own, other] = [placesOf(ids[side]), placesOf(ids[1 - side])];
  const targetOf = new Int32Array(ids[side].length);
  starts.forEach((start, target) => targetOf.fill(target, start, starts[target + 1] ?? start));
  const lists = starts.slice(1).map((): number[] => []);
  yield* forRatings(dealing, site, (pair, rating) => {
    const member = own.get(pair[side]) as number;
    const target = targetOf[member];
    lists[target].push(other.get(pair[1 - side]) as number, member - starts[target], rating);
  });
  lists.forEach((list, target) => {
    if (list.length > 0) site.send(target, from.starts[site.partition], new Float64Array(list));
  });
}

interface GroupingIndex extends Pick<Grouping, 'rows' | 'columns'> {
  readonly arrays: readonly Shelved[];
}

export function* groupDealt(
  { starts, columns, implicit }: Pick<Dealing, 'starts' | 'implicit'> & { columns: number },
  site: Site,
): Solver<Contents<undefined, GroupingIndex>> {
  const records = concatenate([...readFrames<Float64Array>(site.files.inputs[0])]);
  const rows = starts[site.partition + 1] - starts[site.partition];
  const { offsets, values, indices } = yield* groupByItem(
    unpack(records, 3),
    [columns, rows],
    implicit,
  );
  const arrays = [offsets, values, indices].map((array) => site.output.put(array));
  return { summary: undefined, index: { rows, columns, arrays } };
}

const scratch = new Scratch();

export function openGrouping(id: number, site: Site): Grouping {
  const { file, index } = site.openPartition<GroupingIndex>(id);
  const [values, indices] = [1, 2].map((i) => new Tape(file, [index.arrays[i]]));
  return {
    ...index,
    offsets: fetchAll(file, index.arrays[0], Int32Array),
    isStored: true,
    fetch: (from, to, room: Room = scratch.renew()) => ({
      values: values.read(room(Float64Array, to - from), from),
      indices: indices.read(room(Int32Array, to - from), from),
    }),
  };
}
