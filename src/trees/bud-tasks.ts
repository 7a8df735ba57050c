// Passes over the data on behalf of some buds. Rows find their buds by walking the trees so far, so
// nothing is kept for a row between passes.
import { addInto, appendInto, sumOf } from '../base/arrays.js';
import type { TargetBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { ROWS } from '../kernels/split-space.js';
import { createWalker } from '../kernels/walk.js';
import { createBinReader } from './bin-reader.js';
import { binRows, isSparse } from './binned-rows.js';
import type { BinnedRows, Binning } from './binned-rows.js';
import { countDraws } from './bootstrap.js';
import { ColumnIndex } from './column-index.js';
import type { Forest } from './forest.js';
import { countSlots, packedLength, pack } from './histogram.js';
import type { NodeTotal } from './node-rows.js';
import type { Bud, TreePlan } from './plan.js';

export interface BudsMessage<Own extends Bud = Bud> {
  readonly plan: TreePlan;
  readonly buds: readonly Own[];
  /** The trees of the buds, in the order of {@link listTrees}. */
  readonly forest: Forest;
}

/** The rows that some buds have between them, and those of each. */
interface Gathered {
  readonly x: BinnedRows;
  readonly members: Int32Array[];
}

function listWeighted({ rows, weights }: TargetBlock): number[] {
  const listed: number[] = [];
  for (let row = 0; row < rows; row++) if (weights?.[row] !== 0) listed.push(row);
  return listed;
}

/** The trees that some buds belong to, each once. */
export function listTrees(buds: readonly Bud[]): number[] {
  return [...new Set(buds.map(({ tree }) => tree))];
}

function gather(block: TargetBlock, { plan, buds, forest }: BudsMessage): Gathered {
  const weighted = listWeighted(block);
  const lists = buds.map((): number[] => []);
  const isUsed = new Uint8Array(block.rows);
  const walk = createWalker(forest, forest.roots, block);
  listTrees(buds).forEach((tree, place) => {
    const root = forest.roots[place];
    const byNode = new Map(
      buds.flatMap((bud, i) => (bud.tree === tree ? [[root + bud.node, lists[i]]] : [])),
    );
    const drawn = weighted.filter((row) => countDraws(plan.bags, tree, block.start + row) > 0);
    const leaves = walk(place, new Int32Array(drawn), drawn.length);
    drawn.forEach((row, i) => {
      const list = byNode.get(leaves[i]);
      if (!list) return;
      list.push(row);
      isUsed[row] = 1;
    });
  });
  const picked = weighted.filter((row) => isUsed[row]);
  const places = new Int32Array(block.rows);
  picked.forEach((row, place) => (places[row] = place));
  return {
    x: binRows(block, picked, plan),
    members: lists.map((list) => Int32Array.from(list).map((row) => places[row])),
  };
}

export const gatherTask: Task<TargetBlock, BudsMessage, Gathered[]> = {
  name: 'trees.gather',
  run: (block, message) => [gather(block, message)],
  combine: appendInto,
};

/** All rows that have weight. */
export const binTask: Task<TargetBlock, Binning, BinnedRows[]> = {
  name: 'trees.bin',
  run: (block, binning) => [binRows(block, listWeighted(block), binning)],
  combine: appendInto,
};

/** A bud, with the columns that it wants histograms of. */
export interface AskingBud extends Bud {
  readonly columns: readonly number[];
}

interface Histograms {
  readonly totals: NodeTotal[];
  /** Those of one bud and column after another, packed. */
  readonly cells: Float64Array;
}

export const histogramsTask: Task<TargetBlock, BudsMessage<AskingBud>, Histograms> = {
  name: 'trees.histograms',
  run(block, message) {
    const { plan, buds } = message;
    const { x, members } = gather(block, message);
    const lengths = buds.flatMap(({ columns }) => columns.map((j) => packedLength(plan, j)));
    const cells = new Float64Array(sumOf(lengths));
    const index = isSparse(x) ? new ColumnIndex(x, plan).coverAll() : undefined;
    let at = 0;
    const totals = buds.map(({ tree, center, columns }, i) => {
      const reader = createBinReader(x, { rows: members[i], tree, levels: 1 }, plan, index);
      const { node } = reader;
      const slots = countSlots(node.space);
      node.select(0, members[i].length, center);
      reader.start();
      for (let first = 0; first < columns.length; first += slots) {
        const batch = Int32Array.from(columns.slice(first, first + slots));
        reader.fill(batch, batch.length);
        batch.forEach((column, slot) => {
          pack(node.space, slot, cells.subarray(at, (at += packedLength(plan, column))));
        });
      }
      return { total: node.total.slice(), only: node.only };
    });
    return { totals, cells };
  },
  combine: (earlier, later) => ({
    cells: addInto(earlier.cells, later.cells),
    totals: earlier.totals.map((own, i) => mergeTotals(own, later.totals[i])),
  }),
};

function mergeTotals(a: NodeTotal, b: NodeTotal): NodeTotal {
  if (a.total[ROWS] === 0) return b;
  if (b.total[ROWS] === 0) return a;
  return { total: addInto(a.total, b.total), only: a.only === b.only ? a.only : NaN };
}
