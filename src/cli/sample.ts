// As many rows of a source as memory comfortably holds: all of them, or an even random sample.
import { sumOf } from '../base/arrays.js';
import { createRandom } from '../base/random.js';
import { joinColumn, joinColumns, listCells, pickColumns, sliceColumn } from '../data/columns.js';
import type { Column, Columns } from '../data/columns.js';
import { SOURCE } from '../data/input.js';
import { toMatrix } from '../data/matrix.js';
import { joinRows, pickRows } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { toTable } from '../data/table.js';
import type { Solver } from '../engine/pass.js';
import { isTablePart } from '../storage/feed.js';
import type { Part, Source } from '../storage/feed.js';
import type { Advance } from './terminal.js';

const MOST_BYTES = 2 ** 26;

export interface Sample {
  readonly x: unknown;
  readonly y: unknown[] | undefined;
  /** How many rows it has, and how many the source has. */
  readonly rows: number;
  readonly allRows: number;
}

/** A row is kept as long as its draw is below the share that is kept. */
interface Drawn extends Part {
  readonly draws: Float64Array;
}

export function* drawSample(source: Source, who: string, advance: Advance): Solver<Sample> {
  const random = createRandom(0, 'sample');
  let [parts, share, allRows, bytes] = [[] as Drawn[], 1, 0, 0];
  yield* source[SOURCE].scan(
    { who },
    {
      add(part, fraction) {
        parts.push(
          thin({ ...part, draws: new Float64Array(part.x.rows).map(() => random()) }, share),
        );
        [allRows, bytes] = [allRows + part.x.rows, bytes + bytesOf(parts[parts.length - 1])];
        while (bytes > MOST_BYTES) {
          share /= 2;
          parts = parts.map((own) => thin(own, share));
          bytes = sumOf(parts.map(bytesOf));
        }
        advance(fraction);
        return undefined;
      },
      restart: () => ([parts, share, allRows, bytes] = [[], 1, 0, 0]),
    },
  );
  const y = parts[0].y && listCells(joinColumn(parts.map((part) => part.y as Column)));
  return {
    x: joinParts(parts.map(({ x }) => x)),
    y,
    rows: sumOf(parts.map(({ x }) => x.rows)),
    allRows,
  };
}

function thin(part: Drawn, share: number): Drawn {
  if (share === 1) return part;
  const kept = new Int32Array(part.draws.length)
    .map((_, row) => row)
    .filter((row) => part.draws[row] < share);
  const pick = (table: Columns): Columns => {
    const picked = pickColumns(table, kept);
    return {
      ...picked,
      columns: picked.columns.map((column) => sliceColumn(column, 0, kept.length)),
    };
  };
  return {
    x: isTablePart(part.x) ? pick(part.x) : pickRows(part.x, kept),
    y: part.y && pick({ rows: part.x.rows, names: [], columns: [part.y] }).columns[0],
    draws: part.draws.filter((draw) => draw < share),
  };
}

function bytesOf({ x }: Part): number {
  if (!isTablePart(x)) return 12 * x.values.length + 24 * x.rows;
  const lengths = x.columns.flatMap(({ words }) => sumOf(words.map((word) => word.length + 24)));
  return 8 * x.rows * (x.columns.length + 2) + sumOf(lengths);
}

function joinParts(parts: readonly Part['x'][]): unknown {
  if (isTablePart(parts[0])) return toTable(joinColumns(parts as Columns[]));
  const columns = (parts as Rows[]).reduce((widest, x) => Math.max(widest, x.columns), 0);
  return toMatrix(joinRows((parts as Rows[]).map((x) => ({ ...x, columns }))));
}
