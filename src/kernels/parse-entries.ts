// The kernel advances over lines of LibSVM for as long as they are plain. Its twin is the general parser
// in formats/, which takes the line that it stops at; without SIMD that is every line.
import { loadSimd } from './compiled/parsing.js';
import { createWorkspace } from './workspace.js';

/** LibSVM text, and room for every row and entry that it could hold. */
export interface EntrySpace {
  /** It ends with a line end. */
  readonly text: Uint8Array;
  readonly values: Float64Array;
  readonly counts: Int32Array;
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
