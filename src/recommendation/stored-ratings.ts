// The ratings of a source, grouped within a bounded memory: they are dealt into buckets of neighbouring
// users or items, and each bucket is then sorted as ratings in memory are.
import { isList } from '../base/arrays.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { listCells } from '../data/columns.js';
import type { Schema } from '../data/columns.js';
import { countIntoOffsets } from '../data/convert.js';
import { checkNotEmpty } from '../data/input.js';
import { toMatrix } from '../data/matrix.js';
import { checkOnePerRow, readWeights } from '../data/row-values.js';
import { toTable } from '../data/table.js';
import type { Solver } from '../engine/pass.js';
import type { Plan } from '../estimator/fit.js';
import { fromRow, isTablePart } from '../storage/feed.js';
import type { Feed, Part } from '../storage/feed.js';
import { LocalFeed } from '../storage/local-feed.js';
import { Scratch } from '../engine/scratch.js';
import { Tape } from '../storage/shelf.js';
import type { Shelf } from '../storage/shelf.js';
import type { ALSOptions } from './als-options.js';
import { codeRatings } from './code-ratings.js';
import type { Coded } from './code-ratings.js';
import { sideOf } from './grouping.js';
import type { GroupedRatings, Grouping } from './grouping.js';
import { IdCoder } from './ids.js';
import { readRatedCells } from './read-ratings.js';
import type { RatedCells } from './read-ratings.js';
import { groupByItem } from './sort-ratings.js';

type ALSPlan = Plan<ALSOptions, unknown>;

/** Sorting a rating takes about this many bytes. */
const SORTING_BYTES = 128;
const LEAST_BUCKET = 2 ** 10;
const MOST_BUCKET = 2 ** 20;

/** A feed that groups its ratings where they are. */
export interface RatingsFeed {
  groupRatings(implicit: boolean, who: string): Solver<GroupedRatings>;
}

export function readRatedPart({ x, y }: Part, implicit: boolean, who: string): RatedCells {
  return readRatedCells(
    isTablePart(x) ? toTable(x) : toMatrix(x),
    y && listCells(y),
    implicit,
    who,
  );
}

/** Records of a user, an item, a rating and perhaps a weight, in the order in which they came. */
class RatingTape {
  rows = 0;
  schema: Schema | undefined;
  readonly coders: readonly IdCoder[];
  readonly shelf: Shelf;
  readonly tape: Tape;
  readonly width: number;
  readonly #weights: Float64Array | undefined;

  constructor(shelf: Shelf, weights: Float64Array | undefined, who: string) {
    this.coders = [new IdCoder(who), new IdCoder(who)];
    this.shelf = shelf;
    this.tape = new Tape(shelf);
    this.width = weights ? 4 : 3;
    this.#weights = weights;
  }

  *append({ x, y }: Part, { options, who }: ALSPlan): Solver<void> {
    if (x.rows === 0) return;
    const cells = readRatedPart({ x, y }, options.implicit, who);
    const { users, items, values, weights } = yield* codeRatings(
      cells,
      this.#weights?.subarray(this.rows, this.rows + x.rows),
      this.coders,
    );
    const records = new Float64Array(this.width * users.length);
    const fields = weights ? [users, items, values, weights] : [users, items, values];
    fields.forEach((field, j) => {
      for (let i = 0; i < field.length; i++) records[this.width * i + j] = field[i];
    });
    this.tape.append(records);
    this.rows += x.rows;
    this.schema ??= cells.schema;
  }
}

/** What grouping one side goes by. */
interface Job {
  readonly raw: RatingTape;
  /** For users and for items, the place of each code among the sorted ids. */
  readonly places: readonly Int32Array[];
  readonly bucketSize: number;
  readonly implicit: boolean;
  readonly createShelf: () => Shelf;
}

export function* storeRatings(feed: Feed, plan: ALSPlan): Solver<GroupedRatings> {
  const { options, sampleWeight, who } = plan;
  if (!(feed instanceof LocalFeed)) {
    return yield* (feed as Feed & RatingsFeed).groupRatings(options.implicit, who);
  }
  const createShelf = (): Shelf => feed.storage.createShelf(options.temporaryPath);
  // How many ratings there are is known only after the scan, so the weights are counted then.
  const weights =
    sampleWeight === undefined
      ? undefined
      : yield* readWeights(sampleWeight, isList(sampleWeight) ? sampleWeight.length : 0, who);
  let raw = new RatingTape(createShelf(), weights, who);
  yield* feed.scan({
    add: (part) => fromRow(raw.rows, raw.append(part, plan)),
    restart() {
      raw.shelf.close();
      raw = new RatingTape(createShelf(), weights, who);
    },
  });
  checkNotEmpty({ rows: raw.rows, columns: 2 }, who);
  if (weights) checkOnePerRow(weights, raw.rows, who, 'sampleWeight');

  const places = raw.coders.map(({ count }) => new Int32Array(count).map((_, code) => code));
  const [userIds, itemIds] = raw.coders.map((coder, side) => coder.sort(places[side]));
  const bucketSize = Math.max(
    LEAST_BUCKET,
    Math.min(MOST_BUCKET, Math.floor(feed.storage.budget / SORTING_BYTES)),
  );
  const job = { raw, places, bucketSize, createShelf, implicit: options.implicit };
  const [byUser, byItem] = [yield* groupSide(job, 0), yield* groupSide(job, 1)].map(sideOf);
  raw.shelf.close();
  return { userIds, itemIds, byUser, byItem, schema: raw.schema };
}

