import { ruleY } from '@observablehq/plot';
import type { Picture } from '#picture';
import { checkOptions } from '../base/options.js';
import { readVector } from '../data/input.js';
import type { Vector } from '../data/input.js';
import { weighPairs } from '../metrics/pairs.js';
import { rootMeanSquaredError } from '../metrics/regression.js';
import { draw, INK } from './figure.js';
import { SAMPLED_OPTIONS } from './options.js';
import type { SampledPlotOptions } from './options.js';
import { describeSample, drawPoints, samplePlaces } from './sample.js';
import { showNumber } from './text.js';

const WHO = 'plotResiduals';

/**
 * The truth less the prediction, against the prediction. A good model leaves an even band about 0.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 *
 * const [x, y] = [[[0], [1], [2], [3]], [0, 2, 1, 3]];
 * const model = new MultipleLinearRegression().fit(x, y);
 * writeFileSync('residuals.svg', plotResiduals(y, model.predict(x)));
 * ```
 */
export function plotResiduals(
  truth: Vector,
  prediction: Vector,
  options?: SampledPlotOptions,
): Picture {
  const settings: SampledPlotOptions = checkOptions(SAMPLED_OPTIONS, options, WHO);
  const rows = weighPairs(truth, prediction, {}, WHO).length;
  const real = readVector(truth, WHO, 'truth');
  const found = readVector(prediction, WHO, 'prediction');
  const points = Array.from(samplePlaces(rows, settings.sampleSize), (row) => ({
    x: found[row],
    y: real[row] - found[row],
    group: 0,
  }));
  return draw(
    {
      title: 'Residuals',
      notes: [
        describeSample(points.length, rows),
        `root mean squared error ${showNumber(rootMeanSquaredError(real, found))}`,
      ],
      x: { label: 'Prediction', grid: true, inset: 8 },
      y: { label: 'Truth − prediction', grid: true, inset: 8 },
      marks: [drawPoints(points), ruleY([0], { stroke: INK })],
    },
    settings,
  );
}
