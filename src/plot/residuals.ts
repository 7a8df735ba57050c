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
import { describeSample, drawPoints, SAMPLE_SIZE, sampleWith, scaleOf } from './sample.js';
import { showNumber } from './text.js';

const WHO = 'plotResiduals';
/** This share of a sample goes to the largest residuals, which chance would mostly miss. */
const LARGEST_SHARE = 0.01;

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
  const errors = real.map((value, row) => value - found[row]);
  const { sampleSize = SAMPLE_SIZE } = settings;
  const largest =
    rows > sampleSize ? findLargest(errors, Math.ceil(sampleSize * LARGEST_SHARE)) : [];
  const places = sampleWith(largest, rows, sampleSize);
  const points = Array.from(places, (row) => ({ x: found[row], y: errors[row], group: 0 }));
  const size = describeSample(points.length, rows);
  return draw(
    {
      title: 'Residuals',
      notes: [
        largest.length > 0 ? `${size}, with the ${largest.length} largest` : size,
        `root mean squared error ${showNumber(rootMeanSquaredError(real, found))}`,
      ],
      x: scaleOf(points, 'x', 'Prediction'),
      y: scaleOf([...points, { x: 0, y: 0, group: 0 }], 'y', 'Truth − prediction'),
      marks: [drawPoints(points), ruleY([0], { stroke: INK })],
    },
    settings,
  );
}

/** The rows of the `count` errors that are furthest from 0. */
function findLargest(errors: Float64Array, count: number): number[] {
  const least = errors.map(Math.abs).sort()[errors.length - count];
  const [beyond, tied]: number[][] = [[], []];
  errors.forEach((error, row) => {
    if (Math.abs(error) > least) beyond.push(row);
    else if (Math.abs(error) === least && tied.length < count) tied.push(row);
  });
  return [...beyond, ...tied].slice(0, count);
}
