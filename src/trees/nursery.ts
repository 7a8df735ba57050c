// The trees of one fit, and the two ways in which their buds grow: from histograms of the whole data, or,
// once their rows fit in memory, all the way down on one thread each.
import { sumOf, toPlainArray } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import type { Block, Blocks, TargetData } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { ROWS } from '../kernels/split-space.js';
import type { SplitSpace } from '../kernels/split-space.js';
import { scanHistogram } from '../kernels/splits.js';
import { joinBinned } from './binned-rows.js';
import type { BinnedRows } from './binned-rows.js';
import { gatherTask, histogramsTask, listTrees } from './bud-tasks.js';
import type { AskingBud, BudsMessage } from './bud-tasks.js';
import { ColumnOrder } from './column-order.js';
import { growTask } from './grow-task.js';
import type { RootedBud } from './grow-task.js';
import { createHistograms, packedLength, unpack } from './histogram.js';
import type { NodeTotal } from './node-rows.js';
import type { Bud, TreePlan } from './plan.js';
import { bestSplit, isSearchOver, isSettled, startSearch } from './split.js';
import { toForest, TreeBuilder } from './tree-builder.js';

/** A bud of which it is known how many rows it has, or at most. */
export interface CountedBud extends Bud {
  readonly rows: number;
  /** How many columns it has tried, and found no split in. */
  readonly tried?: number;
}

/** They take 21 bytes each, or more for many classes. */
const MOST_NODES = 2 ** 27;

export class Nursery {
  readonly trees: TreeBuilder[];
  readonly #plan: TreePlan;
  readonly #who: string;
  readonly #order: ColumnOrder;

  constructor(plan: TreePlan, count: number, who: string) {
    this.#plan = plan;
    this.#who = who;
    this.#order = new ColumnOrder(plan.columns);
    this.trees = Array.from({ length: count }, () => new TreeBuilder(plan));
  }

  /** Grows buds down to nodes of `budRows`, and returns those. */
  *grow(
    buds: readonly RootedBud[],
    x: BinnedRows,
    budRows: number,
    isLocal: boolean,
  ): Solver<RootedBud[]> {
    if (buds.length === 0) return [];
    const blocks = buds.map((bud, start) => ({ ...bud, start, rows: 1 }));
    const listed: Blocks<Block & RootedBud> = { rows: blocks.length, isLocal, list: () => blocks };
    const shoots = yield* pass(listed, growTask, { plan: this.#plan, x, budRows });
    const left: RootedBud[] = [];
    for (const [i, shoot] of shoots.entries()) {
      const shift = this.trees[buds[i].tree].graft(buds[i].node, shoot.tree);
      for (const bud of shoot.buds) {
        left.push({ ...bud, node: bud.node === 0 ? buds[i].node : bud.node + shift });
      }
      yield;
    }
    this.#checkSize();
    return left;
  }

  /** Brings the rows of some buds into memory. */
  *gather(buds: readonly Bud[], data: TargetData): Solver<{ x: BinnedRows; buds: RootedBud[] }> {
    const parts = yield* pass(data, gatherTask, yield* this.#messageFor(buds));
    const rooted = buds.map((bud, i) => {
      const members = new Int32Array(sumOf(parts.map((part) => part.members[i].length)));
      let [at, before] = [0, 0];
      for (const part of parts) {
        for (const row of part.members[i]) members[at++] = before + row;
        before += part.x.rows;
      }
      return { ...bud, members };
    });
    return { x: yield* joinBinned(parts.map(({ x }) => x)), buds: rooted };
  }

  /** The columns that a bud will try next. While none allows a split, each pass tries twice as many in all. */
  listColumns({ key, tried = 0, depth }: CountedBud): number[] {
    const { maxFeatures, columns, maxDepth } = this.#plan;
    const length = depth >= maxDepth ? 0 : Math.min(columns - tried, Math.max(maxFeatures, tried));
    return toPlainArray(this.#order.start(key).upTo(tried + length), tried, tried + length);
  }

  /** Splits each bud once, in one pass, and returns the buds that come of it. */
  *split(buds: readonly CountedBud[], data: TargetData): Solver<CountedBud[]> {
    const plan = this.#plan;
    const asking = buds.map((bud): CountedBud & AskingBud => ({
      ...bud,
      columns: this.listColumns(bud),
    }));
    const { totals, cells } = yield* pass(data, histogramsTask, yield* this.#messageFor(asking));
    const space = createHistograms(plan, { rows: 0, codes: 0 });
    let at = 0;
    return asking.flatMap((bud, i) => {
      const histograms = bud.columns.map((j) => cells.subarray(at, (at += packedLength(plan, j))));
      return this.#splitOne(bud, totals[i], histograms, space);
    });
  }

  /** Returns its two children; none if it becomes a leaf; or itself, if it must try more columns. */
  #splitOne(
    { columns, tried = 0, ...bud }: CountedBud & AskingBud,
    node: NodeTotal,
    histograms: readonly Float64Array[],
    space: SplitSpace,
  ): CountedBud[] {
    const plan = this.#plan;
    const tree = this.trees[bud.tree];
    space.total.set(node.total);
    startSearch(space);
    if (!isSettled(node, bud.depth, plan)) {
      for (let i = 0; !isSearchOver(space, tried + i, plan); i++) {
        if (i === columns.length) return [{ ...bud, tried: tried + i }];
        unpack(space, histograms[i]);
        scanHistogram(space, 0, columns[i]);
      }
    }
    const split = bestSplit(space);
    if (!split) {
      tree.makeLeaf(bud, node);
      return [];
    }
    const [left, right] = tree.split(bud, split, node.total);
    return [
      { ...left, rows: split.rows },
      { ...right, rows: node.total[ROWS] - split.rows },
    ];
  }

  *#messageFor<Own extends Bud>(buds: readonly Own[]): Solver<BudsMessage<Own>> {
    const trees = listTrees(buds).map((i) => this.trees[i].finish());
    return { plan: this.#plan, buds, forest: yield* toForest(trees, this.#plan.outputs) };
  }

  #checkSize(): void {
    if (sumOf(this.trees.map(({ size }) => size)) <= MOST_NODES) return;
    const cure = 'Raise minSamplesLeaf, or lower maxDepth or trees.';
    throw new FitkitError(
      'limit',
      `${this.#who}: the trees have more than ${MOST_NODES} nodes. ${cure}`,
    );
  }
}
