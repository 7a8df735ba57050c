// What a pipeline needs of its steps at run time, where the compiler cannot help.
import { isRecord } from '../base/arrays.js';
import { invalidOption } from '../base/errors.js';
import { show, showCount } from '../base/show.js';
import type { Solver } from '../engine/pass.js';
import { stageOf } from '../engine/progress.js';
import { isFeed } from '../storage/feed.js';
import type { InputShape } from './fit.js';
import type { AnyEstimator } from './interfaces.js';
import { typeOf } from './saved-form.js';
import { INPUT, PLAN } from './training.js';
import type { Trainable, Trained, Trainer } from './training.js';

/** The share of a pipeline's progress that goes to all its steps but the last. */
const EARLY_SHARE = 0.1;

/** The steps, with those of nested pipelines in their place. */
export function flatten(steps: readonly AnyEstimator[]): AnyEstimator[] {
  return steps.flatMap((step) =>
    PLAN in step && 'steps' in step ? flatten(step.steps as AnyEstimator[]) : step,
  );
}

export function nameOf(step: AnyEstimator): string {
  return typeOf(step.constructor);
}

export function hasMethod(step: object, method: string): boolean {
  return typeof (step as Record<string, unknown>)[method] === 'function';
}

/** What a fitted model takes as `x`, if it says. */
export function inputOf(step: object): InputShape | undefined {
  return INPUT in step ? (step[INPUT] as () => InputShape | undefined)() : undefined;
}

/** Whether a step's only output is a score for each training row, which its fit gives. */
export function scoresOwnRows(step: AnyEstimator): boolean {
  return PLAN in step && hasMethod(step, 'output') && !hasMethod(step, 'transform');
}

/** Calls a method that a step is known to have. */
export function call(step: AnyEstimator, method: string, ...values: unknown[]): unknown {
  return (step as unknown as Record<string, (...values: unknown[]) => unknown>)[method](...values);
}

/** The rows as the last of some fitted steps gets them. */
export function prepareRows(steps: readonly AnyEstimator[], x: unknown): unknown {
  return steps.slice(0, -1).reduce((rows, step) => call(step, 'transform', rows), x);
}

/** Throws unless the steps are estimators, each used once, and all but the last can transform. */
export function checkSteps(steps: readonly unknown[], who: string): void {
  if (steps.length === 0) throw invalidOption(who, 'there are no steps. Pass at least one.');
  steps.forEach((step, i) => {
    if (isRecord(step) && hasMethod(step, 'fit') && hasMethod(step, 'clone')) return;
    const cure =
      'Pass instances, each as an argument: pipeline(new StandardScaler(), new KMeans()). ' +
      'A step of your own extends BaseTransformer or BasePredictor.';
    throw invalidOption(
      who,
      `step ${i + 1} must be an estimator, but it is ${show(step)}. ${cure}`,
    );
  });
  flatten(steps as AnyEstimator[]).forEach((step, i, all) => {
    const name = `step ${i + 1} (${nameOf(step)})`;
    if (all.indexOf(step) < i) {
      throw invalidOption(
        who,
        `${name} is already an earlier step. Use step.clone() for a second.`,
      );
    }
    if (i < all.length - 1 && !hasMethod(step, 'transform')) {
      const problem = `${name} has no transform, so nothing can follow it`;
      throw invalidOption(who, `${problem}. A predictor must be the last step.`);
    }
  });
}

/** Checks an array that has options for each step. */
export function readPerStep(list: unknown, count: number, who: string): readonly unknown[] {
  if (list === undefined) return [];
  if (Array.isArray(list) && list.length === count) return list;
  throw invalidOption(
    who,
    `expected an array of options with one entry for each of the ${showCount(count, 'step')}, ` +
      `but got ${show(list)}. Use {} for a step that stays as it is.`,
  );
}

/** Trains the steps in turn, each on the output of the one before. None changes until all succeed. */
export function planSteps(
  steps: readonly AnyEstimator[],
  parameters: readonly unknown[],
  method: string,
): Trainer {
  const trainers = steps.map((step, i) => planStep(step, parameters[i], method));
  const last = steps.length - 1;
  const startOf = (i: number): number => (i > last ? 1 : (EARLY_SHARE * i) / Math.max(1, last));
  return function* (x, y, context): Solver<Trained> {
    const done: Trained[] = [];
    for (const [i, train] of trainers.entries()) {
      const input = i === 0 ? x : yield* (done[i - 1].output as () => Solver<unknown>)();
      const report = stageOf(context.report, startOf(i), startOf(i + 1));
      done.push(yield* train(input, y, { ...context, report }));
    }
    const commit = (): void => {
      for (const trained of done) trained.commit();
    };
    return { commit, output: done[last].output };
  };
}

export function planStep(step: AnyEstimator, parameters: unknown, method: string): Trainer {
  return PLAN in step
    ? (step as Trainable)[PLAN](parameters, method)
    : planForeign(step, parameters, method);
}

/** A step that has the interface but not a base class. A clone stands in for it until the commit. */
function planForeign(step: AnyEstimator, parameters: unknown, method: string): Trainer {
  if (method === 'partialFit') {
    const problem = `a failed batch could not be taken back from ${nameOf(step)}`;
    throw invalidOption('Pipeline.partialFit', `${problem}. Call partialFit on each step in turn.`);
  }
  return function* (x, y, { sampleWeight, warn }): Solver<Trained> {
    if (isFeed(x)) {
      const cure = 'Have it extend BaseTransformer or BasePredictor.';
      throw invalidOption(
        `Pipeline.${method}`,
        `${nameOf(step)} cannot learn from a Source. ${cure}`,
      );
    }
    const fitOptions = { sampleWeight, parameters, onWarning: warn };
    const trial = step.clone();
    yield;
    call(trial, 'fit', x, y, fitOptions);
    return {
      commit: () => call(step, 'fit', x, y, { ...fitOptions, onWarning: () => undefined }),
      *output() {
        yield;
        return call(trial, 'transform', x);
      },
    };
  };
}
