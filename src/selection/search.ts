import { option } from '../base/option.js';
import type { Declarations } from '../base/options.js';
import { checkSynchronous } from '../estimator/fit-options.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { drawCandidates, listCandidates, MOST_CANDIDATES } from './candidates.js';
import type { Grid, ParametersIn, SearchSpace } from './candidates.js';
import { compareCandidates } from './compare.js';
import type { SearchResult } from './compare.js';
import { readValidationOptions } from './cross-validate.js';
import type { Cancellable, ValidationOptions } from './cross-validate.js';
import type { Split } from './folds.js';
import { runTrials, runTrialsAsync } from './trials.js';
import type { TrialOptions, Trials } from './trials.js';

/** The options of {@link randomSearch}. */
export interface RandomSearchOptions extends ValidationOptions {
  /** How many sets of parameters to try, up to 100,000. Default 10. */
  readonly candidates?: number | undefined;
  /** The seed of the draws. Default 0. */
  readonly seed?: number | undefined;
}

/**
 * Cross-validates the model that `build` makes of each combination in the grid, up to 100,000. A
 * candidate that fails is reported in `results`; only if all fail is it an error.
 *
 * @example
 * ```ts
 * const x = Array.from({ length: 12 }, (_, i) => [i - 6]);
 * const folds = kFoldSplit({ x, y: x.map(([value]) => value ** 2) }, 3);
 * const { best } = gridSearch(
 *   ({ degree }) => pipeline(new PolynomialFeatures({ degree }), new MultipleLinearRegression()),
 *   { degree: [1, 2] },
 *   folds,
 * );
 * console.log(best.parameters); // { degree: 2 }
 * ```
 */
export function gridSearch<const G extends Grid>(
  build: (parameters: NoInfer<ParametersIn<G>>) => AnyEstimator,
  grid: G,
  folds: readonly Split<unknown>[],
  options?: ValidationOptions,
): SearchResult<ParametersIn<G>> {
  return runTrials(...prepare<G>('gridSearch', build, grid, folds, options));
}

/** Like {@link gridSearch}, but the event loop turns during the fits, and `signal` cancels. */
export async function gridSearchAsync<const G extends Grid>(
  build: (parameters: NoInfer<ParametersIn<G>>) => AnyEstimator,
  grid: G,
  folds: readonly Split<unknown>[],
  options?: ValidationOptions & Cancellable,
): Promise<SearchResult<ParametersIn<G>>> {
  return runTrialsAsync(...prepare<G>('gridSearchAsync', build, grid, folds, options));
}

/**
 * Like {@link gridSearch}, on parameters that are drawn at random.
 * @typeParam Space - A list, a range or a function for each parameter.
 */
export function randomSearch<const Space extends SearchSpace>(
  build: (parameters: NoInfer<ParametersIn<Space>>) => AnyEstimator,
  space: Space,
  folds: readonly Split<unknown>[],
  options?: RandomSearchOptions,
): SearchResult<ParametersIn<Space>> {
  return runTrials(...prepare<Space>('randomSearch', build, space, folds, options));
}

/**
 * Like {@link randomSearch}, but the event loop turns during the fits, and `signal` cancels.
 * @typeParam Space - A list, a range or a function for each parameter.
 */
export async function randomSearchAsync<const Space extends SearchSpace>(
  build: (parameters: NoInfer<ParametersIn<Space>>) => AnyEstimator,
  space: Space,
  folds: readonly Split<unknown>[],
  options?: RandomSearchOptions & Cancellable,
): Promise<SearchResult<ParametersIn<Space>>> {
  return runTrialsAsync(...prepare<Space>('randomSearchAsync', build, space, folds, options));
}

function prepare<Space>(
  who: `${'grid' | 'random'}Search${'' | 'Async'}`,
  build: (parameters: ParametersIn<Space>) => unknown,
  space: Space,
  folds: unknown,
  options: unknown,
): [Trials<SearchResult<ParametersIn<Space>>>, TrialOptions] {
  const isRandom = who.startsWith('random');
  const more: Declarations = isRandom
    ? { candidates: option.integer({ min: 1, max: MOST_CANDIDATES }), seed: option.integer() }
    : {};
  const checked: RandomSearchOptions & Cancellable = readValidationOptions(options, who, more);
  const { metric, candidates, seed, ...rest } = checked;
  if (!who.endsWith('Async')) checkSynchronous(rest, who, `${who}Async`);
  const tried = (
    isRandom ? drawCandidates(space, { candidates, seed }, who) : listCandidates(space, who)
  ) as (ParametersIn<Space> & object)[];
  return [compareCandidates(build, tried, folds, { metric, who, warn: rest.onWarning }), rest];
}
