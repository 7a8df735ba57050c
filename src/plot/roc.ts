import { line } from '@observablehq/plot';
import type { Picture } from '#picture';
import { sumOf } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import type { Label } from '../data/labels.js';
import { POSITIVE } from '../metrics/classification.js';
import { findPositive } from '../metrics/pairs.js';
import { areaOf, readScored, visitTies } from '../metrics/probabilities.js';
import type { ClassValues, LogLossOptions, Scored } from '../metrics/probabilities.js';
import { CLASS_OPTIONS } from '../metrics/scoring-metric.js';
import { colorOf, COLORS, draw, FAINT } from './figure.js';
import { PLOT_OPTIONS } from './options.js';
import type { PlotOptions } from './options.js';
import { showLabels } from './text.js';

/** The options of {@link plotRoc}. */
export interface RocPlotOptions extends PlotOptions, LogLossOptions {}

const WHO = 'plotRoc';
/** A point that is less than this from the last along the curve is left out. It is below a pixel. */
const LEAST_STEP = 1e-3;

/**
 * The ROC curve of scores or probabilities, as `rocAuc` takes them. Several classes go each against
 * the rest, unless `positive` picks one.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 *
 * writeFileSync('roc.svg', plotRoc([0, 0, 1, 1], [0.1, 0.4, 0.35, 0.8]));
 * ```
 */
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
  const curves = chooseColumns(scored, settings.positive)
    .map((column) => ({ column, area: areaOf(scored, column) }))
    .filter(({ area }) => !Number.isNaN(area));
  if (curves.length === 0) {
    const problem = 'truth has only one class, or lacks the positive one';
    throw invalidInput(WHO, `${problem}. A curve needs rows of its class, and of another.`);
  }
  const hasLegend = curves.length <= COLORS.length;
  const names = showLabels(hasLegend ? curves.map(({ column }) => scored.labels[column]) : [], 18);
  const legend = names.map((name, i) => `${name}: ${curves[i].area.toFixed(3)}`);
  const isSingle = curves.length === 1;
  const mean = sumOf(curves.map(({ area }) => area)) / curves.length;
  const several = [
    `Each class against the rest${hasLegend ? ', with its area' : ''}`,
    `mean area ${mean.toFixed(3)}`,
  ];
  const rate = { values: [0, 1], grid: true, inset: 4 };
  return draw(
    {
      title: 'ROC curve',
      notes: isSingle ? [`Area for ${legend[0]}`] : several,
      legend: isSingle ? [] : legend,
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

/** The columns of the scores that get a curve. */
function chooseColumns({ columns, labels }: Scored, positive: Label | undefined): number[] {
  if (columns === 1) return [0];
  if (positive !== undefined) return [findPositive(labels, positive, WHO)];
  return columns === 2 ? [1] : [...labels.keys()];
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
    const [lastX, lastY] = points[points.length - 1];
    const [x, y] = [1 - passed / negatives, 1 - missed / positives];
    if (lastX - x + (lastY - y) >= LEAST_STEP || x + y === 0) points.push([x, y]);
  }
  return points;
}
