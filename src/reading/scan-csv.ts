// Reads CSV files as one table, a part at a time. Types come from the first rows; if a later cell shows
// that those were too few, all rows are surveyed and the reading starts again.
import { FitkitError, invalidOption } from '../base/errors.js';
import { findNames, lacksColumn, matchNames } from '../data/columns.js';
import type { Columns, ColumnType } from '../data/columns.js';
import type { Solver } from '../engine/pass.js';
import type { CsvFault, CsvPlan } from '../formats/csv-cells.js';
import { mergeEvidence, noEvidence } from '../formats/csv-evidence.js';
import type { Evidence } from '../formats/csv-evidence.js';
import { findTotals } from '../formats/csv-layout.js';
import type { Layout } from '../formats/csv-layout.js';
import type { CsvFormat } from '../formats/csv-options.js';
import { planColumns } from '../formats/csv-plan.js';
import { findRecordEnd } from '../formats/csv-records.js';
import { badLine } from '../formats/lines.js';
import { withCsvFile } from './csv-file.js';
import type { CsvFile } from './csv-file.js';
import { csvTask, surveyTask } from './csv-tasks.js';
import type { ParsedPiece } from './csv-tasks.js';
import { onPieces } from './pieces.js';
import type { Sink, TextFile } from './pieces.js';

/** What is wanted of a table in some files, whatever their format. */
export interface TableRequest {
  readonly who: string;
  /** The columns to read, given those of the first file. By default, all. */
  readonly choose?: (names: readonly string[], file: string) => readonly string[];
  /** The types that are expected of a file's columns. The user's own come first. */
  readonly expect?: (names: readonly string[]) => (ColumnType | undefined)[];
}

export interface CsvRequest extends TableRequest {
  readonly format: CsvFormat;
  /** Whether every cell that is no text must be a finite number. */
  readonly needsNumbers?: boolean;
  /** Told the layout of the first file. */
  readonly onLayout?: (layout: Layout) => void;
}

/** The types of the columns are taken from this many bytes at first. */
const SAMPLE_BYTES = 2 ** 16;

const TOTALS =
  'it looks like a row of totals. Pass { footer: 1 } to leave it out, or { footer: 0 } to keep it.';

/** Gives the sink at least one part, though that may have no rows. */
export function* scanCsv(
  files: readonly TextFile[],
  request: CsvRequest,
  sink: Sink<Columns>,
): Solver<void> {
  const scan = new Scan(files, request, sink);
  if (yield* scan.read()) return;
  sink.restart();
  yield* scan.survey();
  yield* scan.read();
}

class Scan {
  readonly #files: readonly TextFile[];
  readonly #request: CsvRequest;
  readonly #sink: Sink<Columns>;
  /** By the name of its column. */
  readonly #evidence = new Map<string, Evidence>();
  #wanted: readonly string[] | undefined;
  #first: CsvFile | undefined;
  #isSurveyed = false;

