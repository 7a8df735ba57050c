// What the steps of a fit get in the place of `x` on Spark.
import { resolve } from 'node:path';
import { FitkitError } from '../base/errors.js';
import { showBytes } from '../base/show.js';
import { now } from '../base/steps.js';
import { SOURCE } from '../data/input.js';
import type { Rows } from '../data/rows.js';
import type { Data, RowBlock } from '../engine/blocks.js';
import { wait } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { unwrap } from '../executor/outcome.js';
import type { Stage } from '../executor/store-orders.js';
import type { Form, Summary, TablesSummary } from '../executor/stored.js';
import { isAddress } from '../node/file-errors.js';
import type { GroupedRatings } from '../recommendation/grouping.js';
import type { RatingsFeed } from '../recommendation/stored-ratings.js';
import type { SourceDescription } from '../storage/feed.js';
import { joinParts } from '../storage/parts.js';
import { describeView } from '../storage/stored-rows.js';
import { Feed } from '../storage/feed.js';
import type { RowsSummary, RowStore, TableStore, View, WholeRows } from '../storage/stores.js';
import type { TableBlock, Tables } from '../storage/table-blocks.js';
import { askEach } from './ask.js';
import { engineError } from './failures.js';
import { kept } from './jobs.js';
import type { Jobs } from './jobs.js';
import { shareBlocks } from './partitions.js';
import { placeBlocks } from './passes.js';
import { groupRatings } from './ratings.js';
import { readSource } from './read-source.js';
import type { SourceRequest } from './read-source.js';
import { balance, totalBytes, drawParts, settle, toSpread } from './spread.js';
import type { Spread } from './spread.js';

/** How to make some rows again. A saved model may hold one, so its form must not change. */
export interface Reference {
  readonly source: SourceDescription;
  readonly stamp: string;
  /** Each stage takes the output of the one before it, stored in that form. */
  readonly stages: readonly (Stage & { readonly form: Form })[];
}

interface Referenced<Own extends Summary = Summary> extends Spread<Own> {
  readonly reference: Reference;
}

/** The most that `sizeHint` can call small. */
const MOST_COLLECTED = 2 ** 28;

export class SparkFeed extends Feed implements RatingsFeed {
  readonly #jobs: Jobs;
  readonly #make: (form: Form) => Promise<Referenced>;

  private constructor(jobs: Jobs, make: (form: Form) => Promise<Referenced>) {
    super();
    [this.#jobs, this.#make] = [jobs, make];
  }

  static of(jobs: Jobs, wanted: SourceRequest): SparkFeed {
    return new SparkFeed(jobs, async (form) => {
      const { rdd, partitions, stamp } = await readSource(jobs, wanted, form);
      const described = partitions.map(({ summary, bytes }) => ({
        summary: summary.stored as Summary,
        bytes,
      }));
      const { format, path, options } = wanted.source[SOURCE].description;
      const plain = Object.entries(options).filter(
        ([, value]) => value !== undefined && typeof value !== 'function',
      );
      const source = {
        format,
        path: isAddress(path) ? path : resolve(path),
        options: Object.fromEntries(plain),
      };
      return { ...toSpread(rdd, form, described), reference: { source, stamp, stages: [] } };
    });
  }

  /** What a stage makes of stored parts. Unless they are `needed`, they are then let go. */
  static after(jobs: Jobs, parent: Referenced, stage: Stage, isNeeded = false): SparkFeed {
    return new SparkFeed(jobs, async (form) => {
      const { stored: from, rdd: old, reference } = parent;
      const rdd = await jobs.keep(['transform', { from, stage, form }], [kept(old)], old.order);
      const spread = await settle(jobs, rdd, form, from.starts);
      if (!isNeeded) jobs.drop(old.id);
      return {
        ...spread,
        reference: { ...reference, stages: [...reference.stages, { ...stage, form: parent.form }] },
      };
    });
  }

  async store(form: Form): Promise<Referenced> {
    const made = await this.#make(form);
    return { ...made, ...(await balance(this.#jobs, made)) };
  }

  *storeRows(who: string, allowsGaps: boolean): Solver<RowStore> {
    const jobs = this.#jobs;
    const spread = (yield* wait(
      this.store({ kind: 'rows', who, allowsGaps }),
    )) as Referenced<RowsSummary>;
    return {
      summary: spread.stored.summary,
      far: { reference: spread.reference, collect: (own) => wait(collectRows(jobs, spread, own)) },
      view: (view) => viewRows(jobs, spread, view),
      whole() {
        throw engineError(`${who} needs all rows in memory. Leave out the engine.`);
      },
      map: (step) => SparkFeed.after(jobs, spread, { step: step.save() }),
    };
  }

  *storeTables(who: string): Solver<TableStore> {
    const jobs = this.#jobs;
    const spread = (yield* wait(this.store({ kind: 'tables', who }))) as Referenced<TablesSummary>;
    const { rows, names, isNamed } = spread.stored.summary;
    const all = viewTables(jobs, spread, [...names.keys()]);
    return {
      rows,
      names,
      isNamed,
      types: all.types,
      view: () => all,
      column: (place) => SparkFeed.after(jobs, spread, { names: [names[place]] }, true),
      map: (wanted, step) =>
        now(SparkFeed.after(jobs, spread, { names: wanted, step: step.save() })),
    };
  }

  *groupRatings(implicit: boolean, who: string): Solver<GroupedRatings> {
    const spread = yield* wait(this.store({ kind: 'tables', who }));
    return yield* wait(groupRatings(this.#jobs, spread, implicit, who));
  }
}

function viewRows(jobs: Jobs, spread: Spread<RowsSummary>, view: View): Data {
  const { rdd, stored: from, sizes } = spread;
  const counts: number[] = [];
  if (view.count !== undefined) {
    shareBlocks(
      sizes.map(({ rows }) => rows),
      view.count,
    ).forEach((own, rank) => (counts[rdd.order[rank]] = own));
  }
  return {
    ...describeView(from.summary, view, (other) => viewRows(jobs, spread, other)),
    ...placeBlocks<RowBlock>(
      { jobs, rdd, sight: { kind: 'rows', from, view, counts } },
      from.summary.rows,
    ),
    partitions: sizes.filter(({ rows }) => rows > 0).length,
  };
}

function viewTables(jobs: Jobs, spread: Spread<TablesSummary>, places: readonly number[]): Tables {
  const { rdd, stored: from } = spread;
  return {
    ...placeBlocks<TableBlock>(
      { jobs, rdd, sight: { kind: 'tables', from, places } },
      from.summary.rows,
    ),
    names: places.map((j) => from.summary.names[j]),
    types: places.map((j) => from.summary.types[j] ?? 'number'),
    *first() {
      const outcomes = yield* wait(askEach(jobs, { rdd, call: ['firstBlock', { from, places }] }));
      return outcomes.flatMap((outcome) => unwrap(outcome) ?? []);
    },
    select: (some) =>
      viewTables(
        jobs,
        spread,
        some.map((i) => places[i]),
      ),
  };
}

async function collectRows(jobs: Jobs, spread: Spread, who: string): Promise<WholeRows> {
  if (totalBytes(spread) > MOST_COLLECTED) {
    const problem = `the training rows take ${showBytes(totalBytes(spread))}, and a small side may have ${showBytes(MOST_COLLECTED)}`;
    throw new FitkitError('limit', `${who}: ${problem}. Leave sizeHint out.`);
  }
  const { x, y } = joinParts(await drawParts(jobs, spread, 1));
  return { x: x as Rows, y };
}
