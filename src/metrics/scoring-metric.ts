import { invalidOption } from '../base/errors.js';
import { CHECKED_LATER, option } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import type { Declarations } from '../base/options.js';
import { show } from '../base/show.js';
import type { Label } from '../data/labels.js';

/** What a metric compares with the truth, and so which method of a model it needs. */
export type MetricNeed = 'predictions' | 'scores' | 'probabilities' | 'rankings';

/** What every metric can be told. */
export interface MetricOptions {
  /** A weight of at least 0 for each row. */
  readonly sampleWeight?: ArrayLike<number> | undefined;
}

/** What a metric of classes can be told. */
export interface ClassOptions extends MetricOptions {
  /**
   * All classes, in the order of the columns of scores. By default, those that occur, sorted. Give
   * them if some may not occur; cross-validation does.
   */
  readonly classes?: readonly Label[] | undefined;
}

/** What cross-validation and the searches must know about a metric. */
export interface MetricTraits {
  /** Whether the best candidate of a search has the highest score, or the lowest. */
  readonly higherIsBetter: boolean;
  /** What its second argument is. */
  readonly needs: MetricNeed;
  /** For rankings, how many items it looks at. */
  readonly k?: number;
}

/** A function of truth and prediction that can be the `metric` of cross-validation or a search. */
export interface ScoringMetric<
  Truth = never,
  Prediction = never,
  Options = MetricOptions,
> extends MetricTraits {
  /** The score. */
  (truth: Truth, prediction: Prediction, options?: Options): number;
  /** The same metric with options built in: `f1.with({ average: 'weighted' })`. */
  with(options: Options): ScoringMetric<Truth, Prediction, Options>;
}

/** The declarations of {@link ClassOptions}. Both are checked later, against the data. */
export const CLASS_OPTIONS: Declarations = {
  sampleWeight: CHECKED_LATER,
  classes: CHECKED_LATER,
};

/** A metric's formula. `who` is its name. */
type Formula<Options> = (
  truth: unknown,
  prediction: unknown,
  options: Options,
  who: string,
) => number;

/** A built-in metric, which checks its options. All take `classes`, since a caller cannot tell. */
export function createMetric<Truth, Prediction, Options extends object>(
  name: string,
  { options: declared, ...traits }: MetricTraits & { readonly options?: Declarations },
  formula: Formula<Options>,
): ScoringMetric<Truth, Prediction, Options> {
  const check = (options: unknown): object =>
    checkOptions({ ...CLASS_OPTIONS, ...declared }, options, name);
  const bind = (bound: object): ScoringMetric<Truth, Prediction, Options> =>
    withTraits(
      name,
      traits,
      (truth, prediction, options) =>
        formula(truth, prediction, { ...bound, ...check(options) } as Options, name),
      (options) => bind({ ...bound, ...check(options) }),
    );
  return bind({});
}

/**
 * Makes a function of your own a metric. It needs predictions unless `needs` says otherwise.
 *
 * @example
 * ```ts
 * const worstError = defineMetric(
 *   (truth: number[], prediction: number[]) => Math.max(...truth.map((y, i) => Math.abs(y - prediction[i]))),
 *   { higherIsBetter: false },
 * );
 * console.log(worstError([1, 2, 3], [1, 4, 2])); // 2
 * ```
 */
export function defineMetric<Truth, Prediction, Options extends object = ClassOptions>(
  score: (truth: Truth, prediction: Prediction, options: Partial<Options>) => number,
  traits: Omit<MetricTraits, 'needs'> & { readonly needs?: MetricNeed },
): ScoringMetric<Truth, Prediction, Options> {
  const who = 'defineMetric';
  const declared = {
    higherIsBetter: option.boolean(),
    needs: option.oneOf(['predictions', 'scores', 'probabilities', 'rankings']),
    k: option.integer({ min: 1 }),
  };
  const checked = { needs: 'predictions', ...checkOptions(declared, traits, who) } as MetricTraits;
  if (typeof score !== 'function') {
    throw invalidOption(who, `expected a function first, but got ${show(score)}.`);
  }
  declared.higherIsBetter.check(checked.higherIsBetter, 'higherIsBetter', who);
  if (checked.needs === 'rankings') declared.k.check(checked.k, 'k', who);
  const bind = (bound: Partial<Options>): ScoringMetric<Truth, Prediction, Options> =>
    withTraits(
      score.name || 'metric',
      checked,
      (truth, prediction, options) => score(truth, prediction, { ...bound, ...options }),
      (options) => bind({ ...bound, ...options }),
    );
  return bind({});
}

function withTraits<Truth, Prediction, Options>(
  name: string,
  traits: MetricTraits,
  score: (truth: Truth, prediction: Prediction, options?: Options) => number,
  bind: ScoringMetric<Truth, Prediction, Options>['with'],
): ScoringMetric<Truth, Prediction, Options> {
  Object.defineProperty(score, 'name', { value: name });
  return Object.freeze(Object.assign(score, traits, { with: bind }));
}
