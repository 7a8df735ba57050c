// Labels and numbers, as a plot shows them.
import type { Label } from '../data/labels.js';
import { toPlainText } from '../formats/text-table.js';

const LONGEST_LABEL = 28;

/** In pixels, on average, at the plots' font size. */
const LETTER_WIDTH = 6.6;

/** These are about twice as wide as Latin letters. */
const WIDE_LETTERS =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;

/** A label of the user's, on one short line, and without what XML cannot hold. */
export function showLabel(label: Label, longest = LONGEST_LABEL): string {
  const letters = Array.from(
    toPlainText(String(label)).replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd'),
  );
  return letters.length > longest ? `${letters.slice(0, longest - 1).join('')}…` : letters.join('');
}

/** About how many pixels the longest of some labels takes. */
export function widthOf(labels: readonly string[]): number {
  const lengths = labels.map((label) => label.replace(WIDE_LETTERS, '..').length);
  return Math.ceil(LETTER_WIDTH * lengths.reduce((most, length) => Math.max(most, length), 0));
}

/** Three significant digits, or all that a whole part has. Long runs of zeros become an exponent. */
export function showNumber(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4))
    return Number(value.toPrecision(3)).toExponential();
  const digits = size >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString('en', digits);
}
