// The kernel's share of a CSV file: lines with no doubled quotes, and no line ends within a cell.
import { appendInto } from '../base/arrays.js';
import { WordList } from '../data/word-list.js';
import type { PackedWords } from '../data/word-list.js';
import type { CsvPlan, RowReader } from '../formats/csv-cells.js';
import type { ColumnPlan } from '../formats/csv-plan.js';
import { decodeStrictly } from '../formats/encoding.js';
import { longestGapOf } from '../formats/word-cell.js';
import { DATES, fillListed, NOTHING, NUMBERS, packWords } from '../kernels/parse-lines.js';
import { readListed, ROW, WHOLES, WORDS } from '../kernels/parse-lines.js';
import type { LineSpace, PlainLayout } from '../kernels/parse-lines.js';

/** Words that have this many rows each are categories, whose rows should share one string. */
const ROWS_PER_CATEGORY = 8;

/** How the kernel is to read lines, if it can. */
export function plainLayoutOf(plan: CsvPlan): PlainLayout | undefined {
  const { wanted, separator, missing } = plan;
  if (plan.isVerbatim || !/^(?:[ \t,;|]|::)$/.test(separator)) return undefined;
  const hasDigitsInGaps = missing?.some((cell) => /\d/.test(cell));
  const columns = wanted.map((place) => {
    const column = plan.columns[place];
    return {
      place,
      kind: hasDigitsInGaps ? NOTHING : plainKindOf(column),
      decimal: column.doubts.includes('.') ? '' : column.decimal,
    };
  });
  return { separator, quote: plan.quote, columns, longestGap: longestGapOf(missing) };
}

function plainKindOf({ type, mayBeCodes }: ColumnPlan): number {
  if (type === 'number') return mayBeCodes ? WHOLES : NUMBERS;
  return type === 'date' ? DATES : type === 'text' ? WORDS : NOTHING;
}

/**
 * Gives each listed cell its value, unless one cannot be read. Returns the packed words of each wanted
 * column, which follow those of the reader.
 */
export function finishColumns(
  space: LineSpace,
  reader: RowReader,
): (PackedWords | undefined)[] | undefined {
  const [cellAt, packed] = [cutterOf(space.text), [] as (PackedWords | undefined)[]];
  for (const [i, words] of reader.words.entries()) {
    const isRead = readListed(space, i, (from, to) => {
      const cell = cellAt(from, to);
      return cell === undefined ? undefined : reader.readerAt(i)(cell);
    });
    if (!isRead) return undefined;
    fillListed(space, i, words.length);
    const own = packWords(space, i);
    const areFew = own && ROWS_PER_CATEGORY * own.ends.length <= space.cursor[ROW];
    if (areFew) appendInto(words, new WordList().add(own).toArray());
    packed.push(areFew ? undefined : own);
  }
  return packed;
}

type Cutter = (from: number, to: number) => string | undefined;

/** So many cells take about as long to decode one by one as their whole piece does. */
const MOST_DECODED = 1000;

/** A function from a range of bytes to their text, if they are UTF-8. */
function cutterOf(bytes: Uint8Array): Cutter {
  let count = 0;
  let slice: Cutter | undefined;
  return (from, to) =>
    ++count <= MOST_DECODED
      ? decodeStrictly(bytes.subarray(from, to))
      : (slice ??= slicerOf(bytes))(from, to);
}

/** The same for many cells. Slicing is far quicker than decoding. */
function slicerOf(bytes: Uint8Array): Cutter {
  const whole = decodeStrictly(bytes);
  if (whole?.length === bytes.length) return (from, to) => whole.slice(from, to);
  const single = new TextDecoder('latin1').decode(bytes);
  return (from, to) => {
    const cell = single.slice(from, to);
    return /[\x80-\uffff]/.test(cell) ? decodeStrictly(bytes.subarray(from, to)) : cell;
  };
}
