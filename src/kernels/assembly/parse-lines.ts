// Lines of plain cells, and lines of LibSVM. Each parser stops at the first line that is unusual.
// The text must end with a line end.
import { findCell, listCell, QUOTE } from './list-cells';
import { digitAt, parseNumber, PLUS, POINT } from './parse-number';

const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const HASH = 35;
const COLON = 58;
const BACKTICK = 96;

/** What `kinds` says of a column: up to the first, that it is of numbers. See ../parse-lines.ts. */
const WHOLES = 1;
const LISTED = 2;

/**
 * Parses lines that are blank or `columns` plain cells, and writes to `counts` how many bytes, lines and
 * values it has got through. `separator` is one or two bytes, and 32 stands for any run of spaces
 * and tabs. A number is stored as itself, an empty cell as NaN if `allowsGaps`, and a listed cell as its
 * place in the list.
 */
export function parseLines(
  text: usize,
  end: usize,
  columns: i32,
  kinds: usize,
  separator: i32,
  decimal: i32,
  allowsGaps: bool,
  values: usize,
  counts: usize,
): void {
  const tab = separator == TAB ? SPACE : TAB;
  let at = text;
  let lines = 0;
  let out = values;
  while (at < end) {
    let next = skipPadding(at, tab);
    if (!isLineEnd(next)) {
      // A comment or a fence may look like a row of text.
      if (load<u8>(next) == HASH || load<u8>(next) == BACKTICK) break;
      next = parseRow(next, columns, kinds, separator, decimal, allowsGaps, tab, out);
      if (!next) break;
      out += (<usize>columns) << 3;
    }
    at = afterLineEnd(next, end);
    lines++;
  }
  store<i32>(counts, <i32>(at - text));
  store<i32>(counts, lines, 4);
  store<i32>(counts, <i32>((out - values) >> 3), 8);
}

/** Returns the address of the line end, or 0. So does a row that may be a spreadsheet's empty one. */
// @inline
function parseRow(
  at: usize,
  columns: i32,
  kinds: usize,
  separator: i32,
  decimal: i32,
  allowsGaps: bool,
  tab: i32,
  out: usize,
): usize {
  let gaps = 0;
  for (let column = 0; ; out += 8) {
    const kind = <i32>load<u8>(kinds + column);
    let after = kind <= WHOLES ? parseNumber(at, decimal, out) : findCell(at, separator & 255);
    if (kind == WHOLES && after && mayBeCode(at, after)) return 0;
    if (kind > WHOLES) {
      if (!after) return 0;
      const quotes = <usize>(load<u8>(at) == QUOTE);
      if (kind == LISTED) store<f64>(out, listCell(at + quotes, after - quotes, column));
      gaps += <i32>(after - at == 2 * quotes || load<i8>(at + quotes) <= SPACE);
    } else if (!after) {
      if (!allowsGaps || separator == SPACE) return 0;
      store<f64>(out, NaN);
      after = at;
      gaps++;
    }
    at = skipPadding(after, tab);
    if (++column == columns) break;
    if (separator == SPACE) {
      if (at == after) return 0;
    } else {
      const isPair = separator > 255;
      if ((isPair ? <i32>load<u16>(at) : <i32>load<u8>(at)) != separator) return 0;
      at = skipPadding(at + 1 + <usize>isPair, tab);
    }
  }
  return isLineEnd(at) && gaps < columns ? at : 0;
}

/**
 * Parses lines of a label and entries whose columns rise and are below `columns`. Zeros are left out.
 * `counts` holds the bytes, lines, rows and entries so far, and the width, and is brought up to date.
 */
export function parseEntries(
  text: usize,
  end: usize,
  firstIndex: i32,
  columns: i32,
  labels: usize,
  offsets: usize,
  indices: usize,
  values: usize,
  counts: usize,
): void {
  for (let at = text + load<i32>(counts); at < end;) {
    const row = load<i32>(counts, 8);
    let count = load<i32>(counts, 12);
    let last: i64 = -1;
    let after = parseNumber(skipPadding(at, TAB), POINT, labels + (row << 3));
    while (after) {
      at = skipPadding(after, TAB);
      if (at == after || digitAt(at) > 9) break;
      const first = at;
      let column: i64 = 0;
      for (; digitAt(at) < 10; at++) column = 10 * column + digitAt(at);
      column -= firstIndex;
      if (load<u8>(at) != COLON || at - first > 10 || column <= last || column >= columns) return;
      last = column;
      store<i32>(indices + (count << 2), <i32>column);
      after = parseNumber(at + 1, POINT, values + (count << 3));
      count += <i32>(load<f64>(values + (count << 3)) != 0);
    }
    if (!after || !isLineEnd(at)) return;
    at = afterLineEnd(at, end);
    store<i32>(offsets + (row << 2), count, 4);
    store<i32>(counts, <i32>(at - text));
    store<i32>(counts, load<i32>(counts, 4) + 1, 4);
    store<i32>(counts, row + 1, 8);
    store<i32>(counts, count, 12);
    store<i32>(counts, max(load<i32>(counts, 16), <i32>last + 1), 16);
  }
}

/** Whether a number is long, or has a leading zero. */
// @inline
function mayBeCode(from: usize, to: usize): bool {
  return (
    to - from > (load<u8>(from) == PLUS ? 9 : 15) || (digitAt(from) == 0 && digitAt(from + 1) < 10)
  );
}

// @inline
function isLineEnd(at: usize): bool {
  return load<u8>(at) == LINE_FEED || load<u8>(at) == RETURN;
}

// @inline
function afterLineEnd(at: usize, end: usize): usize {
  return at + (load<u16>(at) == (RETURN | (LINE_FEED << 8)) && at + 1 < end ? 2 : 1);
}

/** `tab` is a space where tabs separate cells. */
// @inline
function skipPadding(at: usize, tab: i32): usize {
  while (load<u8>(at) == SPACE || <i32>load<u8>(at) == tab) at++;
  return at;
}
