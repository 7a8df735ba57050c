// Refuses what executors cannot run, before any job starts.
import { FitkitError, invalidOption } from '../base/errors.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { flatten, nameOf } from '../estimator/pipeline-steps.js';
import { typeOf } from '../estimator/saved-form.js';
import type { SourceFit } from '../estimator/training.js';
import { StochasticOutlierSelection } from '../neighbors/stochastic-outlier-selection.js';
import { toLoss } from '../optimization/losses.js';
import type { LossFunction } from '../optimization/point-loss.js';
import { ESTIMATORS, fromJSON } from '../registry/estimators.js';

const FUNCTION_CURE =
  'Use a built-in one or a formula from fitkit/expression, or leave out the engine.';

/** The methods that executors call. They have the built-in ones alone. */
const METHODS = ['transform', 'predict', 'predictProbabilities'];

export function checkFit({
  model,
  fitOptions: { sampleWeight, parameters },
  who,
}: SourceFit): void {
  if (sampleWeight !== undefined) {
    throw invalidOption(
      who,
      'sampleWeight is an array in this process, and cannot go with files on Spark. Leave it out, or use classWeight.',
    );
  }
  if ('clone' in model && 'toJSON' in model) {
    checkSteps((model as unknown as AnyEstimator).clone(parameters as never), who);
    return;
  }
  const { lossFunction } = { ...model.options, ...(parameters as object) } as {
    lossFunction?: LossFunction;
  };
  if (lossFunction && typeof toLoss(lossFunction) === 'function') {
    throw invalidOption(
      who,
      `lossFunction is JavaScript of your own, which cannot run on Spark. ${FUNCTION_CURE}`,
    );
  }
}

export function checkSteps(model: AnyEstimator, who: string): void {
  for (const step of flatten([model])) {
    const name = nameOf(step);
    if (step instanceof StochasticOutlierSelection) {
      throw invalidOption(
        who,
        `${name} needs all rows in memory, and does not run on Spark. Leave out the engine.`,
      );
    }
    if (!isBuiltIn(step)) {
      throw invalidOption(
        who,
        `${step.constructor.name} is a step of your own, and only built-in ones run on Spark. Leave it out, or the engine.`,
      );
    }
    try {
      fromJSON(step.clone().toJSON());
    } catch (error) {
      if (!(error instanceof FitkitError)) throw error;
      const option = /options\.(\w+)/.exec(error.message)?.[1] ?? 'an option';
      throw invalidOption(
        who,
        `${option} of ${name} has JavaScript of your own, which cannot run on Spark. ${FUNCTION_CURE}`,
      );
    }
  }
}

function isBuiltIn(step: AnyEstimator): boolean {
  const known = ESTIMATORS.find((type) => typeOf(type) === nameOf(step)) as
    { prototype: object } | undefined;
  return (
    known !== undefined &&
    METHODS.every((name) => Reflect.get(step, name) === Reflect.get(known.prototype, name))
  );
}
