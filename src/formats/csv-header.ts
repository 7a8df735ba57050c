// Works out which of the first records of a file are titles, which is the header, and which are rows.
import { show } from '../base/show.js';
import { countOf, familyOf, gatherEvidence, kindOf, likelyType } from './csv-evidence.js';
import type { Evidence } from './csv-evidence.js';
import type { CsvFormat } from './csv-options.js';
import { hasWidth } from './csv-records.js';
import { MOST_TITLES } from './csv-syntax.js';

/** A record that is not blank, with trimmed cells. */
export interface SampleRecord {
  readonly cells: readonly string[];
  /** How many lines come before it, and before whatever follows it. */
  readonly line: number;
  readonly end: number;
}

/** What a record is, going by those below it. `words` is text above text, and so may be either. */
type Verdict = 'names' | 'values' | 'words' | { readonly doubt: string };

/** The first record that counts, and whether it is the header; or why that cannot be told. */
export interface Top {
  readonly index: number;
  readonly isHeader: boolean;
  readonly doubt?: string;
}

export function findTop(records: readonly SampleRecord[], width: number, format: CsvFormat): Top {
  const judgeAt = (index: number): Verdict => judge(records, index, width, format.missing);
  const index = format.skip === undefined ? countTitles(records, width, judgeAt) : 0;
  if (format.header !== undefined) return { index, isHeader: format.header === true };
  const verdict = judgeAt(index);
  if (typeof verdict === 'object') return { index, isHeader: false, ...verdict };
  return { index, isHeader: verdict !== 'values' };
}

type Judge = (index: number) => Verdict;

const countFilled = ({ cells }: SampleRecord): number => cells.filter(Boolean).length;

/** A comment, or the fence of text that was copied from Markdown. */
const isNote = ({ cells }: SampleRecord): boolean => /^(?:#\s|#$|```)/.test(cells[0]);

/** Records are passed over only if what follows shows them to be titles. */
function countTitles(records: readonly SampleRecord[], width: number, judgeAt: Judge): number {
  const head = records.slice(0, MOST_TITLES + 1);
  if (width === 1)
    return Math.max(
      0,
      head.findIndex((record) => !isNote(record)),
    );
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

function judge(
  records: readonly SampleRecord[],
  index: number,
  width: number,
  missing: CsvFormat['missing'],
): Verdict {
  const cells = records.at(index)?.cells.slice(0, width) ?? [];
  const below = records
    .slice(index + 1)
    .map((record) => record.cells)
    .filter((own) => hasWidth(own, width));
  const evidence = gatherEvidence(below, width, missing);
  const roles = cells.map((cell, j) => roleOf(cell, evidence[j], missing));
  const [name, value] = [roles.indexOf('name'), roles.indexOf('value')];
  if (value >= 0 && areHeadings(cells, roles, below, evidence)) return 'names';
  if (name >= 0 && value >= 0) {
    const problem = `it may be a header, with ${show(cells[name])}, or a row, with ${show(cells[value])}`;
    return { doubt: `${problem}. Correct it, or pass { header: true }.` };
  }
  if (name >= 0) return 'names';
  if (value >= 0 || !roles.includes('word')) return 'values';
  const others = below.filter((own) => own.some((cell, j) => cell !== cells[j]));
  const recurs = (cell: string, j: number): boolean =>
    cell !== '' && others.filter((own) => own[j] === cell).length > 1;
  return cells.some(recurs) ? 'values' : 'words';
}

type Role = 'name' | 'value' | 'word' | 'gap';

function roleOf(cell: string, below: Evidence, missing: CsvFormat['missing']): Role {
  const kind = kindOf(cell, missing);
  const [family, type] = [familyOf(kind), likelyType(below)];
  if (!family) return 'gap';
  if (type === 'text') return 'word';
  if (!type) return family === 'number' || family === 'date' ? 'value' : 'word';
  // A column of true and false may be called y.
  const isLoneLetter =
    type === 'boolean' && cell.length === 1 && countOf(below, 'trueLetter') === 0;
  return family === type && !isLoneLetter ? 'value' : 'name';
}

/** Whether the numbers of a record are years, or the 0, 1, 2 that pandas writes, above other values. */
function areHeadings(
  cells: readonly string[],
  roles: readonly Role[],
  below: readonly (readonly string[])[],
  evidence: readonly Evidence[],
): boolean {
  const places = roles.flatMap((role, j) => (role === 'value' ? j : []));
  const haveFractions = places.every((j) => countOf(evidence[j], 'point', 'comma', 'either') > 0);
  if (places.every((j, i) => cells[j] === String(i))) return places.length > 2 && haveFractions;
  const isYear = (cell: string): boolean => /^(?:19|20)\d\d$/.test(cell);
  const isHeading = (j: number, i: number): boolean =>
    isYear(cells[j]) &&
    (i === 0 || cells[j] > cells[places[i - 1]]) &&
    !below.some((own) => isYear(own[j]));
  return below.length > 0 && places.every(isHeading) && (places.length > 1 || haveFractions);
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
