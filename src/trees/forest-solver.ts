// The whole of a fit of one tree or many.
import { sumOf } from '../base/arrays.js';
import { countIn } from '../base/count-or-share.js';
import { invalidOption } from '../base/errors.js';
import { createRandom, drawSeed } from '../base/random.js';
import type { TargetData } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import type { Training } from '../estimator/fit.js';
import { SUMS } from '../kernels/split-space.js';
import { joinBinned } from './binned-rows.js';
import type { BinnedRows } from './binned-rows.js';
import { findBins } from './bins.js';
import { binTask } from './bud-tasks.js';
import { countOutputs } from './forest.js';
import type { Forest } from './forest.js';
import type { RootedBud } from './grow-task.js';
import { lengthOf } from './histogram.js';
import { Nursery } from './nursery.js';
import type { CountedBud } from './nursery.js';
import { countDraws } from './plan.js';
import type { Plan } from './plan.js';
import { overviewTask } from './predict-tasks.js';
import { toForest } from './tree-builder.js';
import type { Tree } from './tree-builder.js';
import type { TreeOptions } from './tree-options.js';

export interface Grown {
  readonly forest: Forest;
  readonly importances: Float64Array;
  readonly hasGaps: boolean;
  readonly plan: Plan;
}

/** Without `trees`, there is one, which has every row. */
export type TreeTraining = Pick<
  Training<TreeOptions & { trees?: number }, unknown>,
  'options' | 'report' | 'who'
>;

/** The most values of the histograms of one pass. */
const MOST_CELLS = 2 ** 20;
/** How many buds a pass grows. Progress is reported between passes, and a thread may idle at their ends. */
const BUDS_PER_PASS = 64;
/** With fewer buds than this, their tops are grown first, to have work for all threads. */
const FEWEST_BUDS = 16;

/** The targets are the codes of so many `classes`, or else amounts. */
export function* growForest(
  data: TargetData,
  classes: number | undefined,
  training: TreeTraining,
): Solver<Grown> {
  const { plan, roots, hasGaps } = yield* makePlan(data, classes, training);
  const nursery = new Nursery(plan, roots.length, training.who);
  const growth = new Growth(nursery, data, plan, (fraction) => {
    training.report({
      iteration: Math.floor(fraction * roots.length),
      fraction: 0.9 * fraction,
      loss: NaN,
    });
  });
  yield* growth.run(roots);
  const trees = nursery.trees.map((tree) => tree.finish());
  return {
    plan,
    hasGaps,
    forest: yield* toForest(trees, plan.outputs),
    importances: shareGains(trees, data.columns),
  };
}

function* makePlan(
  data: TargetData,
  classes: number | undefined,
  { options, who }: TreeTraining,
): Solver<{ plan: Plan; roots: CountedBud[]; hasGaps: boolean }> {
  const { trees, seed, maxDepth = Infinity, minSamplesLeaf } = options;
  const maxFeatures = countFeatures(options.maxFeatures, data.columns, who);
  const { rows, firstIds, least, greatest, hasGaps } = yield* pass(data, overviewTask, undefined);
  const range = Math.max(greatest / 2 - least / 2, 2 ** -1000);
  const keys = Uint32Array.from({ length: trees ?? 1 }, (_, tree) => drawKey(seed, tree, firstIds));
  const plan: Plan = {
    bins: yield* findBins(data, options.maxBins),
    columns: data.columns,
    outputs: countOutputs(classes ?? 0),
    unit: classes ? undefined : least === greatest ? 1 : 2 ** -Math.floor(Math.log2(range)),
    maxDepth,
    minSamplesLeaf,
    maxFeatures,
    bags: trees === undefined ? undefined : keys,
  };
  const center = classes ? 0 : least / 2 + greatest / 2;
  return {
    plan,
    hasGaps,
    roots: Array.from(keys, (key, tree) => ({ tree, node: 0, depth: 0, key: ~key, center, rows })),
  };
}

/** A tree's key. It is drawn again if its sample could be empty, which happens to tiny data. */
function drawKey(seed: number, tree: number, ids: readonly number[]): number {
  for (const random = createRandom(seed, 'tree', tree); ;) {
    const bags = Uint32Array.of(drawSeed(random));
    if (ids.some((id) => countDraws(bags, 0, id) > 0)) return bags[0];
  }
}

function countFeatures(wanted: TreeOptions['maxFeatures'], columns: number, who: string): number {
  if (typeof wanted === 'number' && wanted > columns) {
    throw invalidOption(
      who,
      `maxFeatures is ${wanted}, but x has only ${columns} columns. Lower it.`,
    );
  }
  const count = typeof wanted === 'string' ? Math[wanted](columns) : countIn(wanted, columns);
  return Math.max(1, Math.floor(count));
}

