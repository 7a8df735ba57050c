// What all plots share: their size, heading, colours and legend. The last two are marks, since Plot's
// own are HTML around the SVG, which a file cannot hold.
import { dot, text } from '@observablehq/plot';
import type { Markish, PlotOptions as Drawing } from '@observablehq/plot';
import { toPicture } from '#picture';
import type { Picture } from '#picture';
import { fitAxis, makeAxis, widthOfTicks } from './axis.js';
import type { PlotOptions } from './options.js';
import { showLabel, widthOf } from './text.js';

/** A scale of Plot's. Given the `values` that it must span, it gets ticks that suit them and its room. */
export type Scale = NonNullable<Drawing['x']> & { readonly values?: readonly number[] };

export interface Figure extends Pick<Drawing, 'color' | 'width' | 'height' | 'marginBottom'> {
  readonly x: Scale;
  readonly y: Scale;
  readonly title: string;
  /** What is said below the title: on one line if it fits, or else on a line each. */
  readonly notes: readonly string[];
  /** What each colour stands for. It is left out if colours repeat. */
  readonly legend?: readonly string[];
  readonly marginLeft?: number;
  readonly marks: readonly Markish[];
}

/** Tableau's ten, which were chosen to be told apart. */
export const COLORS =
  '#4e79a7 #f28e2c #59a14f #e15759 #af7aa1 #76b7b2 #edc949 #9c755f #ff9da7 #8c8c8c'.split(' ');
export const [INK, FAINT] = ['#222222', '#707070'];

/** The usual width, and the margin where there is no legend. */
export const [WIDTH, MARGIN_RIGHT] = [640, 24];

/** Plot would put the label of y where the title is. */
const AXIS = { labelAnchor: 'center', labelArrow: 'none' } as const;

/** In pixels: the space around the heading, the top of the notes, the height of each, and a letter of the title. */
const [PADDING, NOTES_TOP, NOTE_HEIGHT, TITLE_LETTER] = [12, 33, 16, 9];

/** The pixels from one tick of y to the next. */
const TICK_HEIGHT = 40;

export function colorOf(place: number): string {
  return COLORS[place % COLORS.length];
}

export function draw(figure: Figure, options: PlotOptions): Picture {
  const { notes, legend = [], marks, color, marginBottom = 48 } = figure;
  const { width = figure.width ?? WIDTH, height = figure.height ?? 420 } = options;
  const room = width - 2 * PADDING;
  const heading = showLabel(options.title ?? figure.title, Math.floor(room / TITLE_LETTER));
  const lines = widthOf([notes.join('; ')]) <= room ? [notes.join('; ')] : notes;
  const keys = legend.length <= COLORS.length ? legend : [];
  const marginTop = NOTES_TOP + NOTE_HEIGHT * lines.length + 15;
  const marginRight = keys.length > 0 ? 44 + widthOf(keys) : MARGIN_RIGHT;
  const { x, y, marginLeft } = fitScales(
    figure,
    width - marginRight,
    height - marginTop - marginBottom,
  );
  const write = (line: string, top: number, style: object): Markish => {
    const at = { frameAnchor: 'top-left', dx: PADDING - marginLeft, dy: top - marginTop } as const;
    return text([line], { ...at, ...style, text: String });
  };
  return toPicture({
    ...{ width, height, marginTop, marginRight, marginBottom, marginLeft, color },
    x: { ...AXIS, labelOffset: marginBottom - 8, ...x },
    y: { ...AXIS, labelOffset: marginLeft - 10, ...y },
    ariaLabel: heading,
    style: { background: 'white', color: INK, fontSize: '12px' },
    marks: [
      ...marks,
      write(heading, PADDING, { fontSize: 16, fontWeight: 'bold' }),
      lines.map((line, i) => write(line, NOTES_TOP + NOTE_HEIGHT * i, { fill: FAINT })),
      keys.map(drawKey),
    ],
  });
}

/** The ticks of y settle the left margin, and what is left of the `width` settles those of x. */
function fitScales(
  figure: Figure,
  width: number,
  height: number,
): { x: Scale; y: Scale; marginLeft: number } {
  const { values: across, ...x } = figure.x;
  const { values: down, ...y } = figure.y;
  const left = down && makeAxis(y.label ?? '', down, Math.max(2, Math.round(height / TICK_HEIGHT)));
  const marginLeft = figure.marginLeft ?? Math.max(84, left ? 42 + widthOfTicks(left) : 0);
  const bottom = across && fitAxis(x.label ?? '', across, width - marginLeft);
  return { x: { ...x, ...bottom }, y: { ...y, ...left }, marginLeft };
}

function drawKey(label: string, place: number): Markish {
  const at = { frameAnchor: 'top-right', dy: 8 + 19 * place } as const;
  return [
    dot([0], { ...at, dx: 20, r: 5, fill: colorOf(place) }),
    text([label], { ...at, dx: 31, text: String, textAnchor: 'start', lineAnchor: 'middle' }),
  ];
}
