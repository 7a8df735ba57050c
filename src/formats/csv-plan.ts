// From the evidence of the columns to a way of reading each.
import type { ColumnType } from '../data/columns.js';
import { countOf, hasFractions, likelyType } from './csv-evidence.js';
import type { Evidence, Kind } from './csv-evidence.js';
import type { CsvFormat } from './csv-options.js';
import type { DateOrder } from './date-cell.js';
import type { Decimal } from './number-cell.js';

/** How to read the cells of one column. */
export interface ColumnPlan {
  readonly type: ColumnType;
  readonly decimal: Decimal;
  readonly unit: string;
  readonly order: DateOrder;
  /** That of a date with points, which has the day first unless the user says otherwise. */
  readonly pointOrder?: DateOrder;
  /**
   * What has not been settled, so that a cell which depends on it is refused: the marks that could
   * separate decimals or thousands, or `/` for the order of a date.
   */
  readonly doubts: string;
  /** Whether it has shown only whole numbers, so that a code such as 08123 would make it text. */
  readonly mayBeCodes: boolean;
  /** Whether NA is text, as it is among the codes of countries. */
  readonly keepsNA: boolean;
}

/** `types` are those that the user or a model has stated. */
export function planColumns(
  evidence: readonly Evidence[],
  types: readonly (ColumnType | undefined)[],
  separator: string,
  format: CsvFormat,
): ColumnPlan[] {
  const settled = evidence.map((own, j) => types[j] ?? typeOf(own));
  const ofType = (type: ColumnType): Evidence[] => evidence.filter((_, j) => settled[j] === type);
  const usualMark = agreedOn(ofType('number'), 'point', 'comma');
  const usualOrder = agreedOn(ofType('date'), 'dayFirst', 'monthFirst');
  return evidence.map((own, j) => {
    const type = settled[j];
    const mark = commonerOf(own, 'point', 'comma') ?? usualMark;
    const order = commonerOf(own, 'dayFirst', 'monthFirst') ?? usualOrder;
    let doubts = '';
    if (type === 'number' && !(format.decimal ?? mark)) doubts = doubtfulMarks(separator, own);
    if (type === 'date' && !(format.dateOrder ?? order)) doubts = '/';
    return {
      type,
      doubts,
      unit: type === 'number' ? own.unit : '',
      decimal: format.decimal ?? (type === 'number' && mark === 'comma' ? ',' : '.'),
      order:
        format.dateOrder ??
        (type === 'date' && order === 'monthFirst' ? 'month-first' : 'day-first'),
      pointOrder: format.dateOrder,
      mayBeCodes: type === 'number' && !types[j] && !hasFractions(own),
      keepsNA: type === 'text' && countOf(own, 'capitals') > 0 && countOf(own, 'word') === 0,
    };
  });
}

function typeOf(evidence: Evidence): ColumnType {
  const type = likelyType(evidence) ?? 'number';
  return type === 'number' && countOf(evidence, 'code') > 0 && !hasFractions(evidence)
    ? 'text'
    : type;
}

/** Between commas the decimal mark is a point. Semicolons are written where it is a comma. */
function doubtfulMarks(separator: string, evidence: Evidence): string {
  if (evidence.isRound && countOf(evidence, 'whole') > 0) return '.,';
  if (separator === ',') return '';
  return separator === ';' ? '.,' : ',';
}

function commonerOf(evidence: Evidence, a: Kind, b: Kind): Kind | undefined {
  if (countOf(evidence, a, b) === 0) return undefined;
  return countOf(evidence, a) >= countOf(evidence, b) ? a : b;
}

/** The kind that every column which shows one has. */
function agreedOn(columns: readonly Evidence[], a: Kind, b: Kind): Kind | undefined {
  const shown = new Set(columns.flatMap((evidence) => commonerOf(evidence, a, b) ?? []));
  return shown.size === 1 ? [...shown][0] : undefined;
}
