// The stored values of a sparse node, by column.
//
// A node reads the index of an ancestor, and skips the rows that are not its own. Once those are most, it
// builds an index for itself and the nodes below it. So the indexes are a stack of ever smaller levels.
import { allocate } from '../base/arrays.js';
import type { SparseBinnedRows } from './binned-rows.js';
import type { NodeRows } from './node-rows.js';
import type { TreePlan } from './plan.js';

/** A node builds a level if it has at most this share of the rows of the last. */
const SHRINK = 1 / 5;
/** But not if it reads fewer rows' worth of values than this there, which is quicker than building. */
const FEWEST_READ = 8;

/** The values of the members `from` to `to`. Each column that has any has a run, from one offset to the next. */
class Level {
  from = 0;
  to = 0;
  runs = 0;
  readonly rows: Int32Array;
  readonly codes: Uint8Array;
  readonly offsets: Int32Array;
  /** For each run, its column, and the run that this had in the level before. */
  readonly columns: Int32Array;
  readonly earlier: Int32Array;

  constructor(values: number, columns: number) {
    const runs = Math.min(values, columns);
    this.rows = allocate(Int32Array, values);
    this.codes = allocate(Uint8Array, values);
    this.columns = allocate(Int32Array, runs);
    this.earlier = allocate(Int32Array, runs);
    this.offsets = allocate(Int32Array, runs + 1);
  }
}

export class ColumnIndex {
  /** The smallest level that has the node's rows. */
  level = new Level(0, 0);
  readonly #x: SparseBinnedRows;
  /** The share of the columns that a node reads. */
  readonly #share: number;
  /** Those past the depth are kept for their room. */
  readonly #levels: Level[] = [];
  #depth = 0;
  /** The run of each column in the last level that has one. */
  readonly #runs: Int32Array;
  /** While a level is built, each column's count of values, and then their next place. Otherwise zeros. */
  readonly #next: Int32Array;

  constructor(x: SparseBinnedRows, { columns, maxFeatures }: TreePlan) {
    this.#x = x;
    this.#share = maxFeatures / columns;
    this.#runs = new Int32Array(columns);
    this.#next = new Int32Array(columns);
  }

  /** Makes `level` one for all rows of the data. */
  coverAll(): this {
    this.#push(
      new Int32Array(this.#x.rows).map((_, row) => row),
      0,
    );
    return this;
  }

  /** Makes `level` one for a node. */
  cover(node: NodeRows): void {
    const { from, to } = node;
    while (this.#depth > 0 && (from < this.level.from || to > this.level.to)) this.#pop();
    const rows = this.level.to - this.level.from;
    const isWasteful = to - from <= SHRINK * rows && rows * this.#share >= FEWEST_READ;
    if (this.#depth === 0 || isWasteful) this.#push(node.list(from, to), from);
  }

  /** A column's run in the level, or -1. */
  runOf(column: number): number {
    const run = this.#runs[column];
    return run < this.level.runs && this.level.columns[run] === column ? run : -1;
  }

  #pop(): void {
    const { columns, earlier, runs } = this.level;
    for (let run = 0; run < runs; run++) this.#runs[columns[run]] = earlier[run];
    if (--this.#depth > 0) this.level = this.#levels[this.#depth - 1];
  }

  #push(members: Int32Array, from: number): void {
    const values = countValues(this.#x, members);
    const kept = this.#levels.at(this.#depth);
    const level = kept && kept.rows.length >= values ? kept : new Level(values, this.#runs.length);
    this.level = this.#levels[this.#depth++] = level;
    level.from = from;
    level.to = from + members.length;
    level.runs = this.#countRuns(members);
    this.#placeRuns();
    this.#fillRuns(members);
    for (let run = 0; run < level.runs; run++) this.#next[level.columns[run]] = 0;
  }

  #countRuns(members: Int32Array): number {
    const { offsets, indices } = this.#x;
    const { columns } = this.level;
    const counts = this.#next;
    let runs = 0;
    for (let at = 0; at < members.length; at++) {
      for (let entry = offsets[members[at]], end = offsets[members[at] + 1]; entry < end; entry++) {
        const column = indices[entry];
        if (counts[column]++ === 0) columns[runs++] = column;
      }
    }
    return runs;
  }

  #placeRuns(): void {
    const { columns, earlier, offsets, runs } = this.level;
    for (let run = 0; run < runs; run++) {
      const column = columns[run];
      offsets[run + 1] = offsets[run] + this.#next[column];
      this.#next[column] = offsets[run];
      earlier[run] = this.#runs[column];
      this.#runs[column] = run;
    }
  }

  #fillRuns(members: Int32Array): void {
    const { offsets, indices, codes } = this.#x;
    const { rows, codes: own } = this.level;
    const next = this.#next;
    for (let at = 0; at < members.length; at++) {
      const row = members[at];
      for (let entry = offsets[row], end = offsets[row + 1]; entry < end; entry++) {
        const code = codes[entry];
        const place = next[indices[entry]]++;
        rows[place] = row;
        own[place] = code;
      }
    }
  }
}

function countValues({ offsets }: SparseBinnedRows, members: Int32Array): number {
  let count = 0;
  for (let at = 0; at < members.length; at++) {
    count += offsets[members[at] + 1] - offsets[members[at]];
  }
  return count;
}
