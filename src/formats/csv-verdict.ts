// Whether a record is a header, a row of units or a row, going by the rows below it.
import { show } from '../base/show.js';
import { countOf, familyOf, gatherEvidence, hasFractions } from './csv-evidence.js';
import { kindOf, likelyType } from './csv-evidence.js';
import type { Evidence } from './csv-evidence.js';
import type { CsvFormat } from './csv-options.js';
import { isSpaced } from './csv-records.js';

/** `words` is text above text, and so may be either. */
export type Verdict = 'names' | 'values' | 'words' | { readonly doubt: string };

/** A `hole` is a gap above numbers, dates or booleans, where a header would have a name. */
type Role = 'name' | 'value' | 'word' | 'hole' | 'gap';

type Cells = readonly string[];

/** A record, and what the rows below it show of each column. */
interface Comparison {
  readonly cells: Cells;
  readonly below: readonly Cells[];
  readonly evidence: readonly Evidence[];
  readonly roles: readonly Role[];
  /** The places of the cells whose role is `value`. */
  readonly values: readonly number[];
}

/** In so few rows, a word that comes again once is no name. */
const FEW_ROWS = 10;

/** Fewer rows than this lack whole numbers by chance. */
const LEAST_FRACTION_ROWS = 3;

const EITHER_HEADER = 'Pass { header: true } or { header: false }.';

function compare(cells: Cells, below: readonly Cells[], missing?: Cells): Comparison {
  const evidence = gatherEvidence(below, cells.length, missing);
  const roles = cells.map((cell, j) => roleOf(cell, evidence[j], missing));
  const values = roles.flatMap((role, j) => (role === 'value' ? j : []));
  return { cells, below, evidence, roles, values };
}

function roleOf(cell: string, below: Evidence, missing?: Cells): Role {
  // Sodium and Natalie, in that case, are no gaps.
  const family = /^Na[nt]?$/.test(cell) ? 'text' : familyOf(kindOf(cell, missing));
  const type = likelyType(below);
  if (!family) return type && type !== 'text' ? 'hole' : 'gap';
  if (type === 'text') return 'word';
  if (!type) return family === 'number' || family === 'date' ? 'value' : 'word';
  // A column of true and false may be called y.
  const isLoneLetter =
    type === 'boolean' && cell.length === 1 && countOf(below, 'trueLetter') === 0;
  return family === type && !isLoneLetter ? 'value' : 'name';
}

export function judgeRecord(cells: Cells, below: readonly Cells[], format: CsvFormat): Verdict {
  const comparison = compare(cells, below, format.missing);
  const { roles, values } = comparison;
  if (values.length > 0) return judgeValues(comparison, format);
  if (roles.includes('name')) return 'names';
  if (!roles.includes('word') || recurs(comparison)) return 'values';
  if (roles.some((role, j) => role === 'hole' && cells[j] !== '')) return 'values';
  // A column of row numbers often has no name.
  if (!roles.includes('hole', 1)) return 'words';
  return {
    doubt: `it may be a header that leaves a column unnamed, or a row with a gap. ${EITHER_HEADER}`,
  };
}

/** Whether a cell comes again in its column. A copy of the whole record does not count. */
function recurs({ cells, below }: Comparison): boolean {
  const others = below.filter((own) => cells.some((cell, j) => cell !== own[j]));
  return cells.some((cell, j) => {
    const least = cell.length > 1 && below.length <= FEW_ROWS ? 1 : 2;
    return cell !== '' && others.filter((own) => own[j] === cell).length >= least;
  });
}

/** A record with values is a row, unless those are years or the numbers of the columns. */
function judgeValues(comparison: Comparison, { separator = ',' }: CsvFormat): Verdict {
  const { cells, below, roles, values } = comparison;
  if (below.length > 0 && areYears(comparison)) return 'names';
  const isCounting = below.length > 0 && values.every((j, i) => cells[j] === String(i));
  const verdict = isCounting ? judgeCounting(comparison, separator) : 'values';
  if (verdict === 'names' || !roles.includes('name')) return verdict;
  const [name, value] = [cells[roles.indexOf('name')], cells[values[0]]].map(show);
  return {
    doubt: `it may be a header, with ${name}, or a row, with ${value}. Correct it, or pass { header: true }.`,
  };
}

