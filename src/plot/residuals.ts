import { ruleY } from '@observablehq/plot';
import type { Picture } from '#picture';
import { checkOptions } from '../base/options.js';
import { readVector } from '../data/input.js';
import type { Vector } from '../data/input.js';
import { weighPairs } from '../metrics/pairs.js';
import { rootMeanSquaredError } from '../metrics/regression.js';
import { draw, INK, showNumber } from './figure.js';
import { SAMPLED_OPTIONS } from './options.js';
import type { SampledPlotOptions } from './options.js';
import { describeSample, drawPlaces, drawPoints } from './sample.js';

const WHO = 'plotResiduals';

/** The truth less the prediction, against the prediction. A good model leaves an even band about 0. */
export function plotResiduals(
  truth: Vector,
  prediction: Vector,
  options?: SampledPlotOptions,
): Picture {
  const settings: SampledPlotOptions = checkOptions(SAMPLED_OPTIONS, options, WHO);
  const rows = weighPairs(truth, prediction, {}, WHO).length;
  const [real, found] = [
    readVector(truth, WHO, 'truth'),
    readVector(prediction, WHO, 'prediction'),
  ];
  const points = Array.from(drawPlaces(rows, settings.sampleSize), (row) => ({
    x: found[row],
    y: real[row] - found[row],
    group: 0,
  }));
  return draw(
    {
      title: 'Residuals',
      note: `${describeSample(points.length, rows)}; root mean squared error ${showNumber(rootMeanSquaredError(real, found))}`,
      x: { label: 'Prediction', grid: true, inset: 8 },
      y: { label: 'Truth − prediction', grid: true, inset: 8 },
      marks: [drawPoints(points), ruleY([0], { stroke: INK })],
    },
    settings,
  );
}
