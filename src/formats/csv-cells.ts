// From records of text to rows of numbers, in the form in which a column stores its values.
import { show, showCount } from '../base/show.js';
import { MOST_SHARED_WORDS } from '../data/columns.js';
import { kindOf } from './csv-evidence.js';
import type { Layout } from './csv-layout.js';
import type { ColumnPlan } from './csv-plan.js';
import { hasWidth, isBlank, isComment, lineOf, QUOTED_GAP } from './csv-records.js';
import { readDateCell } from './date-cell.js';
import type { Fault } from './lines.js';
import { isCode, readNumberCell } from './number-cell.js';
import { isGap, readBooleanCell, trimCell, unguardText } from './word-cell.js';

/** All that is needed to read the rows of a file. */
export interface CsvPlan extends Layout {
  /** One for each of `names`. */
  readonly columns: readonly ColumnPlan[];
  /** The places of the columns that are wanted. No other is checked. */
  readonly wanted: readonly number[];
  readonly missing?: readonly string[];
  /** Whether text is kept as it is written: padding, gaps and all. */
  readonly isVerbatim: boolean;
  /** Whether every cell must be a finite number. */
  readonly needsNumbers: boolean;
}

/** If a cell is at fault, more evidence might change the plan. */
export interface CsvFault extends Fault {
  readonly cell?: 'misfit' | 'doubtful';
}

/** The stored value of a cell, or `undefined` if it does not suit the plan. */
export type CellReader = (cell: string) => number | undefined;

/** A record that starts with a printable character after `#`, other than a backtick, is surely a row. */
const [HASH, BACKTICK, TILDE] = [35, 96, 126];

/** Reads the records of one piece of a file. */
export class RowReader {
  /** The words of each wanted column. */
  readonly words: string[][];
  readonly #plan: CsvPlan;
  readonly #readers: (CellReader | undefined)[] = [];
  #remembering: CellReader[] | undefined;

  constructor(plan: CsvPlan) {
    this.#plan = plan;
    this.words = plan.wanted.map(() => []);
  }

