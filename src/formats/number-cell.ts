// A number, in any of the ways that people and spreadsheets write one.

/** The mark between the whole part and the fraction. The other one may separate thousands. */
export type Decimal = '.' | ',';

export interface NumberCell {
  readonly value: number;
  /** A currency sign, `%`, or nothing. A percentage has been divided by 100. */
  readonly unit: string;
}

/** Written so that no input can make it backtrack. */
export const PLAIN_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

const INFINITY = /^([+-]?)(?:inf|infinity|∞)$/i;

/** A bracket, signs around a currency, the digits, the exponent, a unit, a minus and a bracket. */
const PARTS =
  /^(\(?)([+-]?)(?:(\p{Sc}) *([+-]?))?([\d.,](?:[\d.,' ]*[\d.])?)(?:e([+-]?\d{1,4}))?(?: ?([%\p{Sc}]))?(-?)(\)?)$/iu;

/** The whole part and the fraction. India groups by hundreds above a thousand. */
const DIGITS = {
  '.': /^(\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  ',': /^(\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,(\d+))?$/,
};

const LONGEST_DRESSED = 80;

/** Full-width digits and signs, typographic minuses and apostrophes, and narrow spaces. */
function toAscii(cell: string): string {
  if (!/[\u00a0-\uffff]/.test(cell)) return cell;
  return cell
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\u2212\u2013]/g, '-')
    .replace(/[\u00a0\u2009\u202f]/g, ' ')
    .replaceAll('\u2019', "'");
}

/** The number that a trimmed cell spells, if it does. One that overflows does not count. */
export function readNumberCell(cell: string, decimal: Decimal): NumberCell | undefined {
  if (decimal === '.' && PLAIN_NUMBER.test(cell)) return finite(Number(cell), '');
  if (cell.length > LONGEST_DRESSED) return undefined;
  const text = toAscii(cell);
  const infinite = INFINITY.exec(text);
  if (infinite) return { value: infinite[1] === '-' ? -Infinity : Infinity, unit: '' };

  // The accounting format of spreadsheets.
  if (/^\p{Sc} *-$|^- *\p{Sc}$/u.test(text)) return { value: 0, unit: text.replace(/[ -]/g, '') };
  const parts = PARTS.exec(text);
  if (!parts) return undefined;
  const [, open, outer, before = '', inner = '', digits, power = '0', after = '', minus, close] =
    parts;
  const signs = open + outer + inner + minus;
  const [, whole = '', fraction = ''] = DIGITS[decimal].exec(digits) ?? [];
  if (whole + fraction === '' || signs.length > 1 || open.length !== close.length) return undefined;
  if (before && after) return undefined;
  const exponent = Number(power) - (after === '%' ? 2 : 0);
  const size = Number(`${whole.replace(/\D/g, '')}.${fraction}e${exponent}`);
  return finite(signs === '' || signs === '+' ? size : -size, before + after);
}

function finite(value: number, unit: string): NumberCell | undefined {
  return Number.isFinite(value) ? { value, unit } : undefined;
}

/** Whether digits are a code, such as 08123 or +4930123456, that a number would not give back. */
export function isCode(cell: string): boolean {
  if (/^(?:0\d+|\+\d{9,})$/.test(cell)) return true;
  return /^-?\d{16,}$/.test(cell) && String(Number(cell)) !== cell;
}
