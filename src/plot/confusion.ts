import { cell, text } from '@observablehq/plot';
import type { Picture } from '#picture';
import { sumOf } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import type { Label } from '../data/labels.js';
import { confusionMatrix } from '../metrics/reports.js';
import { CLASS_OPTIONS } from '../metrics/scoring-metric.js';
import type { ClassOptions } from '../metrics/scoring-metric.js';
import { draw, INK, showLabel, showNumber, widthOf } from './figure.js';
import { PLOT_OPTIONS } from './options.js';
import type { PlotOptions } from './options.js';

const WHO = 'plotConfusionMatrix';
/** Beyond the first there is no room for counts, and beyond the second none for labels. */
const [MOST_COUNTED, MOST_CLASSES] = [15, 60];

interface Cell {
  readonly row: number;
  readonly column: number;
  readonly count: number;
  /** Of its true class. */
  readonly share: number;
}

/** How often each class is taken for each. A cell's shade is its share of the true class. */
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
  const names = classes.map((label) => showLabel(label));
  const isTilted = names.length * (widthOf(names) + 8) > 440;
  const marginBottom = 48 + (isTilted ? 0.7 * widthOf(names) : 0);
  // The axes hold places, since two labels may look alike once they are cut short.
  const axis = {
    domain: [...names.keys()],
    tickFormat: (place: number) => names[place],
    tickSize: 0,
  };
  const at = { x: 'column', y: 'row' };
  return draw(
    {
      title: 'Confusion matrix',
      note: `Accuracy ${(100 * accuracy).toFixed(1)}%; the shade is the share of the true class`,
      height: Math.max(300, 15 * names.length) + 76 + marginBottom,
      marginLeft: 44 + widthOf(names),
      marginBottom,
      x: { ...axis, label: 'Predicted', tickRotate: isTilted ? -40 : 0, padding: 0.03 },
      y: { ...axis, label: 'True', padding: 0.03 },
      color: { type: 'linear', scheme: 'blues', domain: [0, 1], range: [0.03, 0.9] },
      marks: [
        cell(cells, { ...at, fill: 'share' }),
        text(names.length > MOST_COUNTED ? [] : cells, {
          ...at,
          text: ({ count }: Cell) => showNumber(count),
          fill: ({ share }: Cell) => (share > 0.6 ? 'white' : INK),
        }),
      ],
    },
    settings,
  );
}
