import { cell, text } from '@observablehq/plot';
import type { Picture } from '#picture';
import { sumOf } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import type { Label } from '../data/labels.js';
import { confusionMatrix } from '../metrics/reports.js';
import { CLASS_OPTIONS } from '../metrics/scoring-metric.js';
import type { ClassOptions } from '../metrics/scoring-metric.js';
import { draw, INK, MARGIN_RIGHT, WIDTH } from './figure.js';
import type { Figure } from './figure.js';
import { PLOT_OPTIONS } from './options.js';
import type { PlotOptions } from './options.js';
import { showLabels, showNumber, widthOf } from './text.js';

const WHO = 'plotConfusionMatrix';
/** Beyond the first, counts of 0 would hide the others. Beyond the second there is no room for labels. */
const [MOST_WITH_ZEROS, MOST_CLASSES] = [15, 60];
/** The pixels that a line of text needs. */
const LEAST_CELL = 15;

interface Cell {
  readonly row: number;
  readonly column: number;
  readonly count: number;
  /** Of its true class. */
  readonly share: number;
}

/**
 * How often each class is taken for each. A cell's shade is its share of the true class.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 *
 * const [truth, prediction] = [['cat', 'cat', 'dog'], ['cat', 'dog', 'dog']];
 * writeFileSync('confusion.svg', plotConfusionMatrix(truth, prediction));
 * ```
 */
export function plotConfusionMatrix(
  truth: ArrayLike<Label>,
  prediction: ArrayLike<Label>,
  options?: PlotOptions & ClassOptions,
): Picture {
  const settings: PlotOptions & ClassOptions = checkOptions(
    { ...PLOT_OPTIONS, ...CLASS_OPTIONS },
    options,
    WHO,
  );
  const { classes, counts } = confusionMatrix(truth, prediction, {
    classes: settings.classes,
    sampleWeight: settings.sampleWeight,
  });
  if (classes.length > MOST_CLASSES) {
    const problem = `there are ${classes.length} classes, and the limit is ${MOST_CLASSES}`;
    throw new FitkitError('limit', `${WHO}: ${problem}. Use classificationReport, or merge some.`);
  }
  const totals = counts.map(sumOf);
  const cells = counts.flatMap((own, row) =>
    own.map((count, column) => ({ row, column, count, share: count && count / totals[row] })),
  );
  const accuracy = sumOf(counts.map((own, row) => own[row])) / sumOf(totals);
  const at = { x: 'column', y: 'row' };
  const counted = cells.filter(({ count }) => count > 0 || classes.length <= MOST_WITH_ZEROS);
  const countWidth = widthOf(counted.map(({ count }) => showNumber(count))) + 4;
  const { showsCounts, ...layout } = layOut(showLabels(classes), countWidth, settings);
  return draw(
    {
      title: 'Confusion matrix',
      notes: [
        `Accuracy ${(100 * accuracy).toFixed(1)}%`,
        'the shade is the share of the true class',
      ],
      ...layout,
      color: { type: 'linear', scheme: 'blues', domain: [0, 1], range: [0.03, 0.9] },
      marks: [
        cell(cells, { ...at, fill: 'share' }),
        text(showsCounts ? counted : [], {
          ...at,
          text: ({ count }: Cell) => showNumber(count),
          fill: ({ share }: Cell) => (share > 0.6 ? 'white' : INK),
        }),
      ],
    },
    settings,
  );
}

/** The size and the axes, with room for the name of each class, and for the counts unless the size is given. */
function layOut(
  names: readonly string[],
  countWidth: number,
  given: PlotOptions,
): Omit<Figure, 'title' | 'notes' | 'marks'> & { showsCounts: boolean } {
  const longest = widthOf(names);
  const across = Math.max(LEAST_CELL, countWidth) * names.length;
  const marginLeft = 44 + longest;
  const width = given.width ?? Math.max(WIDTH, marginLeft + across + MARGIN_RIGHT);
  const cellWidth = (width - marginLeft - MARGIN_RIGHT) / names.length;
  const tilt = cellWidth >= longest + 8 ? 0 : cellWidth >= 1.5 * LEAST_CELL ? 40 : 90;
  const marginBottom = 48 + Math.ceil(longest * Math.sin((tilt * Math.PI) / 180));
  // The axes hold places, since two labels may look alike once they are cut short.
  const axis = {
    domain: [...names.keys()],
    tickFormat: (place: number) => names[place],
    tickSize: 0,
    padding: 0.03,
  };
  const margins = 76 + marginBottom;
  const height = given.height ?? Math.max(300, LEAST_CELL * names.length) + margins;
  return {
    showsCounts: cellWidth >= countWidth && (height - margins) / names.length >= 0.7 * LEAST_CELL,
    width,
    height,
    marginLeft,
    marginBottom,
    x: { ...axis, label: 'Predicted', tickRotate: -tilt },
    y: { ...axis, label: 'True' },
  };
}
