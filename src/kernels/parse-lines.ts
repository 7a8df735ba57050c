// The kernel advances over lines of cells for as long as they are plain, and lists the cells that it does
// not parse. Its twin is the general parser in formats/, which takes those cells and the line that it
// stops at; without SIMD that is every line.
import type { PackedWords } from '../data/word-list.js';
import { loadSimd } from './compiled/parsing.js';
import { createWorkspace, TILE_VALUES } from './workspace.js';

/** What the kernel parses of a column. Among `WHOLES`, what may be a code is listed. */
export const [NUMBERS, WHOLES, DATES, WORDS, NOTHING] = [0, 1, 2, 3, 4];

/** How plain lines are written. */
export interface PlainLayout {
  /** A space stands for any run of spaces and tabs. */
  readonly separator: string;
  /** Whether a cell may be in quotes. If not, a line that has one is not plain. */
  readonly quote: boolean;
  /** Those that are wanted. */
  readonly columns: readonly PlainColumn[];
  /** Text that is longer than this, or has a digit, is no gap. */
  readonly longestGap: number;
}

export interface PlainColumn {
  /** Which cell of a line it is. */
  readonly place: number;
  readonly kind: number;
  /** Without one, only whole numbers are plain. */
  readonly decimal: string;
}

/** Some text, and room for every row that it could hold. */
export interface LineSpace {
  /** It ends with a line end. */
  readonly text: Uint8Array;
  /** How many cells a line has. */
  readonly width: number;
  /** How far the parse has got. */
  readonly cursor: Int32Array;
  /** The wanted columns, `mostRows` apart. */
  readonly values: Float64Array;
  readonly mostRows: number;
  /** The addresses at which the cells of a tile start and end. */
  readonly bounds: Int32Array;
  /** The same for the listed cells, with room for `mostRows` of each column. */
  readonly lists: Int32Array;
  readonly records: Int32Array;
  readonly slots: Int32Array;
  /** For one column at a time: the values of its listed cells, and its packed words. */
  readonly read: Float64Array;
  readonly bytes: Uint8Array;
  readonly ends: Int32Array;
}

/** The places in a cursor. */
export const [BYTE, LINE, ROW] = [0, 1, 2];

/** A column's record has its place, kind and decimal mark, and counts its plain words and other listed cells. */
const [WORD_COUNT, OTHER_COUNT, RECORD] = [3, 4, 5];

/** No byte has this value. */
const NO_MARK = 256;

/** The most places of the kernel's hash table. */
const MOST_SLOTS = 2 ** 17;

/** However wide the rows, a tile has so many, since each of its columns costs a call. */
const LEAST_TILE_ROWS = 16;

/** Makes this thread's workspace one for parsing `count` columns of lines of `width` cells. */
export function createLineSpace(bytes: Uint8Array, width: number, count: number): LineSpace {
  // Even an empty cell has a byte after it.
  const mostRows = Math.floor(bytes.length / width) + 1;
  const tileRows = Math.min(
    mostRows,
    Math.max(LEAST_TILE_ROWS, Math.ceil(TILE_VALUES / 2 / width)),
  );
  const space = createWorkspace({
    text: [Uint8Array, bytes.length],
    cursor: [Int32Array, 3],
    values: [Float64Array, count * mostRows],
    bounds: [Int32Array, 2 * width * tileRows],
    lists: [Int32Array, 2 * count * mostRows],
    records: [Int32Array, RECORD * count],
    slots: [Int32Array, Math.min(MOST_SLOTS, 2 ** Math.ceil(Math.log2(bytes.length + 4)))],
    read: [Float64Array, mostRows],
    bytes: [Uint8Array, bytes.length],
    ends: [Int32Array, mostRows],
  });
  space.text.set(bytes);
  space.cursor.fill(0);
  space.records.fill(0);
  return { ...space, width, mostRows };
}

/** Gives a function that advances the cursor over lines that are empty or plain. */
export function plainParserOf(space: LineSpace, layout: PlainLayout): () => void {
  const { text, width, cursor, values, mostRows, bounds, lists, records, slots } = space;
  const { separator, quote, columns, longestGap } = layout;
  columns.forEach(({ place, kind, decimal }, i) => {
    records.set([place, kind, decimal.charCodeAt(0) || NO_MARK], RECORD * i);
  });
  const simd = loadSimd();
  simd?.useCellLists(mostRows, slots.byteOffset, slots.length, longestGap);
  return () =>
    simd?.parseLines(
      text.byteOffset,
      text.byteOffset + text.length,
      cursor.byteOffset,
      width,
      separator.charCodeAt(0) | (separator.charCodeAt(1) << 8),
      Number(quote && separator !== ' '),
      bounds.byteOffset,
      bounds.length / (2 * width),
      records.byteOffset,
      columns.length,
      mostRows,
      values.byteOffset,
      lists.byteOffset,
    );
}

/**
 * Reads the listed cells of wanted column `i` that are no plain words, by where they are in the text.
 * Returns false if one cannot be read.
 */
export function readListed(
  { text, records, lists, mostRows, read }: LineSpace,
  i: number,
  readCell: (from: number, to: number) => number | undefined,
): boolean {
  const [count, start] = [records[RECORD * i + OTHER_COUNT], text.byteOffset];
  for (let n = 0, at = 2 * (i + 1) * mostRows - 2; n < count; n++, at -= 2) {
    const value = readCell(lists[at] - start, lists[at + 1] - start);
    if (value === undefined) return false;
    read[n] = value;
  }
  return true;
}

/** Then writes the values of all its listed cells. Its plain words count from `firstWord`. */
export function fillListed(space: LineSpace, i: number, firstWord: number): void {
  const { records, values, mostRows, cursor, read } = space;
  if (records[RECORD * i + WORD_COUNT] + records[RECORD * i + OTHER_COUNT] === 0) return;
  loadSimd()?.fillListed(
    values.byteOffset + 8 * i * mostRows,
    cursor[ROW],
    records.byteOffset + 4 * RECORD * i,
    firstWord,
    read.byteOffset,
  );
}

/** A copy of the plain words of wanted column `i`, if it has any. */
export function packWords(space: LineSpace, i: number): PackedWords | undefined {
  const { records, lists, mostRows, bytes, ends } = space;
  const count = records[RECORD * i + WORD_COUNT];
  if (count === 0) return undefined;
  loadSimd()?.packWords(
    lists.byteOffset + 8 * i * mostRows,
    count,
    bytes.byteOffset,
    ends.byteOffset,
  );
  return { bytes: bytes.slice(0, ends[count - 1]), ends: ends.slice(0, count) };
}
