// Orders that parse a split: a run of lines of one file. Each goes by what the driver has found so far,
// and reports whatever shows that to be wrong, so that the driver can ask again.
import { closeSync, openSync, readSync, statSync, truncateSync } from 'node:fs';
import { FitkitError } from '../base/errors.js';
import { matchNames } from '../data/columns.js';
import type { Columns, ColumnType } from '../data/columns.js';
import type { Solver } from '../engine/pass.js';
import type { Evidence } from '../formats/csv-evidence.js';
import type { Layout } from '../formats/csv-layout.js';
import type { CsvFormat } from '../formats/csv-options.js';
import { findRecordEnd } from '../formats/csv-records.js';
import { detectEncoding, startsWith } from '../formats/encoding.js';
import type { Fault } from '../formats/lines.js';
import { scanArrow } from '../node/arrow.js';
import { inputFile } from '../node/input-file.js';
import { scanParquet } from '../node/parquet.js';
import { entriesToPart, toPart } from '../node/sources.js';
import { withCsvFile } from '../reading/csv-file.js';
import type { CsvFile } from '../reading/csv-file.js';
import { CsvReader } from '../reading/csv-reader.js';
import type { Knowledge } from '../reading/csv-reader.js';
import { scanLibSVMFile } from '../reading/libsvm.js';
import type { LibSVMOptions } from '../reading/libsvm.js';
import type { Part, SourceDescription } from '../storage/feed.js';
import { toFailure } from './outcome.js';
import type { Failure } from './outcome.js';
import type { Contents } from './partition-file.js';
import type { Site } from './site.js';
import { storeParts } from './stored.js';
import type { Form, Summary } from './stored.js';

export interface SplitFile {
  readonly name: string;
  readonly size: number;
  /** Whether it starts with UTF-8's byte-order mark, which Spark takes off. */
  readonly hasMark?: boolean;
  /** That of its first split, if it is not that of the first file. */
  readonly layout?: Layout;
}

export interface Split {
  readonly file: number;
  readonly isFirst: boolean;
  readonly isLast: boolean;
}

export interface Reading {
  readonly who: string;
  readonly format: SourceDescription['format'];
  readonly options: CsvFormat & LibSVMOptions & { readonly needsNumbers?: boolean };
  readonly files: readonly SplitFile[];
  /** One for each partition. */
  readonly splits: readonly Split[];
  readonly known: Knowledge;
  /** The type that is expected of each wanted column. */
  readonly expected: readonly (ColumnType | undefined)[];
  readonly hasLabel: boolean;
}

/** What a split has shown. */
export interface Report {
  /** Its file cannot be cut at line feeds: it is in UTF-16 or compressed, or has one within quotes just here. */
  needsWhole?: boolean;
  layout?: Layout;
  wantsSurvey?: boolean;
  /** Its lines and rows count from the start of the split. */
  failure?: Failure;
  totals?: Fault;
  lines: number;
  dropped: number;
  evidence?: Map<string, Evidence>;
  stored?: Summary;
}

/** A split as its task has it: in the file at `path`, with the report that is being filled in. */
interface OpenSplit {
  readonly reading: Reading;
  readonly split: Split;
  readonly file: SplitFile;
  readonly path: string;
  readonly report: Report;
}

type Add = (part: Part) => Solver<void> | undefined;

export function* readSplit(
  { reading, form }: { reading: Reading; form: Form },
  site: Site,
): Solver<Contents<Report>> {
  let index: unknown;
  const summary = yield* withSplit(reading, site, function* (opened) {
    const contents = yield* storeParts(form, site, (sink) =>
      READERS[reading.format](opened, (part) => sink.add(part, 1)),
    );
    [opened.report.stored, index] = [contents.summary, contents.index];
  });
  return { summary, index };
}

export function surveySplit(reading: Reading, site: Site): Solver<Report> {
  return withSplit(reading, site, (opened) => {
    const evidence = (opened.report.evidence = new Map<string, Evidence>());
    return withCsv(opened, { ...reading.known, evidence }, (reader, file) => reader.survey(file));
  });
}

/** The columns of a Parquet or Arrow file. */
export function* readNames(
  reading: Reading,
  site: Site,
): Solver<Report & { names: readonly string[] }> {
  let names: readonly string[] = [];
  const choose = (all: readonly string[]): readonly string[] => (names = all).slice(0, 0);
  const report = yield* withSplit(reading, site, (opened) =>
    scanBinary(opened, choose, () => undefined),
  );
  return { ...report, names };
}

