import { tmpdir } from 'node:os';
import { option } from '../base/option.js';
import type { OptionsInput } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import type { Declarations } from '../base/options.js';
import { findNames, matchNames, NO_WORDS } from '../data/columns.js';
import type { Columns } from '../data/columns.js';
import { SOURCE } from '../data/input.js';
import { chooseFeatures, DATASET_OPTIONS } from '../data/table.js';
import type { DatasetOptions } from '../data/table.js';
import { wait } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { CSV_FORMAT } from '../formats/csv-options.js';
import type { CsvFormat } from '../formats/csv-options.js';
import { LIBSVM_OPTIONS, scanLibSVM } from '../reading/libsvm.js';
import type { LibSVMOptions } from '../reading/libsvm.js';
import type { ParsedEntries } from '../reading/libsvm-task.js';
import type { Sink, TextFile } from '../reading/pieces.js';
import { scanCsv } from '../reading/scan-csv.js';
import type { TableRequest } from '../reading/csv-reader.js';
import type { Part, ScanRequest, Scanner, Source, SourceDescription } from '../storage/feed.js';
import { openLocally } from '../storage/local-feed.js';
import { scanArrow } from './arrow.js';
import { readPath } from './file-errors.js';
import { findFiles } from './find-files.js';
import { inputFile } from './input-file.js';
import { scanParquet } from './parquet.js';
import { SpillStorage } from './spill.js';

/** How much of a source a fit keeps in memory, and where it puts the rest. */
export interface SpillOptions {
  /** The most bytes of its rows that stay in memory. Default 2²⁶, which is 67 MB. */
  readonly memoryBudget?: number | undefined;
  /** The folder for the rest. By default, the system's temporary one. */
  readonly temporaryPath?: string | undefined;
}

/** The options of {@link openParquet}. Without a `label`, the source has no targets. */
export interface SourceOptions extends SpillOptions, OptionsInput<DatasetOptions> {}

/** Reads the files of a source as one table. */
export type TableScan = (
  paths: readonly string[],
  request: TableRequest,
  sink: Sink<Columns>,
) => Solver<void>;

const MEMORY_BUDGET = 2 ** 26;

const SPILL_OPTIONS: Declarations = {
  memoryBudget: option.number({ min: 0 }),
  temporaryPath: option.custom(
    'the path of a folder',
    (value) => typeof value === 'string' && value !== '',
  ),
};

const SOURCE_OPTIONS: Declarations = { ...DATASET_OPTIONS, ...SPILL_OPTIONS };

/** The usual endings of the names of each format's files. */
export const ENDINGS = {
  csv: /\.(?:csv|tsv|tab|psv)$/i,
  libsvm: /\.(?:libsvm|svm|svmlight)$/i,
  parquet: /\.(?:parquet|pq)$/i,
  arrow: /\.(?:arrows?|feather|ipc)$/i,
};

/** The ending of a file in any of those formats. */
export const ANY_ENDING = /* @__PURE__ */ new RegExp(
  Object.values(ENDINGS)
    .map(({ source }) => source)
    .join('|'),
  'i',
);

/**
 * CSV in a file, in a folder or in the files that match a pattern, for `fitAsync` and `writePredictions`.
 * Nothing is read until then.
 *
 * @example
 * ```ts
 * await writeCsv('rents-1.csv', new Table({ area: [30, 50], rent: [600, 1000] }));
 * await writeCsv('rents-2.csv', new Table({ area: [60, 90], rent: [1200, 1800] }));
 *
 * const model = await new MultipleLinearRegression().fitAsync(openCsv('rents-*.csv', { label: 'rent' }));
 * console.log(model.weights[0].toFixed(1)); // 20.0
 * ```
 */
