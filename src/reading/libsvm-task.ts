import { appendInto, LONGEST_ARRAY } from '../base/arrays.js';
import type { SparseRows } from '../data/rows.js';
import type { Task } from '../engine/pass.js';
import { readLibSVMLine } from '../formats/libsvm-lines.js';
import { LONGEST_LINE, nextLine, TOO_LONG } from '../formats/lines.js';
import type { Fault } from '../formats/lines.js';
import { BYTES, createEntrySpace, ENTRIES, LINES, ROWS, WIDTH } from '../kernels/parse-entries.js';
import { parsePlainEntries } from '../kernels/parse-entries.js';
import type { EntrySpace } from '../kernels/parse-entries.js';
import type { TextBlock } from './pieces.js';

interface Message {
  readonly firstIndex: number;
  readonly columns: number | undefined;
}

export interface ParsedEntries {
  /** Unless a width was given, it is as wide as its own last column. */
  readonly x: SparseRows;
  readonly labels: Float64Array;
  readonly lines: number;
  /** How many entries have been left out for lying beyond the width. */
  readonly dropped: number;
}

const decoder = /* @__PURE__ */ new TextDecoder();

export const libsvmTask: Task<TextBlock, Message, (ParsedEntries | Fault)[]> = {
  name: 'libsvm.parse',
  run({ bytes }, { firstIndex, columns }) {
    const long = findLongLine(bytes);
    const space = createEntrySpace(bytes.subarray(0, long));
    const [{ counts, text }, limit] = [space, columns ?? LONGEST_ARRAY];
    let dropped = 0;
    parsePlainEntries(space, firstIndex, limit);
    while (counts[BYTES] < long) {
      const next = nextLine(text, counts[BYTES]);
      const line = readLibSVMLine(decoder.decode(text.subarray(counts[BYTES], next)), firstIndex);
      if (line && 'problem' in line) return [{ ...line, line: counts[LINES] }];
      if (line) dropped += addRow(space, line.label, line.entries, limit);
      counts[BYTES] = next;
      counts[LINES]++;
      parsePlainEntries(space, firstIndex, limit);
    }
    if (long < bytes.length) return [{ ...TOO_LONG, line: counts[LINES] }];
    const [rows, lines] = [counts[ROWS], counts[LINES]];
    return [{ x: copyRows(space, columns), labels: space.labels.slice(0, rows), lines, dropped }];
  },
  combine: appendInto,
};

/** Where the first line starts that is past the limit, or else the length. */
function findLongLine(bytes: Uint8Array): number {
  for (let at = 0, next; bytes.length - at > LONGEST_LINE; at = next) {
    if ((next = nextLine(bytes, at)) - at > LONGEST_LINE + 2) return at;
  }
  return bytes.length;
}

/** Returns how many entries lie beyond the limit. */
function addRow(
  { labels, offsets, indices, values, counts }: EntrySpace,
  label: number,
  entries: readonly (readonly [number, number])[],
  limit: number,
): number {
  const filled = entries.filter(([, value]) => value !== 0);
  const kept = filled.filter(([column]) => column < limit);
  for (const [column, value] of kept)
    [indices[counts[ENTRIES]], values[counts[ENTRIES]++]] = [column, value];
  labels[counts[ROWS]] = label;
  offsets[++counts[ROWS]] = counts[ENTRIES];
  counts[WIDTH] = Math.max(counts[WIDTH], 1 + (entries.at(-1)?.[0] ?? -1));
  return filled.length - kept.length;
}

function copyRows({ offsets, indices, values, counts }: EntrySpace, columns?: number): SparseRows {
  return {
    rows: counts[ROWS],
    columns: columns ?? counts[WIDTH],
    values: values.slice(0, counts[ENTRIES]),
    indices: indices.slice(0, counts[ENTRIES]),
    offsets: offsets.slice(0, counts[ROWS] + 1),
  };
}
