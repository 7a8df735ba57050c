// The `columns` option of TableVectorizer, and the saving of the transformers that it holds.
import { isRecord } from '../base/arrays.js';
import { option } from '../base/option.js';
import type { OptionDeclaration } from '../base/option.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { flatten, hasMethod } from '../estimator/pipeline-steps.js';
import { Pipeline } from '../estimator/pipeline.js';
import { loadWith } from '../estimator/saved-form.js';
import type { EstimatorClass } from '../estimator/saved-form.js';
import { OneHotEncoder } from '../preprocessing/one-hot-encoder.js';
import { TfidfVectorizer } from '../text/tfidf-vectorizer.js';

/** For some columns, by name: a transformer, `'drop'`, or `'keep'` for numbers that stay as they are. */
export type ColumnChoices = Readonly<Record<string, AnyEstimator | 'drop' | 'keep'>>;

function isTransformer(value: unknown): boolean {
  if (!isRecord(value) || !hasMethod(value, 'fit') || !hasMethod(value, 'clone')) return false;
  return flatten([value as unknown as AnyEstimator]).every((step) => hasMethod(step, 'transform'));
}

function areChoices(value: unknown): boolean {
  const isChoice = (choice: unknown): boolean =>
    choice === 'drop' || choice === 'keep' || isTransformer(choice);
  return isRecord(value) && !(value instanceof Map) && Object.values(value).every(isChoice);
}

/** Those that the vectorizer makes itself are always known. */
export function loadStep(saved: unknown, types: readonly unknown[]): AnyEstimator {
  const known = [...(types as EstimatorClass[]), OneHotEncoder, TfidfVectorizer, Pipeline];
  const step = loadWith(saved, known, 'TableVectorizer.fromJSON');
  if (isTransformer(step)) return step as AnyEstimator;
  throw new Error('the step of a column is no transformer');
}

function mapSteps(choices: unknown, change: (step: unknown) => unknown): unknown {
  const entries = Object.entries(choices as Record<string, unknown>);
  return Object.fromEntries(
    entries.map(([name, choice]) => [name, typeof choice === 'string' ? choice : change(choice)]),
  );
}

const declared = /* @__PURE__ */ option.custom<ColumnChoices>(
  "a transformer, 'drop' or 'keep' for some columns, as in { zip: new OneHotEncoder(), id: 'drop' }",
  areChoices,
);

export const columnsOption: OptionDeclaration<ColumnChoices | undefined, unknown> = {
  check: (value, name, who) => Object.freeze({ ...declared.check(value, name, who) }),
  save: (choices) => mapSteps(choices, (step) => (step as AnyEstimator).clone().toJSON()),
  load: (saved, types) => mapSteps(saved, (step) => loadStep(step, types)),
};
