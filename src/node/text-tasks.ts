// Passes that turn text into numbers and back, so that files are read and written on every core.
import { appendInto } from '../base/arrays.js';
import type { DenseRows } from '../data/rows.js';
import type { Block } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { LINE_FEED, lineAt } from '../formats/lines.js';
import { isBlank, readRow } from '../formats/number-lines.js';
import type { Layout } from '../formats/number-lines.js';
import { LONGEST_NUMBER, printNumber } from '../formats/print-number.js';
import { createTextSpace, parsePlainLines } from '../kernels/parse-lines.js';

/** Whole lines. Its `start` and `rows` count bytes. */
export interface TextBlock extends Block {
  readonly bytes: Uint8Array;
}

/** A block's numbers, up to the first bad line if there is one. */
export interface ParsedText {
  readonly values: Float64Array;
  /** How many lines were read. */
  readonly lines: number;
  /** What is wrong with the line after those. */
  readonly problem?: string;
}

export const parseTask: Task<TextBlock, Layout, ParsedText[]> = {
  name: 'text.parse',
  run({ bytes }, layout) {
    const space = createTextSpace(bytes);
    const cursor = { byte: 0, line: 0, value: 0 };
    parsePlainLines(space, layout, cursor);
    while (cursor.byte < bytes.length) {
      const { text, next } = lineAt(space.text, cursor.byte);
      const row = isBlank(text) ? { values: [] } : readRow(text, layout);
      if ('problem' in row) return [{ values: new Float64Array(0), lines: cursor.line, ...row }];
      space.values.set(row.values, cursor.value);
      cursor.byte = next;
      cursor.line++;
      cursor.value += row.values.length;
      parsePlainLines(space, layout, cursor);
    }
    return [{ values: space.values.slice(0, cursor.value), lines: cursor.line }];
  },
  combine: appendInto,
};

/** Rows with a label each. */
export type LabelledBlock = Block & DenseRows & { readonly labels: Int32Array };

const SPACE = 32;

let printed = new Uint8Array(0);

/** Prints a line for each row: the id that its label stands for, and its values. */
export const printTask: Task<LabelledBlock, { readonly ids: readonly string[] }, Uint8Array[]> = {
  name: 'text.print',
  run(block, { ids }) {
    const encoder = new TextEncoder();
    const idBytes = ids.map((id) => encoder.encode(id));
    const longestId = idBytes.reduce((longest, id) => Math.max(longest, id.length), 0);
    const room = block.rows * (longestId + 1 + block.columns * (1 + LONGEST_NUMBER));
    if (printed.length < room) printed = new Uint8Array(room);
    return [printed.slice(0, printRows(block, idBytes, printed))];
  },
  combine: appendInto,
};

function printRows(block: LabelledBlock, ids: readonly Uint8Array[], bytes: Uint8Array): number {
  const { rows, columns, values, labels } = block;
  let at = 0;
  for (let row = 0; row < rows; row++) {
    const id = ids[labels[row]];
    for (let i = 0; i < id.length; i++) bytes[at++] = id[i];
    for (let column = 0; column < columns; column++) {
      bytes[at] = SPACE;
      at = printNumber(values[row * columns + column], bytes, at + 1);
    }
    bytes[at++] = LINE_FEED;
  }
  return at;
}

/** Every task of this folder, for the workers. */
export const TEXT_TASKS: readonly Task[] = [parseTask, printTask];
