// What plots ask of a model, or of the last step of a pipeline.
import { isList, isRecord } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { show } from '../base/show.js';
import { readVector } from '../data/input.js';
import type { Label } from '../data/labels.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { call, flatten, inputOf } from '../estimator/pipeline-steps.js';
import { Pipeline } from '../estimator/pipeline.js';

/** A fitted model or pipeline that gives each row a class or a cluster. */
export interface Labeller {
  predict(x: never): ArrayLike<Label>;
}

export function isLabeller(value: unknown): value is Labeller {
  return isRecord(value) && typeof value.predict === 'function';
}

export function stepsOf(model: unknown): AnyEstimator[] {
  return isRecord(model) ? flatten([model as unknown as AnyEstimator]) : [];
}

/** A list of numbers as it is, or else the learned value of that name. */
export function readLearned(given: unknown, name: string, who: string): Float64Array {
  const last = stepsOf(given).at(-1) as Record<string, unknown> | undefined;
  const values = isList(given) ? given : last?.[name];
  if (isList(values)) return readVector(values, who, name);
  throw invalidInput(who, `${show(given)} has no ${name}. Pass a model that has, or the numbers.`);
}

/** The names of what the last step was fitted on, if they are known. */
export function namesOf(model: object): readonly string[] | undefined {
  const steps = stepsOf(model);
  const before = steps.slice(0, -1);
  if (before.length === 0) return inputOf(model)?.schema?.names;
  const isNamed = before.every((step) => 'featureNames' in step);
  return isNamed ? (call(new Pipeline(before), 'featureNames') as string[]) : undefined;
}
