// Decides which part each row goes to.
import { allocate, sumOf } from '../base/arrays.js';
import { shuffledRange } from '../base/random.js';
import type { Random } from '../base/random.js';
import type { EncodedLabels } from '../data/labels.js';

/** What is to be dealt, and to how many parts. */
export interface Deal {
  readonly rows: number;
  /** The size of each part, in any unit. */
  readonly weights: readonly number[];
  readonly precise: boolean;
  /** The class of each row, if each part is to have its share of each class. */
  readonly strata?: EncodedLabels;
  /** The group of each row, if no group is to be divided. */
  readonly groups?: EncodedLabels;
}

/** The part of each row. */
export function dealRows(deal: Deal, random: Random): Int32Array {
  const { rows, weights, precise, groups } = deal;
  if (!groups) return precise ? dealExactly(deal, random) : drawParts(rows, weights, random);
  const parts = precise
    ? dealGroups(deal, groups, random)
    : drawParts(groups.classes.length, weights, random);
  return groups.codes.map((group) => parts[group]);
}

/** The share of the weight that lies in each part and those before it. The last is exactly 1. */
function runningShares(weights: readonly number[]): number[] {
  const total = sumOf(weights);
  let sum = 0;
  return weights.map((weight) => (sum += weight) / total);
}

/** Each item draws its part on its own, as in FlinkML. */
function drawParts(count: number, weights: readonly number[], random: Random): Int32Array {
  const ends = runningShares(weights);
  return new Int32Array(count).map(() => {
    const draw = random();
    return ends.findIndex((end) => draw < end);
  });
}

/**
 * Lays the shuffled rows out class by class, and deals them like cards. Every stretch of the deal
 * is shared out in proportion, so every class is.
 */
function dealExactly({ rows, weights, strata }: Deal, random: Random): Int32Array {
  const shuffled = shuffledRange(rows, random);
  const order = strata ? gather(shuffled, strata).order : shuffled;
  const nextPart = createDealer(rows, weights);
  const parts = new Int32Array(rows);
  for (let turn = 0; turn < rows; turn++) parts[order[turn]] = nextPart(turn);
  return parts;
}

/** Each turn goes to the part that is furthest behind its share. */
function createDealer(rows: number, weights: readonly number[]): (turn: number) => number {
  if (weights.every((weight) => weight === weights[0])) return (turn) => turn % weights.length;
  const ends = runningShares(weights).map((share) => Math.round(share * rows));
  const sizes = Float64Array.from(ends, (end, part) => end - (part > 0 ? ends[part - 1] : 0));
  const owed = new Float64Array(sizes.length);
  return () => {
    let next = 0;
    for (let part = 0; part < sizes.length; part++) {
      owed[part] += sizes[part];
      if (owed[part] > owed[next]) next = part;
    }
    owed[next] -= rows;
    return next;
  };
}

/** Rows with the same code side by side. Those of code c are `sizes[c]` from `starts[c]` on. */
interface Gathered {
  readonly order: Int32Array;
  readonly starts: Int32Array;
  readonly sizes: Int32Array;
}

/** A counting sort that keeps the order of the rows, and puts the codes in the order it meets them. */
function gather(rows: Int32Array, { classes, codes }: EncodedLabels): Gathered {
  const sizes = new Int32Array(classes.length);
  for (const code of codes) sizes[code]++;
  const starts = new Int32Array(classes.length);
  const filled = new Int32Array(classes.length);
  const order = new Int32Array(rows.length);
  let free = 0;
  for (const row of rows) {
    const code = codes[row];
    if (filled[code] === 0) [starts[code], free] = [free, free + sizes[code]];
    order[starts[code] + filled[code]++] = row;
  }
  return { order, starts, sizes };
}

/**
 * The part of each group. It goes where it least raises Σ count² / target over parts and classes,
 * which is least when every count is on target. Large groups go first, so that small ones can even
 * things out; those within a factor of two go in random order, so that the seed matters.
 */
function dealGroups(deal: Deal, groups: EncodedLabels, random: Random): Int32Array {
  const { order, starts, sizes } = gather(shuffledRange(deal.rows, random), groups);
  const turns = shuffledRange(sizes.length, random);
  turns.sort((a, b) => Math.clz32(sizes[a]) - Math.clz32(sizes[b]));
  const tally = new PartTally(deal);
  const parts = new Int32Array(sizes.length);
  turns.forEach((group, turn) => {
    const rows = order.subarray(starts[group], starts[group] + sizes[group]);
    parts[group] = tally.place(rows, turns.length - turn);
  });
  return parts;
}

/** How many rows of each class each part has been given. */
class PartTally {
  readonly #deal: Deal;
  readonly #classSizes: Int32Array;
  readonly #counts: Int32Array;
  readonly #empty: Set<number>;

  constructor(deal: Deal) {
    const { rows, weights, strata } = deal;
    this.#deal = deal;
    this.#classSizes = new Int32Array(strata?.classes.length ?? 1);
    for (let row = 0; row < rows; row++) this.#classSizes[strata?.codes[row] ?? 0]++;
    const cells = weights.length * this.#classSizes.length;
    this.#counts = allocate(Int32Array, cells, 'A count for each part and class');
    this.#empty = new Set(weights.flatMap((weight, part) => (weight > 0 ? part : [])));
  }

  /** Gives a group's rows to the best part. The last groups go to the parts that have none. */
  place(rows: Int32Array, groupsLeft: number): number {
    const { weights, strata } = this.#deal;
    const added = new Map<number, number>();
    for (const row of rows) {
      const c = strata?.codes[row] ?? 0;
      added.set(c, (added.get(c) ?? 0) + 1);
    }
    const open = groupsLeft <= this.#empty.size ? this.#empty : weights.keys();
    let [best, least] = [-1, Infinity];
    for (const part of open) {
      const rise = this.#riseOf(part, added);
      if (best < 0 || rise < least) [best, least] = [part, rise];
    }
    for (const [c, count] of added) this.#counts[c * weights.length + best] += count;
    this.#empty.delete(best);
    return best;
  }

  #riseOf(part: number, added: Map<number, number>): number {
    const { weights } = this.#deal;
    let rise = 0;
    for (const [c, count] of added) {
      rise += (count * (2 * this.#counts[c * weights.length + part] + count)) / this.#classSizes[c];
    }
    return rise / weights[part];
  }
}