/** Each tree that has gained anything has the same say. */
function shareGains(trees: readonly Tree[], columns: number): Float64Array {
  const shares = new Float64Array(columns);
  for (const { gains } of trees) {
    const total = sumOf([...gains.values()]);
    for (const [column, gain] of gains) shares[column] += total > 0 ? gain / total : 0;
  }
  const total = sumOf(shares) || 1;
  return shares.map((share) => share / total);
}

/** Decides which buds grow in which way. That depends on the data alone, and changes no split. */
class Growth {
  readonly #nursery: Nursery;
  readonly #data: TargetData;
  readonly #plan: Plan;
  readonly #advance: (fraction: number) => void;
  readonly #rowBytes: number;
  /** How many binned rows may be in memory. */
  readonly #mostRows: number;

  constructor(nursery: Nursery, data: TargetData, plan: Plan, advance: (fraction: number) => void) {
    [this.#nursery, this.#data, this.#plan, this.#advance] = [nursery, data, plan, advance];
    this.#rowBytes = 28 + data.valuesPerRow * (data.isSparse ? 5 : 1);
    this.#mostRows = (8 * data.mostValues) / this.#rowBytes;
  }

  *run(roots: readonly CountedBud[]): Solver<void> {
    if (roots[0].rows > this.#mostRows) {
      yield* this.#growInPasses(roots);
      return;
    }
    const parts = yield* pass(this.#data, binTask, { bins: this.#plan.bins });
    yield* this.#growAtHand(roots, yield* joinBinned(parts), this.#advance);
  }

  *#growAtHand(
    given: readonly RootedBud[],
    x: BinnedRows,
    advance?: (fraction: number) => void,
  ): Solver<void> {
    // A cluster grows whole forests. Less than that is not worth sending to it.
    const isLocal = !advance || given.length < FEWEST_BUDS;
    const buds =
      given.length < FEWEST_BUDS ? yield* this.#nursery.grow(given, x, x.rows / 8, true) : given;
    const count = Math.ceil(buds.length / BUDS_PER_PASS);
    for (let i = 0; i < count; i++) {
      const some = buds.slice((i * buds.length) / count, ((i + 1) * buds.length) / count);
      yield* this.#nursery.grow(some, x, 0, isLocal);
      advance?.((i + 1) / count);
    }
  }

  *#growInPasses(roots: readonly CountedBud[]): Solver<void> {
    const [nursery, rowsOf] = [this.#nursery, ({ rows }: CountedBud): number => rows];
    const data = this.#data.recut({ leastValues: Math.min(this.#data.mostValues, 2 * MOST_CELLS) });
    const small: CountedBud[] = [];
    let passes = 0;
    const creep = (): void => {
      this.#advance(++passes / (passes + 40));
    };
    for (let large = roots; large.length > 0;) {
      const next: CountedBud[] = [];
      for (const some of inBatches(large, (bud) => this.#countCells(bud), MOST_CELLS)) {
        for (const bud of yield* nursery.split(some, data))
          (this.#isSmall(bud) ? small : next).push(bud);
        creep();
      }
      large = next;
    }
    for (const some of inBatches(
      small.sort((a, b) => a.tree - b.tree),
      rowsOf,
      this.#mostRows,
    )) {
      const { buds, x } = yield* nursery.gather(some, this.#data);
      yield* this.#growAtHand(buds, x);
      creep();
    }
  }

  #countCells(bud: CountedBud): number {
    const width = SUMS + this.#plan.outputs;
    return width + sumOf(this.#nursery.listColumns(bud).map((j) => lengthOf(this.#plan, j)));
  }

  /** Whether its rows fit in memory, and are less to move than the histograms below it. */
  #isSmall(bud: CountedBud): boolean {
    const levels = this.#plan.maxDepth - bud.depth;
    return (
      bud.rows <= this.#mostRows &&
      bud.rows * this.#rowBytes < 8 * this.#countCells(bud) * 2 ** levels
    );
  }
}

/** Runs of at least one item, whose sizes add up to at most `most`. */
function* inBatches<Item>(
  items: readonly Item[],
  sizeOf: (item: Item) => number,
  most: number,
): Generator<Item[]> {
  let [batch, total] = [[] as Item[], 0];
  for (const item of items) {
    const size = sizeOf(item);
    if (batch.length > 0 && total + size > most) {
      yield batch;
      [batch, total] = [[], 0];
    }
    batch.push(item);
    total += size;
  }
  if (batch.length > 0) yield batch;
}
