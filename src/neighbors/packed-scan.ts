// The scan of dense rows: a blocked int16 product, of which the sieve settles the few pairs that matter.
import type { DenseRows } from '../data/rows.js';
import {
  createScreenSpace,
  HIT,
  MOST_ROWS,
  QUERY_GROUP,
  ROW_GROUP,
  screenPairs,
} from '../kernels/screen-pairs.js';
import type { ScreenSpace } from '../kernels/screen-pairs.js';
import { isCurrent } from '../kernels/workspace.js';
import { ONE, packInto, productError } from './packed-rows.js';
import type { PackedRows } from './packed-rows.js';
import { Sieve } from './sieve.js';
import type { Quest } from './sieve.js';

/** Rows of up to this many codes stay in the kernel's memory from block to block. */
const MOST_RESIDENT = 2 ** 24;
/** Others go through a window of this many, which the second-level cache holds. */
const WINDOW = 2 ** 17;

/** A workspace, and the first of the rows that are in it. */
interface Window {
  readonly space: ScreenSpace;
  first: number;
}

const windows = new WeakMap<PackedRows, Window>();

/** Scans all rows for up to `MOST_QUERIES` queries. */
export function scanPacked(packed: PackedRows, queries: DenseRows, quest: Quest): void {
  const window = enter(packed, Math.ceil(queries.columns / 2));
  const { space } = window;
  const lengths = new Float64Array(queries.rows);
  const target = { center: packed.center, codes: space.queries, lengths, group: QUERY_GROUP };
  packInto(target, queries, [0, queries.rows], quest.geometry);

  const error = productError(queries.columns);
  const estimates = { lines: space.lines, one: ONE * ONE, doubt: 2 * error };
  const sieve = new Sieve(quest, packed, lengths, estimates);
  const count = QUERY_GROUP * Math.ceil(queries.rows / QUERY_GROUP);
  // The last group is filled up with queries whose line is out of reach.
  for (let query = queries.rows; query < count; query++) space.lines.set([0, Infinity], 2 * query);

  const { hits } = space;
  for (let from = 0, to; from < packed.gains.length; from = to) {
    const end = slide(window, packed, from);
    // Lines rise quickly at first, so the first calls are short.
    to = Math.min(end, from + Math.min(MOST_ROWS, Math.max(ROW_GROUP, from)));
    const found = screenPairs(space, count, [from - window.first, to - window.first], error);
    for (let at = 0; at < HIT * found; at += HIT) {
      const row = window.first + hits[at + 1];
      const isPadding = hits[at] >= queries.rows || row >= packed.lengths.length;
      if (!isPadding) sieve.take(hits[at], row, hits[at + 2]);
    }
  }
  sieve.settle();
}

/** The window of these rows, which is made anew if other work has taken the workspace. */
function enter(packed: PackedRows, pairs: number): Window {
  const known = windows.get(packed);
  if (known && isCurrent(known.space)) return known;
  const windowRows = ROW_GROUP * Math.ceil(WINDOW / (2 * pairs * ROW_GROUP));
  const rows = packed.codes.length <= MOST_RESIDENT ? packed.gains.length : windowRows;
  const window = { space: createScreenSpace(pairs, rows), first: Infinity };
  windows.set(packed, window);
  return window;
}

/** Brings a row into the window, and returns the end of the rows that are there. */
function slide(window: Window, { codes, gains }: PackedRows, row: number): number {
  const { space } = window;
  const rows = space.gains.length;
  if (row < window.first || row >= window.first + rows) {
    window.first = row;
    space.codes.set(codes.subarray(2 * space.pairs * row, 2 * space.pairs * (row + rows)));
    space.gains.set(gains.subarray(row, row + rows));
  }
  return Math.min(gains.length, window.first + rows);
}
