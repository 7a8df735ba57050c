// The plot of `fitkit train`, which depends on the kind of model.
import type { MatrixInput } from '../data/input.js';
import type { Label } from '../data/labels.js';
import type { AsyncFitOptions } from '../estimator/fit-options.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { call } from '../estimator/pipeline-steps.js';
import { trainTestSplit } from '../selection/splitter.js';
import type { ModelKind } from './models.js';
import type { Plots } from './plot-file.js';
import type { Sample } from './sample.js';

export interface Plotting {
  readonly model: AnyEstimator;
  readonly role: ModelKind['role'];
  readonly sample: Sample;
  readonly seed: number | undefined;
  readonly fitOptions: AsyncFitOptions<never>;
}

/** A model flatters itself on its own rows, so predictions come from a copy that has not seen them. */
export async function plotTraining(plots: Plots, plotting: Plotting): Promise<string> {
  const { model, role, sample, seed, fitOptions } = plotting;
  if (role === 'recommender') return plots.plotHistory(model);
  if (role === 'clusterer') return plots.plotClusters(model as never, sample.x as MatrixInput);
  const isClassifier = role === 'classifier';
  const labels = sample.y as Label[];
  const data = { x: sample.x as MatrixInput, y: isClassifier ? labels : labels.map(Number) };
  const { training, testing } = trainTestSplit(data, 0.8, { seed, stratify: isClassifier });
  const copy = call(model, 'clone') as AnyEstimator;
  await call(copy, 'fitAsync', training.x, training.y, fitOptions);
  const predictions = call(copy, 'predict', testing.x) as Label[];
  return isClassifier
    ? plots.plotConfusionMatrix(testing.y, predictions, {
        title: 'Confusion matrix of held-out rows',
      })
    : plots.plotResiduals(testing.y as number[], predictions as number[], {
        title: 'Residuals of held-out rows',
      });
}
