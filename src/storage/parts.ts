// Cutting, thinning and joining the parts of a source.
import { sumOf } from '../base/arrays.js';
import { joinColumn, joinColumns, listCells, pickColumns, sliceColumn } from '../data/columns.js';
import type { Column, Columns } from '../data/columns.js';
import { joinRows, pickRows, sliceRows } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { isTablePart } from './feed.js';
import type { Part } from './feed.js';

/** A part, and the index of its first row. */
export type PlacedPart = Part & { readonly start: number };

function sliceTable({ names, columns }: Columns, from: number, to: number): Columns {
  return { rows: to - from, names, columns: columns.map((own) => sliceColumn(own, from, to)) };
}

export function slicePart({ x, y }: Part, from: number, to: number): Part {
  return {
    x: isTablePart(x) ? sliceTable(x, from, to) : sliceRows(x, from, to),
    y: y && sliceColumn(y, from, to),
  };
}

/** A copy of the rows whose draw is below `share`. It holds on to nothing else. */
export function thinPart({ x, y }: Part, draws: Float64Array, share: number): Part {
  const kept = new Int32Array(x.rows).map((_, row) => row).filter((row) => draws[row] < share);
  const pick = (table: Columns): Columns => sliceTable(pickColumns(table, kept), 0, kept.length);
  return {
    x: isTablePart(x) ? pick(x) : pickRows(x, kept),
    y: y && pick({ rows: x.rows, names: [], columns: [y] }).columns[0],
  };
}

/** About how much memory a part takes. */
export function sizeOfPart({ x }: Part): number {
  if (!isTablePart(x)) return 12 * x.values.length + 24 * x.rows;
  const lengths = x.columns.flatMap(({ words }) => sumOf(words.map((word) => word.length + 24)));
  return 8 * x.rows * (x.columns.length + 2) + sumOf(lengths);
}

/** One or more parts, one below the other, with their labels as a list. */
export function joinParts(parts: readonly Part[]): { x: Part['x']; y: unknown[] | undefined } {
  const y = parts[0].y && listCells(joinColumn(parts.map((part) => part.y as Column)));
  const all = parts.map(({ x }) => x);
  if (isTablePart(all[0])) return { x: joinColumns(all as Columns[]), y };
  const columns = (all as Rows[]).reduce((widest, x) => Math.max(widest, x.columns), 0);
  return { x: joinRows((all as Rows[]).map((x) => ({ ...x, columns }))), y };
}
