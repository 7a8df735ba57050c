import { checkOptions } from '../base/options.js';
import { joinColumn } from '../data/columns.js';
import type { Column, Columns } from '../data/columns.js';
import { toTable } from '../data/table.js';
import type { Table } from '../data/table.js';
import type { Solver } from '../engine/pass.js';
import { solve } from '../engine/solve.js';
import { CSV_OPTIONS } from '../formats/csv-options.js';
import type { CsvOptions } from '../formats/csv-options.js';
import type { Sink, TextFile } from './pieces.js';
import { scanCsv } from './scan-csv.js';
import { textInMemory } from './text-in-memory.js';

/**
 * Reads CSV, TSV and their like. The separator, the header, the encoding and the type of each column
 * are detected, and what is ambiguous is an error that names the option which settles it.
 *
 * @example
 * ```ts
 * parseCsv('city;area\nOslo;454,1').toRecords(); // [{ city: 'Oslo', area: 454.1 }]
 * ```
 */
export function parseCsv(text: string | Uint8Array | ArrayBuffer, options?: CsvOptions): Table {
  const who = 'parseCsv';
  const checked: CsvOptions = checkOptions(CSV_OPTIONS, options, who);
  const format = typeof text === 'string' ? { ...checked, encoding: undefined } : checked;
  return solve(readCsvTable(textInMemory(text, who), format, who));
}

export function readCsvTable(file: TextFile, format: CsvOptions, who: string): Solver<Table> {
  const choose = (names: readonly string[]): readonly string[] => format.columns ?? names;
  return collectTable((sink) => scanCsv([file], { who, format, choose }, sink));
}

/** The parts of a scan as one table. */
export function* collectTable(scan: (sink: Sink<Columns>) => Solver<void>): Solver<Table> {
  let parts: Columns[] = [];
  yield* scan({ add: (part) => void parts.push(part), restart: () => (parts = []) });
  const [{ names }, columns] = [parts[0], [] as Column[]];
  for (let j = 0; j < names.length; j++) {
    columns.push(joinColumn(parts.map((part) => part.columns[j])));
    yield;
  }
  return toTable({ rows: parts.reduce((rows, part) => rows + part.rows, 0), names, columns });
}
