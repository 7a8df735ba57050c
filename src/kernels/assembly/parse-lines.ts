// Lines of plain cells, up to the first that is unusual. A tile of lines is split, and then read a column
// at a time, so that no cell waits for the one before it to find where it starts.
import { digitAt, PLUS, skipPadding, SPACE, TAB, ZERO } from './characters';
import { listCell } from './list-cells';
import { parseDate } from './parse-date';
import { parseNumber, parseShortNumbers } from './parse-number';
import { ROW, splitLines } from './split-lines';

/** The kinds of columns, as in ../parse-lines.ts. Those up to `WHOLES` are of numbers. */
const WHOLES = 1;
const DATES = 2;
const WORDS = 3;

/** The places in the record of a column. */
const PLACE: usize = 0;
const KIND: usize = 4;
const DECIMAL: usize = 8;
const RECORD_BYTES = 20;

/**
 * Advances the cursor over lines that are empty or `width` plain cells. Each of the `count` records in
 * `columns` has `mostRows` places in `values` and in `lists`. `bounds` is room for `tileRows` rows.
 */
export function parseLines(
  text: usize,
  end: usize,
  cursor: usize,
  width: i32,
  separator: i32,
  allowsQuotes: bool,
  bounds: usize,
  tileRows: i32,
  columns: usize,
  count: i32,
  mostRows: i32,
  values: usize,
  lists: usize,
): void {
  for (let rows = tileRows; rows == tileRows;) {
    rows = splitLines(text, end, cursor, width, separator, allowsQuotes, bounds, tileRows);
    const first = load<i32>(cursor, ROW);
    for (let i = 0; i < count && rows > 0; i++) {
      const column = columns + RECORD_BYTES * i;
      const cells = bounds + (load<i32>(column, PLACE) << 3);
      const out = values + ((i * mostRows + first) << 3);
      readColumn(cells, width << 3, column, lists + ((i * mostRows) << 3), out, out + (rows << 3));
    }
    store<i32>(cursor, first + rows, ROW);
  }
}

/** Reads the cells whose bounds are `step` apart into the values from `out` to `end`. */
function readColumn(
  cell: usize,
  step: usize,
  column: usize,
  list: usize,
  out: usize,
  end: usize,
): void {
  const kind = load<i32>(column, KIND);
  const decimal = load<i32>(column, DECIMAL);
  for (; out < end; out += 8, cell += step) {
    if (kind <= WHOLES) {
      const stop = parseShortNumbers(cell, step, decimal, kind == WHOLES ? ZERO : -1, out, end);
      if (stop == end) return;
      cell += step * ((stop - out) >> 3);
      out = stop;
    }
    let to = load<usize>(cell, 4);
    const from = min(to, skipPadding(load<usize>(cell), TAB));
    while (to > from && load<u8>(to - 1) == SPACE) to--;
    const isRead =
      kind <= WHOLES
        ? !(kind == WHOLES && mayBeCode(from, to)) && parseNumber(from, decimal, out) == to
        : kind == DATES && parseDate(from, to, out);
    if (!isRead) listCell(from, to, column, list, kind == WORDS, out);
  }
}

/** Whether a number is long, or has a leading zero. */
// @inline
function mayBeCode(from: usize, to: usize): bool {
  return (
    to - from > (load<u8>(from) == PLUS ? 9 : 15) || (digitAt(from + 1) < 10 && digitAt(from) == 0)
  );
}
