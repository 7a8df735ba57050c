// A tree while it grows, and the forest that finished ones make.
import { allocateShared, sumOf } from '../base/arrays.js';
import type { ArrayType, NumberArray } from '../base/arrays.js';
import { hashOf } from '../base/random.js';
import type { Steps } from '../base/steps.js';
import { ROWS, SUMS, WEIGHT } from '../kernels/split-space.js';
import { LEAF } from '../kernels/walk.js';
import { thresholdOf } from './bins.js';
import type { Forest, Nodes } from './forest.js';
import type { NodeTotal } from './node-rows.js';
import type { Bud, TreePlan } from './plan.js';
import type { Split } from './split.js';

/** Nodes whose root is the first. A bud among them looks like a leaf. */
export interface Tree extends Nodes {
  /** What the splits on each column have gained. */
  readonly gains: Map<number, number>;
}

function resize<Values extends NumberArray>(values: Values, length: number): Values {
  const resized = new (values.constructor as ArrayType<Values>)(length);
  resized.set(values.subarray(0, length));
  return resized;
}

/** The amount that lies `offset` from the center, once scaled. Unscaled, that offset could overflow. */
function toAmount(offset: number, center: number, scale: number): number {
  return (center * scale + offset) / scale;
}

export class TreeBuilder implements Tree {
  columns = Int32Array.of(LEAF);
  thresholds = new Float64Array(1);
  children = new Int32Array(1);
  gapsGoLeft = new Uint8Array(1);
  values = new Float64Array(0);
  readonly gains = new Map<number, number>();
  /** How many nodes there are. */
  size = 1;
  #valueCount = 0;
  readonly #plan: TreePlan;

  constructor(plan: TreePlan) {
    this.#plan = plan;
  }

  makeLeaf({ node, center }: Bud, { total, only }: NodeTotal): void {
    const { outputs, amountScale = 1 } = this.#plan;
    const at = this.#addValues(outputs);
    this.children[node] = at;
    this.thresholds[node] = total[ROWS];
    for (let k = 0; k < outputs; k++) this.values[at + k] = total[SUMS + k] / total[WEIGHT];
    if (outputs > 1) return;
    // Rows that agree give their very target, which their mean could miss by rounding.
    this.values[at] = Number.isNaN(only) ? toAmount(this.values[at], center, amountScale) : only;
  }

  /** Returns the two children. */
  split({ tree, node, depth, key, center }: Bud, split: Split, total: Float64Array): Bud[] {
    const { bins, amountScale } = this.#plan;
    const left = this.#addNodes(2);
    this.columns[left] = this.columns[left + 1] = LEAF;
    this.columns[node] = split.column;
    this.thresholds[node] = thresholdOf(bins, split.column, split.left, split.right);
    this.children[node] = left;
    this.gapsGoLeft[node] = Number(split.gapsGoLeft);
    this.#addGain(split.column, split.gain);
    const child = (side: number, sum: number, weight: number): Bud => ({
      tree,
      node: left + side,
      depth: depth + 1,
      key: hashOf(key, side) | 0,
      center: amountScale ? toAmount(sum / weight, center, amountScale) : 0,
    });
    return [
      child(0, split.sum, split.weight),
      child(1, total[SUMS] - split.sum, total[WEIGHT] - split.weight),
    ];
  }

  /** Puts a tree in the place of a bud. Returns what is added to the places of its other nodes. */
  graft(node: number, shoot: Tree): number {
    if (node === 0) return this.#become(shoot);
    const shift = this.#addNodes(shoot.columns.length - 1) - 1;
    const firstValue = this.#addValues(shoot.values.length);
    this.values.set(shoot.values, firstValue);
    for (let from = 0; from < shoot.columns.length; from++) {
      const to = from === 0 ? node : from + shift;
      this.columns[to] = shoot.columns[from];
      this.thresholds[to] = shoot.thresholds[from];
      this.children[to] =
        shoot.children[from] + (shoot.columns[from] === LEAF ? firstValue : shift);
      this.gapsGoLeft[to] = shoot.gapsGoLeft[from];
    }
    for (const [column, gain] of shoot.gains) this.#addGain(column, gain);
    return shift;
  }

  /** The tree so far as plain data, with no room to spare. */
  finish(): Tree {
    this.#resize(this.size);
    if (this.values.length > this.#valueCount) this.values = resize(this.values, this.#valueCount);
    const { columns, thresholds, children, gapsGoLeft, values, gains } = this;
    return { columns, thresholds, children, gapsGoLeft, values, gains };
  }

  /** A shoot of the root is the whole tree, and needs no copy. */
  #become({ gains, ...nodes }: Tree): number {
    Object.assign(this, nodes);
    this.size = nodes.columns.length;
    this.#valueCount = nodes.values.length;
    for (const [column, gain] of gains) this.#addGain(column, gain);
    return 0;
  }

  #addGain(column: number, gain: number): void {
    this.gains.set(column, (this.gains.get(column) ?? 0) + gain);
  }

  #addNodes(count: number): number {
    if (this.size + count > this.columns.length) this.#resize(2 * this.size + count - 1);
    return (this.size += count) - count;
  }

  #addValues(count: number): number {
    if (this.#valueCount + count > this.values.length) {
      this.values = resize(this.values, 2 * this.#valueCount + count);
    }
    return (this.#valueCount += count) - count;
  }

  #resize(length: number): void {
    if (length === this.columns.length) return;
    this.columns = resize(this.columns, length);
    this.thresholds = resize(this.thresholds, length);
    this.children = resize(this.children, length);
    this.gapsGoLeft = resize(this.gapsGoLeft, length);
  }
}

/** The trees one after another, with places that count from the first. */
export function* toForest(trees: readonly Nodes[], outputs: number): Steps<Forest> {
  const room = <Values extends NumberArray>(type: ArrayType<Values>, name: keyof Nodes): Values =>
    allocateShared(type, sumOf(trees.map((tree) => tree[name].length)), 'The nodes of the trees');
  const nodes: Nodes = {
    columns: room(Int32Array, 'columns'),
    thresholds: room(Float64Array, 'thresholds'),
    children: room(Int32Array, 'children'),
    gapsGoLeft: room(Uint8Array, 'gapsGoLeft'),
    values: room(Float64Array, 'values'),
  };
  const roots = new Int32Array(trees.length);
  let [root, firstValue] = [0, 0];
  for (const [i, tree] of trees.entries()) {
    for (const name of ['columns', 'thresholds', 'gapsGoLeft'] as const) {
      nodes[name].set(tree[name], root);
    }
    nodes.values.set(tree.values, firstValue);
    shiftChildren(tree, nodes.children.subarray(root), root, firstValue);
    roots[i] = root;
    root += tree.columns.length;
    firstValue += tree.values.length;
    yield;
  }
  return { ...nodes, roots, outputs };
}

function shiftChildren(
  { columns, children }: Nodes,
  to: Int32Array,
  root: number,
  firstValue: number,
): void {
  for (let node = 0; node < columns.length; node++) {
    to[node] = children[node] + (columns[node] === LEAF ? firstValue : root);
  }
}
