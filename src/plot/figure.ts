// What all plots share: their size, heading, colours and legend. The last two are marks, since Plot's
// own are HTML around the SVG, which a file cannot hold.
import { dot, text } from '@observablehq/plot';
import type { Markish, PlotOptions as Drawing } from '@observablehq/plot';
import { toPicture } from '#picture';
import type { Picture } from '#picture';
import type { Label } from '../data/labels.js';
import { toPlainText } from '../formats/text-table.js';
import type { PlotOptions } from './options.js';

export interface Figure extends Pick<Drawing, 'x' | 'y' | 'color' | 'height' | 'marginBottom'> {
  readonly title: string;
  /** A line below the title. */
  readonly note?: string;
  /** What each colour stands for. It is left out if colours repeat. */
  readonly legend?: readonly string[];
  readonly marginLeft?: number;
  readonly marks: readonly Markish[];
}

/** Tableau's ten, which were chosen to be told apart. */
const COLORS =
  '#4e79a7 #f28e2c #59a14f #e15759 #af7aa1 #76b7b2 #edc949 #9c755f #ff9da7 #8c8c8c'.split(' ');
export const [INK, FAINT] = ['#222222', '#777777'];

/** Plot would put the label of y where the title is. */
const AXIS = { labelAnchor: 'center', labelArrow: 'none' } as const;

const [TOP, LONGEST_LABEL, LETTER_WIDTH] = [64, 28, 6.6];

export function colorOf(place: number): string {
  return COLORS[place % COLORS.length];
}

/** A label of the user's, on one short line, and without what XML cannot hold. */
export function showLabel(label: Label, longest = LONGEST_LABEL): string {
  const letters = Array.from(
    toPlainText(String(label)).replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd'),
  );
  return letters.length > longest ? `${letters.slice(0, longest - 1).join('')}…` : letters.join('');
}

/** About how many pixels the longest of some labels takes. */
export function widthOf(labels: readonly string[]): number {
  return Math.ceil(LETTER_WIDTH * labels.reduce((most, own) => Math.max(most, own.length), 0));
}

/** Three significant digits, or all that a whole part has. */
export function showNumber(value: number): string {
  const digits =
    Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString('en', digits);
}

export function draw(figure: Figure, options: PlotOptions): Picture {
  const { title, note, legend = [], marks, marginLeft = 84, marginBottom = 48, ...scales } = figure;
  const shown = legend.length <= COLORS.length ? legend : [];
  const heading = showLabel(options.title ?? title, 100);
  const line = { frameAnchor: 'top-left', dx: 12 - marginLeft, text: String } as const;
  return toPicture({
    marginBottom,
    ...scales,
    x: { ...AXIS, labelOffset: marginBottom - 8, ...scales.x },
    y: { ...AXIS, labelOffset: marginLeft - 10, ...scales.y },
    width: options.width ?? 640,
    height: options.height ?? figure.height ?? 420,
    marginTop: TOP,
    marginLeft,
    marginRight: shown.length > 0 ? 44 + widthOf(shown) : 24,
    ariaLabel: heading,
    style: { background: 'white', color: INK, fontSize: '12px' },
    marks: [
      ...marks,
      text([heading], { ...line, dy: 12 - TOP, fontSize: 16, fontWeight: 'bold' }),
      text(note ? [note] : [], { ...line, dy: 33 - TOP, fill: FAINT }),
      shown.map(drawKey),
    ],
  });
}

function drawKey(label: string, place: number): Markish {
  const at = { frameAnchor: 'top-right', dy: 8 + 19 * place } as const;
  return [
    dot([0], { ...at, dx: 20, r: 5, fill: colorOf(place) }),
    text([label], { ...at, dx: 31, text: String, textAnchor: 'start', lineAnchor: 'middle' }),
  ];
}
