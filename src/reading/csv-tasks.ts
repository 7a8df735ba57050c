// Passes over the pieces of a CSV file.
import { appendInto } from '../base/arrays.js';
import type { Task } from '../engine/pass.js';
import { RowReader } from '../formats/csv-cells.js';
import type { CsvFault, CsvPlan } from '../formats/csv-cells.js';
import { gatherEvidence, mergeEvidence } from '../formats/csv-evidence.js';
import type { Evidence } from '../formats/csv-evidence.js';
import type { Layout } from '../formats/csv-layout.js';
import { findRecordEnd, hasWidth, isComment, splitBytes } from '../formats/csv-records.js';
import { createTextSpace, parsePlainLines } from '../kernels/parse-lines.js';
import type { Cursor, PlainLayout, TextSpace } from '../kernels/parse-lines.js';
import type { TextBlock } from './pieces.js';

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
    const [space, reader, plain] = [
      createTextSpace(bytes),
      new RowReader(plan),
      plainLayoutOf(plan),
    ];
    const cursor = { byte: 0, line: 0, value: 0 };
    for (let stretch = plain ? 0 : STRETCH; ;) {
      const before = cursor.byte;
      if (plain) parsePlainLines(space, plain, cursor);
      if (cursor.byte === bytes.length) break;
      // The longer the kernel gets nowhere, the more the general parser takes at once.
      stretch = cursor.byte > before ? 0 : Math.min(STRETCH, 2 * stretch + 16);
      const fault = readStretch(space, cursor, stretch, { reader, plan });
      if (fault) return [fault];
    }
    const rows = cursor.value / plan.names.length;
    return [
      {
        rows,
        lines: cursor.line,
        values: toColumns(space.values, rows, plan),
        words: reader.words,
      },
    ];
  },
  combine: appendInto,
};

/** How the kernel is to read lines, if every wanted column is a number and all are spelt alike. */
function plainLayoutOf({
  columns,
  wanted,
  separator,
  missing,
  needsNumbers,
}: CsvPlan): PlainLayout | undefined {
  const marks = new Set(
    wanted.map((j) => (columns[j].doubts.includes('.') ? '' : columns[j].decimal)),
  );
  const [decimal] = marks;
  const isNumeric = wanted.every((j) => columns[j].type === 'number');
  const isPlain = /^(?:[ \t,;|]|::)$/.test(separator) && separator !== decimal;
  if (!isNumeric || !isPlain || marks.size !== 1 || missing?.some((cell) => /\d/.test(cell)))
    return undefined;
  return { columns: columns.length, separator, decimal, allowsGaps: !needsNumbers };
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
