import { isTypedArray, LONGEST_ARRAY } from '../base/arrays.js';
import { FitkitError, invalidInput } from '../base/errors.js';
import { isFunction, option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { show, showCount } from '../base/show.js';
import { rowStart } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { SparseMatrix } from '../data/sparse-matrix.js';
import { vouchFor } from '../data/sparse-parts.js';
import { LibSVMParser } from './libsvm-parser.js';
import { detectEncoding } from './lines.js';

/** How to read LibSVM text. */
export interface LibSVMOptions {
  /**
   * The width of `x`; by default the highest index. Give a test file the width of the training file.
   * Entries beyond it are left out, with a warning.
   */
  readonly columns?: number;
  /** Whether indices start at 0. By default they start at 1, and a 0 is an error. */
  readonly zeroBased?: boolean;
  /** Called with that warning. By default, `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

/** What LibSVM text holds. */
export interface LibSVMDataset {
  /** The rows. */
  readonly x: SparseMatrix;
  /** Their labels. */
  readonly y: number[];
}

/**
 * Reads lines of `label index:value …`. Indices may come in any order, and the values of a repeated
 * one are added. Comments and `qid:` fields are passed over.
 *
 * @example
 * ```ts
 * parseLibSVM('1 2:0.5\n-1 1:3').x.to2DArray(); // [[0, 0.5], [3, 0]]
 * ```
 */
export function parseLibSVM(text: string | Uint8Array, options?: LibSVMOptions): LibSVMDataset {
  const who = 'parseLibSVM';
  const checked = checkLibSVMOptions(options, who);
  const parser = new LibSVMParser(who, checked);
  parser.read(toUtf8(text, who));
  return finishParse(parser, checked, who);
}

export function checkLibSVMOptions(options: unknown, who: string): LibSVMOptions {
  const declared = {
    columns: option.integer({ min: 1, max: LONGEST_ARRAY }),
    zeroBased: option.boolean(),
    onWarning: option.custom('a function', isFunction),
  };
  return checkOptions(declared, options, who);
}

export function finishParse(
  parser: LibSVMParser,
  options: LibSVMOptions,
  name: string,
): LibSVMDataset {
  const { labels, dropped, rows } = parser;
  if (labels.length === 0) {
    throw new FitkitError(
      'bad-file',
      `${name}: there are no rows. Each is a line such as "1 3:0.5 7:2".`,
    );
  }
  const { onWarning = console.warn } = options;
  if (dropped > 0)
    onWarning(`${name}: left out ${showCount(dropped, 'value')} beyond column ${rows.columns}.`);
  return { x: new SparseMatrix(vouchFor(rows)), y: labels };
}

function toUtf8(text: unknown, who: string): Uint8Array {
  if (typeof text === 'string') return new TextEncoder().encode(text);
  if (!isTypedArray(text) || text.BYTES_PER_ELEMENT !== 1) {
    throw invalidInput(who, `expected a string or a Uint8Array, but got ${show(text)}.`);
  }
  const [bytes, encoding] = [text as Uint8Array, detectEncoding(text as Uint8Array)];
  return encoding === 'utf-8' ? bytes : toUtf8(new TextDecoder(encoding).decode(bytes), who);
}

/** The lines of some rows. Each number has the fewest digits that read back as itself. */
export function printLibSVM(x: Rows, y: Float64Array, from: number, to: number): string {
  let text = '';
  for (let row = from; row < to; row++) {
    text += String(y[row]);
    const [start, end] = [rowStart(x, row), rowStart(x, row + 1)];
    for (let at = start; at < end; at++) {
      if (x.values[at] !== 0)
        text += ` ${1 + (x.indices ? x.indices[at] : at - start)}:${x.values[at]}`;
    }
    text += '\n';
  }
  return text;
}
