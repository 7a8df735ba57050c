// Decides which buds grow in which of the nursery's two ways. That depends on the data alone, and changes no split.
import { sumOf } from '../base/arrays.js';
import type { TargetData } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { SUMS } from '../kernels/split-space.js';
import { joinBinned } from './binned-rows.js';
import type { BinnedRows } from './binned-rows.js';
import { binTask } from './bud-tasks.js';
import type { RootedBud } from './grow-task.js';
import { packedLength } from './histogram.js';
import type { CountedBud, Nursery } from './nursery.js';
import type { TreePlan } from './plan.js';

/** The most values of the histograms of one pass. */
const MOST_CELLS = 2 ** 20;
/** How many buds a pass grows. Progress is reported between passes, and a thread may idle at their ends. */
const BUDS_PER_PASS = 64;
/** With fewer buds than this, their tops are grown first, to have work for all threads. */
const FEWEST_BUDS = 16;
/** A top ends at the nodes that have at most this share of the rows. */
const TOP_SHARE = 1 / 8;

/** A binned row has an index, a target, a weight and an offset; a sparse value, a code and a column. */
const [ROW_BYTES, SPARSE_VALUE_BYTES] = [28, 5];

export class Growth {
  readonly #nursery: Nursery;
  readonly #data: TargetData;
  readonly #plan: TreePlan;
  readonly #advance: (fraction: number) => void;
  readonly #rowBytes: number;
  /** How many binned rows may be in memory. */
  readonly #mostRows: number;
  #passes = 0;

  /** `advance` is told the share of the work that is done. */
  constructor(
    nursery: Nursery,
    data: TargetData,
    plan: TreePlan,
    advance: (fraction: number) => void,
  ) {
    this.#nursery = nursery;
    this.#data = data;
    this.#plan = plan;
    this.#advance = advance;
    this.#rowBytes = ROW_BYTES + data.valuesPerRow * (data.isSparse ? SPARSE_VALUE_BYTES : 1);
    this.#mostRows = (8 * data.mostValues) / this.#rowBytes;
  }

  *run(roots: readonly CountedBud[]): Solver<void> {
    if (roots[0].rows > this.#mostRows) {
      yield* this.#growSmall(yield* this.#splitLarge(roots));
      return;
    }
    const { bins, weightScale } = this.#plan;
    const parts = yield* pass(this.#data, binTask, { bins, weightScale });
    yield* this.#growAtHand(roots, yield* joinBinned(parts), true);
  }

  /** Grows buds whose rows are in `x` to their ends. */
  *#growAtHand(given: readonly RootedBud[], x: BinnedRows, isWholeFit: boolean): Solver<void> {
    const areFew = given.length < FEWEST_BUDS;
    // A cluster grows whole forests. Less than that is not worth sending to it.
    const isLocal = areFew || !isWholeFit;
    const buds = areFew ? yield* this.#nursery.grow(given, x, TOP_SHARE * x.rows, true) : given;
    const count = Math.ceil(buds.length / BUDS_PER_PASS);
    for (let i = 0; i < count; i++) {
      const some = buds.slice((i * buds.length) / count, ((i + 1) * buds.length) / count);
      yield* this.#nursery.grow(some, x, 0, isLocal);
      if (isWholeFit) this.#advance((i + 1) / count);
    }
  }

  /** Splits a level at a time, by passes over all the data, and returns the small buds that are left. */
  *#splitLarge(roots: readonly CountedBud[]): Solver<CountedBud[]> {
    const data = this.#data.recut({ leastValues: Math.min(this.#data.mostValues, 2 * MOST_CELLS) });
    const small: CountedBud[] = [];
    for (let large = roots; large.length > 0;) {
      const next: CountedBud[] = [];
      for (const some of inBatches(large, (bud) => this.#countCells(bud), MOST_CELLS)) {
        for (const bud of yield* this.#nursery.split(some, data)) {
          if (this.#isSmall(bud)) small.push(bud);
          else next.push(bud);
        }
        this.#reportPass();
      }
      large = next;
    }
    return small;
  }

  /** Each pass brings as many buds' rows as memory holds, from as few trees as it can. */
  *#growSmall(small: CountedBud[]): Solver<void> {
    small.sort((a, b) => a.tree - b.tree);
    for (const some of inBatches(small, (bud) => bud.rows, this.#mostRows)) {
      const { buds, x } = yield* this.#nursery.gather(some, this.#data);
      yield* this.#growAtHand(buds, x, false);
      this.#reportPass();
    }
  }

  /** How many passes there will be is not known, so progress only creeps towards 1. */
  #reportPass(): void {
    this.#passes++;
    this.#advance(this.#passes / (this.#passes + 40));
  }

  /** How many values a block sends for a bud: its total, and its histograms. */
  #countCells(bud: CountedBud): number {
    const lengths = this.#nursery.listColumns(bud).map((j) => packedLength(this.#plan, j));
    return SUMS + this.#plan.outputs + sumOf(lengths);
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
  let batch: Item[] = [];
  let total = 0;
  for (const item of items) {
    const size = sizeOf(item);
    if (batch.length > 0 && total + size > most) {
      yield batch;
      batch = [];
      total = 0;
    }
    batch.push(item);
    total += size;
  }
  if (batch.length > 0) yield batch;
}
