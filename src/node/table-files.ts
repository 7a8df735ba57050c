import { FitkitError } from '../base/errors.js';
import { option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { isTableLike, readTable } from '../data/read-table.js';
import { readUnnamed } from '../data/any-table.js';
import { checkNotEmpty } from '../data/input.js';
import type { MatrixInput } from '../data/input.js';
import { joinColumn } from '../data/columns.js';
import type { Column, Columns } from '../data/columns.js';
import { NAMES_OPTION, toTable } from '../data/table.js';
import type { Table } from '../data/table.js';
import { wait } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { solveAsync } from '../engine/solve.js';
import { CSV_OPTIONS } from '../formats/csv-options.js';
import type { CsvOptions } from '../formats/csv-options.js';
import { printHeader, printRows } from '../formats/csv-print.js';
import { readCsvTable } from '../reading/parse-csv.js';
import type { Sink } from '../reading/pieces.js';
import { scanArrow } from './arrow.js';
import { writeAtomically } from './atomic-file.js';
import type { Write } from './atomic-file.js';
import { readPath } from './file-errors.js';
import { inputFile } from './input-file.js';
import { scanParquet } from './parquet.js';
import type { TableScan } from './sources.js';

/** The options of {@link readParquet} and {@link readArrow}. */
export interface ColumnsOptions {
  /** The columns to read, in order. By default, all. */
  readonly columns?: readonly string[] | undefined;
}

/** The options of {@link writeCsv}. */
export interface WriteCsvOptions {
  /** By default a tab if the file's name ends in `.tsv`, and otherwise a comma. */
  readonly separator?: ',' | ';' | '\t' | '|' | undefined;
}

const CELLS_PER_WRITE = 2 ** 15;

/**
 * Reads a file as `parseCsv` reads text, on every core. It may be compressed with gzip.
 *
 * @example
 * ```ts
 * await writeCsv('cities.csv', [{ city: 'Oslo', area: 454.1 }]);
 * const table = await readCsv('cities.csv');
 * console.log(table.names, table.types); // [ 'city', 'area' ] [ 'text', 'number' ]
 * ```
 */
export async function readCsv(path: string | URL, options?: CsvOptions): Promise<Table> {
  const who = 'readCsv';
  return solveAsync(
    readCsvTable(inputFile(readPath(path, who)), checkOptions(CSV_OPTIONS, options, who), who),
  );
}

/** Reads a Parquet file, which may be compressed with Snappy, gzip, Brotli or Zstandard. */
export function readParquet(path: string | URL, options?: ColumnsOptions): Promise<Table> {
  return readWith(scanParquet, path, options, 'readParquet');
}

/** Reads an Arrow or Feather file, which may be compressed with LZ4 or Zstandard. */
export function readArrow(path: string | URL, options?: ColumnsOptions): Promise<Table> {
  return readWith(scanArrow, path, options, 'readArrow');
}

async function readWith(
  scan: TableScan,
  path: unknown,
  options: unknown,
  who: string,
): Promise<Table> {
  const { columns }: ColumnsOptions = checkOptions({ columns: NAMES_OPTION }, options, who);
  const choose = (names: readonly string[]): readonly string[] => columns ?? names;
  return solveAsync(collectTable((sink) => scan([readPath(path, who)], { who, choose }, sink)));
}

/** The parts of a scan as one table. */
function* collectTable(scan: (sink: Sink<Columns>) => Solver<void>): Solver<Table> {
  let parts: Columns[] = [];
  yield* scan({ add: (part) => void parts.push(part), restart: () => (parts = []) });
  const [{ names }, columns] = [parts[0], [] as Column[]];
  for (let j = 0; j < names.length; j++) {
    columns.push(joinColumn(parts.map((part) => part.columns[j])));
    yield;
  }
  return toTable({ rows: parts.reduce((rows, part) => rows + part.rows, 0), names, columns });
}

/**
 * Writes a header and a line for each row, in UTF-8. Text that a spreadsheet would run as a formula
 * gets an apostrophe, which `readCsv` takes off again. The file is complete, or else as it was before.
 */
export async function writeCsv(
  path: string | URL,
  table: MatrixInput,
  options?: WriteCsvOptions,
): Promise<void> {
  const who = 'writeCsv';
  const file = readPath(path, who);
  const declared = { separator: option.oneOf([',', ';', '\t', '|']) };
  const { separator = separatorFor(file) }: WriteCsvOptions = checkOptions(declared, options, who);
  const columns = await solveAsync(
    isTableLike(table) ? readTable(table, who, undefined, 'table') : readUnnamed(table, who),
  );
  checkNotEmpty({ rows: 1, columns: columns.names.length }, who, 'table');
  await writeAtomically(file, (write) => solveAsync(csvWriter(write, separator)(columns)));
}

/** Throws for a name that promises another format. */
export function separatorFor(path: string | undefined): ',' | '\t' {
  if (/\.(?:parquet|arrow|feather|xlsx?)$/i.test(path ?? '')) {
    throw new FitkitError(
      'invalid-option',
      `Cannot write ${path as string}: only CSV is written. Name the file .csv.`,
    );
  }
  return /\.tsv(?:\.gz)?$/i.test(path ?? '') ? '\t' : ',';
}

/** Writes the parts of a table, one for each call. */
export type TableWriter = (part: Columns) => Solver<void>;

export function csvWriter(write: Write, separator: string): TableWriter {
  let hasHeader = false;
  return function* (part) {
    if (!hasHeader) yield* wait(write(printHeader(part.names, separator)));
    hasHeader = true;
    const stride = Math.ceil(CELLS_PER_WRITE / part.names.length);
    for (let from = 0; from < part.rows; from += stride) {
      yield* wait(write(printRows(part, from, Math.min(part.rows, from + stride), separator)));
    }
  };
}
