import { dot, text } from '@observablehq/plot';
import type { Markish } from '@observablehq/plot';
import type { Picture } from '#picture';
import { invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { show, showCount } from '../base/show.js';
import type { MatrixInput } from '../data/input.js';
import type { Label } from '../data/labels.js';
import { toMatrix } from '../data/matrix.js';
import { valueAt } from '../data/rows.js';
import { PCA } from '../decomposition/pca.js';
import { colorOf, draw, INK } from './figure.js';
import { isLabeller } from './models.js';
import type { Labeller } from './models.js';
import { SAMPLED_OPTIONS } from './options.js';
import type { SampledPlotOptions } from './options.js';
import { columnNames, describeSample, drawPoints, sampleLabels, sampleRows } from './sample.js';
import type { Point, Sample } from './sample.js';
import { showLabel } from './text.js';

/** The options of {@link plotClusters}. */
export interface ClusterPlotOptions extends SampledPlotOptions {
  /** The two columns to show, by place or by name. Of more than two, the default is the principal axes. */
  readonly columns?: readonly [number | string, number | string] | undefined;
}

/** Where the rows of a sample lie on the page. */
interface Plane {
  readonly axes: readonly string[];
  readonly at: (row: number, axis: number) => number;
}

const WHO = 'plotClusters';
const OPTIONS = {
  ...SAMPLED_OPTIONS,
  columns: /* @__PURE__ */ option.custom(
    'two columns',
    (value) => Array.isArray(value) && value.length === 2,
  ),
};
/** The marks of more clusters would hide the points. */
const MOST_MARKED = 40;

/**
 * The rows in the colours of their clusters, with a mark at the mean of each.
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
  x: MatrixInput,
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
  const sample = sampleRows(isLabeller(first) ? second : first, options.sampleSize, WHO);
  const labels = isLabeller(first) ? first.predict(second as never) : second;
  const { classes, codes } = sampleLabels(labels, sample, WHO, 'labels');
  const { at, axes } = findPlane(sample, options.columns);
  const points = Array.from(codes, (group, row) => ({ x: at(row, 0), y: at(row, 1), group }));
  const names = classes.map((label) => showLabel(label));
  const marked = classes.length > MOST_MARKED ? [] : [...new Set(codes)];
  const means = marked.map((group) => meanOf(points, group));
  // A short label fits in the mark, and then needs no legend.
  const isShort = names.every((name) => name.length <= 2);
  const size = describeSample(points.length, sample.total);
  return draw(
    {
      title: showCount(classes.length, 'cluster'),
      notes: means.length > 0 ? [size, 'circles are means'] : [size],
      legend: isShort ? [] : names,
      x: { label: axes[0], grid: true, inset: 12 },
      y: { label: axes[1], grid: true, inset: 12 },
      marks: [drawPoints(points), drawMeans(means, isShort ? names : undefined)],
    },
    options,
  );
}

function findPlane(sample: Sample, columns: ClusterPlotOptions['columns']): Plane {
  const { x, places } = sample;
  if (!columns && x.columns > 2 && x.rows > 1) return findPrincipalPlane(sample);
  const names = columnNames(sample, WHO);
  if (!columns && x.columns === 1) {
    return {
      axes: [showLabel(names[0]), 'row'],
      at: (row, axis) => (axis ? places[row] : valueAt(x, row, 0)),
    };
  }
  const chosen = (columns ?? [0, 1]).map((column) => findColumn(column, names));
  return {
    axes: chosen.map((j) => showLabel(names[j])),
    at: (row, axis) => valueAt(x, row, chosen[axis]),
  };
}

function findPrincipalPlane({ x }: Sample): Plane {
  const pca = new PCA({ components: 2 });
  const projected = pca.fitTransform(toMatrix(x));
  const axes = pca.explainedVarianceRatio.map(
    (share, axis) => `Component ${axis + 1} (${Math.round(100 * share)}% of the variance)`,
  );
  return { axes, at: (row, axis) => projected.get(row, axis) };
}

function findColumn(column: number | string, names: readonly string[]): number {
  const place = typeof column === 'string' ? names.indexOf(column) : column;
  if (Number.isInteger(place) && place >= 0 && place < names.length) return place;
  const known = `Give a name such as ${show(names[0])}, or a place from 0 to ${names.length - 1}.`;
  throw invalidOption(WHO, `columns has ${show(column)}, which x lacks. ${known}`);
}

function meanOf(points: readonly Point[], group: number): Point {
  const own = points.filter((point) => point.group === group);
  const mean = (axis: 'x' | 'y'): number =>
    own.reduce((sum, point) => sum + point[axis] / own.length, 0);
  return { x: mean('x'), y: mean('y'), group };
}

/** A ring at each mean, which holds the name of its cluster if names are given. */
function drawMeans(means: readonly Point[], names?: readonly string[]): Markish {
  const at = { x: 'x', y: 'y' };
  const stroke = ({ group }: Point): string => colorOf(group);
  return [
    dot(means, { ...at, r: 10, fill: 'white', stroke, strokeWidth: 2.5 }),
    names &&
      text(means, {
        ...at,
        text: ({ group }: Point) => names[group],
        fill: INK,
        fontWeight: 'bold',
      }),
  ];
}
