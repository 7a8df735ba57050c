// A pass that prints points, so that they are written on every core.
import { appendInto } from '../base/arrays.js';
import type { DenseRows } from '../data/rows.js';
import type { Block } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { LINE_FEED } from '../formats/lines.js';
import { LONGEST_NUMBER, printNumber } from '../formats/print-number.js';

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
