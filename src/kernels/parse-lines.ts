// Each parser advances over lines for as long as they are plain. Its twin is the general parser in
// formats/, which takes the line that it stops at; without SIMD that is every line.
import { loadSimd } from './simd.js';
import { createWorkspace } from './workspace.js';

/** How lines of numbers are written. */
export interface PlainLayout {
  readonly columns: number;
  /** A space stands for any run of spaces and tabs. */
  readonly separator: string;
  /** Without one, only whole numbers are plain. */
  readonly decimal: string;
  readonly allowsGaps: boolean;
}

/** Some text, and room for every value that it could hold. */
export interface TextSpace {
  /** It ends with a line end. */
  readonly text: Uint8Array;
  readonly values: Float64Array;
  readonly counts: Int32Array;
}

/** How far a parse has got: into `text`, in lines, and into `values`. */
export interface Cursor {
  byte: number;
  line: number;
  value: number;
}

/** No byte has this value. */
const NO_MARK = 256;

/** Makes this thread's workspace one for parsing `bytes`, which end with a line end. */
export function createTextSpace(bytes: Uint8Array): TextSpace {
  const space = createWorkspace({
    text: [Uint8Array, bytes.length],
    // Even an empty cell has a byte after it.
    values: [Float64Array, bytes.length],
    counts: [Int32Array, 3],
  });
  space.text.set(bytes);
  return space;
}

/** Advances the cursor over lines that are blank or plain numbers. */
export function parsePlainLines(space: TextSpace, layout: PlainLayout, cursor: Cursor): void {
  const simd = loadSimd();
  if (!simd) return;
  const { text, values, counts } = space;
  simd.parseLines(
    text.byteOffset + cursor.byte,
    text.byteOffset + text.length,
    layout.columns,
    layout.separator.charCodeAt(0) | (layout.separator.charCodeAt(1) << 8),
    layout.decimal.charCodeAt(0) || NO_MARK,
    Number(layout.allowsGaps),
    values.byteOffset + 8 * cursor.value,
    counts.byteOffset,
  );
  cursor.byte += counts[0];
  cursor.line += counts[1];
  cursor.value += counts[2];
}

/** LibSVM text, and room for every row and entry that it could hold. */
export interface EntrySpace extends TextSpace {
  readonly labels: Float64Array;
  readonly offsets: Int32Array;
  readonly indices: Int32Array;
}

/** The places in the `counts` of an {@link EntrySpace}. */
export const [BYTES, LINES, ROWS, ENTRIES, WIDTH] = [0, 1, 2, 3, 4];

export function createEntrySpace(bytes: Uint8Array): EntrySpace {
  // A row takes two bytes at the least, and an entry four.
  const [rows, entries] = [2, 4].map((least) => Math.ceil(bytes.length / least) + 1);
  const space = createWorkspace({
    text: [Uint8Array, bytes.length],
    labels: [Float64Array, rows],
    offsets: [Int32Array, rows],
    indices: [Int32Array, entries],
    values: [Float64Array, entries],
    counts: [Int32Array, 5],
  });
  space.text.set(bytes);
  space.counts.fill(0);
  space.offsets[0] = 0;
  return space;
}

/** Advances `counts` over plain lines whose entries lie within `columns`. */
export function parsePlainEntries(space: EntrySpace, firstIndex: number, columns: number): void {
  const { text, labels, offsets, indices, values, counts } = space;
  const addresses = [labels, offsets, indices, values, counts].map((array) => array.byteOffset);
  loadSimd()?.parseEntries(
    text.byteOffset,
    text.byteOffset + text.length,
    firstIndex,
    columns,
    ...addresses,
  );
}