  /** What reads the cells of the wanted column `i`. */
  readerAt(i: number): CellReader {
    const { columns, wanted } = this.#plan;
    return (this.#readers[i] ??= readerOf(columns[wanted[i]], this.words[i], this.#plan));
  }

  /** Writes records from `row` on, into wanted columns that are `step` apart. Returns the next row. */
  read(
    records: readonly string[][],
    values: Float64Array,
    step: number,
    row: number,
  ): number | CsvFault {
    const { wanted, names, columns } = this.#plan;
    const readers = (this.#remembering ??= wanted.map((j, i) =>
      columns[j].type === 'number' ? this.readerAt(i) : remembering(this.readerAt(i)),
    ));
    for (let index = 0; index < records.length; index++) {
      const cells = records[index];
      if (this.#isPassedOver(cells)) continue;
      if (!hasWidth(cells, names.length)) {
        return { line: lineOf(records, index), problem: describeWidth(cells, this.#plan) };
      }
      for (let i = 0; i < wanted.length; i++) {
        const value = readers[i](cells[wanted[i]]);
        if (value === undefined) {
          return { line: lineOf(records, index), ...describeCell(cells, wanted[i], this.#plan) };
        }
        values[i * step + row] = value;
      }
      row++;
    }
    return row;
  }

  #isPassedOver(cells: readonly string[]): boolean {
    const first = cells[0].charCodeAt(0);
    if (first > HASH && first <= TILDE && first !== BACKTICK) return false;
    if (cells === QUOTED_GAP && this.#plan.names.length === 1) return false;
    if (isBlank(cells) || (cells.length === 1 && trimCell(cells[0]) === '```')) return true;
    const { names, columns } = this.#plan;
    return (
      isComment(cells, this.#plan) && (columns[0].type !== 'text' || !hasWidth(cells, names.length))
    );
  }
}

function readerOf(column: ColumnPlan, words: string[], plan: CsvPlan): CellReader {
  const { missing, needsNumbers } = plan;
  if (column.type === 'text') return textReader(column, words, plan);
  const readFilled = { number: readNumber, date: readDate, boolean: readBoolean }[column.type];
  return (padded) => {
    const cell = trimCell(padded);
    const value = isGap(cell, false, missing) ? NaN : readFilled(cell, column);
    return needsNumbers && !Number.isFinite(value) ? undefined : value;
  };
}

function remembering(read: CellReader): CellReader {
  const known = new Map<string, number | undefined>();
  return (cell) => {
    let value = known.get(cell);
    if (value !== undefined) return value;
    value = read(cell);
    if (known.size < MOST_SHARED_WORDS) known.set(cell, value);
    return value;
  };
}

function textReader({ keepsNA }: ColumnPlan, words: string[], plan: CsvPlan): CellReader {
  const { isVerbatim, missing } = plan;
  return (padded) => {
    const cell = isVerbatim ? padded : normalize(trimCell(padded));
    const isKept = (isVerbatim && !missing) || (keepsNA && !missing && cell === 'NA');
    return !isKept && isGap(cell, true, missing) ? NaN : words.push(unguardText(cell)) - 1;
  };
}

/** Asking first is quicker, since most text is ASCII. */
const normalize = (cell: string): string =>
  /[\u0300-\uffff]/.test(cell) ? cell.normalize() : cell;

function isDoubtful(cell: string, { doubts }: ColumnPlan): boolean {
  if (doubts === '/') return ['anyOrder', 'monthFirst', 'dayFirst'].includes(kindOf(cell));
  return doubts !== '' && Array.from(doubts).some((mark) => cell.includes(mark));
}

function readNumber(cell: string, column: ColumnPlan): number | undefined {
  if (column.mayBeCodes && isCode(cell)) return undefined;
  const number = isDoubtful(cell, column) ? undefined : readNumberCell(cell, column.decimal);
  return number?.unit === '' || number?.unit === column.unit ? number.value : undefined;
}

function readDate(cell: string, column: ColumnPlan): number | undefined {
  const time = isDoubtful(cell, column) ? NaN : readDateCell(cell, column.order, column.pointOrder);
  return Number.isNaN(time) ? undefined : time;
}

function readBoolean(cell: string): number | undefined {
  const value = cell === '0' || cell === '1' ? Number(cell) : readBooleanCell(cell);
  return Number.isNaN(value) ? undefined : value;
}

function describeWidth(
  cells: readonly string[],
  { names, headerLine, linesBefore }: CsvPlan,
): string {
  const found = `it has ${showCount(cells.length, 'cell')}, but line ${headerLine ?? linesBefore + 1} has ${names.length}`;
  const cure =
    cells.length > names.length
      ? 'Put quotes around a cell that holds a separator'
      : 'Correct or remove it';
  return `${found}. ${cure}; or pass { skip: 1 } for a title, or { separator: ';' } for another separator.`;
}

function describeCell(cells: readonly string[], j: number, plan: CsvPlan): Omit<CsvFault, 'line'> {
  const [cell, column, name] = [trimCell(cells[j]), plan.columns[j], show(plan.names[j])];
  const place = plan.headerLine ? `column ${name}` : `column ${j + 1}`;
  const kind = kindOf(cell);
  if (
    column.doubts !== '' &&
    (kind === 'either' || kind === 'anyOrder') &&
    isDoubtful(cell, column)
  ) {
    const [what, cure] =
      kind === 'either'
        ? ['could have decimals or thousands', "{ decimal: ',' } or { decimal: '.' }"]
        : [
            'could start with the day or the month',
            "{ dateOrder: 'day-first' } or { dateOrder: 'month-first' }",
          ];
    return { cell: 'doubtful', problem: `${show(cell)} in ${place} ${what}. Pass ${cure}.` };
  }
  const example = {
    number: `a finite number, such as -1234${column.decimal}5${column.unit && ` or 5 ${column.unit}`}`,
    date: `a date, such as 2024-12-31 or ${column.order === 'day-first' ? '31/12' : '12/31'}/2024`,
    boolean: 'a boolean, such as true or no',
    text: 'text',
  }[column.type];
  const given = `${place} is ${cell === '' ? 'empty' : show(cell)}, but it should be ${example}`;
  const others = `; or pass { missing: [${show(cell)}] } for a gap, or { types: { ${name}: 'text' } }`;
  const removal = cell === '' ? ', or remove the column if no line fills it' : '';
  return {
    cell: 'misfit',
    problem: `${given}. Correct the line${plan.needsNumbers ? removal : others}.`,
  };
}