/** Whether the values are rising years, above values that are none. */
function areYears({ cells, below, evidence, values }: Comparison): boolean {
  const isYear = (cell: string): boolean => /^(?:19|20)\d\d$/.test(cell);
  const isHeading = (j: number, i: number): boolean =>
    isYear(cells[j]) &&
    (i === 0 || cells[j] > cells[values[i - 1]]) &&
    !below.some((own) => isYear(own[j]));
  return values.every(isHeading) && (values.length > 1 || hasFractions(evidence[values[0]]));
}

/**
 * The values are 0, 1, 2 and so on, which is how pandas heads columns without names. A row may start so
 * too, so a short count needs two signs to be a header: that no whole number is below it, since pandas
 * writes 1.0; and that another cell is unlike its column. One sign leaves it in doubt.
 */
function judgeCounting(comparison: Comparison, separator: string): Verdict {
  if (isPlainlyCounting(comparison)) return 'names';
  const { cells, below, evidence, values } = comparison;
  const areFractions = values.every(
    (j) => hasFractions(evidence[j]) && countOf(evidence[j], 'whole') === 0,
  );
  const hasStranger = cells.some((_, j) => isStranger(comparison, j));
  if (values.length > 1 && areFractions && hasStranger) return 'names';
  // Points are often typed with spaces between them, which pandas does not write.
  const isFractionSign =
    areFractions && below.length >= LEAST_FRACTION_ROWS && !isSpaced(separator);
  const isDoubtful =
    values.length > 1 ? isFractionSign || hasStranger : areFractions && hasStranger;
  if (!isDoubtful) return 'values';
  return { doubt: `it may be a header that numbers its columns, or a row. ${EITHER_HEADER}` };
}

/** Whether the count is beside an unnamed index, or is too long to be like the rows by chance. */
function isPlainlyCounting({ cells, below, evidence, values }: Comparison): boolean {
  if (cells[0] === '' && below.every((own) => own[0] !== '')) return true;
  if (values.length > 2 && values.every((j) => hasFractions(evidence[j]))) return true;
  const next = values.map((j) => Number(below[0][j]));
  return values.length > 4 && next.some((value, i) => value !== next[0] + i);
}

/** Whether a cell is a word above values, or above categories that it is not one of. */
function isStranger({ cells, below, roles }: Comparison, j: number): boolean {
  if (roles[j] !== 'word') return roles[j] === 'name';
  const words = new Set(below.map((own) => own[j]));
  return !words.has(cells[j]) && !words.has('') && words.size < below.length;
}

/** What stands for no unit. */
const DASH = /^[-–—]+$/;

/**
 * The cell that shows a record to be like a row of units, if it is. It has no value, and above values it
 * has words or dashes that do not come again. One word among ordinary text is more likely a mistake.
 */
export function findUnit(
  cells: Cells,
  below: readonly Cells[],
  missing?: Cells,
): string | undefined {
  const { roles, values } = compare(cells, below, missing);
  const places = roles.flatMap((role, j) =>
    role === 'name' || (role === 'hole' && !missing && DASH.test(cells[j])) ? j : [],
  );
  const comesAgain = places.some((j) => below.some((own) => own[j] === cells[j]));
  if (cells.length < 2 || values.length > 0 || places.length === 0 || comesAgain) return undefined;
  const words = places.filter((j) => roles[j] === 'name');
  const hasText = roles.some(
    (role, j) => role === 'word' && !DASH.test(cells[j]) && !/^[[(].*[\])]$/.test(cells[j]),
  );
  return words.length > 1 || !hasText ? cells[words.at(0) ?? places[0]] : undefined;
}