function* withSplit(
  reading: Reading,
  site: Site,
  work: (opened: OpenSplit) => Solver<void>,
): Solver<Report> {
  const [split, [path]] = [reading.splits[site.partition], site.files.inputs];
  const opened = {
    reading,
    split,
    path,
    file: reading.files[split.file],
    report: { lines: 0, dropped: 0 } as Report,
  };
  if (split.isFirst && !restoreBytes(opened)) return { ...opened.report, needsWhole: true };
  try {
    yield* work(opened);
  } catch (error) {
    const { code, message } = toFailure(error);
    opened.report.failure = { code, message: message.replaceAll(path, opened.file.name) };
  }
  return opened.report;
}

/** Takes off the line feed that the bridge has put after a file without one. Returns false if the file must come whole. */
function restoreBytes({ path, split, file }: OpenSplit): boolean {
  const [head, handle, { size }] = [new Uint8Array(2), openSync(path, 'r'), statSync(path)];
  readSync(handle, head);
  closeSync(handle);
  const isWide = size > 1 && detectEncoding(head) !== 'utf-8';
  if (!split.isLast) return !isWide && !startsWith(head, '\x1f\x8b');
  if (size === file.size + 1 || (isWide && size % 2 === 1)) truncateSync(path, size - 1);
  return true;
}

const READERS: Record<Reading['format'], (opened: OpenSplit, add: Add) => Solver<void>> = {
  csv: (opened, add) =>
    withCsv(opened, structuredClone(opened.reading.known), function* (reader, file) {
      const ending = yield* reader.read(file, {
        add: (table) => add(toPart(table, opened.reading.hasLabel)),
      });
      Object.assign(opened.report, ending ?? { wantsSurvey: true });
    }),
  *libsvm({ reading, path, file, report }, add) {
    const text = inputFile(path, file.name);
    const { lines, dropped } = yield* scanLibSVMFile(text, reading.options, (own) =>
      add(entriesToPart(own)),
    );
    Object.assign(report, { lines, dropped });
  },
  parquet: readBinary,
  arrow: readBinary,
};

function readBinary(opened: OpenSplit, add: Add): Solver<void> {
  const { known, hasLabel } = opened.reading;
  return scanBinary(
    opened,
    () => known.wanted ?? [],
    (table) => add(toPart(table, hasLabel)),
  );
}

function scanBinary(
  { reading: { who, format }, path }: OpenSplit,
  choose: (names: readonly string[]) => readonly string[],
  add: (table: Columns) => Solver<void> | undefined,
): Solver<void> {
  return (format === 'arrow' ? scanArrow : scanParquet)(
    [path],
    { who, choose },
    { add, restart: () => undefined },
  );
}

function* withCsv(
  { reading, split, file, path, report }: OpenSplit,
  known: Knowledge,
  use: (reader: CsvReader, file: CsvFile) => Solver<void>,
): Solver<void> {
  const { who, options, expected } = reading;
  const format = file.hasMark ? { ...options, encoding: undefined } : options;
  const expect = (names: readonly string[]): (ColumnType | undefined)[] => {
    const types = names.map((): ColumnType | undefined =>
      options.needsNumbers ? 'number' : undefined,
    );
    matchNames(names, known.wanted ?? []).forEach((j, i) => (types[j] ??= expected[i]));
    return types;
  };
  const reader = new CsvReader({ who, format, expect, needsNumbers: options.needsNumbers }, known);
  const assumed = (file.layout ?? known.first?.layout) as Layout;
  function* useOpen(open: CsvFile): Solver<void> {
    if (split.isFirst && !split.isLast) report.layout = open.layout;
    yield* use(reader, { ...open, next: () => nextChecked(open, split, report) });
  }
  yield* withCsvFile(
    inputFile(path, file.name),
    format,
    useOpen,
    split.isFirst ? undefined : { ...assumed, linesBefore: 0 },
  );
  if (split.isFirst && !split.isLast && !report.layout) report.needsWhole = true;
}

/** A split that starts with a record and ends with one shows that the next starts with one. */
function* nextChecked(file: CsvFile, split: Split, report: Report): Solver<Uint8Array[]> {
  const batch = yield* file.next();
  const last = file.pieces.isDone && !split.isLast ? batch.at(-1) : undefined;
  if (!last || findRecordEnd(last, last.length - 1, file.layout) >= 0) return batch;
  report.needsWhole = true;
  throw new FitkitError('bad-file', `${file.name} has been cut within quotes.`);
}
