// Grows the tree below a bud whose binned rows are at hand. Each bud is a block.
import { appendInto } from '../base/arrays.js';
import { finish } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import type { Block } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { createBinReader } from './bin-reader.js';
import type { BinReader } from './bin-reader.js';
import type { BinnedRows } from './binned-rows.js';
import { listDrawn } from './bootstrap.js';
import type { Bud, TreePlan } from './plan.js';
import { SplitSearch } from './split-search.js';
import { isSettled } from './split.js';
import { TreeBuilder } from './tree-builder.js';
import type { Tree } from './tree-builder.js';

/** A bud with its rows. Without `members`, it has all that its tree has drawn. */
export interface RootedBud extends Bud {
  readonly members?: Int32Array;
}

interface GrowMessage {
  readonly plan: TreePlan;
  readonly x: BinnedRows;
  /** A node of up to this many rows is left as a bud, for other threads to grow. */
  readonly budRows: number;
}

/** What has grown below a bud, and the buds that it has left. Their nodes count from its own root. */
interface Shoot {
  readonly tree: Tree;
  readonly buds: RootedBud[];
}

/** About a millisecond of work, in rows of one column. */
const STEP_WORK = 2 ** 18;
/** A bud of fewer rows is not worth a block. */
const LEAST_BUD_ROWS = 256;

export const growTask: Task<Block & RootedBud, GrowMessage, Shoot[]> = {
  name: 'trees.grow',
  run: (bud, message) => finish(grow(bud, message)),
  runInSteps: grow,
  combine: appendInto,
};

function* grow(bud: RootedBud, message: GrowMessage): Steps<Shoot[]> {
  const grower = new Grower(bud, message);
  while (grower.advance()) yield;
  return [{ tree: grower.builder.finish(), buds: grower.buds }];
}

/** Goes depth first, with a stack of its own. */
class Grower {
  readonly builder: TreeBuilder;
  readonly buds: RootedBud[] = [];
  readonly #message: GrowMessage;
  readonly #reader: BinReader;
  readonly #search: SplitSearch;
  readonly #stack: { bud: Bud; from: number; to: number }[];

  constructor({ tree, depth, key, center, members }: RootedBud, message: GrowMessage) {
    this.#message = message;
    const { plan, x } = message;
    const drawn = members?.slice() ?? listDrawn(plan.bags, tree, x.ids);
    this.builder = new TreeBuilder(plan);
    this.#reader = createBinReader(x, { rows: drawn, tree, levels: plan.maxDepth - depth }, plan);
    this.#search = new SplitSearch(this.#reader, plan);
    this.#stack = [{ bud: { tree, node: 0, depth, key, center }, from: 0, to: drawn.length }];
  }

  /** Does a step's work, and returns whether there is more. */
  advance(): boolean {
    this.#reader.node.resume();
    for (let work = 0; work < STEP_WORK;) {
      const next = this.#stack.pop();
      if (!next) return false;
      this.#visit(next.bud, next.from, next.to);
      // A node costs about 32 rows by itself, and is swept twice more: to sum it, and to divide it.
      work += (next.to - next.from + 32) * (this.#search.tried + 2);
    }
    this.#reader.node.pause();
    return true;
  }

  #visit(bud: Bud, from: number, to: number): void {
    const rows = this.#reader.node;
    const { budRows, plan } = this.#message;
    if (to - from <= budRows && to - from >= LEAST_BUD_ROWS) {
      this.buds.push({ ...bud, members: rows.list(from, to).slice() });
      return;
    }
    rows.select(from, to, bud.center);
    const split = !isSettled(rows, bud.depth, plan) && this.#search.find(bud.key);
    if (!split) {
      this.builder.makeLeaf(bud, rows);
      return;
    }
    const middle = this.#reader.divide(split);
    const children = this.builder.split(bud, split, rows.total);
    this.#stack.push(
      { bud: children[1], from: middle, to },
      { bud: children[0], from, to: middle },
    );
  }
}
