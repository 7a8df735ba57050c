// Everything about a file that its first lines tell, apart from the types of its columns.
import type { FitkitError } from '../base/errors.js';
import { showCount } from '../base/show.js';
import { placeNames } from '../data/columns.js';
import { findEndOfHeader, findTop, nameColumns } from './csv-header.js';
import type { SampleRecord } from './csv-header.js';
import type { CsvFormat } from './csv-options.js';
import { hasWidth, isBlank, isComment, lineOf, splitText } from './csv-records.js';
import type { Syntax } from './csv-records.js';
import { detectSyntax, SAMPLE_RECORDS, usualWidth } from './csv-syntax.js';
import { decodeLines } from './encoding.js';
import { badLine, LONGEST_LINE, nextLine, skipLines, TOO_LONG } from './lines.js';
import type { Fault } from './lines.js';
import { trimCell, unguardText } from './word-cell.js';

export interface Layout extends Syntax {
  readonly names: readonly string[];
  /** How many lines come before the rows. */
  readonly linesBefore: number;
  /** The number of the header's line, if there is one. */
  readonly headerLine?: number;
}

type Refuse = (fault: Fault) => FitkitError;

export const MOST_COLUMNS = 250_000;

/** The first lines are about this long in all, and at least this many. */
const SAMPLE_BYTES = 2 ** 16;
export const LEAST_LINES = 3;

/** `head` is whole lines that follow `skipped` others. If all are blank, there is no layout. */
export function detectLayout(
  head: Uint8Array,
  skipped: number,
  name: string,
  format: CsvFormat,
): Layout | undefined {
  const refuse: Refuse = (fault) => badLine(name, fault, skipped);
  const sample = takeSample(head, refuse);
  const declared = /^"?sep=([^\r\n"])"?[\r\n]/i.exec(sample)?.[1];
  if (declared) {
    const rest = head.subarray(nextLine(head, 0));
    return detectLayout(rest, skipped + 1, name, { separator: declared, ...format });
  }
  const more = head.subarray(0, nextLine(head, 16 * SAMPLE_BYTES));
  const syntax = detectSyntax(sample, more, format);
  const records = nameRowNames(listRecords(sample, syntax, refuse), sample);
  if (records.length === 0) return undefined;

  const { names, start, headerLine } = readTop(records, { ...format, ...syntax }, refuse);
  const layout = { ...syntax, names, linesBefore: skipped + start };
  return headerLine === undefined ? layout : { ...layout, headerLine: skipped + headerLine };
}

/** The names of the columns, how many lines come before the rows, and the header's line. */
function readTop(
  records: readonly SampleRecord[],
  format: CsvFormat,
  refuse: Refuse,
): { names: readonly string[]; start: number; headerLine?: number } {
  const usual =
    format.separator === ',' && isOneColumn(records)
      ? 1
      : usualWidth(records.map(({ cells }) => cells));
  if (usual > MOST_COLUMNS) throw refuse(tooWide(records, usual));
  const { index, isHeader, doubt } = findTop(records, usual, format);
  const [{ cells, line }, rest] = [records[index], records.slice(index)];
  if (doubt !== undefined) throw refuse({ line, problem: doubt });
  const width = countColumns(rest, isHeader);
  if (!isHeader) {
    const names = typeof format.header === 'object' ? format.header : placeNames(width);
    if (names.length === usual || hasWidth(cells, names.length)) return { names, start: line };
    const problem = `it has ${showCount(width, 'cell')}, but header has ${showCount(names.length, 'name')}`;
    throw refuse({ line, problem: `${problem}. Give a name for each column.` });
  }
  if (cells.some((cell) => /[^\P{Cc}\t\r\n]/u.test(cell)))
    throw refuse({ line, problem: 'it has control characters. Pass a text file, such as CSV.' });
  const start = findEndOfHeader(rest, width, format);
  if (typeof start !== 'number') throw refuse(start);
  const names = nameColumns(cells.slice(0, width).map((cell) => unguardText(cell).normalize()));
  return { names, start, headerLine: line + 1 };
}

function takeSample(head: Uint8Array, refuse: Refuse): string {
  let [end, lines] = [0, 0];
  for (; end < head.length && (end < SAMPLE_BYTES || lines < LEAST_LINES); lines++) {
    const next = nextLine(head, end);
    if (next - end > LONGEST_LINE + 2) throw refuse({ ...TOO_LONG, line: lines });
    end = next;
  }
  const { text, fault } = decodeLines(
    head.subarray(0, skipLines(head, Math.min(lines, 5 * SAMPLE_RECORDS))),
  );
  if (fault) throw refuse(fault);
  return text;
}

/** A fault further down is left for the reading of the rows, since the sample may end within quotes. */
function listRecords(sample: string, syntax: Syntax, refuse: Refuse): SampleRecord[] {
  const { records, fault } = splitText(sample, syntax);
  const listed: SampleRecord[] = [];
  for (let index = 0, line = 0; index < records.length && listed.length < SAMPLE_RECORDS; index++) {
    const cells = records[index];
    const end = line + lineOf([cells], 1);
    const isPassed = isBlank(cells) || (syntax.separator === ' ' && isComment(cells, syntax));
    if (!isPassed) listed.push({ cells: cells.map(trimCell), line, end });
    line = end;
  }
  if (fault && listed.length === 0) throw refuse(fault);
  return listed;
}

/** R quotes its header, and writes no cell in it for the column of the rows' names. */
function nameRowNames(records: SampleRecord[], sample: string): SampleRecord[] {
  const [first, ...rest] = records;
  const isNamed = ({ cells }: SampleRecord): boolean => cells.length === first.cells.length + 1;
  const isFromR =
    rest.length > 0 &&
    rest.every(isNamed) &&
    /^"[^\n]*"\r?\n"/.test(sample) &&
    first.cells.length > 1;
  return isFromR ? [{ ...first, cells: ['', ...first.cells] }, ...rest] : records;
}

/** Whether the first record has one cell, and a good share of the others do too. */
function isOneColumn(records: readonly SampleRecord[]): boolean {
  const below = records.slice(records.findIndex(({ cells }) => cells.length > 1) + 1);
  const single = below.filter(({ cells }) => cells.length === 1).length;
  return records[0].cells.length === 1 && 2 * single > below.length;
}

/** The cells of the first record, less those that only a separator at the end of every line makes. */
function countColumns(records: readonly SampleRecord[], isHeader: boolean): number {
  const isUsed = (j: number): boolean => records.some(({ cells }) => (cells[j] ?? '') !== '');
  let width = records[0].cells.length;
  const least = isHeader || records.length < SAMPLE_RECORDS ? 1 : width - 1;
  while (width > least && !isUsed(width - 1)) width--;
  return width;
}

function tooWide(records: readonly SampleRecord[], width: number): Fault {
  const { line } = records.find(({ cells }) => cells.length === width) as SampleRecord;
  const problem = `it has ${showCount(width, 'column')}, and the limit is ${MOST_COLUMNS}. Use LibSVM for data so wide.`;
  return { line, problem, isLimit: true };
}
