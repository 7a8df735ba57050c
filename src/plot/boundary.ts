import { rect } from '@observablehq/plot';
import type { Markish } from '@observablehq/plot';
import type { Picture } from '#picture';
import { invalidInput } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import { show, showCount } from '../base/show.js';
import { finish } from '../base/steps.js';
import { NO_WORDS } from '../data/columns.js';
import type { MatrixInput } from '../data/input.js';
import { encodeLabels, isFraction, recode, uniteClasses } from '../data/labels.js';
import type { EncodedLabels, Label } from '../data/labels.js';
import { valueAt } from '../data/rows.js';
import { toTable } from '../data/table.js';
import type { Table } from '../data/table.js';
import { colorOf, COLORS, draw } from './figure.js';
import { isLabeller } from './models.js';
import type { Labeller } from './models.js';
import { SAMPLED_OPTIONS } from './options.js';
import type { SampledPlotOptions } from './options.js';
import {
  columnNames,
  describeSample,
  drawPoints,
  readAllRows,
  readLabels,
  sampleRows,
} from './sample.js';
import type { Sample } from './sample.js';
import { showLabels } from './text.js';

const WHO = 'plotDecisionBoundary';
/** The model is asked about this many places across, and as many down. */
const CELLS = 200;
/** Predictions with more different numbers that are not whole are amounts. */
const MOST_FRACTIONS = 20;

/** The edges of the cells. */
interface Grid {
  readonly across: readonly number[];
  readonly down: readonly number[];
}

/** Neighbouring cells of one line that have one class. */
interface Run {
  readonly x1: number;
  x2: number;
  readonly y1: number;
  readonly y2: number;
  readonly group: number;
}

/**
 * The region in which a model of two columns predicts each class, with the rows in the colours of `y`.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 *
 * const [x, y] = [[[0, 0], [1, 2], [4, 3], [5, 5]], ['low', 'low', 'high', 'high']];
 * writeFileSync('boundary.svg', plotDecisionBoundary(new SVM().fit(x, y), x, y));
 * ```
 */
export function plotDecisionBoundary(
  model: Labeller,
  x: MatrixInput,
  y: ArrayLike<Label>,
  options?: SampledPlotOptions,
): Picture {
  const settings: SampledPlotOptions = checkOptions(SAMPLED_OPTIONS, options, WHO);
  if (!isLabeller(model))
    throw invalidInput(WHO, `model is ${show(model)}. Pass a fitted classifier.`);
  const all = readAllRows(x, WHO);
  if (all.x.columns !== 2) {
    throw invalidInput(
      WHO,
      `x has ${showCount(all.x.columns, 'column')}. Fit and plot a model of two.`,
    );
  }
  const sample = sampleRows(all, readLabels(y, all.x.rows, WHO, 'y'), settings.sampleSize);
  const grid = { across: edgesOf(sample, 0), down: edgesOf(sample, 1) };
  const predicted = predictCells(model, grid, sample.names);
  const classes = uniteClasses(sample.classes, predicted.classes);
  const points = Array.from(recode(sample, classes).codes, (group, row) => ({
    x: valueAt(sample.x, row, 0),
    y: valueAt(sample.x, row, 1),
    group,
  }));
  const axes = showLabels(columnNames(sample, WHO));
  return draw(
    {
      title: 'Decision boundary',
      notes: [
        describeSample(points.length, all.x.rows),
        'regions are predictions, points are the truth',
      ],
      legend: classes.length <= COLORS.length ? showLabels(classes) : [],
      x: { label: axes[0], values: grid.across },
      y: { label: axes[1], values: grid.down },
      marks: [drawRuns(joinCells(recode(predicted, classes).codes, grid)), drawPoints(points)],
    },
    settings,
  );
}

/** The edges of the cells along a column, with a margin beyond its values. */
function edgesOf({ x }: Sample, column: number): number[] {
  const values = new Float64Array(x.rows).map((_, row) => valueAt(x, row, column)).sort();
  const [least, most] = [values[0], values[x.rows - 1]];
  const margin = (most - least) / 20 || Math.abs(most) / 20 || 1;
  const step = (most - least + 2 * margin) / CELLS;
  return Array.from({ length: CELLS + 1 }, (_, i) => least - margin + i * step);
}

function predictCells(model: Labeller, grid: Grid, names: Sample['names']): EncodedLabels {
  const middle = (edges: readonly number[], i: number): number => (edges[i] + edges[i + 1]) / 2;
  const cells = Array.from({ length: CELLS * CELLS }, (_, at) => [
    middle(grid.across, at % CELLS),
    middle(grid.down, Math.floor(at / CELLS)),
  ]);
  // The cells of a table keep its names, since the model may know the columns in another order.
  const labels = model.predict((names ? withNames(cells, names) : cells) as never);
  const predicted = finish(encodeLabels(labels, WHO, 'prediction'));
  if (predicted.classes.filter(isFraction).length <= MOST_FRACTIONS) return predicted;
  throw invalidInput(WHO, 'the model predicts amounts, not classes. Use plotResiduals.');
}

function withNames(rows: readonly number[][], names: readonly string[]): Table {
  const columns = names.map((_, j) => ({
    type: 'number' as const,
    values: Float64Array.from(rows, (row) => row[j]),
    words: NO_WORDS,
  }));
  return toTable({ rows: rows.length, names, columns });
}

function joinCells(groups: Int32Array, { across, down }: Grid): Run[] {
  const runs: Run[] = [];
  groups.forEach((group, at) => {
    const [i, line] = [at % CELLS, Math.floor(at / CELLS)];
    if (i > 0 && groups[at - 1] === group) runs[runs.length - 1].x2 = across[i + 1];
    else runs.push({ x1: across[i], x2: across[i + 1], y1: down[line], y2: down[line + 1], group });
  });
  return runs;
}

function drawRuns(runs: readonly Run[]): Markish {
  const at = { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2' };
  const fill = ({ group }: Run): string => colorOf(group);
  return rect(runs, { ...at, fill, fillOpacity: 0.2, shapeRendering: 'crispEdges' });
}
