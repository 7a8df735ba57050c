import { isRecord } from '../base/arrays.js';
import { option } from '../base/option.js';
import type { Declarations } from '../base/options.js';
import { COLUMN_TYPES } from '../data/columns.js';
import type { ColumnType } from '../data/columns.js';
import { NAMES_OPTION } from '../data/table.js';
import { DATE_ORDERS } from './date-cell.js';
import type { DateOrder } from './date-cell.js';
import { isEncoding } from './encoding.js';
import type { Decimal } from './number-cell.js';

/** How delimited text is written. Whatever is left out is detected. */
export interface CsvFormat {
  /** What stands between cells, such as `';'` or `'::'`. A space stands for any run of spaces and tabs. */
  readonly separator?: string | undefined;
  /** Whether the first row names the columns; or their names, for a file in which no row does. */
  readonly header?: boolean | readonly string[] | undefined;
  /** Whether a row of units follows the header, and is left out. Unless this is given, one is an error. */
  readonly units?: boolean | undefined;
  /** How many lines at the top to pass over. */
  readonly skip?: number | undefined;
  /** How many rows at the end to leave out, up to 100. With 0, one that looks like totals is kept. */
  readonly footer?: number | undefined;
  /** False if double quotes are ordinary text. */
  readonly quote?: boolean | undefined;
  /** The decimal mark. The other one may separate thousands. */
  readonly decimal?: Decimal | undefined;
  /** Which comes first in 01/02/2024 and 01.02.2024. */
  readonly dateOrder?: DateOrder | undefined;
  /** The cells that are gaps, beside empty ones, in the place of the usual spellings. */
  readonly missing?: readonly string[] | undefined;
  /** The types of some columns, by name; or one for all. `'text'` keeps every cell as it is written. */
  readonly types?: ColumnType | Readonly<Record<string, ColumnType>> | undefined;
  /** A code page, such as `'windows-1251'`. UTF-8, UTF-16 and Western text need none. */
  readonly encoding?: string | undefined;
}

/** The options of `parseCsv` and `readCsv`. */
export interface CsvOptions extends CsvFormat {
  /** The columns to read, in order. By default, all. */
  readonly columns?: readonly string[] | undefined;
}

const isType = (value: unknown): boolean => COLUMN_TYPES.includes(value as ColumnType);

const areStrings = (value: unknown): boolean =>
  Array.isArray(value) && Array.from(value).every((item) => typeof item === 'string');

export const CSV_FORMAT: Declarations = {
  separator: option.custom(
    "one or two marks, such as ',' or '\\t', that are no letters, digits or quotes",
    (value) => typeof value === 'string' && /^[\t -!#-/:-@[-`{-~]{1,2}$/.test(value),
  ),
  header: {
    check: (value, name, who) =>
      Array.isArray(value)
        ? NAMES_OPTION.check(value, name, who)
        : option
            .custom('true, false, or an array of names', (given) => typeof given === 'boolean')
            .check(value, name, who),
  },
  units: option.boolean(),
  skip: option.integer({ min: 0 }),
  footer: option.integer({ min: 0, max: 100 }),
  quote: option.boolean(),
  decimal: option.oneOf(['.', ',']),
  dateOrder: option.oneOf(DATE_ORDERS),
  missing: option.custom("an array of strings, such as ['NA', '-999']", areStrings),
  types: option.custom(
    "'number', 'boolean', 'date' or 'text', or those by name, as in { zip: 'text' }",
    (value) =>
      isType(value) ||
      (isRecord(value) && !(value instanceof Map) && Object.values(value).every(isType)),
  ),
  encoding: option.custom("the name of an encoding, such as 'windows-1251'", isEncoding),
};

export const CSV_OPTIONS: Declarations = { ...CSV_FORMAT, columns: NAMES_OPTION };
