import { line } from '@observablehq/plot';
import type { Picture } from '#picture';
import { invalidInput } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import type { Label } from '../data/labels.js';
import { POSITIVE } from '../metrics/classification.js';
import { areaOf, readScored, visitTies } from '../metrics/probabilities.js';
import type { ClassValues, LogLossOptions, Scored } from '../metrics/probabilities.js';
import { CLASS_OPTIONS } from '../metrics/scoring-metric.js';
import { colorOf, draw, FAINT, showLabel } from './figure.js';
import { PLOT_OPTIONS } from './options.js';
import type { PlotOptions } from './options.js';

/** The options of {@link plotRoc}. */
export interface RocPlotOptions extends PlotOptions, LogLossOptions {}

const WHO = 'plotRoc';
/** A point that is less than this from the last along the curve is left out. It is below a pixel. */
const LEAST_STEP = 1e-3;

/** The ROC curve of scores or probabilities, as `rocAuc` takes them. Several classes go each against the rest. */
export function plotRoc(
  truth: ArrayLike<Label>,
  scores: ClassValues,
  options?: RocPlotOptions,
): Picture {
  const settings: RocPlotOptions = checkOptions(
    { ...PLOT_OPTIONS, ...CLASS_OPTIONS, positive: POSITIVE },
    options,
    WHO,
  );
  const scored = readScored(truth, scores, settings, WHO);
  const isBinary = scored.columns <= 2;
  const curves = (isBinary ? [scored.columns - 1] : [...scored.labels.keys()])
    .map((column) => ({ column, area: areaOf(scored, column) }))
    .filter(({ area }) => !Number.isNaN(area));
  if (curves.length === 0) throw invalidInput(WHO, 'truth has only one class. A curve needs two.');
  const legend = curves.map(
    ({ column, area }) => `${showLabel(scored.labels[column], 18)}: ${area.toFixed(3)}`,
  );
  const rate = { domain: [0, 1], grid: true, inset: 4 };
  return draw(
    {
      title: 'ROC curve',
      note: isBinary ? `Area for ${legend[0]}` : 'Each class against the rest, with its area',
      legend: isBinary ? [] : legend,
      x: { ...rate, label: 'False positive rate' },
      y: { ...rate, label: 'True positive rate' },
      marks: [
        line([0, 1], { x: Number, y: Number, stroke: FAINT, strokeDasharray: '4 3' }),
        curves.map(({ column }, place) =>
          line(traceCurve(scored, column), { stroke: colorOf(place), strokeWidth: 2 }),
        ),
      ],
    },
    settings,
  );
}

/** From (1, 1) to (0, 0), as the threshold rises. */
function traceCurve(scored: Scored, column: number): [number, number][] {
  const below: [number, number][] = [];
  let [negatives, positives] = [0, 0];
  visitTies(scored, column, (tiedPositives, tiedNegatives) => {
    below.push([(negatives += tiedNegatives), (positives += tiedPositives)]);
  });
  const points: [number, number][] = [[1, 1]];
  for (const [passed, missed] of below) {
    const [[lastX, lastY], x, y] = [
      points[points.length - 1],
      1 - passed / negatives,
      1 - missed / positives,
    ];
    if (lastX - x + (lastY - y) >= LEAST_STEP || x + y === 0) points.push([x, y]);
  }
  return points;
}
