// The different cells of the columns that are not numbers, so that each becomes a string only once.

export const QUOTE = 34;
const LINE_FEED: i8 = 10;
const RETURN: i8 = 13;

let text: usize = 0;
let cells: usize = 0;
let slots: usize = 0;
let slotCount: i32 = 0;

/**
 * `cells` gets a count, and then the column, the start and the end of each cell. `slots` is a hash table
 * of zeros, whose length is a power of two.
 */
export function useCellList(textAt: usize, cellsAt: usize, slotsAt: usize, length: i32): void {
  text = textAt;
  cells = cellsAt;
  slots = slotsAt;
  slotCount = length;
}

/** The address of the first line end or `mark`. It may read 15 bytes beyond. */
// @inline
function findMark(at: usize, mark: i32): usize {
  let found = 0;
  for (; !found; at += 16) {
    const bytes = v128.load(at);
    const ends = v128.or(
      i8x16.eq(bytes, i8x16.splat(LINE_FEED)),
      i8x16.eq(bytes, i8x16.splat(RETURN)),
    );
    found = i8x16.bitmask(v128.or(ends, i8x16.eq(bytes, i8x16.splat(<i8>mark))));
  }
  return at - 16 + ctz(found);
}

/** The address after the cell at `at`, or 0 if it is in quotes that do not close on its line. */
// @inline
export function findCell(at: usize, separator: i32): usize {
  if (load<u8>(at) != QUOTE) return findMark(at, separator);
  const close = findMark(at + 1, QUOTE);
  return load<u8>(close) == QUOTE ? close + 1 : 0;
}

/** The place of a cell in the list. Once the table is half full, a new cell is listed each time. */
export function listCell(from: usize, to: usize, column: i32): i32 {
  const length = <i32>(to - from);
  const count = load<i32>(cells);
  let slot = hashOf(from, length, column) & (slotCount - 1);
  for (let known = load<i32>(slots + (slot << 2)); known; known = load<i32>(slots + (slot << 2))) {
    const entry = cells + 12 * known - 8;
    const start = load<i32>(entry, 4);
    const isAlike = load<i32>(entry) == column && load<i32>(entry, 8) - start == length;
    if (isAlike && areEqual(text + start, from, length)) return known - 1;
    slot = (slot + 1) & (slotCount - 1);
  }
  if (2 * count < slotCount) store<i32>(slots + (slot << 2), count + 1);
  store<i32>(cells + 12 * count, column, 4);
  store<i32>(cells + 12 * count, <i32>(from - text), 8);
  store<i32>(cells + 12 * count, <i32>(to - text), 12);
  store<i32>(cells, count + 1);
  return count;
}

/** Eight bytes, or the `left` that remain. */
// @inline
function wordAt(at: usize, left: i32): u64 {
  return left >= 8 ? load<u64>(at) : load<u64>(at) & (((<u64>1) << (8 * left)) - 1);
}

// @inline
function hashOf(from: usize, length: i32, column: i32): i32 {
  let hash = (<u64>(column + 1)) << 40;
  for (let at = 0; at < length; at += 8) {
    hash = rotl<u64>((hash ^ wordAt(from + at, length - at)) * GOLDEN, 29);
  }
  return <i32>((hash * GOLDEN) >> 40);
}

/** 2⁶⁴ over the golden ratio, as in Knuth's multiplicative hashing. */
const GOLDEN = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

// @inline
function areEqual(a: usize, b: usize, length: i32): bool {
  for (let at = 0; at < length; at += 8) {
    if (wordAt(a + at, length - at) != wordAt(b + at, length - at)) return false;
  }
  return true;
}
