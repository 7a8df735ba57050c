import { checkOptions } from '../base/options.js';
import { toTable } from '../data/table.js';
import type { Table } from '../data/table.js';
import type { Solver } from '../engine/pass.js';
import { solve } from '../engine/solve.js';
import { CSV_OPTIONS } from '../formats/csv-options.js';
import type { CsvOptions } from '../formats/csv-options.js';
import { GrowingTable } from './growing-table.js';
import type { TextFile } from './pieces.js';
import { scanCsv } from './scan-csv.js';
import { textInMemory } from './text-in-memory.js';

/**
 * Reads CSV, TSV and their like. The separator, the header, the encoding and the type of each column
 * are detected, and what is ambiguous is an error that names the option which settles it.
 *
 * @example
 * ```ts
 * const table = parseCsv('city;area\nOslo;454,1');
 * console.log(table.toRecords()); // [ { city: 'Oslo', area: 454.1 } ]
 * ```
 */
export function parseCsv(text: string | Uint8Array | ArrayBuffer, options?: CsvOptions): Table {
  const who = 'parseCsv';
  const checked: CsvOptions = checkOptions(CSV_OPTIONS, options, who);
  const format = typeof text === 'string' ? { ...checked, encoding: undefined } : checked;
  return solve(readCsvTable(textInMemory(text, who), format, who));
}

export function* readCsvTable(file: TextFile, format: CsvOptions, who: string): Solver<Table> {
  const choose = (names: readonly string[]): readonly string[] => format.columns ?? names;
  let table = new GrowingTable();
  yield* scanCsv(
    [file],
    { who, format, choose },
    {
      add(part, fraction) {
        table.add(part, fraction);
        return undefined;
      },
      copies: true,
      restart: () => (table = new GrowingTable()),
    },
  );
  return toTable(table.toColumns());
}
