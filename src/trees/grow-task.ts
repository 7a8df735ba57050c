// Grows the tree below a bud whose binned rows are at hand. Each bud is a block.
import { appendInto } from '../base/arrays.js';
import { finish } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import type { Block } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import type { BinnedRows } from './binned-rows.js';
import { Histogram } from './histogram.js';
import { NodeRows } from './node-rows.js';
import { ColumnOrder, countDraws } from './plan.js';
import type { Bud, Plan } from './plan.js';
import { isSettled, SplitSearch } from './split.js';
import { TreeBuilder } from './tree-builder.js';
import type { Tree } from './tree-builder.js';

/** A bud with its rows. Without `members`, it has all that its tree has drawn. */
export interface RootedBud extends Bud {
  readonly members?: Int32Array;
}

export interface GrowMessage {
  readonly plan: Plan;
  readonly x: BinnedRows;
  /** A node of up to this many rows is left as a bud, for other threads to grow. */
  readonly budRows: number;
}

export interface Shoot {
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

function listDrawn({ ids }: BinnedRows, tree: number, { bags }: Plan): Int32Array {
  const members = new Int32Array(ids.length);
  let count = 0;
  for (let row = 0; row < ids.length; row++) {
    members[count] = row;
    count += Number(countDraws(bags, tree, ids[row]) > 0);
  }
  return members.subarray(0, count);
}

/** Goes depth first, with a stack of its own. */
class Grower {
  readonly builder: TreeBuilder;
  readonly buds: RootedBud[] = [];
  readonly #message: GrowMessage;
  readonly #rows: NodeRows;
  readonly #histogram: Histogram;
  readonly #search: SplitSearch;
  readonly #order: ColumnOrder;
  readonly #stack: { bud: Bud; from: number; to: number }[];

  constructor({ tree, depth, key, center, members }: RootedBud, message: GrowMessage) {
    const { plan, x } = (this.#message = message);
    this.#rows = new NodeRows(x, members?.slice() ?? listDrawn(x, tree, plan), tree, plan);
    this.builder = new TreeBuilder(plan);
    this.#histogram = new Histogram(plan.outputs);
    this.#search = new SplitSearch(plan);
    this.#order = new ColumnOrder(plan.columns);
    this.#stack = [
      { bud: { tree, node: 0, depth, key, center }, from: 0, to: this.#rows.members.length },
    ];
  }

  /** Does a step's work, and returns whether there is more. */
  advance(): boolean {
    for (let work = 0; work < STEP_WORK;) {
      const next = this.#stack.pop();
      if (!next) return false;
      this.#visit(next.bud, next.from, next.to);
      work += (next.to - next.from + 32) * (this.#search.tried + 2);
    }
    return true;
  }

  #visit(bud: Bud, from: number, to: number): void {
    const rows = this.#rows;
    const search = this.#search;
    if (to - from <= this.#message.budRows && to - from >= LEAST_BUD_ROWS) {
      this.buds.push({ ...bud, members: rows.members.slice(from, to) });
      return;
    }
    rows.select(from, to, bud.center);
    search.start();
    if (!isSettled(rows, bud.depth, this.#message.plan)) this.#findSplit(bud);
    if (search.column < 0) {
      this.builder.makeLeaf(bud, rows);
      return;
    }
    const middle = rows.divide(search);
    const children = this.builder.split(bud, search, rows.total);
    this.#stack.push(
      { bud: children[1], from: middle, to },
      { bud: children[0], from, to: middle },
    );
  }

  #findSplit({ key }: Bud): void {
    for (this.#order.start(key); !this.#search.isOver;) {
      const column = this.#order.at(this.#search.tried);
      this.#rows.fill(this.#histogram, column);
      this.#search.tryColumn(column, this.#histogram, this.#rows.total);
    }
  }
}
