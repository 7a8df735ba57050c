// Finds where the cells of plain lines start and end. The text must end with a line end.
import { afterLineEnd, BACKTICK, HASH, isLineEnd, QUOTE } from './characters';
import { skipPadding, SPACE, TAB } from './characters';

/** The places in a cursor. See ../parse-lines.ts. */
export const BYTE: usize = 0;
export const LINE: usize = 4;
export const ROW: usize = 8;

/**
 * Advances the cursor's byte and line over lines that are empty or plain, and returns how many rows they
 * have: `most` at the most. `bounds` gets two addresses for each cell, which leave out its quotes.
 * `separator` is one or two bytes, and a space stands for any run of spaces and tabs.
 */
export function splitLines(
  text: usize,
  end: usize,
  cursor: usize,
  width: i32,
  separator: i32,
  allowsQuotes: bool,
  bounds: usize,
  most: i32,
): i32 {
  const isSpaced = separator == SPACE;
  const separators = i8x16.splat(<i8>separator);
  const specials = v128.load(isSpaced ? SPECIALS_AND_TAB : SPECIALS);
  let line = text + load<i32>(cursor, BYTE);
  let rows = 0;
  let out = bounds;
  let rowEnd = out + ((<usize>width) << 3);
  let from = line;
  let base = line - 64;
  let marks: u64 = 0;
  while (line < end) {
    let to: usize;
    // Most cells need only this loop.
    for (;;) {
      if (!marks) {
        marks = findMarks((base += 64), separators, specials);
        continue;
      }
      to = base + <usize>ctz(marks);
      marks &= marks - 1;
      if (<i32>load<u8>(to) != separator) break;
      if (to <= from) break;
      if (out == rowEnd) break;
      out = addCell(out, from, to);
      from = to + 1;
    }
    if (to < from) continue;

    let last = to;
    if (load<u8>(to) == QUOTE) {
      if (!allowsQuotes) break;
      if (skipPadding(from, TAB) < to) continue;
      from = to + 1;
      last = findQuote(from);
      to = skipPadding(last + 1, separator == TAB ? SPACE : TAB);
      if (load<u8>(last) != QUOTE || !(isLineEnd(to) || isSeparator(to, separator))) break;
    } else if (!isLineEnd(to) && !isSpaced && !isSeparator(to, separator)) continue;

    // Empty cells may trail a row.
    if (last > from || (!isSpaced && out < rowEnd)) {
      if (out == rowEnd) break;
      out = addCell(out, from, last);
    }
    from = to + 1 + <usize>(separator > 255);
    if (!isLineEnd(to)) continue;

    const rowStart = rowEnd - ((<usize>width) << 3);
    if (to == line) out = rowStart;
    else if (out < rowEnd || mayBeNoRow(rowStart, rowEnd)) break;
    else rows++;
    rowEnd = out + ((<usize>width) << 3);
    from = line = afterLineEnd(to, end);
    store<i32>(cursor, load<i32>(cursor, LINE) + 1, LINE);
    if (rows == most) break;
  }
  store<i32>(cursor, <i32>(line - text), BYTE);
  return rows;
}

/** Each mark stands at the place of its low four bits. No other byte equals what its own place holds. */
const SPECIALS = memory.data<u8>([1, 0, 34, 0, 0, 0, 0, 0, 0, 0, 10, 0, 0, 13, 0, 0], 16);
const SPECIALS_AND_TAB = memory.data<u8>([1, 0, 34, 0, 0, 0, 0, 0, 0, 9, 10, 0, 0, 13, 0, 0], 16);

/** A bit for each of 64 bytes that is a separator or one of `specials`. */
// @inline
function findMarks(at: usize, separators: v128, specials: v128): u64 {
  const low = marksOf(at, separators, specials) | (marksOf(at + 16, separators, specials) << 16);
  const high =
    marksOf(at + 32, separators, specials) | (marksOf(at + 48, separators, specials) << 16);
  return (<u64>low) | ((<u64>high) << 32);
}

// @inline
function marksOf(at: usize, separators: v128, specials: v128): u32 {
  const bytes = v128.load(at);
  const isSpecial = i8x16.eq(bytes, i8x16.swizzle(specials, v128.and(bytes, v128.load(NIBBLES))));
  return i8x16.bitmask(v128.or(isSpecial, i8x16.eq(bytes, separators)));
}

const NIBBLES = memory.data<u32>([0x0f0f0f0f, 0x0f0f0f0f, 0x0f0f0f0f, 0x0f0f0f0f], 16);

// @inline
function addCell(out: usize, from: usize, to: usize): usize {
  store<usize>(out, from);
  store<usize>(out, to, 4);
  return out + 8;
}

// @inline
function isSeparator(at: usize, separator: i32): bool {
  return (separator > 255 ? <i32>load<u16>(at) : <i32>load<u8>(at)) == separator;
}

/** The address of the first quote or line end. */
// @inline
function findQuote(at: usize): usize {
  let found: u32 = 0;
  for (; !found; at += 16) found = marksOf(at, i8x16.splat(<i8>QUOTE), v128.load(SPECIALS));
  return at - 16 + ctz(found);
}

/** Whether some cells may be a comment, a fence, or a spreadsheet's empty row. */
// @inline
function mayBeNoRow(cells: usize, end: usize): bool {
  const start = load<usize>(cells);
  if (start < load<usize>(cells, 4) && load<i8>(start) > HASH) return load<i8>(start) == BACKTICK;
  for (let cell = cells; cell < end; cell += 8) {
    const at = skipPadding(load<usize>(cell), TAB);
    const first = load<i8>(at);
    if (at < load<usize>(cell, 4) && first > SPACE)
      return cell == cells && (first == HASH || first == BACKTICK);
  }
  return true;
}
