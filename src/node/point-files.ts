// The files of `fitkit kmeans`: CSV of any kind, whose cells are all numbers and go by position.
import { FitkitError } from '../base/errors.js';
import { listCells } from '../data/columns.js';
import type { Columns } from '../data/columns.js';
import type { DenseRows } from '../data/rows.js';
import { writeRows } from '../data/table-rows.js';
import { solveAsync } from '../engine/solve.js';
import type { CsvFormat } from '../formats/csv-options.js';
import type { Sink, TextFile } from '../reading/pieces.js';
import { scanCsv } from '../reading/scan-csv.js';
import type { Source } from '../storage/feed.js';
import { inputFile, nameOfInput } from './input-file.js';
import { SharedValues } from './shared-values.js';
import { openTables, textFileAt } from './sources.js';

/** How to read a file. */
export interface ReadOptions {
  readonly format?: CsvFormat;
  readonly threads?: number;
  readonly signal?: AbortSignal;
  /** Told the share of the file that has been read, if its size is known. */
  readonly onProgress?: (fraction: number) => void;
  /** Told of what has been assumed about the file. */
  readonly onNote?: (message: string) => void;
}

/** The rows of a file, and the names of its columns. */
export type Points = DenseRows & { readonly names: readonly string[] };

/** A row with its id. */
export interface NamedRow {
  readonly id: string;
  readonly values: number[];
}

/** Shared memory is slow to be freed, so there is room for this many times the numbers that are expected. */
const SPARE = 64;

/** Fewer rows may count up by chance. */
const LEAST_COUNTED_ROWS = 5;

/** Reads lines of numbers, on every core, into shared memory. */
export async function readNumbers(path: string, options: ReadOptions): Promise<Points> {
  const numbers = new SharedValues(`The numbers of ${nameOfInput(path)}`);
  let names: readonly string[] = [];
  await scan(inputFile(path), false, options, {
    add(part, fraction) {
      names = part.names;
      const [columns, count] = [names.length, part.rows * names.length];
      const values = numbers.extend(count, (SPARE * (numbers.length + count)) / (fraction || 1));
      writeRows(part, 0, part.rows, { rows: part.rows, columns, values });
      options.onProgress?.(fraction);
      return undefined;
    },
    copies: true,
    restart: () => (numbers.length = 0),
  });
  if (numbers.length === 0) throw noNumbers(nameOfInput(path));
  const points = {
    rows: numbers.length / names.length,
    columns: names.length,
    values: numbers.values,
  };
  if (startsWithRowNumbers(points)) {
    const problem = 'the first column counts the rows, and is taken as a coordinate';
    options.onNote?.(`${nameOfInput(path)}: ${problem}. Remove it if it is an index.`);
  }
  return { ...points, names };
}

/** Whether the first of several columns is 0, 1, 2 or 1, 2, 3 and so on, as pandas and R write by default. */
function startsWithRowNumbers({ rows, columns, values }: DenseRows): boolean {
  if (columns < 2 || rows < LEAST_COUNTED_ROWS || (values[0] !== 0 && values[0] !== 1))
    return false;
  for (let row = 1; row < rows; row++) if (values[row * columns] !== values[0] + row) return false;
  return true;
}

/** The same as a source, for a cluster to read. */
export function openNumbers(path: string, format: CsvFormat): Source {
  const strict = {
    format,
    needsNumbers: true,
    expect: (names: readonly string[]) => names.map(() => 'number' as const),
  };
  const options = { ...format, needsNumbers: true, label: undefined };
  return openTables(path, options, 'csv', (paths, request, sink) =>
    scanCsv(paths.map(textFileAt), { ...request, ...strict }, sink),
  );
}

/** Reads a small file whose lines are an id and then numbers. */
export async function readNamedRows(file: TextFile, options: ReadOptions): Promise<NamedRow[]> {
  let rows: NamedRow[] = [];
  await scan(file, true, options, {
    add({ columns: [ids, ...rest] }) {
      listCells(ids).forEach((id, row) =>
        rows.push({ id: (id ?? '') as string, values: rest.map(({ values }) => values[row]) }),
      );
      return undefined;
    },
    restart: () => (rows = []),
  });
  if (rows.length === 0) throw noNumbers(file.name);
  return rows;
}

function scan(
  file: TextFile,
  hasId: boolean,
  options: ReadOptions,
  sink: Sink<Columns>,
): Promise<void> {
  const solver = scanCsv(
    [file],
    {
      who: 'fitkit kmeans',
      format: options.format ?? {},
      needsNumbers: true,
      expect: (names) => names.map((_, j) => (hasId && j === 0 ? 'text' : 'number')),
      onLayout({ headerLine }) {
        if (headerLine) options.onNote?.(`${file.name}: taking line ${headerLine} as the header.`);
      },
    },
    sink,
  );
  return solveAsync(solver, options);
}

function noNumbers(name: string): FitkitError {
  return new FitkitError('bad-file', `${name} has no numbers. Put one row of them on each line.`);
}
