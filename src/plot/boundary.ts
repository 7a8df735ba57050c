import { rect } from '@observablehq/plot';
import type { Picture } from '#picture';
import { invalidInput } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import { show, showCount } from '../base/show.js';
import { finish } from '../base/steps.js';
import type { MatrixInput } from '../data/input.js';
import { encodeLabels, isFraction } from '../data/labels.js';
import type { Label } from '../data/labels.js';
import { checkOnePerRow } from '../data/row-values.js';
import { valueAt } from '../data/rows.js';
import { colorOf, draw, showLabel } from './figure.js';
import { isLabeller } from './models.js';
import type { Labeller } from './models.js';
import { SAMPLED_OPTIONS } from './options.js';
import type { SampledPlotOptions } from './options.js';
import { describeSample, drawPoints, sampleRows } from './sample.js';
import type { Sample } from './sample.js';

const WHO = 'plotDecisionBoundary';
/** The model is asked about this many places across, and as many down. */
const CELLS = 200;
/** Predictions with more different numbers that are not whole are amounts. */
const MOST_FRACTIONS = 20;

/** Neighbouring cells of one line that have one class. */
interface Run {
  readonly x1: number;
  x2: number;
  readonly y1: number;
  readonly y2: number;
  readonly group: number;
}

/** The region in which a model of two columns predicts each class, with the rows in the colours of `y`. */
export function plotDecisionBoundary(
  model: Labeller,
  x: MatrixInput,
  y: ArrayLike<Label>,
  options?: SampledPlotOptions,
): Picture {
  const settings: SampledPlotOptions = checkOptions(SAMPLED_OPTIONS, options, WHO);
  if (!isLabeller(model))
    throw invalidInput(WHO, `model is ${show(model)}. Pass a fitted classifier.`);
  const sample = sampleRows(x, settings.sampleSize, WHO);
  if (sample.x.columns !== 2) {
    throw invalidInput(
      WHO,
      `x has ${showCount(sample.x.columns, 'column')}. Fit and plot a model of two.`,
    );
  }
  checkOnePerRow(y, sample.total, WHO, 'y');
  const [across, down] = [edgesOf(sample, 0), edgesOf(sample, 1)];
  const predicted = predictCells(model, across, down);
  const truth = Array.from(sample.places, (row) => y[row]);
  const { classes, codes } = finish(encodeLabels([...truth, ...predicted], WHO, 'y'));
  const points = truth.map((_, row) => ({
    x: valueAt(sample.x, row, 0),
    y: valueAt(sample.x, row, 1),
    group: codes[row],
  }));
  const regions = rect(joinCells(codes.subarray(truth.length), across, down), {
    ...{ x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2' },
    fill: ({ group }: Run) => colorOf(group),
    fillOpacity: 0.2,
    shapeRendering: 'crispEdges',
  });
  return draw(
    {
      title: 'Decision boundary',
      note: `${describeSample(points.length, sample.total)}; regions are predictions, points are the truth`,
      legend: classes.map((label) => showLabel(label)),
      x: { label: sample.names[0] },
      y: { label: sample.names[1] },
      marks: [regions, drawPoints(points)],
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

function predictCells(model: Labeller, across: number[], down: number[]): Label[] {
  const middle = (edges: number[], i: number): number => (edges[i] + edges[i + 1]) / 2;
  const cells = Array.from({ length: CELLS * CELLS }, (_, at) => [
    middle(across, at % CELLS),
    middle(down, Math.floor(at / CELLS)),
  ]);
  const predicted = Array.from(model.predict(cells as never));
  if (new Set(predicted.filter(isFraction)).size <= MOST_FRACTIONS) return predicted;
  throw invalidInput(WHO, 'the model predicts amounts, not classes. Use plotResiduals.');
}

function joinCells(groups: Int32Array, across: number[], down: number[]): Run[] {
  const runs: Run[] = [];
  groups.forEach((group, at) => {
    const [i, line] = [at % CELLS, Math.floor(at / CELLS)];
    if (i > 0 && groups[at - 1] === group) runs[runs.length - 1].x2 = across[i + 1];
    else runs.push({ x1: across[i], x2: across[i + 1], y1: down[line], y2: down[line + 1], group });
  });
  return runs;
}
