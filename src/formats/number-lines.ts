// One line of a text file of numbers, in any of the ways that people save them.
import { show, showCount } from '../base/show.js';

/** How the lines of one file are written. */
export interface Layout {
  /** A space stands for any run of spaces and tabs. */
  readonly separator: ' ' | ',' | ';' | '|';
  readonly decimal: '.' | ',';
  /** How many numbers a line has. */
  readonly columns: number;
  /** Whether an id comes before them. */
  readonly hasId: boolean;
}

/** A line's content, or what is wrong with it. */
export type Row = { readonly id: string; readonly values: number[] } | { readonly problem: string };

/** Written so that no input can make it backtrack. */
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** What a spreadsheet writes in place of a number, in any language: #DIV/0!, #N/A, #WERT!, ####. */
const SPREADSHEET_ERROR =
  /^\s*#(?:[\p{Lu}¡¿][\p{Lu}/0_]*[!?]|N\/?[ADV](?!\p{L})|##+[\s,;|]+[+-]?\d)/u;

/** Whether a line has no content: it is empty, a `#` comment, or a spreadsheet's empty row. */
export function isBlank(line: string): boolean {
  if (/^\s*#/.test(line)) return !SPREADSHEET_ERROR.test(line);
  // eslint-disable-next-line no-control-regex -- old Windows tools end a file with Ctrl-Z
  return !/[^\s,;|"\x1a]/.test(line);
}

/** The fields of a line, without padding, quotes, or the empty ones that trail it. */
export function splitFields(line: string, separator: Layout['separator']): string[] {
  const fields = separator === ' ' ? line.trim().split(/[ \t]+/) : line.split(separator);
  const bare = fields.map((field) =>
    field
      .trim()
      .replace(/^"(.*)"$/, '$1')
      .trim(),
  );
  while (bare.at(-1) === '') bare.pop();
  return bare;
}

/** The number that a field spells, or NaN. */
export function readNumber(field: string, decimal: Layout['decimal']): number {
  if (decimal === ',' && field.includes('.')) return NaN;
  const plain = field.replace(decimal, '.').replaceAll('\u2212', '-');
  return NUMBER.test(plain) ? Number(plain) : NaN;
}

/** Reads a line that is not blank. */
export function readRow(line: string, { separator, decimal, columns, hasId }: Layout): Row {
  const fields = splitFields(line, separator);
  const id = hasId ? (fields.shift() ?? '') : '';
  const values = fields.map((field) => readNumber(field, decimal));
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) {
    const place = `field ${bad + (hasId ? 2 : 1)}`;
    if (fields[bad] === '')
      return { problem: `${place} is empty. Fill it in, or remove the line.` };
    const example = `a finite number, such as -1234${decimal}5`;
    return {
      problem: `${place} is ${show(fields[bad])}, but it must be ${example}. Correct or remove the line.`,
    };
  }
  if (values.length === columns && columns > 0) return { id, values };
  const expected = `${hasId ? 'an id and ' : ''}${showCount(Math.max(1, columns), 'number')}`;
  const found = showCount(values.length + (hasId ? 1 : 0), 'field');
  return { problem: `expected ${expected}, but found ${found}. Correct or remove the line.` };
}
