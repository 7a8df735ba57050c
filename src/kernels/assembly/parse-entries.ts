// Lines of LibSVM, up to the first that is unusual. The text must end with a line end.
import { afterLineEnd, COLON, digitAt, isLineEnd, POINT, skipPadding, TAB } from './characters';
import { parseNumber } from './parse-number';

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
