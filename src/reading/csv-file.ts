// One CSV file: its layout, and then the pieces that hold its rows.
import type { Solver } from '../engine/pass.js';
import { dropFooter } from '../formats/csv-footer.js';
import { detectLayout, LEAST_LINES } from '../formats/csv-layout.js';
import type { Layout } from '../formats/csv-layout.js';
import type { CsvFormat } from '../formats/csv-options.js';
import { countLineEnds, LONGEST_LINE, nextLine, skipLines } from '../formats/lines.js';
import { PIECE, Pieces } from './pieces.js';
import type { TextFile } from './pieces.js';

export interface CsvFile {
  readonly name: string;
  readonly layout: Layout;
  readonly pieces: Pieces;
  /** The next few pieces of rows, of which there are none at the end. */
  next(most?: number): Solver<Uint8Array[]>;
}

/**
 * Runs `use` on an open file. One that is empty or blank is not used, and gives `undefined`. Text from
 * the middle of a file is read by the `given` layout.
 */
export function* withCsvFile<Result>(
  file: TextFile,
  format: CsvFormat,
  use: (file: CsvFile) => Solver<Result>,
  given?: Layout,
): Solver<Result | undefined> {
  const pieces = new Pieces(file, format);
  try {
    const layout = given ?? (yield* readLayout(pieces, file.name, format));
    if (!layout) return undefined;
    const next = (most?: number): Solver<Uint8Array[]> => nextRows(pieces, layout, format, most);
    return yield* use({ name: file.name, layout, pieces, next });
  } finally {
    pieces.close();
  }
}

function* nextRows(
  pieces: Pieces,
  layout: Layout,
  { footer }: CsvFormat,
  most?: number,
): Solver<Uint8Array[]> {
  const batch = yield* pieces.nextBatch(layout, most);
  const last = pieces.isDone ? batch.pop() : undefined;
  return last ? [...batch, dropFooter(last, footer)] : batch;
}

/** Leaves the pieces at the first row. */
function* readLayout(pieces: Pieces, name: string, format: CsvFormat): Solver<Layout | undefined> {
  let skipped = format.skip ?? 0;
  yield* pieces.skip(skipped);
  while ((yield* pieces.peek(1)).length > 0) {
    const head = yield* peekLines(pieces);
    pieces.readAhead();
    const rows = pieces.hasEnded ? dropFooter(head, format.footer) : head;
    const layout = detectLayout(rows, skipped, name, format);
    // So far there are only blank lines.
    const lines = layout ? layout.linesBefore - skipped : countSampled(head);
    yield* pieces.skip(lines);
    if (layout) return layout;
    skipped += lines;
  }
  return undefined;
}

/** Whole lines, and at least a few. One that is past the limit may be cut short. */
function* peekLines(pieces: Pieces): Solver<Uint8Array> {
  let held = yield* pieces.peek(PIECE + PIECE / 4);
  if (skipLines(held, LEAST_LINES) === held.length)
    held = yield* pieces.peek((LEAST_LINES + 1) * LONGEST_LINE);
  if (pieces.hasEnded) return held;
  const least = skipLines(held, LEAST_LINES);
  const end = nextLine(held, Math.max(least, PIECE) - 1);
  return held.subarray(0, end < held.length ? end : least);
}

/** How many lines the detection has surely looked at. */
function countSampled(head: Uint8Array): number {
  const text = new TextDecoder().decode(head.subarray(0, 1000));
  return Math.max(1, countLineEnds(text) - 1);
}
