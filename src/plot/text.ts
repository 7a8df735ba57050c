// Labels and numbers, as a plot shows them.
import type { Label } from '../data/labels.js';
import { toPlainText } from '../formats/text-table.js';

const LONGEST_LABEL = 28;

/** In pixels, on average, in a wide font of the plots' size: a letter, and what a capital and a digit add. */
const [LETTER_WIDTH, CAPITAL_EXTRA, DIGIT_EXTRA] = [6.6, 2.2, 1.1];

/** So many letters of a label's start stay when its middle is cut. */
const HEAD = 8;

/** These are about twice as wide as Latin letters. */
const WIDE_LETTERS =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;

/** A label of the user's, on one short line, and without what XML cannot hold. */
export function showLabel(label: Label, longest = LONGEST_LABEL): string {
  return cutEnd(lettersOf(label), longest);
}

/** The same for labels that stand together. Those that would look alike lose the start that they share. */
export function showLabels(labels: readonly Label[], longest = LONGEST_LABEL): string[] {
  const all = labels.map(lettersOf);
  const cut = all.map((letters) => cutEnd(letters, longest));
  const room = longest - HEAD - 1;
  return all.map((letters, i) => {
    const alike = all.filter((_, j) => j !== i && cut[j] === cut[i]);
    if (alike.length === 0 || letters.length <= longest) return cut[i];
    const shared = Math.max(...alike.map((other) => countShared(letters, other)));
    const rest = letters.slice(Math.min(shared - (room >> 2), letters.length - room));
    return `${letters.slice(0, HEAD).join('')}…${cutEnd(rest, room)}`;
  });
}

function lettersOf(label: Label): string[] {
  const line = toPlainText(String(label).replace(/\r\n|[\t\n\r]/g, ' '));
  return Array.from(line.replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd'));
}

function cutEnd(letters: readonly string[], longest: number): string {
  return letters.length > longest ? `${letters.slice(0, longest - 1).join('')}…` : letters.join('');
}

function countShared(a: readonly string[], b: readonly string[]): number {
  const first = a.findIndex((letter, i) => letter !== b[i]);
  return first < 0 ? a.length : first;
}

/** About how many pixels the longest of some labels takes. */
export function widthOf(labels: readonly string[]): number {
  const widths = labels.map((label) => {
    const count = (kind: RegExp): number => label.match(kind)?.length ?? 0;
    const letters = Array.from(label).length + count(WIDE_LETTERS);
    return (
      LETTER_WIDTH * letters + CAPITAL_EXTRA * count(/[\p{Lu}mw…]/gu) + DIGIT_EXTRA * count(/\d/g)
    );
  });
  return Math.ceil(widths.reduce((most, width) => Math.max(most, width), 0));
}

/** Three significant digits, or all that a whole part has. Long runs of zeros become an exponent. */
export function showNumber(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4))
    return Number(value.toPrecision(3)).toExponential();
  const digits = size >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString('en', digits);
}
