// Passes over the pieces of a CSV file.
import { appendInto } from '../base/arrays.js';
import type { Task } from '../engine/pass.js';
import { RowReader } from '../formats/csv-cells.js';
import type { CsvFault, CsvPlan } from '../formats/csv-cells.js';
import { gatherEvidence, mergeEvidence } from '../formats/csv-evidence.js';
import type { Evidence } from '../formats/csv-evidence.js';
import type { Layout } from '../formats/csv-layout.js';
import { findRecordEnd, hasWidth, isComment, splitBytes } from '../formats/csv-records.js';
import { LONGEST_LINE } from '../formats/lines.js';
import { createLineSpace, parsePlainLines } from '../kernels/parse-lines.js';
import type { Cursor, PlainLayout, TextSpace } from '../kernels/parse-lines.js';
import type { TextBlock } from './pieces.js';
import { plainLayoutOf, readListed } from './plain-lines.js';

/** The wanted columns of a piece, one after the other. */
export interface ParsedPiece {
  readonly rows: number;
  readonly lines: number;
  readonly values: Float64Array;
  readonly words: readonly string[][];
}

/** The general parser takes this many bytes at a time, so that its strings die young. */
const STRETCH = 2 ** 16;
const TILE_ROWS = 128;

export const csvTask: Task<TextBlock, CsvPlan, (ParsedPiece | CsvFault)[]> = {
  name: 'csv.parse',
  run({ bytes }, plan) {
    const plain = bytes.length > LONGEST_LINE ? undefined : plainLayoutOf(plan);
    // Only the general parser can say what is wrong with a cell, and where.
    return [parsePiece(bytes, plan, plain) ?? (parsePiece(bytes, plan) as ParsedPiece | CsvFault)];
  },
  combine: appendInto,
};

/** The kernel takes the lines that are plain in this layout. It gives up on a cell that is at fault. */
function parsePiece(
  bytes: Uint8Array,
  plan: CsvPlan,
  plain?: PlainLayout,
): ParsedPiece | CsvFault | undefined {
  const [space, reader] = [createLineSpace(bytes, plain?.kinds ?? []), new RowReader(plan)];
  const [cursor, runs] = [{ byte: 0, line: 0, value: 0 }, [] as [number, number][]];
  for (let stretch = plain ? 0 : STRETCH; ;) {
    const { byte, value } = cursor;
    if (plain) parsePlainLines(space, plain, cursor);
    if (cursor.value > value) runs.push([value, cursor.value]);
    if (cursor.byte === bytes.length) break;
    // The longer the kernel gets nowhere, the more the general parser takes at once.
    stretch = cursor.byte > byte ? 0 : Math.min(STRETCH, 2 * stretch + 16);
    const fault = readStretch(space, cursor, stretch, { reader, plan });
    if (fault) return plain ? undefined : fault;
  }
  if (!readListed(space, runs, reader, plan)) return undefined;
  const rows = cursor.value / plan.names.length;
  return {
    rows,
    lines: cursor.line,
    values: toColumns(space.values, rows, plan),
    words: reader.words,
  };
}

function readStretch(
  { text, values }: TextSpace,
  cursor: Cursor,
  least: number,
  { reader, plan }: { reader: RowReader; plan: CsvPlan },
): CsvFault | undefined {
  const rest = text.subarray(cursor.byte);
  const end = findRecordEnd(rest, least, plan);
  const bytes = end < 0 ? rest : rest.subarray(0, end);
  const { records, lines, fault } = splitBytes(bytes, plan);
  const outcome = reader.read(records, values, cursor.value);
  const first = typeof outcome === 'number' ? fault : outcome;
  if (first) return { ...first, line: cursor.line + first.line };
  cursor.byte += bytes.length;
  cursor.line += lines;
  cursor.value = outcome as number;
  return undefined;
}

function toColumns(values: Float64Array, rows: number, { wanted, names }: CsvPlan): Float64Array {
  const [columns, width] = [new Float64Array(rows * wanted.length), names.length];
  for (let first = 0; first < rows; first += TILE_ROWS) {
    const count = Math.min(TILE_ROWS, rows - first);
    for (let i = 0; i < wanted.length; i++) {
      let from = first * width + wanted[i];
      for (let to = i * rows + first, end = to + count; to < end; to++, from += width) {
        columns[to] = values[from];
      }
    }
  }
  return columns;
}

type SurveyMessage = Layout & Pick<CsvPlan, 'missing'>;

/** The evidence of each column. What cannot be read is left for {@link csvTask} to report. */
export const surveyTask: Task<TextBlock, SurveyMessage, Evidence[]> = {
  name: 'csv.survey',
  run({ bytes }, layout) {
    const { length } = layout.names;
    const isRow = (cells: string[]): boolean =>
      hasWidth(cells, length) && !isComment(cells, layout);
    return gatherEvidence(splitBytes(bytes, layout).records.filter(isRow), length, layout.missing);
  },
  combine: (earlier, later) => earlier.map((evidence, j) => mergeEvidence(evidence, later[j])),
};
