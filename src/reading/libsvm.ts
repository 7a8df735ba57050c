import { concatenate, LONGEST_ARRAY, sumOf, toPlainArray } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import { isFunction, option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { showCount } from '../base/show.js';
import { joinRows } from '../data/rows.js';
import type { SparseRows } from '../data/rows.js';
import { SparseMatrix } from '../data/sparse-matrix.js';
import { vouchFor } from '../data/sparse-parts.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { solve } from '../engine/solve.js';
import { LINES } from '../formats/csv-records.js';
import { badLine } from '../formats/lines.js';
import { libsvmTask } from './libsvm-task.js';
import type { ParsedEntries } from './libsvm-task.js';
import { blocksOf, Pieces } from './pieces.js';
import type { Sink, TextFile } from './pieces.js';
import { textInMemory } from './text-in-memory.js';

/** How to read LibSVM text. */
export interface LibSVMOptions {
  /**
   * The width of `x`; by default the highest index. Give a test file the width of the training file.
   * Entries beyond it are left out, with a warning.
   */
  readonly columns?: number | undefined;
  /** Whether indices start at 0. By default they start at 1, and a 0 is an error. */
  readonly zeroBased?: boolean | undefined;
  /** Called with that warning. By default, `console.warn`. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

/** What LibSVM text holds. */
export interface LibSVMDataset {
  /** The rows. */
  readonly x: SparseMatrix;
  /** Their labels. */
  readonly y: number[];
}

export const LIBSVM_OPTIONS = {
  columns: /* @__PURE__ */ option.integer({ min: 1, max: LONGEST_ARRAY }),
  zeroBased: /* @__PURE__ */ option.boolean(),
  onWarning: /* @__PURE__ */ option.custom('a function', isFunction),
};

/**
 * Reads lines of `label index:value …`. Indices may come in any order, and the values of a repeated
 * one are added. Comments and `qid:` fields are passed over.
 *
 * @example
 * ```ts
 * const { x, y } = parseLibSVM('1 2:0.5\n-1 1:3');
 * console.log(x.to2DArray(), y); // [ [ 0, 0.5 ], [ 3, 0 ] ] [ 1, -1 ]
 * ```
 */
export function parseLibSVM(
  text: string | Uint8Array | ArrayBuffer,
  options?: LibSVMOptions,
): LibSVMDataset {
  const who = 'parseLibSVM';
  const checked = checkOptions(LIBSVM_OPTIONS, options, who);
  return solve(readLibSVMDataset(textInMemory(text, who), checked));
}

export function* readLibSVMDataset(file: TextFile, options: LibSVMOptions): Solver<LibSVMDataset> {
  const parts: ParsedEntries[] = [];
  yield* scanLibSVM([file], options, (part) => void parts.push(part));
  const columns = parts.reduce((widest, { x }) => Math.max(widest, x.columns), 0);
  const x = joinRows(parts.map((part) => ({ ...part.x, columns }))) as SparseRows;
  const y = toPlainArray(concatenate(parts.map((part) => part.labels)));
  return { x: new SparseMatrix(vouchFor(x)), y };
}

/** How much some LibSVM text has had. */
export interface LibSVMCounts {
  readonly lines: number;
  readonly rows: number;
  /** The entries that were left out for lying beyond the width. */
  readonly dropped: number;
}

/** Reads some files a part at a time. There must be a row in at least one. */
export function* scanLibSVM(
  files: readonly TextFile[],
  options: LibSVMOptions,
  add: Sink<ParsedEntries>['add'],
): Solver<void> {
  const counts: LibSVMCounts[] = [];
  for (const [index, file] of files.entries()) {
    counts.push(
      yield* scanLibSVMFile(file, options, (part, fraction) =>
        add(part, (index + fraction) / files.length),
      ),
    );
  }
  checkCounts(counts, files, options);
}

export function* scanLibSVMFile(
  file: TextFile,
  { columns, zeroBased }: LibSVMOptions,
  add: Sink<ParsedEntries>['add'],
): Solver<LibSVMCounts> {
  const [pieces, message] = [new Pieces(file), { columns, firstIndex: zeroBased ? 0 : 1 }];
  let [lines, rows, dropped] = [0, 0, 0];
  try {
    for (let batch; (batch = yield* pieces.nextBatch(LINES)).length > 0;) {
      for (const part of yield* pass(blocksOf(batch), libsvmTask, message)) {
        if ('problem' in part) throw badLine(file.name, part, lines);
        [lines, rows, dropped] = [lines + part.lines, rows + part.x.rows, dropped + part.dropped];
        yield* add(part, pieces.fractionBefore(0)) ?? [];
      }
    }
    return { lines, rows, dropped };
  } finally {
    pieces.close();
  }
}

/** Throws if all files together have no row, and warns if entries were left out. */
export function checkCounts(
  counts: readonly LibSVMCounts[],
  files: readonly { readonly name: string }[],
  { columns, onWarning = console.warn }: LibSVMOptions,
): void {
  const name = files[0].name + (files.length > 1 ? ' and the other files' : '');
  if (counts.every(({ rows }) => rows === 0)) {
    throw new FitkitError(
      'bad-file',
      `${name}: there are no rows. Each is a line such as "1 3:0.5 7:2".`,
    );
  }
  const dropped = sumOf(counts.map((own) => own.dropped));
  if (dropped > 0)
    onWarning(
      `${name}: left out ${showCount(dropped, 'value')} beyond column ${columns as number}.`,
    );
}
