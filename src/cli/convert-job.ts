// A first reading finds what the writing must know: the width, the types and the classes.
import { FitkitError } from '../base/errors.js';
import { show, showCount } from '../base/show.js';
import { rowsToTable } from '../data/any-table.js';
import { filledType, listCells, matchNames } from '../data/columns.js';
import type { Column, Columns, ColumnType } from '../data/columns.js';
import { toDense } from '../data/convert.js';
import { SOURCE } from '../data/input.js';
import { sliceRows } from '../data/rows.js';
import { tableToRows } from '../data/table-rows.js';
import { wait } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { solveAsync } from '../engine/solve.js';
import { MOST_COLUMNS } from '../formats/csv-layout.js';
import type { Write } from '../node/atomic-file.js';
import { writeLibSVMRows } from '../node/libsvm-files.js';
import { csvWriter, separatorFor } from '../node/table-files.js';
import { fromRow, isTablePart, scanOnce } from '../storage/feed.js';
import type { Part, Source } from '../storage/feed.js';
import type { DataFlags } from './data-flags.js';
import { formatByName, openData } from './open-data.js';
import { checkOutputs, withOutput, withOutputBar } from './output.js';
import { say, withBar } from './terminal.js';
import type { Advance } from './terminal.js';

export interface ConvertFlags extends DataFlags {
  readonly to?: 'csv' | 'libsvm';
  readonly json?: boolean;
}

interface Survey {
  rows: number;
  width: number;
  readonly types: Map<string, ColumnType>;
  readonly classes: Set<string>;
}

type PartWriter = (part: Part) => Solver<void>;

const WHO = 'convert';
const MOST_CLASSES = 10_000;
/** Sparse rows are written out this many cells at a time. */
const DENSE_CELLS = 2 ** 18;

/** The whole of `fitkit convert`. */
export async function runConvert(
  input: string,
  output: string,
  flags: ConvertFlags,
  signal: AbortSignal,
): Promise<void> {
  await checkOutputs([output], [input]);
  const { format } = await openData(input, flags);
  const to = flags.to ?? formatByName(output) ?? (format === 'csv' ? 'libsvm' : 'csv');
  if (to !== 'csv' && to !== 'libsvm') {
    throw new FitkitError(
      'invalid-option',
      'Only CSV and LibSVM can be written. Name the output .csv or .libsvm.',
    );
  }
  const label = flags.label ?? 'label';
  const { source } = await openData(input, {
    ...flags,
    format,
    label: to === 'libsvm' ? label : flags.label,
  });
  const found = await withOutput(output, signal, async (write) => {
    const survey = await withBar('Reading', (advance) =>
      solveAsync(surveyOf(source, label, to, advance), { signal }),
    );
    const writer =
      to === 'libsvm' ? libsvmWriter(write, survey) : tableWriter(write, survey, label, output);
    await withOutputBar(output, 'Writing', (advance) =>
      solveAsync(copy(source, survey, writer, advance), { signal }),
    );
    return survey;
  });
  const numbered = [...numberClasses(found)];
  if (flags.json && output !== '-') {
    const { rows, width: columns } = found;
    const outcome = { format: to, rows, columns, classes: Object.fromEntries(numbered) };
    return withOutput(undefined, signal, (write) => write(`${JSON.stringify(outcome)}\n`));
  }
  const legend = numbered.map(([name, k]) => ` ${k} is ${show(name)}.`).join('');
  say(`Wrote ${showCount(found.rows, 'row')}.${legend}`);
}

function numberClasses({ classes }: Survey): Map<string, number> {
  return new Map([...classes].sort().map((name, k) => [name, k + 1]));
}

function* surveyOf(source: Source, label: string, to: string, advance: Advance): Solver<Survey> {
  const start = (): Survey => ({ rows: 0, width: 0, types: new Map(), classes: new Set() });
  let found = start();
  function add({ x, y }: Part, fraction: number): undefined {
    const named = isTablePart(x) ? x.columns.map((column, j) => [x.names[j], column] as const) : [];
    for (const [name, column] of y ? [...named, [label, y] as const] : named) {
      const type = filledType(column);
      if (type) found.types.set(name, type);
    }
    if (to === 'libsvm' && y) checkLabels(y, found);
    found.width = Math.max(found.width, isTablePart(x) ? x.names.length : x.columns);
    found.rows += x.rows;
    advance(fraction);
  }
  yield* source[SOURCE].scan({ who: WHO }, { add, restart: () => (found = start()) });
  return found;
}

function checkLabels(y: Column, { rows, classes }: Survey): void {
  const bad = y.type === 'date' ? 0 : y.values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) {
    throw new FitkitError(
      'invalid-input',
      `Row ${rows + bad + 1} has no number or class as its label. Leave such rows out.`,
    );
  }
  for (const word of y.words) classes.add(word);
  if (classes.size <= MOST_CLASSES) return;
  throw new FitkitError(
    'limit',
    `The label has more than ${MOST_CLASSES} different words. Choose a column of classes or numbers.`,
  );
}

function copy(
  source: Source,
  { types }: Survey,
  writer: PartWriter,
  advance: Advance,
): Solver<void> {
  const [known, listed] = [[...types.keys()], [...types.values()]];
  const expect = (names: readonly string[]): (ColumnType | undefined)[] =>
    matchNames(known, names).map((j) => listed[j]);
  let rows = 0;
  return scanOnce(source[SOURCE], { who: WHO, expect }, function* (part, fraction) {
    yield* fromRow(rows, writer(part));
    rows += part.x.rows;
    advance(fraction);
  });
}

function libsvmWriter(write: Write, survey: Survey): PartWriter {
  const numbers = numberClasses(survey);
  return function* ({ x, y }) {
    const column = y as Column;
    const labels = Float64Array.from(
      listCells(column),
      (cell) => numbers.get(cell as string) ?? Number(cell),
    );
    yield* wait(
      writeLibSVMRows(isTablePart(x) ? yield* tableToRows(x, WHO, 'x') : x, labels, write),
    );
  };
}

function tableWriter(write: Write, { width }: Survey, label: string, output: string): PartWriter {
  if (width >= MOST_COLUMNS) {
    throw new FitkitError(
      'limit',
      `The rows have ${width} columns, and the limit of CSV is ${MOST_COLUMNS}. Keep them in LibSVM.`,
    );
  }
  const writer = csvWriter(write, separatorFor(output));
  const labelled = (table: Columns, y?: Column): Columns =>
    y
      ? { rows: table.rows, names: [label, ...table.names], columns: [y, ...table.columns] }
      : table;
  return function* ({ x, y }) {
    if (isTablePart(x)) {
      yield* writer(labelled(x, y));
      return;
    }
    for (let from = 0, to; from < x.rows; from = to) {
      to = Math.min(x.rows, from + Math.ceil(DENSE_CELLS / (width + 1)));
      const dense = yield* toDense({ ...sliceRows(x, from, to), columns: width }, WHO);
      yield* writer(
        labelled(rowsToTable(dense), y && { ...y, values: y.values.subarray(from, to) }),
      );
    }
  };
}