  constructor(files: readonly TextFile[], request: CsvRequest, sink: Sink<Columns>) {
    [this.#files, this.#request, this.#sink] = [files, request, sink];
  }

  /** Returns false if it has stopped for want of evidence. */
  *read(): Solver<boolean> {
    for (const [index, file] of this.#files.entries()) {
      const isRead = yield* withCsvFile(file, this.#request.format, (open) =>
        this.#readFile(open, index),
      );
      if (isRead === false) return false;
    }
    if (this.#wanted) return true;
    const problem = `${this.#files[0].name}: there is nothing to read. Put a row of cells on each line.`;
    throw new FitkitError('bad-file', problem);
  }

  *survey(): Solver<void> {
    this.#isSurveyed = true;
    this.#evidence.clear();
    for (const file of this.#files) {
      yield* withCsvFile(file, this.#request.format, (open) => this.#surveyFile(open));
    }
  }

  *#surveyFile(file: CsvFile): Solver<void> {
    for (let batch; (batch = yield* file.next()).length > 0;) yield* this.#gather(file, batch);
  }

  *#gather(file: CsvFile, pieces: readonly Uint8Array[]): Solver<void> {
    const found = yield* onPieces(pieces, surveyTask, {
      ...file.layout,
      missing: this.#request.format.missing,
    });
    this.#keysOf(file).forEach((key, j) => {
      this.#evidence.set(key, mergeEvidence(this.#evidence.get(key) ?? noEvidence(), found[j]));
    });
  }

  *#readFile(file: CsvFile, index: number): Solver<boolean> {
    let batch = yield* file.next();
    if (!this.#wanted) this.#choose(file);
    this.#checkAlike(file);
    if (this.#evidence.size === 0 && batch.length > 0)
      yield* this.#gather(file, [sampleOf(batch[0], file.layout)]);
    const plan = this.#plan(file);
    let [lines, last] = [plan.linesBefore, batch.at(-1)];
    if (!last)
      yield* this.#add({ rows: 0, lines: 0, values: new Float64Array(0), words: [] }, plan, 0);

    for (; batch.length > 0; batch = yield* file.next()) {
      const fraction = (index + file.pieces.fraction) / this.#files.length;
      for (const [i, parsed] of (yield* onPieces(batch, csvTask, plan)).entries()) {
        if ('problem' in parsed) {
          if (yield* this.#wantsSurvey(parsed, batch[i], file, plan)) return false;
          throw badLine(file.name, parsed, lines);
        }
        [lines, last] = [lines + parsed.lines, batch[i]];
        yield* this.#add(parsed, plan, fraction);
      }
    }
    const after =
      last && this.#request.format.footer === undefined ? findTotals(last, plan) : undefined;
    if (after === undefined) return true;
    throw badLine(file.name, { line: lines - after, problem: TOTALS });
  }

  #choose({ layout, name }: CsvFile): void {
    const { choose, onLayout, format, who } = this.#request;
    const stated = typeof format.types === 'object' ? Object.keys(format.types) : [];
    const unknown = matchNames(layout.names, stated).indexOf(-1);
    if (unknown >= 0)
      throw invalidOption(who, `types: the file ${lacksColumn(stated[unknown], layout.names)}`);
    const what = name === who ? 'the text' : name;
    this.#wanted = choose?.(layout.names, what) ?? layout.names;
    findNames(layout.names, this.#wanted, who, what);
    onLayout?.(layout);
  }

  /** Files share their evidence, which is wrong for one from another locale. */
  #checkAlike(file: CsvFile): void {
    const { layout, name } = (this.#first ??= file);
    if (file.layout.separator === layout.separator || this.#request.format.decimal) return;
    const problem = `${file.name} has another separator than ${name}, and so may have another decimal mark`;
    throw new FitkitError(
      'bad-file',
      `${problem}. Save them alike, or pass { decimal: '.' } if all have that.`,
    );
  }

  /** Whether the piece of a fault has evidence that changes the plan. */
  *#wantsSurvey(fault: CsvFault, piece: Uint8Array, file: CsvFile, plan: CsvPlan): Solver<boolean> {
    if (this.#isSurveyed || !fault.cell) return false;
    yield* this.#gather(file, [piece]);
    return fault.cell === 'doubtful' || JSON.stringify(this.#plan(file)) !== JSON.stringify(plan);
  }

  /** The place of each wanted column in a file. */
  #placesIn({ layout, name }: CsvFile): number[] {
    const wanted = this.#wanted ?? [];
    const places = matchNames(layout.names, wanted);
    if (!places.includes(-1)) return places;
    const problem = `${name} ${lacksColumn(wanted[places.indexOf(-1)], layout.names)}`;
    throw new FitkitError('bad-file', `${problem} Give all files the same columns.`);
  }

  /** The name under which each column's evidence is kept. */
  #keysOf(file: CsvFile): string[] {
    const keys = [...file.layout.names];
    this.#placesIn(file).forEach((j, i) => (keys[j] = this.#wanted?.[i] as string));
    return keys;
  }

  #plan(file: CsvFile): CsvPlan {
    const [{ layout }, { format, needsNumbers = false }] = [file, this.#request];
    const evidence = this.#keysOf(file).map((key) => this.#evidence.get(key) ?? noEvidence());
    return {
      ...layout,
      columns: planColumns(
        evidence,
        statedTypes(layout.names, this.#request),
        layout.separator,
        format,
      ),
      wanted: this.#placesIn(file),
      missing: format.missing,
      isVerbatim: format.types === 'text',
      needsNumbers,
    };
  }

  *#add({ rows, values, words }: ParsedPiece, plan: CsvPlan, fraction: number): Solver<void> {
    const columns = plan.wanted.map((j, i) => ({
      type: plan.columns[j].type,
      values: values.subarray(i * rows, (i + 1) * rows),
      words: words.at(i) ?? [],
    }));
    yield* this.#sink.add({ rows, names: this.#wanted ?? [], columns }, fraction) ?? [];
  }
}

function sampleOf(piece: Uint8Array, layout: Layout): Uint8Array {
  const end = findRecordEnd(piece, SAMPLE_BYTES, layout);
  return end < 0 ? piece : piece.subarray(0, end);
}

function statedTypes(
  names: readonly string[],
  { format, expect }: CsvRequest,
): (ColumnType | undefined)[] {
  const { types = {} } = format;
  if (typeof types === 'string') return names.map(() => types);
  const stated = expect?.(names) ?? [];
  const given = Object.values(types);
  matchNames(names, Object.keys(types)).forEach((j, i) => (stated[j] = given[i]));
  return stated;
}
