// The part that the packed and the sparse scans share: from estimates with a known error to exact answers.
import { allocateFound, NearestRows } from './collectors.js';
import type { Collector } from './collectors.js';
import type { Geometry } from './geometry.js';
import type { PairDistance } from './pair-distance.js';

/** The lengths of the rows. A row's gain is its length as a share of the longest, in float32. */
export interface Lengths {
  readonly lengths: Float64Array;
  readonly longest: number;
  readonly gains: Float32Array;
}

/** What a scan is to find for a block of queries. */
export interface Quest {
  readonly geometry: Geometry;
  readonly collector: Collector;
  readonly distance: PairDistance;
  readonly excludes?: (query: number, row: number) => boolean;
}

/** How a scan estimates cosines. */
interface Estimates {
  /** A slope and a floor for each query, which the sieve keeps up to date. */
  readonly lines: Float32Array;
  /** The estimate that stands for a cosine of 1. */
  readonly one: number;
  /** An estimate is at least the truth, and at most this much above it. */
  readonly doubt: number;
}

/** More than the rounding of a few float32 operations, as a share of their terms. */
export const FLOAT_ROUNDING = 1e-6;
const FLOAT_UNDERFLOW = 1e-37;

/** How many candidates wait, at most. */
const MOST_WAITING = 2 ** 15;

/** `padded` is how many gains there are to be. */
export function describeLengths(lengths: Float64Array, padded = lengths.length): Lengths {
  let longest = Number.MIN_VALUE;
  for (const length of lengths) if (length > longest) longest = length;
  const gains = new Float32Array(padded);
  for (let row = 0; row < lengths.length; row++) gains[row] = lengths[row] / longest;
  return { lengths, longest, gains };
}

/**
 * Turns estimated cosines into exact neighbours. A row can be a neighbour only if it passes its
 * query's line: (estimate - slope x gain) x gain ≥ floor. The line rises as the estimates show that k
 * rows are nearer, and only the rows that still pass at the end have their distance worked out.
 */
export class Sieve {
  readonly #quest: Quest;
  readonly #rows: Lengths;
  readonly #queryLengths: Float64Array;
  readonly #estimates: Estimates;
  /** The k least upper bounds of each query. */
  readonly #ceilings: NearestRows | undefined;
  /** A query, a row and an estimate for each candidate. */
  readonly #waiting: number[] = [];

  constructor(quest: Quest, rows: Lengths, queryLengths: Float64Array, estimates: Estimates) {
    this.#quest = quest;
    this.#rows = rows;
    this.#queryLengths = queryLengths;
    this.#estimates = estimates;
    const { k } = quest.collector;
    this.#ceilings = k ? new NearestRows(allocateFound(queryLengths.length, k), k) : undefined;
    for (let query = 0; query < queryLengths.length; query++) this.#draw(query);
  }

  /** Takes a pair that has passed the line, as it was a moment ago. */
  take(query: number, row: number, estimate: number): void {
    const { geometry, excludes } = this.#quest;
    if (!this.#passes(query, row, estimate) || excludes?.(query, row)) return;
    const { one, doubt } = this.#estimates;
    const cos = (estimate - doubt) / one;
    const ceiling = geometry.ceiling(cos, this.#queryLengths[query], this.#rows.lengths[row]);
    if (Number.isFinite(ceiling) && this.#ceilings?.offer(query, row, ceiling)) this.#draw(query);
    this.#waiting.push(query, row, estimate);
    if (this.#waiting.length >= 3 * MOST_WAITING) this.settle();
  }

  /** Offers the waiting rows to the collector. A scan ends with this. */
  settle(): void {
    const { collector, distance } = this.#quest;
    const waiting = this.#waiting;
    for (let at = 0; at < waiting.length; at += 3) {
      const query = waiting[at] | 0;
      const row = waiting[at + 1] | 0;
      if (this.#passes(query, row, waiting[at + 2])) {
        collector.offer(query, row, distance(query, row));
      }
    }
    waiting.length = 0;
  }

  /** A NaN passes, so a row or a query that has no bound is always measured. */
  #passes(query: number, row: number, estimate: number): boolean {
    const { lines } = this.#estimates;
    const gain = this.#rows.gains[row];
    return !((estimate - lines[2 * query] * gain) * gain < lines[2 * query + 1]);
  }

  /** Sets a query's line, low enough for any rounding. One out of range lets every row pass. */
  #draw(query: number): void {
    const { geometry, collector } = this.#quest;
    const { lines, one } = this.#estimates;
    const limit = (this.#ceilings ?? collector).limit(query);
    const length = this.#queryLengths[query];
    const slope = geometry.slope(limit, length) * this.#rows.longest;
    const floor = geometry.floor(limit, length) / this.#rows.longest;
    const lost = FLOAT_ROUNDING * Math.abs(floor) + FLOAT_UNDERFLOW * (1 + Math.abs(slope));
    const isInRange = Math.abs(slope) + Math.abs(floor) < 1e25;
    lines[2 * query] = isInRange ? one * (slope - FLOAT_ROUNDING * Math.abs(slope)) : 0;
    lines[2 * query + 1] = isInRange ? one * (floor - lost) : -Infinity;
  }
}
