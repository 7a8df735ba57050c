import { dot, text } from '@observablehq/plot';
import type { Markish } from '@observablehq/plot';
import type { Picture } from '#picture';
import { FitkitError } from '../base/errors.js';
import { CHECKED_LATER, option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { showCount } from '../base/show.js';
import type { MatrixInput } from '../data/input.js';
import type { Label } from '../data/labels.js';
import { readNames } from '../estimator/feature-names.js';
import { prepareRows } from '../estimator/pipeline-steps.js';
import type { DocumentsInput } from '../text/text-transformer.js';
import { colorOf, COLORS, draw, INK } from './figure.js';
import { isLabeller, namesOf, stepsOf } from './models.js';
import type { Labeller } from './models.js';
import { SAMPLED_OPTIONS } from './options.js';
import type { SampledPlotOptions } from './options.js';
import { findMeans, findPlane } from './plane.js';
import {
  describeSample,
  drawPoints,
  readAllRows,
  readLabels,
  sampleRows,
  scaleOf,
} from './sample.js';
import type { NamedRows, Point } from './sample.js';
import { showLabels } from './text.js';

/** The options of {@link plotClusters}. */
export interface ClusterPlotOptions extends SampledPlotOptions {
  /** The two columns to show, by place or by name. Of more than two, the default is the principal axes. */
  readonly columns?: readonly [number | string, number | string] | undefined;
  /** The names of the columns of `x`. By default those of the table. */
  readonly names?: readonly string[] | undefined;
}

const WHO = 'plotClusters';
const OPTIONS = {
  ...SAMPLED_OPTIONS,
  names: CHECKED_LATER,
  columns: /* @__PURE__ */ option.custom(
    'two columns',
    (value) => Array.isArray(value) && value.length === 2,
  ),
};
/** The marks of more clusters would hide the points. */
const MOST_MARKED = 40;

/**
 * The rows in the colours of their clusters, with a mark at the mean of each. Unless they have two
 * numeric columns or `columns` picks two, a pipeline's rows are shown as its last step gets them.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 *
 * const x = [[0, 0], [0, 1], [9, 9], [9, 8]];
 * writeFileSync('clusters.svg', plotClusters(new KMeans({ k: 2 }).fit(x), x));
 * ```
 */
export function plotClusters(
  model: Labeller,
  x: MatrixInput | DocumentsInput,
  options?: ClusterPlotOptions,
): Picture;
/** The same from a label for each row. */
export function plotClusters(
  x: MatrixInput,
  labels: ArrayLike<Label>,
  options?: ClusterPlotOptions,
): Picture;
export function plotClusters(first: unknown, second: unknown, given?: unknown): Picture {
  const options: ClusterPlotOptions = checkOptions(OPTIONS, given, WHO);
  const predicted = isLabeller(first) ? first.predict(second as never) : second;
  const all = isLabeller(first) ? readForModel(first, second, options) : readNamed(first, options);
  const labels = readLabels(predicted, all.x.rows, WHO, 'labels');
  const { classes } = labels;
  const sample = sampleRows(all, labels, options.sampleSize);
  const plane = findPlane(sample, options.columns, WHO);
  const points = plane.place(sample);
  const isMarked = classes.length <= MOST_MARKED;
  const means = isMarked ? plane.place(findMeans(all.x, labels)) : [];
  const names = showLabels(isMarked ? classes : []);
  // A short label fits in the mark, and then needs no legend.
  const isShort = names.every((name) => name.length <= 2);
  const size = describeSample(points.length, all.x.rows);
  return draw(
    {
      title: showCount(classes.length, 'cluster'),
      notes: isMarked ? [size, 'circles are means'] : [size],
      legend: isShort ? [] : names,
      x: scaleOf([...points, ...means], 'x', plane.axes[0]),
      y: scaleOf([...points, ...means], 'y', plane.axes[1]),
      marks: [drawPoints(points), drawMeans(means, names, isShort)],
    },
    options,
  );
}

function readNamed(given: unknown, { names }: ClusterPlotOptions): NamedRows {
  const all = readAllRows(given, WHO);
  return names ? { ...all, names: readNames(names, all.x.columns, WHO, 'names') } : all;
}

/** Principal axes of the rows as they came would show little but the column with the largest unit. */
function readForModel(model: Labeller, x: unknown, options: ClusterPlotOptions): NamedRows {
  const steps = stepsOf(model);
  if (options.columns || steps.length === 1) return readNamed(x, options);
  try {
    const all = readNamed(x, options);
    if (all.x.columns <= 2) return all;
  } catch (error) {
    // The model has taken these rows, so they are sound. They have text or gaps.
    if (!(error instanceof FitkitError)) throw error;
  }
  const prepared = readAllRows(prepareRows(steps, x), WHO);
  return prepared.x.columns <= 2 ? { ...prepared, names: namesOf(model) } : prepared;
}

/** A ring at each mean. Its name stands in it if it is short, and above it if there is no legend. */
function drawMeans(means: readonly Point[], names: readonly string[], isShort: boolean): Markish {
  const at = { x: 'x', y: 'y' };
  const stroke = ({ group }: Point): string => colorOf(group);
  const style = isShort ? { fontWeight: 'bold' } : { dy: -18, stroke: 'white' };
  return [
    dot(means, { ...at, r: 10, fill: 'white', stroke, strokeWidth: 2.5 }),
    text(isShort || names.length > COLORS.length ? means : [], {
      ...at,
      ...style,
      text: ({ group }: Point) => names[group],
      fill: INK,
    }),
  ];
}
