// What all plots share: their size, heading, colours and legend. The last two are marks, since Plot's
// own are HTML around the SVG, which a file cannot hold.
import { dot, text } from '@observablehq/plot';
import type { Markish, PlotOptions as Drawing } from '@observablehq/plot';
import { toPicture } from '#picture';
import type { Picture } from '#picture';
import type { PlotOptions } from './options.js';
import { showLabel, widthOf } from './text.js';

export interface Figure extends Pick<
  Drawing,
  'x' | 'y' | 'color' | 'width' | 'height' | 'marginBottom'
> {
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

export function colorOf(place: number): string {
  return COLORS[place % COLORS.length];
}

export function draw(figure: Figure, options: PlotOptions): Picture {
  const {
    title,
    notes,
    legend = [],
    marks,
    marginLeft = 84,
    marginBottom = 48,
    ...scales
  } = figure;
  const { width = figure.width ?? WIDTH, height = figure.height ?? 420 } = options;
  const room = width - 2 * PADDING;
  const heading = showLabel(options.title ?? title, Math.floor(room / TITLE_LETTER));
  const lines = widthOf([notes.join('; ')]) <= room ? [notes.join('; ')] : notes;
  const marginTop = NOTES_TOP + NOTE_HEIGHT * lines.length + 15;
  const keys = legend.length <= COLORS.length ? legend : [];
  const write = (line: string, top: number, style: object): Markish => {
    const at = { frameAnchor: 'top-left', dx: PADDING - marginLeft, dy: top - marginTop } as const;
    return text([line], { ...at, ...style, text: String });
  };
  return toPicture({
    ...scales,
    x: { ...AXIS, labelOffset: marginBottom - 8, ...scales.x },
    y: { ...AXIS, labelOffset: marginLeft - 10, ...scales.y },
    width,
    height,
    marginTop,
    marginBottom,
    marginLeft,
    marginRight: keys.length > 0 ? 44 + widthOf(keys) : MARGIN_RIGHT,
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

function drawKey(label: string, place: number): Markish {
  const at = { frameAnchor: 'top-right', dy: 8 + 19 * place } as const;
  return [
    dot([0], { ...at, dx: 20, r: 5, fill: colorOf(place) }),
    text([label], { ...at, dx: 31, text: String, textAnchor: 'start', lineAnchor: 'middle' }),
  ];
}
