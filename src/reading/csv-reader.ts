// Reads one CSV file as a part of a table, by what other files have settled.
import { FitkitError, invalidOption } from '../base/errors.js';
import { findNames, lacksColumn, matchNames } from '../data/columns.js';
import type { ColumnType } from '../data/columns.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import type { CsvFault, CsvPlan } from '../formats/csv-cells.js';
import { mergeEvidence, noEvidence } from '../formats/csv-evidence.js';
import type { Evidence } from '../formats/csv-evidence.js';
import { findTotals } from '../formats/csv-footer.js';
import type { Layout } from '../formats/csv-layout.js';
import type { CsvFormat } from '../formats/csv-options.js';
import { planColumns } from '../formats/csv-plan.js';
import { findRecordEnd } from '../formats/csv-records.js';
import { badLine } from '../formats/lines.js';
import type { Fault } from '../formats/lines.js';
import type { CsvFile } from './csv-file.js';
import { PartMaker } from './csv-parts.js';
import type { PartSink } from './csv-parts.js';
import { surveyTask } from './csv-tasks.js';
import { blocksOf } from './pieces.js';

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

/** What earlier files have settled. It is plain data, so that machines can share it. */
export interface Knowledge {
  /** The columns to read. */
  wanted?: readonly string[];
  first?: Pick<CsvFile, 'name' | 'layout'>;
  /** By the name of its column. */
  readonly evidence: Map<string, Evidence>;
  /** Whether the evidence is that of all rows. */
  readonly isSurveyed: boolean;
}

/** How a file that has been read to its end ended. */
export interface Ending {
  readonly lines: number;
  /** Its last row, if that looks like totals. */
  readonly totals?: Fault;
}

export class CsvReader {
  readonly #request: CsvRequest;
  readonly #known: Knowledge;

  /** It adds to what is `known`. */
  constructor(request: CsvRequest, known: Knowledge) {
    [this.#request, this.#known] = [request, known];
  }

  /** Takes the columns from the first file, and their types from the first rows. */
  *begin(file: CsvFile, batch: readonly Uint8Array[]): Solver<void> {
    if (!this.#known.wanted) this.#choose(file);
    this.#checkAlike(file);
    if (this.#known.evidence.size === 0 && batch.length > 0)
      yield* this.#gather(file, [sampleOf(batch[0], file.layout)]);
  }

  /** Gives at least one part. Without an ending, it has stopped for want of evidence. */
  *read(file: CsvFile, sink: PartSink): Solver<Ending | undefined> {
    let batch = yield* file.next();
    yield* this.begin(file, batch);
    const plan = this.#plan(file);
    let [lines, last] = [plan.linesBefore, batch.at(-1)];
    const parts = new PartMaker(plan, this.#known.wanted ?? [], sink);
    if (!last) yield* parts.giveEmpty();

    for (; batch.length > 0; batch = yield* file.next()) {
      const results = yield* parts.give(batch, file.pieces);
      for (const [i, parsed] of results.entries()) {
        if ('problem' in parsed) {
          if (yield* this.#wantsSurvey(parsed, batch[i], file, plan)) return undefined;
          throw badLine(file.name, parsed, lines);
        }
        [lines, last] = [lines + parsed.lines, batch[i]];
      }
    }
    const after =
      last && this.#request.format.footer === undefined ? findTotals(last, plan) : undefined;
    return after === undefined
      ? { lines }
      : { lines, totals: { line: lines - after, problem: TOTALS } };
  }

  /** Gathers the evidence of all its rows. */
  *survey(file: CsvFile): Solver<void> {
    for (let batch; (batch = yield* file.next()).length > 0;) yield* this.#gather(file, batch);
  }

  *#gather(file: CsvFile, pieces: readonly Uint8Array[]): Solver<void> {
    const found = yield* pass(blocksOf(pieces), surveyTask, {
      ...file.layout,
      missing: this.#request.format.missing,
    });
    this.#keysOf(file).forEach((key, j) => {
      this.#known.evidence.set(
        key,
        mergeEvidence(this.#known.evidence.get(key) ?? noEvidence(), found[j]),
      );
    });
  }

  #choose({ layout, name }: CsvFile): void {
    const { choose, onLayout, format, who } = this.#request;
    const stated = typeof format.types === 'object' ? Object.keys(format.types) : [];
    const unknown = matchNames(layout.names, stated).indexOf(-1);
    if (unknown >= 0)
      throw invalidOption(who, `types: the file ${lacksColumn(stated[unknown], layout.names)}`);
    const what = name === who ? 'the text' : name;
    this.#known.wanted = choose?.(layout.names, what) ?? layout.names;
    findNames(layout.names, this.#known.wanted, who, what);
    onLayout?.(layout);
  }

  /** Files share their evidence, which is wrong for one from another locale. */
  #checkAlike(file: CsvFile): void {
    const { layout, name } = (this.#known.first ??= { name: file.name, layout: file.layout });
    if (file.layout.separator === layout.separator || this.#request.format.decimal) return;
    const problem = `${file.name} has another separator than ${name}, and so may have another decimal mark`;
    throw new FitkitError(
      'bad-file',
      `${problem}. Save them alike, or pass { decimal: '.' } if all have that.`,
    );
  }

  /** Whether the piece of a fault has evidence that changes the plan. */
  *#wantsSurvey(fault: CsvFault, piece: Uint8Array, file: CsvFile, plan: CsvPlan): Solver<boolean> {
    if (this.#known.isSurveyed || !fault.cell) return false;
    yield* this.#gather(file, [piece]);
    return fault.cell === 'doubtful' || JSON.stringify(this.#plan(file)) !== JSON.stringify(plan);
  }

  /** The place of each wanted column in a file. */
  #placesIn({ layout, name }: CsvFile): number[] {
    const wanted = this.#known.wanted ?? [];
    const places = matchNames(layout.names, wanted);
    if (!places.includes(-1)) return places;
    const problem = `${name} ${lacksColumn(wanted[places.indexOf(-1)], layout.names)}`;
    throw new FitkitError('bad-file', `${problem} Give all files the same columns.`);
  }

  /** The name under which each column's evidence is kept. */
  #keysOf(file: CsvFile): string[] {
    const keys = [...file.layout.names];
    this.#placesIn(file).forEach((j, i) => (keys[j] = this.#known.wanted?.[i] as string));
    return keys;
  }

  #plan(file: CsvFile): CsvPlan {
    const [{ layout }, { format, needsNumbers = false }] = [file, this.#request];
    const evidence = this.#keysOf(file).map((key) => this.#known.evidence.get(key) ?? noEvidence());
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