/** `side` is 0 for users and 1 for items. */
function* groupSide(job: Job, side: number): Steps<Grouping> {
  const { raw, places, implicit } = job;
  const rows = places[side].length;
  const columns = places[1 - side].length;
  const starts = yield* planBuckets(job, side);
  const dealt = job.createShelf();
  const kept = job.createShelf();
  const buckets = yield* deal(job, side, starts, dealt);
  const values = new Tape(kept);
  const indices = new Tape(kept);
  const weights = new Tape(kept);
  const offsets = new Float64Array(rows + 1);
  const scratch = new Scratch();
  for (const [b, bucket] of buckets.entries()) {
    const records = bucket.read(scratch.renew()(Float64Array, bucket.length), 0);
    // Whichever the side, a dealt record has its own member in the item's place.
    const grouped = yield* groupByItem(
      unpack(records, raw.width),
      [columns, starts[b + 1] - starts[b]],
      implicit,
    );
    grouped.offsets.forEach((offset, row) => (offsets[starts[b] + row] = values.length + offset));
    values.append(grouped.values);
    indices.append(grouped.indices);
    if (grouped.weights) weights.append(grouped.weights);
  }
  dealt.close();
  const fetch: Grouping['fetch'] = (from, to, room = scratch.renew()) => ({
    values: values.read(room(Float64Array, to - from), from),
    indices: indices.read(room(Int32Array, to - from), from),
    weights: weights.length > 0 ? weights.read(room(Float64Array, to - from), from) : undefined,
  });
  return { rows, columns, offsets, fetch, isStored: true };
}

/** Visits all records in order, a bucket's worth at a time. */
function* forBatches(
  { raw: { tape, width }, bucketSize }: Job,
  visit: (records: Float64Array) => Steps<void>,
): Steps<void> {
  const room = new Float64Array(Math.min(tape.length, width * bucketSize));
  for (let from = 0; from < tape.length; from += room.length) {
    yield* visit(tape.read(room.subarray(0, Math.min(room.length, tape.length - from)), from));
  }
}

/** The first row of each bucket, and the end of the last. */
function* planBuckets(job: Job, side: number): Steps<number[]> {
  const places = job.places[side];
  const { width } = job.raw;
  const counts = new Float64Array(places.length);
  yield* forBatches(job, (records) =>
    inSteps(records.length / width, 2, (from, to) => {
      for (let i = from; i < to; i++) counts[places[records[width * i + side]]]++;
    }),
  );
  return cutByCount(counts, job.bucketSize);
}

/** The first row of each run of rows that have up to `most` ratings together, and the end of the last. */
export function cutByCount(counts: ArrayLike<number>, most: number): number[] {
  const starts = [0];
  let size = 0;
  for (let row = 0; row < counts.length; row++) {
    if (size > 0 && size + counts[row] > most) {
      starts.push(row);
      size = 0;
    }
    size += counts[row];
  }
  return [...starts, counts.length];
}

/** A bucket's records have the other side first, and then their row within the bucket. */
function* deal(job: Job, side: number, starts: readonly number[], shelf: Shelf): Steps<Tape[]> {
  const own = job.places[side];
  const other = job.places[1 - side];
  const { width } = job.raw;
  const buckets = starts.slice(1).map(() => new Tape(shelf));
  const bucketOf = new Int32Array(own.length);
  buckets.forEach((_, b) => bucketOf.fill(b, starts[b], starts[b + 1]));
  const scratch = new Scratch();
  yield* forBatches(job, function* (records) {
    const count = records.length / width;
    const room = scratch.renew();
    const chosen = room(Int32Array, count);
    const sorted = room(Float64Array, records.length);
    for (let i = 0; i < count; i++) chosen[i] = bucketOf[own[records[width * i + side]]];
    const offsets = yield* countIntoOffsets(chosen, buckets.length);
    const next = offsets.slice();
    yield* inSteps(count, 2 * width, (from, to) => {
      for (let i = from, at = from * width; i < to; i++, at += width) {
        const place = width * next[chosen[i]]++;
        sorted[place] = other[records[at + 1 - side]];
        sorted[place + 1] = own[records[at + side]] - starts[chosen[i]];
        for (let j = 2; j < width; j++) sorted[place + j] = records[at + j];
      }
    });
    buckets.forEach((bucket, b) => {
      bucket.append(sorted.subarray(width * offsets[b], width * offsets[b + 1]));
    });
  });
  return buckets;
}

/** Records of a user, an item, a rating and, if their width is 4, a weight. */
export function unpack(records: Float64Array, width: number): Coded {
  const count = records.length / width;
  const fill = <List extends Int32Array | Float64Array>(list: List, j: number): List => {
    for (let i = 0; i < count; i++) list[i] = records[width * i + j];
    return list;
  };
  return {
    users: fill(new Int32Array(count), 0),
    items: fill(new Int32Array(count), 1),
    values: fill(new Float64Array(count), 2),
    weights: width > 3 ? fill(new Float64Array(count), 3) : undefined,
  };
}
