// Works out how a text file of numbers is written, from its first lines.
import { FitkitError } from '../base/errors.js';
import { show } from '../base/show.js';
import { lineAt } from './lines.js';
import { isBlank, readNumber, readRow, splitFields } from './number-lines.js';
import type { Layout } from './number-lines.js';

/** What is known before looking. */
export interface LayoutHints {
  /** The file's name, for errors. */
  readonly name: string;
  readonly hasId: boolean;
  readonly decimal?: Layout['decimal'];
}

/** A layout, and where the numbers begin: after a header and a title, if there are any. */
export interface Detected {
  readonly layout: Layout;
  readonly firstByte: number;
  readonly linesBefore: number;
  /** The line number of the header. */
  readonly headerLine?: number;
}

interface SampleLine {
  readonly text: string;
  /** Where it starts, and where the next line does. */
  readonly byte: number;
  readonly next: number;
  /** Counted from 1. */
  readonly number: number;
}

const SAMPLE_LINES = 200;
const SAMPLE_BYTES = 65_536;
const MOST_TITLE_LINES = 5;

/** In order of preference, for a file that more than one of them would read. */
const STYLES = [
  { separator: ' ', decimal: '.' },
  { separator: ',', decimal: '.' },
  { separator: ';', decimal: '.' },
  { separator: '|', decimal: '.' },
  { separator: ';', decimal: ',' },
  { separator: '|', decimal: ',' },
  { separator: ' ', decimal: ',' },
] as const;

/** Words that stand where a number should be, so that a line of them is no header. */
const GAP = /^(?:[+-]?(?:nan|inf|infinity)|#?n\/?a|null|none|undefined|[-?.])$/i;

/** A `bad-file` error for one line. */
export function badLine(name: string, line: number, problem: string): FitkitError {
  return new FitkitError('bad-file', `${name}, line ${line}: ${problem}`);
}

/**
 * Picks the style that reads most of the first lines, or returns `undefined` if all are blank.
 * `bytes` are whole lines, and `linesBefore` came before them.
 */
export function detectLayout(
  bytes: Uint8Array,
  linesBefore: number,
  hints: LayoutHints,
): Detected | undefined {
  const sample = takeSample(bytes, linesBefore);
  if (sample.length === 0) return undefined;
  const styles = STYLES.filter(({ decimal }) => decimal === (hints.decimal ?? decimal));
  const trials = styles
    .map((style) => tryStyle(sample, { ...style, hasId: hints.hasId }))
    // A comma in a line's only field is a separator, even if a gap as in ",4" spoils that reading.
    .filter(({ layout }) => hints.decimal ?? !isOneCommaField(layout));
  const { layout, readable } = trials.reduce((best, trial) =>
    (trial.readable.length - best.readable.length || trial.numbers - best.numbers) > 0
      ? trial
      : best,
  );
  if (layout.decimal === ',' && !hints.decimal) checkCommas(readable, layout, hints.name);

  // Other lines that cannot be read stay in, so that the parser reports them.
  const firstRow = readable.length > 0 ? sample.indexOf(readable[0]) : sample.length;
  const header = sample
    .slice(0, Math.min(firstRow, 1 + MOST_TITLE_LINES))
    .findLast(({ text }) => isHeader(text, layout));
  return header
    ? { layout, firstByte: header.next, linesBefore: header.number, headerLine: header.number }
    : { layout, firstByte: sample[0].byte, linesBefore: sample[0].number - 1 };
}

function isOneCommaField({ decimal, columns, hasId }: Layout): boolean {
  return decimal === ',' && columns + Number(hasId) === 1;
}

function takeSample(bytes: Uint8Array, linesBefore: number): SampleLine[] {
  const sample: SampleLine[] = [];
  for (let byte = 0, number = linesBefore + 1; byte < bytes.length; number++) {
    const { text, next } = lineAt(bytes, byte);
    if (!isBlank(text)) sample.push({ text, byte, next, number });
    const hasEnough = sample.length > 2 + MOST_TITLE_LINES && next > SAMPLE_BYTES;
    if (hasEnough || sample.length === SAMPLE_LINES) break;
    byte = next;
  }
  return sample;
}

/**
 * The lines that are all numbers in this style, of which the first sets the width, and how many
 * fields are numbers.
 */
function tryStyle(
  sample: readonly SampleLine[],
  style: Omit<Layout, 'columns'>,
): { layout: Layout; readable: SampleLine[]; numbers: number } {
  const layoutOf = ({ text }: SampleLine): Layout => ({
    ...style,
    columns: splitFields(text, style.separator).length - (style.hasId ? 1 : 0),
  });
  const readable = sample.filter((line) => 'values' in readRow(line.text, layoutOf(line)));
  const numbers = sample
    .flatMap(({ text }) => splitFields(text, style.separator))
    .filter((field) => !Number.isNaN(readNumber(field, style.decimal))).length;
  return { layout: layoutOf(readable.at(0) ?? sample[0]), readable, numbers };
}

/** A header has a name for each field, and no number. Between spaces, a name may be several words. */
function isHeader(line: string, { separator, decimal, columns, hasId }: Layout): boolean {
  const names = splitFields(line, separator);
  const count = columns + (hasId ? 1 : 0);
  const isName = (name: string): boolean =>
    /\p{L}/u.test(name) &&
    !GAP.test(name) &&
    !/^[+-]?[\d.]/.test(name) &&
    Number.isNaN(readNumber(name, decimal));
  const tabbed = line.trim().split('\t');
  if (separator === ' ' && tabbed.length === count)
    return tabbed.every((name) => isName(name.trim()));
  return names.length === count && names.every(isName);
}

/** Refuses to guess whether 1,234 is a little over one or a little over a thousand. */
function checkCommas(lines: readonly SampleLine[], layout: Layout, name: string): void {
  const withCommas = lines.flatMap((line) =>
    splitFields(line.text, layout.separator)
      .filter((field) => field.includes(','))
      .map((field) => ({ field, line })),
  );
  if (withCommas.length === 0) return;
  if (withCommas.some(({ field }) => !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(field))) return;
  const [{ field, line }] = withCommas;
  throw badLine(
    name,
    line.number,
    `the comma in ${show(field)} could be a decimal mark or could separate thousands. ` +
      'Pass --decimal , for the first; for the second, save the file without them.',
  );
}