export function openCsv(path: string | URL, options?: SourceOptions & CsvFormat): Source {
  const who = 'openCsv';
  const format: SourceOptions & CsvFormat = checkOptions(
    { ...SOURCE_OPTIONS, ...CSV_FORMAT },
    options,
    who,
  );
  return openTables(readPath(path, who), format, 'csv', (paths, request, sink) =>
    scanCsv(paths.map(textFileAt), { ...request, format }, sink),
  );
}

/** The same for Parquet. */
export function openParquet(path: string | URL, options?: SourceOptions): Source {
  const who = 'openParquet';
  return openTables(
    readPath(path, who),
    checkOptions(SOURCE_OPTIONS, options, who),
    'parquet',
    scanParquet,
  );
}

/** The same for LibSVM. For predictions, its width is by default that of the model. */
export function openLibSVM(path: string | URL, options?: SpillOptions & LibSVMOptions): Source {
  const who = 'openLibSVM';
  const name = readPath(path, who);
  const checked = checkOptions({ ...LIBSVM_OPTIONS, ...SPILL_OPTIONS }, options, who);
  return createSource(
    { format: 'libsvm', path: name, options: checked },
    function* ({ width }, sink) {
      const files = (yield* wait(findFiles(name, ENDINGS.libsvm))).map(textFileAt);
      yield* scanLibSVM(files, { columns: width, ...checked }, (entries, fraction) =>
        sink.add(entriesToPart(entries), fraction),
      );
    },
  );
}

export function entriesToPart({ x, labels }: ParsedEntries): Part {
  return { x, y: { type: 'number', values: labels, words: NO_WORDS } };
}

/** The source that a description is of. */
export function reopen({ format, path, options }: SourceDescription): Source {
  if (format === 'arrow') return openTables(path, options, format, scanArrow);
  return (format === 'libsvm' ? openLibSVM : format === 'parquet' ? openParquet : openCsv)(
    path,
    options,
  );
}

let standardInput: TextFile | undefined;

/** Standard input is kept, so that it can be read again. */
export function textFileAt(path: string): TextFile {
  return path === '-' ? (standardInput ??= inputFile(path)) : inputFile(path);
}

export function openTables(
  path: string,
  options: SourceOptions,
  format: SourceDescription['format'],
  scan: TableScan,
): Source {
  return createSource({ format, path, options }, function* (request, sink) {
    const paths = yield* wait(findFiles(path, ENDINGS[format]));
    const hasLabel = options.label !== undefined && !request.pick;
    const choose: TableRequest['choose'] = (names, what) =>
      chooseColumns(names, options, request, what);
    yield* scan(
      paths,
      { ...request, choose },
      { ...sink, add: (table, fraction) => sink.add(toPart(table, hasLabel), fraction) },
    );
  });
}

/** The features and then the label. A file to predict for need not have that. */
export function chooseColumns(
  names: readonly string[],
  { label, features }: SourceOptions,
  { who, pick }: ScanRequest,
  what: string,
): readonly string[] {
  const present =
    pick && label !== undefined && matchNames(names, [label])[0] < 0 ? undefined : label;
  const chosen = (): readonly string[] =>
    chooseFeatures(names, { label: present, features }, who, what);
  const wanted = pick
    ? pick(chosen, features !== undefined)
    : [...chosen(), ...(label === undefined ? [] : [label])];
  findNames(names, wanted, who, what);
  return wanted;
}

export function toPart(table: Columns, hasLabel: boolean): Part {
  if (!hasLabel) return { x: table };
  const { rows, names, columns } = table;
  return {
    x: { rows, names: names.slice(0, -1), columns: columns.slice(0, -1) },
    y: columns.at(-1),
  };
}

export function createSource(description: SourceDescription, scan: Scanner['scan']): Source {
  const { memoryBudget = MEMORY_BUDGET, temporaryPath }: SpillOptions = description.options;
  const open: Scanner['open'] = (who, advance) =>
    openLocally(scan, new SpillStorage(memoryBudget, temporaryPath ?? tmpdir()), who, advance);
  return Object.freeze({ path: description.path, [SOURCE]: { description, scan, open } });
}
