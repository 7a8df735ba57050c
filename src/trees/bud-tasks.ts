// Passes over the data on behalf of some buds. Rows find their buds by walking the trees so far, so
// nothing is kept for a row between passes.
import { addInto, appendInto, sumOf } from '../base/arrays.js';
import type { TargetBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { ROWS } from '../kernels/split-space.js';
import { createWalker } from '../kernels/walk.js';
import { createBinReader } from './bin-reader.js';
import { binRows, isSparse } from './binned-rows.js';
import type { BinnedRows } from './binned-rows.js';
import { ColumnIndex } from './column-index.js';
import type { Forest } from './forest.js';
import { countSlots, lengthOf, pack } from './histogram.js';
import type { NodeTotal } from './node-rows.js';
import { countDraws } from './plan.js';
import type { Bud, Plan } from './plan.js';

export interface BudsMessage<Own extends Bud = Bud> {
  readonly plan: Plan;
  readonly buds: readonly Own[];
  /** The trees of the buds, in the order in which those first name them. */
  readonly forest: Forest;
}

/** The rows that some buds have between them, and those of each. */
export interface Gathered {
  readonly x: BinnedRows;
  readonly members: Int32Array[];
}

function listWeighted({ rows, weights }: TargetBlock): number[] {
  const listed: number[] = [];
  for (let row = 0; row < rows; row++) if (weights?.[row] !== 0) listed.push(row);
  return listed;
}

function gather(block: TargetBlock, { plan, buds, forest }: BudsMessage): Gathered {
  const [weighted, lists] = [listWeighted(block), buds.map((): number[] => [])];
  const [isUsed, walk] = [new Uint8Array(block.rows), createWalker(forest, forest.roots, block)];
  [...new Set(buds.map(({ tree }) => tree))].forEach((tree, place) => {
    const root = forest.roots[place];
    const byNode = new Map(
      buds.flatMap((bud, i) => (bud.tree === tree ? [[root + bud.node, lists[i]]] : [])),
    );
    const drawn = weighted.filter((row) => countDraws(plan.bags, tree, block.start + row) > 0);
    const leaves = walk(place, new Int32Array(drawn), drawn.length);
    drawn.forEach((row, i) => {
      if (byNode.get(leaves[i])?.push(row)) isUsed[row] = 1;
    });
  });
  const [picked, places] = [weighted.filter((row) => isUsed[row]), new Int32Array(block.rows)];
  picked.forEach((row, place) => (places[row] = place));
  return {
    x: binRows(block, picked, plan.bins),
    members: lists.map((list) => Int32Array.from(list).map((row) => places[row])),
  };
}

export const gatherTask: Task<TargetBlock, BudsMessage, Gathered[]> = {
  name: 'trees.gather',
  run: (block, message) => [gather(block, message)],
  combine: appendInto,
};

/** All rows that have weight. */
export const binTask: Task<TargetBlock, Pick<Plan, 'bins'>, BinnedRows[]> = {
  name: 'trees.bin',
  run: (block, { bins }) => [binRows(block, listWeighted(block), bins)],
  combine: appendInto,
};

/** A bud, with the columns that it wants histograms of. */
export interface AskingBud extends Bud {
  readonly columns: readonly number[];
}

export interface Histograms {
  readonly totals: NodeTotal[];
  /** Those of one bud and column after another, packed. */
  readonly cells: Float64Array;
}

export const histogramsTask: Task<TargetBlock, BudsMessage<AskingBud>, Histograms> = {
  name: 'trees.histograms',
  run(block, message) {
    const [{ plan, buds }, { x, members }] = [message, gather(block, message)];
    const lengths = buds.flatMap(({ columns }) => columns.map((j) => lengthOf(plan, j)));
    const cells = new Float64Array(sumOf(lengths));
    const index = isSparse(x) ? new ColumnIndex(x, plan).coverAll() : undefined;
    let [next, at] = [0, 0];
    const totals = buds.map(({ tree, center, columns }, i) => {
      const reader = createBinReader(x, { rows: members[i], tree, levels: 1 }, plan, index);
      const [rows, { space }] = [reader.node, reader.node];
      rows.select(0, members[i].length, center);
      reader.start();
      for (let first = 0; first < columns.length; first += countSlots(space)) {
        const batch = Int32Array.from(columns.slice(first, first + countSlots(space)));
        reader.fill(batch, batch.length);
        for (const slot of batch.keys())
          pack(space, slot, cells.subarray(at, (at += lengths[next++])));
      }
      return { total: rows.total.slice(), only: rows.only };
    });
    return { totals, cells };
  },
  combine: (earlier, later) => ({
    cells: addInto(earlier.cells, later.cells),
    totals: earlier.totals.map((own, i) => mergeTotals(own, later.totals[i])),
  }),
};

function mergeTotals(a: NodeTotal, b: NodeTotal): NodeTotal {
  if (a.total[ROWS] === 0 || b.total[ROWS] === 0) return a.total[ROWS] === 0 ? b : a;
  return { total: addInto(a.total, b.total), only: a.only === b.only ? a.only : NaN };
}
