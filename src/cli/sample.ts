// As many rows of a source as memory comfortably holds: all of them, or an even random sample.
import { sumOf } from '../base/arrays.js';
import { createRandom } from '../base/random.js';
import { SOURCE } from '../data/input.js';
import { toMatrix } from '../data/matrix.js';
import { toTable } from '../data/table.js';
import type { Solver } from '../engine/pass.js';
import { solveAsync } from '../engine/solve.js';
import type { Connection } from '../spark/engine.js';
import { isTablePart } from '../storage/feed.js';
import type { Part, Source } from '../storage/feed.js';
import { joinParts, sizeOfPart, thinPart } from '../storage/parts.js';
import type { Advance } from './terminal.js';

const MOST_BYTES = 2 ** 26;

export interface Sample {
  readonly x: unknown;
  readonly y: unknown[] | undefined;
  /** How many rows it has, and how many the source has. */
  readonly rows: number;
  readonly allRows: number;
}

interface Sampling {
  readonly threads?: number;
  readonly signal: AbortSignal;
  readonly engine?: Connection;
}

/** A row is kept as long as its draw is below the share that is kept. */
interface Drawn extends Part {
  readonly draws: Float64Array;
}

export async function drawSample(
  source: Source,
  who: string,
  { engine, threads, signal }: Sampling,
  advance: Advance,
): Promise<Sample> {
  const { parts, allRows } = await (engine
    ? engine.sample({ source, request: { who }, advance }, MOST_BYTES, signal)
    : solveAsync(drawHere(source, who, advance), { threads, signal }));
  const { x, y } = joinParts(parts);
  return { x: isTablePart(x) ? toTable(x) : toMatrix(x), y, rows: x.rows, allRows };
}

function* drawHere(
  source: Source,
  who: string,
  advance: Advance,
): Solver<{ parts: Part[]; allRows: number }> {
  const random = createRandom(0, 'sample');
  let [parts, share, allRows, bytes] = [[] as Drawn[], 1, 0, 0];
  yield* source[SOURCE].scan(
    { who },
    {
      add(part, fraction) {
        parts.push(
          thin({ ...part, draws: new Float64Array(part.x.rows).map(() => random()) }, share),
        );
        [allRows, bytes] = [allRows + part.x.rows, bytes + sizeOfPart(parts[parts.length - 1])];
        while (bytes > MOST_BYTES) {
          share /= 2;
          parts = parts.map((own) => thin(own, share));
          bytes = sumOf(parts.map(sizeOfPart));
        }
        advance(fraction);
        return undefined;
      },
      restart: () => ([parts, share, allRows, bytes] = [[], 1, 0, 0]),
    },
  );
  return { parts, allRows };
}

function thin(part: Drawn, share: number): Drawn {
  if (share === 1) return part;
  return { ...thinPart(part, part.draws, share), draws: part.draws.filter((draw) => draw < share) };
}
