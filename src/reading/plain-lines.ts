// The kernel's share of a CSV file: lines with no doubled quotes, and no line ends within a cell.
import type { CsvPlan, RowReader } from '../formats/csv-cells.js';
import { decodeStrictly } from '../formats/encoding.js';
import { LISTED, NUMBERS, SKIPPED, WHOLES } from '../kernels/parse-lines.js';
import type { LineSpace, PlainLayout } from '../kernels/parse-lines.js';

/** How the kernel is to read lines, if it can. Numbers that it could misread are listed like text. */
export function plainLayoutOf(plan: CsvPlan): PlainLayout | undefined {
  const { columns, wanted, separator, missing } = plan;
  const markOf = (j: number): string => (columns[j].doubts.includes('.') ? '' : columns[j].decimal);
  const first = wanted.find((j) => columns[j].type === 'number');
  const decimal = first === undefined ? '' : markOf(first);
  const parsesNumbers = separator !== decimal && !missing?.some((cell) => /\d/.test(cell));
  const kinds = columns.map(() => (separator === ' ' ? NUMBERS : SKIPPED));
  for (const j of wanted) {
    const isPlain = parsesNumbers && columns[j].type === 'number' && columns[j].unit === '';
    if (!isPlain || markOf(j) !== decimal) kinds[j] = LISTED;
    else kinds[j] = columns[j].mayBeCodes ? WHOLES : NUMBERS;
  }
  const canList = separator !== ' ' && plan.quote && !plan.isVerbatim;
  const isServed =
    /^(?:[ \t,;|]|::)$/.test(separator) && (canList || kinds.every((kind) => kind <= WHOLES));
  return isServed ? { kinds, separator, decimal, allowsGaps: !plan.needsNumbers } : undefined;
}

/**
 * Reads each listed cell, and puts its value where the kernel has left its place, in the runs of values
 * that it has written. Returns false if one cannot be read.
 */
export function readListed(
  space: LineSpace,
  runs: readonly (readonly [number, number])[],
  reader: RowReader,
  plan: CsvPlan,
): boolean {
  const { values, kinds } = space;
  const read = readCells(space, reader, plan);
  if (!read) return false;
  kinds.forEach((kind, j) => {
    for (const [from, to] of kind === LISTED ? runs : []) {
      for (let at = from + j; at < to; at += kinds.length) values[at] = read[values[at]];
    }
  });
  return true;
}

function readCells(
  { cells, text: bytes }: LineSpace,
  reader: RowReader,
  { wanted }: CsvPlan,
): Float64Array | undefined {
  const read = new Float64Array(cells[0]);
  if (read.length === 0) return read;
  const cellAt = cutterOf(bytes);
  const readers = new Map(wanted.map((j, i) => [j, reader.readerAt(i)]));
  for (let i = 0, at = 1; i < read.length; i++, at += 3) {
    const cell = cellAt(cells[at + 1], cells[at + 2]);
    const value = cell === undefined ? undefined : readers.get(cells[at])?.(cell);
    if (value === undefined) return undefined;
    read[i] = value;
  }
  return read;
}

/** A function from a range of bytes to their text, if they are UTF-8. Slicing is far quicker than decoding. */
function cutterOf(bytes: Uint8Array): (from: number, to: number) => string | undefined {
  const whole = decodeStrictly(bytes);
  if (whole?.length === bytes.length) return (from, to) => whole.slice(from, to);
  const single = new TextDecoder('latin1').decode(bytes);
  return (from, to) => {
    const cell = single.slice(from, to);
    return /[\x80-\uffff]/.test(cell) ? decodeStrictly(bytes.subarray(from, to)) : cell;
  };
}
