// Each parser advances over lines for as long as they are plain. Its twin is the general parser in
// formats/, which takes the line that it stops at; without SIMD that is every line.
import { loadSimd } from './compiled/parsing.js';
import { createWorkspace } from './workspace.js';

/** What is done with the cells of a column. Among `WHOLES`, what may be a code is not plain. */
export const [NUMBERS, WHOLES, LISTED, SKIPPED] = [0, 1, 2, 3];

/** How plain lines are written. */
export interface PlainLayout {
  /** One for each column. */
  readonly kinds: readonly number[];
  /** A space stands for any run of spaces and tabs, and needs all columns to be numbers. */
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

/** The same, with room for the different cells of the listed columns. */
export interface LineSpace extends TextSpace {
  readonly kinds: Uint8Array;
  /** How many there are; and then for each its column, its start and its end in `text`. */
  readonly cells: Int32Array;
}

/** How far a parse has got: into `text`, in lines, and into `values`. */
export interface Cursor {
  byte: number;
  line: number;
  value: number;
}

/** No byte has this value. */
const NO_MARK = 256;

/** The places of the kernel's hash table. */
const SLOTS = 2 ** 17;

/** Makes this thread's workspace one for parsing `bytes`, which end with a line end. */
export function createLineSpace(bytes: Uint8Array, kinds: readonly number[]): LineSpace {
  const isListing = kinds.includes(LISTED);
  // Even an empty cell has a byte after it.
  const space = createWorkspace({
    text: [Uint8Array, bytes.length],
    values: [Float64Array, bytes.length + kinds.length],
    counts: [Int32Array, 3],
    kinds: [Uint8Array, kinds.length],
    cells: [Int32Array, 1 + (isListing ? 3 * bytes.length : 0)],
    slots: [Int32Array, isListing ? SLOTS : 0],
  });
  space.text.set(bytes);
  space.kinds.set(kinds);
  space.cells[0] = 0;
  space.slots.fill(0);
  loadSimd()?.useCellList(
    space.text.byteOffset,
    space.cells.byteOffset,
    space.slots.byteOffset,
    SLOTS,
  );
  return space;
}

/** Advances the cursor over lines that are blank or plain. */
export function parsePlainLines(space: LineSpace, layout: PlainLayout, cursor: Cursor): void {
  const simd = loadSimd();
  if (!simd) return;
  const { text, kinds, values, counts } = space;
  simd.parseLines(
    text.byteOffset + cursor.byte,
    text.byteOffset + text.length,
    kinds.length,
    kinds.byteOffset,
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
