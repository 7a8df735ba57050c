// Passes over the pieces of a CSV file.
import { appendInto } from '../base/arrays.js';
import type { PackedWords } from '../data/word-list.js';
import type { Task } from '../engine/pass.js';
import { RowReader } from '../formats/csv-cells.js';
import type { CsvFault, CsvPlan } from '../formats/csv-cells.js';
import { gatherEvidence, mergeEvidence } from '../formats/csv-evidence.js';
import type { Evidence } from '../formats/csv-evidence.js';
import type { Layout } from '../formats/csv-layout.js';
import { findRecordEnd, hasWidth, isComment, splitBytes } from '../formats/csv-records.js';
import { LONGEST_LINE } from '../formats/lines.js';
import { BYTE, createLineSpace, LINE, plainParserOf, ROW } from '../kernels/parse-lines.js';
import type { LineSpace, PlainLayout } from '../kernels/parse-lines.js';
import type { TextBlock } from './pieces.js';
import { finishColumns, plainLayoutOf } from './plain-lines.js';

/** The wanted columns of a piece, one after the other. */
export interface ParsedPiece {
  readonly rows: number;
  readonly lines: number;
  /** Left out if they are at the start of the piece's tray. */
  readonly values?: Float64Array;
  readonly words: readonly string[][];
  /** The words of each column that follow those. */
  readonly packed: readonly (PackedWords | undefined)[];
}

/** Room for the values of a piece that is used again, since fresh memory is several times slower to fill. */
export type Tray = Partial<Record<'tray', Float64Array>>;

/** The general parser takes this many bytes at a time, so that its strings die young. */
const STRETCH = 2 ** 16;

export const csvTask: Task<TextBlock, CsvPlan, (ParsedPiece | CsvFault)[], Tray> = {
  name: 'csv.parse',
  run({ bytes }, plan, { tray }) {
    const plain = bytes.length > LONGEST_LINE ? undefined : plainLayoutOf(plan);
    // Only the general parser can say what is wrong with a cell, and where.
    return [
      parsePiece(bytes, plan, tray, plain) ??
        (parsePiece(bytes, plan, tray) as ParsedPiece | CsvFault),
    ];
  },
  combine: appendInto,
};

/** The kernel takes the lines that are plain in this layout. It gives up on a cell that is at fault. */
function parsePiece(
  bytes: Uint8Array,
  plan: CsvPlan,
  tray: Float64Array | undefined,
  plain?: PlainLayout,
): ParsedPiece | CsvFault | undefined {
  const space = createLineSpace(bytes, plan.names.length, plan.wanted.length);
  const [{ cursor }, reader] = [space, new RowReader(plan)];
  const parsePlainLines = plain && plainParserOf(space, plain);
  for (let stretch = plain ? 0 : STRETCH; ;) {
    const byte = cursor[BYTE];
    parsePlainLines?.();
    if (cursor[BYTE] === bytes.length) break;
    // The longer the kernel gets nowhere, the more the general parser takes at once.
    stretch = cursor[BYTE] > byte ? 0 : Math.min(STRETCH, 2 * stretch + 16);
    const fault = readStretch(space, stretch, reader, plan);
    if (fault) return plain ? undefined : fault;
  }
  const packed = finishColumns(space, reader);
  if (!packed) return undefined;
  const [rows, lines, count] = [cursor[ROW], cursor[LINE], plan.wanted.length];
  const target = tray && tray.length >= count * rows ? tray : new Float64Array(count * rows);
  copyColumns(space, count, target);
  return { rows, lines, values: target === tray ? undefined : target, words: reader.words, packed };
}

function readStretch(
  { text, cursor, values, mostRows }: LineSpace,
  least: number,
  reader: RowReader,
  plan: CsvPlan,
): CsvFault | undefined {
  const rest = text.subarray(cursor[BYTE]);
  const end = findRecordEnd(rest, least, plan);
  const bytes = end < 0 ? rest : rest.subarray(0, end);
  const { records, lines, fault } = splitBytes(bytes, plan);
  const outcome = reader.read(records, values, mostRows, cursor[ROW]);
  const first = typeof outcome === 'number' ? fault : outcome;
  if (first) return { ...first, line: cursor[LINE] + first.line };
  cursor[BYTE] += bytes.length;
  cursor[LINE] += lines;
  cursor[ROW] = outcome as number;
  return undefined;
}

function copyColumns(
  { values, mostRows, cursor }: LineSpace,
  count: number,
  target: Float64Array,
): void {
  const rows = cursor[ROW];
  for (let i = 0; i < count; i++)
    target.set(values.subarray(i * mostRows, i * mostRows + rows), i * rows);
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
