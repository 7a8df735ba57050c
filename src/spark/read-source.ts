// Reads a source on the executors, to the values that one machine would find. What a split of a file
// cannot know by itself is assumed; if one shows an assumption to be wrong, all are read again.
import { createHash } from 'node:crypto';
import { FitkitError } from '../base/errors.js';
import { SOURCE } from '../data/input.js';
import { solveAsync } from '../engine/solve.js';
import { toError, unwrap } from '../executor/outcome.js';
import type { Reading, Report, SplitFile } from '../executor/read-orders.js';
import type { Described } from '../executor/store-orders.js';
import type { Form } from '../executor/stored.js';
import { mergeEvidence, noEvidence } from '../formats/csv-evidence.js';
import type { Evidence } from '../formats/csv-evidence.js';
import type { Layout } from '../formats/csv-layout.js';
import { startsWith } from '../formats/encoding.js';
import { badLine } from '../formats/lines.js';
import { chooseColumns, ENDINGS } from '../node/sources.js';
import type { SourceOptions } from '../node/sources.js';
import { withCsvFile } from '../reading/csv-file.js';
import { CsvReader } from '../reading/csv-reader.js';
import type { Knowledge } from '../reading/csv-reader.js';
import { checkCounts } from '../reading/libsvm.js';
import { nothingToRead } from '../reading/scan-csv.js';
import { shiftRows } from '../storage/feed.js';
import type { ScanRequest, Source } from '../storage/feed.js';
import { askEach, collect, routeOf } from './ask.js';
import { headOf, listFiles, readHead } from './files.js';
import type { FarFile } from './files.js';
import { kept } from './jobs.js';
import type { Advance, Jobs, Plan, Rdd } from './jobs.js';
import { splitFiles } from './splits.js';
import type { Lines } from './splits.js';

export interface SourceRequest {
  readonly source: Source;
  readonly request: ScanRequest;
  readonly advance?: Advance;
  /** That of the files as they must be. */
  readonly stamp?: string;
}

/** What each partition of an RDD holds, in the order of the rows. */
interface Parsed {
  readonly rdd: Rdd;
  readonly partitions: readonly Described<Report>[];
  /** It changes when the files do. */
  readonly stamp: string;
}

type Options = Reading['options'] & SourceOptions;

export async function readSource(jobs: Jobs, wanted: SourceRequest, form: Form): Promise<Parsed> {
  const { format, path, options } = wanted.source[SOURCE].description;
  const listed = await listFiles(jobs, path, ENDINGS[format]);
  const stamp = createHash('sha256')
    .update(JSON.stringify(listed.map(({ path, size, time }) => [path, size, time])))
    .digest('hex');
  if (stamp !== (wanted.stamp ?? stamp)) {
    throw new FitkitError(
      'bad-file',
      `The files at ${path} have changed since the model was fitted on them. Fit it again.`,
    );
  }
  const files = listed.filter(({ size }) => size > 0);
  if (files.length === 0) throw nothingToRead(listed[0].name);
  return { ...(await new SourceReader(jobs, files, wanted, options).read(form)), stamp };
}

class SourceReader {
  readonly #jobs: Jobs;
  readonly #files: (FarFile & { -readonly [Name in keyof SplitFile]: SplitFile[Name] })[];
  readonly #wanted: SourceRequest;
  readonly #format: Reading['format'];
  readonly #options: Options;
  #known: Knowledge = { evidence: new Map(), isSurveyed: false };

