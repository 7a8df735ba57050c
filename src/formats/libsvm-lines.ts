// Lines of `label index:value index:value …`.
import { LONGEST_ARRAY } from '../base/arrays.js';
import { show } from '../base/show.js';
import { rowStart } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { SPREADSHEET_ERROR } from './lines.js';
import type { Fault } from './lines.js';
import { PLAIN_NUMBER } from './number-cell.js';
import { trimCell } from './word-cell.js';

/** A label, and the entries by rising column. */
export interface LibSVMLine {
  readonly label: number;
  readonly entries: (readonly [column: number, value: number])[];
}

type Refusal = Omit<Fault, 'line'>;

/** A line's content; what is wrong with it; or `undefined` if it is blank or a comment. */
export function readLibSVMLine(text: string, firstIndex: number): LibSVMLine | Refusal | undefined {
  const bare = trimCell(text);
  if (!/[^\s,;|"]/.test(bare) || (bare.startsWith('#') && !SPREADSHEET_ERROR.test(bare)))
    return undefined;
  const [first, ...fields] = (bare[0] + bare.slice(1).split('#')[0]).trim().split(/\s+/);
  const label = readNumber(first);
  if (!Number.isFinite(label)) return { problem: describeLabel(first) };

  const entries = new Map<number, number>();
  for (const field of fields.filter((one) => !/^qid:\d+$/.test(one))) {
    const [, index = '', digits = ''] = /^(\d+):(.*)$/.exec(field) ?? [];
    const column = Number(index) - firstIndex;
    const value = (entries.get(column) ?? 0) + readNumber(digits);
    const refusal = checkEntry(field, column, value);
    if (refusal) return refusal;
    entries.set(column, value);
  }
  return { label, entries: [...entries].sort(([a], [b]) => a - b) };
}

function readNumber(field: string): number {
  const plain = field.replaceAll('\u2212', '-');
  return PLAIN_NUMBER.test(plain) ? Number(plain) : NaN;
}

function describeLabel(field: string): string {
  if (/^[^:]*\d,/.test(field)) {
    return `${show(field)} is a list of labels, or has a decimal comma. Give each row one number, such as 1.5.`;
  }
  if (/^\d+:/.test(field)) {
    return `it starts with ${show(field)}, and has no label. Put one first; 0 will do for rows to predict.`;
  }
  return `the label ${show(field)} is not a finite number. Number the classes, or remove the line.`;
}

function checkEntry(field: string, column: number, value: number): Refusal | undefined {
  if (!Number.isFinite(value)) {
    return {
      problem: `${show(field)} is not an index and a finite number, such as 7:-0.5. Correct or remove it.`,
    };
  }
  if (column < 0)
    return { problem: 'it has index 0, but indices start at 1. Pass { zeroBased: true }.' };
  if (column < LONGEST_ARRAY) return undefined;
  const problem = `the index in ${show(field)} is past the limit of ${LONGEST_ARRAY}. Renumber the columns.`;
  return { problem, isLimit: true };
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
