// What a step of a fit gets in the place of `x` and `y` when the data comes from a Source.
import { FitkitError } from '../base/errors.js';
import type { Column, Columns } from '../data/columns.js';
import { SOURCE } from '../data/input.js';
import type { Rows } from '../data/rows.js';
import type { Solver } from '../engine/pass.js';
import type { Sink } from '../reading/pieces.js';
import type { TableRequest } from '../reading/csv-reader.js';
import type { RowStore, TableStore } from './stores.js';

/** Some consecutive rows. Sparse ones may be narrower than those of other parts. */
export interface Part {
  readonly x: Columns | Rows;
  readonly y?: Column;
}

/** Goes through some rows once. */
export type Scan = (sink: Sink<Part>) => Solver<void>;

/**
 * The rows of a source, on this machine or on a cluster. A step asks for them in the form that it needs.
 * The code that stores them comes with the source, so a bundle without sources has none of it.
 */
export abstract class Feed {
  abstract storeRows(who: string, allowsGaps: boolean): Solver<RowStore>;
  abstract storeTables(who: string): Solver<TableStore>;
}

export function isFeed(x: unknown): x is Feed {
  return x instanceof Feed;
}

/** The rows of a source for the length of one fit. */
export interface OpenedSource {
  readonly feed: Feed;
  close(): void;
}

/** What is wanted of a source. */
export interface ScanRequest extends Omit<TableRequest, 'choose'> {
  /** The columns to read in the place of its features and label. `isStated` if the user has named those. */
  readonly pick?: (features: () => readonly string[], isStated: boolean) => readonly string[];
  /** The width of sparse rows, unless the source states one. */
  readonly width?: number;
}

/** A source as plain data, from which another machine can read it. */
export interface SourceDescription {
  readonly format: 'csv' | 'libsvm' | 'parquet' | 'arrow';
  readonly path: string;
  /** Those that it was opened with. */
  readonly options: object;
}

/** What a source can do. */
export interface Scanner {
  readonly description: SourceDescription;
  scan(request: ScanRequest, sink: Sink<Part>): Solver<void>;
  /** Its rows in this process. `advance` is told the share of them that has been read. */
  open(who: string, advance: (fraction: number) => void): OpenedSource;
}

/**
 * Files that are read when a fit or `writePredictions` needs them, and need not fit in memory. Make one
 * with `openCsv`, `openLibSVM` or `openParquet`.
 */
export interface Source {
  /** The file, the folder or the pattern. */
  readonly path: string;
  /** @internal */
  readonly [SOURCE]: Scanner;
}

export function isSource(value: unknown): value is Source {
  return typeof value === 'object' && value !== null && SOURCE in value;
}

export function isTablePart(x: Columns | Rows): x is Columns {
  return 'names' in x;
}

/** A scan for one who cannot take parts back. After a restart, as many as it has had are passed over. */
export function scanOnce(
  scanner: Scanner,
  request: ScanRequest,
  add: Sink<Part>['add'],
): Solver<void> {
  let [given, seen] = [0, 0];
  return scanner.scan(request, {
    add: (part, fraction) => (++seen > given ? ((given = seen), add(part, fraction)) : undefined),
    restart: () => (seen = 0),
  });
}

/** Runs work on the rows from `start` on, so that an error about `x[0]` speaks of `x[start]`. */
export function* fromRow<Result>(start: number, work: Solver<Result>): Solver<Result> {
  try {
    return yield* work;
  } catch (error) {
    if (start === 0 || !(error instanceof FitkitError)) throw error;
    throw new FitkitError(error.code, shiftRows(error.message, start), { cause: error.cause });
  }
}

/** A message about the rows from `start` on, as one about all rows. */
export function shiftRows(message: string, start: number, name = 'x'): string {
  const pattern = new RegExp(`\\b${name}\\[(\\d+)\\]`, 'g');
  return message.replace(pattern, (_, row) => `${name}[${start + Number(row)}]`);
}