  constructor(jobs: Jobs, files: FarFile[], wanted: SourceRequest, options: Options) {
    [this.#jobs, this.#files, this.#wanted] = [jobs, files, wanted];
    this.#format = wanted.source[SOURCE].description.format;
    this.#options = { columns: wanted.request.width, ...options };
  }

  async read(form: Form): Promise<Omit<Parsed, 'stamp'>> {
    if (this.#format === 'csv') await this.#sample();
    const [sampled, { skip, footer, encoding = '' }] = [this.#known, this.#options];
    const isText = this.#format === 'csv' || this.#format === 'libsvm';
    const canCut =
      isText &&
      !skip &&
      !footer &&
      !new TextDecoder(encoding || undefined).encoding.startsWith('utf-16');
    const parsed = canCut
      ? await this.#readIn(await splitFiles(this.#jobs, this.#files, false), form)
      : undefined;
    if (parsed) return parsed;
    this.#known = sampled;
    const lines = await splitFiles(this.#jobs, this.#files, true);
    if (!isText) await this.#chooseFrom(lines);
    return (await this.#readIn(lines, form)) as Parsed;
  }

  /** Gives nothing if the files must be read whole. */
  async #readIn(lines: Lines, form: Form): Promise<Omit<Parsed, 'stamp'> | undefined> {
    const [jobs, { advance }] = [this.#jobs, this.#wanted];
    const rdd = await jobs.keep(
      ['readSplit', { reading: this.#reading(lines), form }],
      [kept(lines)],
      lines.order,
    );
    const outcomes = await askEach(jobs, { rdd, call: ['describe', rdd.id], advance });
    const partitions = outcomes.map(unwrap) as Parsed['partitions'];
    const reports = partitions.map(({ summary }) => summary);
    const verdict = this.#adoptLayouts(reports, lines) ? 'again' : this.#judge(reports, lines);
    if (verdict === 'sound') return { rdd, partitions };
    jobs.drop(rdd.id);
    if (verdict === 'whole' || (verdict === 'survey' && !(await this.#survey(lines))))
      return undefined;
    return this.#readIn(lines, form);
  }

  #reading({ splits }: Lines): Reading {
    const [{ who, expect, pick }, known] = [this.#wanted.request, this.#known];
    return {
      who,
      known,
      splits,
      format: this.#format,
      options: { ...this.#options, onWarning: undefined },
      files: this.#files.map(({ name, size, hasMark, layout }) => ({
        name,
        size,
        hasMark,
        layout,
      })),
      expected: expect?.(known.wanted ?? []) ?? [],
      hasLabel: this.#options.label !== undefined && !pick,
    };
  }

  /** A stage that gives a report of each split, and stores nothing. */
  #plan(name: 'readNames' | 'surveySplit', lines: Lines): Plan {
    return this.#jobs.node([name, this.#reading(lines)], [kept(lines)], { route: routeOf(lines) });
  }

  #choose = (names: readonly string[], what: string): readonly string[] =>
    chooseColumns(names, this.#options, this.#wanted.request, what);

  /** Takes the columns, the layout and the types from the first rows, as one machine would. */
  async #sample(): Promise<void> {
    const [jobs, format, known] = [this.#jobs, this.#options, this.#known];
    const reader = new CsvReader({ ...this.#wanted.request, format, choose: this.#choose }, known);
    for (const file of this.#files) {
      if (format.encoding !== undefined)
        file.hasMark = startsWith(await readHead(jobs, file, 3), '\xef\xbb\xbf');
      if (known.evidence.size > 0) continue;
      await solveAsync(
        withCsvFile(headOf(jobs, file), format, function* (open) {
          yield* reader.begin(open, yield* open.next(1));
        }),
      );
    }
    if (!known.wanted) throw nothingToRead(this.#files[0].name);
  }

  async #chooseFrom(lines: Lines): Promise<void> {
    const plan = this.#plan('readNames', lines);
    const [outcome] = await collect<Report & { names: string[] }>(this.#jobs, plan, {
      partitions: [lines.order[0]],
    });
    const { names = [], failure } = unwrap(outcome) ?? {};
    if (failure) throw toError(failure);
    this.#known.wanted = this.#choose(names, this.#files[0].name);
  }

  /** Returns whether some file is not laid out as its later splits were told. */
  #adoptLayouts(reports: readonly Report[], { order, splits }: Lines): boolean {
    const keyOf = (own?: Layout): string =>
      JSON.stringify([own?.separator, own?.quote, own?.names]);
    let hasChanged = false;
    for (const [rank, { layout }] of reports.entries()) {
      const file = this.#files[splits[order[rank]].file];
      if (!layout || keyOf(layout) === keyOf(file.layout ?? this.#known.first?.layout)) continue;
      [file.layout, hasChanged] = [layout, true];
    }
    return hasChanged;
  }

  /** Goes by the first split that has anything to say, since later ones may have been cut wrongly. */
  #judge(reports: readonly Report[], { order, splits }: Lines): 'sound' | 'whole' | 'survey' {
    let [lines, rows, totals] = [0, 0, undefined as FitkitError | undefined];
    for (const [rank, report] of reports.entries()) {
      const { file, isFirst, isLast } = splits[order[rank]];
      const { name } = this.#files[file];
      if (isFirst) lines = 0;
      if (report.needsWhole) return 'whole';
      if (report.wantsSurvey) return 'survey';
      if (report.failure) {
        const message = shiftLine(shiftRows(report.failure.message, rows), name, lines);
        throw toError({ ...report.failure, message });
      }
      if (report.stored?.rows) totals = report.totals && badLine(name, report.totals, lines);
      if (totals && isLast) throw totals;
      [lines, rows] = [lines + report.lines, rows + (report.stored?.rows ?? 0)];
    }
    const counts = reports.map((report) => ({ ...report, rows: report.stored?.rows ?? 0 }));
    if (this.#format === 'libsvm') checkCounts(counts, this.#files, this.#options);
    return 'sound';
  }

  /** Returns false if the files must be read whole. */
  async #survey(lines: Lines): Promise<boolean> {
    const plan = this.#plan('surveySplit', lines);
    const reports = (await collect<Report>(this.#jobs, plan)).map(unwrap) as Report[];
    if (reports.some(({ needsWhole }) => needsWhole)) return false;
    const evidence = new Map<string, Evidence>();
    for (const [name, own] of reports.flatMap((report) => [...(report.evidence ?? [])])) {
      evidence.set(name, mergeEvidence(evidence.get(name) ?? noEvidence(), own));
    }
    this.#known = { ...this.#known, evidence, isSurveyed: true };
    return true;
  }
}

/** A message about a split that follows some lines of a file, as one about the file. */
function shiftLine(message: string, name: string, lines: number): string {
  const lead = `${name}, line `;
  if (!message.startsWith(lead)) return message;
  return lead + message.slice(lead.length).replace(/^\d+/, (line) => String(lines + Number(line)));
}
