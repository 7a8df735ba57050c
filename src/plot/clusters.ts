import { dot, text } from '@observablehq/plot';
import type { Picture } from '#picture';
import { invalidOption } from '../base/errors.js';
import { option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { show, showCount } from '../base/show.js';
import { finish } from '../base/steps.js';
import type { MatrixInput } from '../data/input.js';
import { encodeLabels } from '../data/labels.js';
import type { Label } from '../data/labels.js';
import { toMatrix } from '../data/matrix.js';
import { checkOnePerRow } from '../data/row-values.js';
import { valueAt } from '../data/rows.js';
import { PCA } from '../decomposition/pca.js';
import { colorOf, draw, INK, showLabel } from './figure.js';
import { isLabeller } from './models.js';
import type { Labeller } from './models.js';
import { SAMPLED_OPTIONS } from './options.js';
import type { SampledPlotOptions } from './options.js';
import { describeSample, drawPoints, sampleRows } from './sample.js';
import type { Point, Sample } from './sample.js';

/** The options of {@link plotClusters}. */
export interface ClusterPlotOptions extends SampledPlotOptions {
  /** The two columns to show, by place or by name. Of more than two, the default is the principal axes. */
  readonly columns?: readonly [number | string, number | string];
}

/** Where the rows of a sample lie on the page. */
interface Plane {
  readonly labels: readonly string[];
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

/** The rows in the colours of their clusters, with a mark at the mean of each. */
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
  const labels = isLabeller(first)
    ? first.predict(sample.given as never)
    : pickLabels(second, sample);
  const { classes, codes } = finish(encodeLabels(labels, WHO, 'labels'));
  const { at, labels: axes } = findPlane(sample, options.columns);
  const points = Array.from(codes, (group, row) => ({ x: at(row, 0), y: at(row, 1), group }));
  const names = classes.map((label) => showLabel(label));
  const means = classes.length > MOST_MARKED ? [] : names.map((_, group) => meanOf(points, group));
  // A short label fits in the mark, and then needs no legend.
  const isShort = names.every((name) => name.length <= 2);
  return draw(
    {
      title: showCount(classes.length, 'cluster'),
      note: `${describeSample(points.length, sample.total)}${means.length > 0 ? '; circles are means' : ''}`,
      legend: isShort ? [] : names,
      x: { label: axes[0], grid: true, inset: 12 },
      y: { label: axes[1], grid: true, inset: 12 },
      marks: [
        drawPoints(points),
        dot(means, {
          x: 'x',
          y: 'y',
          r: 10,
          fill: 'white',
          stroke: ({ group }: Point) => colorOf(group),
          strokeWidth: 2.5,
        }),
        text(isShort ? means : [], {
          x: 'x',
          y: 'y',
          text: ({ group }: Point) => names[group],
          fill: INK,
          fontWeight: 'bold',
        }),
      ],
    },
    options,
  );
}

function pickLabels(labels: unknown, { places, total }: Sample): unknown[] {
  checkOnePerRow(labels, total, WHO, 'labels');
  return Array.from(places, (row) => labels[row]);
}

function findPlane({ x, names, places }: Sample, columns: ClusterPlotOptions['columns']): Plane {
  if (!columns && x.columns === 1) {
    return {
      labels: [names[0], 'row'],
      at: (row, axis) => (axis ? places[row] : valueAt(x, row, 0)),
    };
  }
  if (columns ?? (x.columns === 2 || x.rows < 2)) {
    const chosen = (columns ?? [0, 1]).map((column) => findColumn(column, names));
    return {
      labels: chosen.map((j) => names[j]),
      at: (row, axis) => valueAt(x, row, chosen[axis]),
    };
  }
  const pca = new PCA({ components: 2 });
  const projected = pca.fitTransform(toMatrix(x));
  const labels = pca.explainedVarianceRatio.map(
    (share, axis) => `Component ${axis + 1} (${Math.round(100 * share)}% of the variance)`,
  );
  return { labels, at: (row, axis) => projected.get(row, axis) };
}

function findColumn(column: number | string, names: readonly string[]): number {
  const place = typeof column === 'string' ? names.indexOf(showLabel(column)) : column;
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
