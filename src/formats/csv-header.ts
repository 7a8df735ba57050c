// Works out which of the first records of a file are titles, which is the header, and which are rows.
import { show } from '../base/show.js';
import type { CsvFormat } from './csv-options.js';
import { hasWidth } from './csv-records.js';
import { MOST_TITLES } from './csv-syntax.js';
import { findUnit, judgeRecord } from './csv-verdict.js';
import type { Verdict } from './csv-verdict.js';
import type { Fault } from './lines.js';

/** A record that is not blank, with trimmed cells. */
export interface SampleRecord {
  readonly cells: readonly string[];
  /** How many lines come before it, and before whatever follows it. */
  readonly line: number;
  readonly end: number;
}

/** The first record that counts, and whether it is the header; or why that cannot be told. */
export interface Top {
  readonly index: number;
  readonly isHeader: boolean;
  readonly doubt?: string;
}

const TITLE_OR_HEADER =
  'it may be a title or a header. Pass { skip: 1 } for a title, or { skip: 0 } for a header.';

export function findTop(records: readonly SampleRecord[], width: number, format: CsvFormat): Top {
  const judgeAt = (index: number): Verdict => {
    const [cells = [], ...rest] = records.slice(index).map((record) => record.cells);
    return judgeRecord(
      cells.slice(0, width),
      rest.filter((own) => hasWidth(own, width)),
      format,
    );
  };
  let index = format.skip === undefined ? countTitles(records, width, judgeAt) : 0;
  if (index === 1 && width === 2 && mayBeHeader(records) && judgeAt(1) === 'words') {
    if (format.header !== true) return { index: 0, isHeader: false, doubt: TITLE_OR_HEADER };
    index = 0;
  }
  if (format.header !== undefined) return { index, isHeader: format.header === true };
  if (format.units) return { index, isHeader: true };
  const verdict = judgeAt(index);
  if (typeof verdict === 'string') return { index, isHeader: verdict !== 'values' };
  return { index, isHeader: false, ...(hasWidth(records[index].cells, width) && verdict) };
}

/** How many lines come before the rows, given the records from the header on; or why that is unclear. */
export function findEndOfHeader(
  records: readonly SampleRecord[],
  width: number,
  { units, types, missing }: CsvFormat,
): number | Fault {
  const [{ end }, next] = [records[0], records.at(1)];
  if (!next || units === false) return end;
  if (units) return next.end;
  if (types === 'text' || !hasWidth(next.cells, width)) return end;
  const below = records.slice(2).flatMap(({ cells }) => (hasWidth(cells, width) ? [cells] : []));
  const unit = findUnit(next.cells.slice(0, width), below, missing);
  if (unit === undefined) return end;
  const cure = 'Pass { units: true } to leave it out, or { units: false } to read it as a row.';
  return { line: next.line, problem: `with ${show(unit)}, it looks like a row of units. ${cure}` };
}

/** Right above two columns of text, one word may name the first, or one column whose cells have commas. */
function mayBeHeader(records: readonly SampleRecord[]): boolean {
  return !isSetApart(records, 1) && /^[\p{L}_][\p{L}\p{N}_]*$/u.test(records[0].cells[0]);
}

type Judge = (index: number) => Verdict;

const countFilled = ({ cells }: SampleRecord): number => cells.filter(Boolean).length;

/** A comment, or the fence of text that was copied from Markdown. */
const isNote = ({ cells }: SampleRecord): boolean => /^(?:#\s|#$|```)/.test(cells[0]);

/** Records are passed over only if what follows shows them to be titles. */
function countTitles(records: readonly SampleRecord[], width: number, judgeAt: Judge): number {
  const head = records.slice(0, MOST_TITLES + 1);
  const notes = head.findIndex((record) => !isNote(record));
  if (width === 1) return Math.max(0, notes);
  const fitting = records.filter(({ cells }) => hasWidth(cells, width));
  // A column of row numbers often has no name.
  const used = Array.from({ length: width }, (_, j) => j).filter(
    (j) => j > 0 && fitting.some(({ cells }) => cells[j] !== ''),
  );
  const isFull = (record: SampleRecord, i: number): boolean =>
    hasWidth(record.cells, width) &&
    used.every((j) => record.cells[j] !== '') &&
    !(isNote(record) && judgeAt(i + 1) === 'names');
  const full = head.findIndex(isFull);
  if (full > 0 && isHeaderBelowTitles(head, full, width, judgeAt(full))) return full;

  // There is no header, or it leaves a column unnamed.
  const first = head.findIndex(({ cells }) => hasWidth(cells, width));
  const isPassed = (record: SampleRecord): boolean =>
    isNote(record) ||
    (/\p{L}/u.test(record.cells[0]) && isSetApart(head, first)) ||
    (record.cells.length === 1 && judgeAt(first) === 'names');
  return first > 0 && head.slice(0, first).every(isPassed) ? first : 0;
}

function isSetApart(records: readonly SampleRecord[], index: number): boolean {
  return records[index - 1].end < records[index].line;
}

function isHeaderBelowTitles(
  records: readonly SampleRecord[],
  index: number,
  width: number,
  verdict: Verdict,
): boolean {
  const mostFilled = verdict === 'names' ? Math.max(1, width - 2) : 1;
  const isTitle = (record: SampleRecord): boolean =>
    isNote(record) ||
    countFilled(record) <= mostFilled ||
    (verdict === 'names' && !hasWidth(record.cells, width));
  if (verdict !== 'names' && verdict !== 'words') return false;
  return isSetApart(records, index) || records.slice(0, index).every(isTitle);
}

/** A name for each column: that of its place if it has none, and a number after one that is taken. */
export function nameColumns(cells: readonly string[]): string[] {
  const [taken, counts] = [new Set(cells), new Map<string, number>()];
  return cells.map((cell, j) => {
    const base = cell || `x${j}`;
    let [name, count] = [base, counts.get(base) ?? 1];
    if (cell === '' || counts.has(base)) while (taken.has(name)) name = `${base}_${++count}`;
    counts.set(base, count);
    taken.add(name);
    return name;
  });
}
