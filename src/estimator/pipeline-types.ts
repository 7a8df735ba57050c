// The types that make a wrong chain fail to compile. A step that does not fit is expected to be a
// string literal, so the compiler's error quotes that string.
import type { OptionsInput } from '../base/option.js';
import type { MatrixInput, RowInput } from '../data/input.js';
import type { Matrix } from '../data/matrix.js';
import type { TableRecord } from '../data/read-table.js';
import type { AnyEstimator } from './interfaces.js';

/** The steps of a pipeline: one or more. */
export type StepList = readonly AnyEstimator[];

/** A step of a loaded pipeline. The compiler lets any call through, and the pipeline checks it. */
interface UnknownStep {
  fit(x: unknown): unknown;
  transform(x: never): Matrix;
  predict(x: never): unknown[];
  predictOne(row: never): unknown;
  predictProbabilities(x: never): number[][];
  decisionFunction(x: never): number[] | number[][];
  evaluate(x: never): [unknown, unknown][];
  score(x: never): number;
  computeCost(x: never): number;
}

/** The methods that a step is taken to have. `AnyEstimator extends Step` would overflow the compiler's stack. */
type MethodsOf<Step> = keyof Step extends keyof AnyEstimator ? UnknownStep : Step;

/** What a step's `fit` takes as `x`. */
export type InputOf<Step> = Step extends unknown
  ? MethodsOf<Step> extends { fit(x: infer Input, ...rest: never[]): unknown }
    ? Input
    : never
  : never;

/** One row of that. */
export type RowOf<Step> =
  InputOf<Step> extends MatrixInput ? RowInput : ItemOf<InputOf<Step>> | TableRecord;

type ItemOf<Input> = unknown extends Input
  ? unknown
  : Input extends readonly (infer Item)[]
    ? Item
    : never;

/** What a step's `transform` gives, or `never` if it cannot transform. */
export type OutputOf<Step> = Step extends { transform(x: never): infer Output } ? Output : never;

/** The last of the steps. */
export type LastOf<S extends StepList> = S extends readonly [...unknown[], infer Last]
  ? Last
  : S[number];

/** What the last step's method gives, or `never` if it has none of that name. */
export type ResultOf<S extends StepList, Method extends string> =
  MethodsOf<LastOf<S>> extends Record<Method, (...rest: never[]) => infer Result> ? Result : never;

/** The type of the labels that the last step predicts, or `never` if it is no classifier. */
export type LabelOf<S extends StepList> =
  LastOf<S> extends { readonly steps: infer Nested extends StepList }
    ? LabelOf<Nested>
    : LastOf<S> extends { readonly classes: (infer Label)[] }
      ? Label[] extends ResultOf<S, 'predict'>
        ? Label
        : never
      : never;

/** `Input`, or a message if the last step has no such method. */
export type IfLastHas<S extends StepList, Method extends string, Input> = [
  ResultOf<S, Method>,
] extends [never]
  ? `The last step of this pipeline has no ${Method}`
  : Input;

/** `Next`, or a message if it cannot follow a step that gives `Output`. */
export type ChainedAfter<Output, Next> = [Output] extends [never]
  ? 'Nothing can follow a predictor: the step before this one has no transform'
  : [Output] extends [InputOf<Next>]
    ? Next
    : 'This step cannot take the output of the step before it';

/** `Next`, or a message if it lacks the method that its chain method needs, or cannot follow. */
export type ChainedAs<Method extends string, Output, Next> = [Output] extends [never]
  ? ChainedAfter<Output, Next>
  : Next extends Record<Method, unknown>
    ? ChainedAfter<Output, Next>
    : `This step has no ${Method}: use the other of chainTransformer and chainPredictor`;

/** The steps, with a message in place of each that cannot follow the one before it. */
export type CheckedSteps<S extends StepList> = S extends readonly [
  ...infer Earlier extends readonly [...StepList, AnyEstimator],
  infer Last,
]
  ? readonly [...CheckedSteps<Earlier>, ChainedAfter<OutputOf<LastOf<Earlier>>, Last>]
  : S;

/** What a chain starts from: a pipeline's steps, or a single step. */
export type StepsOf<Start> = Start extends { readonly steps: infer S extends StepList }
  ? S
  : Start extends AnyEstimator
    ? readonly [Start]
    : never;

/** The options of each step. */
export type OptionsOf<S extends StepList> = { readonly [I in keyof S]: S[I]['options'] };

/** Changes to the options of each step; `undefined` leaves a step as it is. */
export type ParametersOf<S extends StepList> = {
  readonly [I in keyof S]?: OptionsInput<S[I]['options']> | undefined;
};
