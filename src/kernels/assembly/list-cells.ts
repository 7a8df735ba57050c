// The different cells of each column that are not parsed here, so that each is looked at only once.
// A column has a list with a place for each row. Plain words fill it from the start, and are packed as
// bytes. Other cells fill it from the end, and are read by the general parser.
import { APOSTROPHE, digitAt, SPACE } from './characters';

/** The places in a column's record of how many of each it has. See ../parse-lines.ts. */
const WORD_COUNT: usize = 12;
const OTHER_COUNT: usize = 16;

/** Until a listed cell has its value, it is a NaN with these top bits and its place as the low ones. */
const LISTED_TAG = 0x7ffa0000;

/** Beyond this many in a column, a plain word is quicker to pack again than to look for. */
const MOST_SOUGHT_WORDS = 2048;

let mostRows: i32 = 0;
let slots: usize = 0;
let slotCount: i32 = 0;
let slotsUsed: i32 = 0;
let longestGap: usize = 0;

/** `slotsAt` is room for a hash table, whose `length` is a power of two. */
export function useCellLists(rows: i32, slotsAt: usize, length: i32, gapLength: usize): void {
  mostRows = rows;
  slots = slotsAt;
  slotCount = length;
  slotsUsed = 0;
  longestGap = gapLength;
}

/** Stores a cell's place in its list. */
// @inline
export function listCell(
  from: usize,
  to: usize,
  column: usize,
  list: usize,
  isText: bool,
  out: usize,
): void {
  const isMany = load<i32>(column, WORD_COUNT) > MOST_SOUGHT_WORDS;
  const entry =
    isMany && isPlainWord(from, to)
      ? addEntry(from, to, column, list, true)
      : findEntry(from, to, column, list, isText);
  store<u64>(out, ((<u64>LISTED_TAG) << 32) | ((entry - list) >> 3));
}

/** Adds it if it is not found. Once the table is half full, a new cell is added each time. */
// @inline
function findEntry(from: usize, to: usize, column: usize, list: usize, isText: bool): usize {
  if (slotsUsed == 0) memory.fill(slots, 0, slotCount << 2);
  const length = <i32>(to - from);
  let slot = hashOf(from, length, column) & (slotCount - 1);
  for (let entry: usize; (entry = load<usize>(slots + (slot << 2)));) {
    if (entry - list < <usize>(mostRows << 3)) if (holds(entry, from, length)) return entry;
    slot = (slot + 1) & (slotCount - 1);
  }
  const added = addEntry(from, to, column, list, isText && isPlainWord(from, to));
  if (2 * slotsUsed < slotCount) {
    store<usize>(slots + (slot << 2), added);
    slotsUsed++;
  }
  return added;
}

// @inline
function addEntry(from: usize, to: usize, column: usize, list: usize, isWord: bool): usize {
  const counter = column + (isWord ? WORD_COUNT : OTHER_COUNT);
  const count = load<i32>(counter);
  store<i32>(counter, count + 1);
  const entry = list + ((isWord ? count : mostRows - 1 - count) << 3);
  store<usize>(entry, from);
  store<usize>(entry, to, 4);
  return entry;
}

/** Copies the first `count` cells of a list to `bytes`, and notes where each ends. */
export function packWords(list: usize, count: i32, bytes: usize, ends: usize): void {
  let out = bytes;
  for (let i = 0; i < count; i++, list += 8) {
    const from = load<usize>(list);
    const length = load<usize>(list, 4) - from;
    for (let at: usize = 0; at < length; at += 16) v128.store(out + at, v128.load(from + at));
    out += length;
    store<usize>(ends + (i << 2), out - bytes);
  }
}

/** Gives the listed cells their values: words count from `firstWord`, and the others are in `read`. */
export function fillListed(
  values: usize,
  rows: i32,
  column: usize,
  firstWord: i32,
  read: usize,
): void {
  const words = load<i32>(column, WORD_COUNT);
  for (let at = values; at < values + (rows << 3); at += 8) {
    if (load<u32>(at, 4) != LISTED_TAG) continue;
    const place = load<i32>(at);
    store<f64>(
      at,
      place < words ? <f64>(firstWord + place) : load<f64>(read + ((mostRows - 1 - place) << 3)),
    );
  }
}

/** Whether text is read as it is written: ASCII without padding or a guard, that is surely no gap. */
// @inline
function isPlainWord(from: usize, to: usize): bool {
  if (from == to || load<u8>(from) == APOSTROPHE) return false;
  if (load<i8>(from) <= SPACE || load<i8>(to - 1) <= SPACE) return false;
  for (let at = from; at < to; at += 16) {
    const wide = i8x16.bitmask(v128.load(at));
    if (wide && at + ctz(wide) < to) return false;
  }
  if (to - from > longestGap) return true;
  while (from < to && digitAt(from) > 9) from++;
  return from < to;
}

/** Eight bytes, or the `left` that remain. */
// @inline
function chunkAt(at: usize, left: i32): u64 {
  return load<u64>(at) & ((<u64>-1) >> (64 - 8 * min(left, 8)));
}

// @inline
function hashOf(from: usize, length: i32, column: usize): i32 {
  let hash = (<u64>column) << 36;
  for (let at = 0; at < length; at += 8) {
    hash = rotl<u64>((hash ^ chunkAt(from + at, length - at)) * GOLDEN, 29);
  }
  return <i32>((hash * GOLDEN) >> 40);
}

/** 2⁶⁴ over the golden ratio, as in Knuth's multiplicative hashing. */
const GOLDEN = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

/** Whether an entry of a list has these bytes. */
// @inline
function holds(entry: usize, from: usize, length: i32): bool {
  const own = load<usize>(entry);
  if (<i32>(load<usize>(entry, 4) - own) != length) return false;
  for (let at = 0; at < length; at += 8) {
    if (chunkAt(own + at, length - at) != chunkAt(from + at, length - at)) return false;
  }
  return true;
}
