// The heart of both searches: every candidate on every fold.
import { FitkitError, invalidOption, messageOf } from '../base/errors.js';
import type { AnyEstimator } from '../estimator/interfaces.js';
import { checkFolds, checkModel, inFold, NO_SCORE, summarise, tryFold } from './cross-validate.js';
import type { Scoring, Validation } from './cross-validate.js';
import type { Trials } from './trials.js';

/** How one set of parameters has done. */
export interface Candidate<Parameters> extends Validation {
  /** What `build` was given. */
  readonly parameters: Parameters;
  /** Why it failed, if it did. `scores` then has the folds before that, and `mean` is NaN. */
  readonly error?: Error;
}

/** What a search has found. */
export interface SearchResult<Parameters> {
  /** The candidate with the best mean, the first in a tie. Fit `build(best.parameters)` to use it. */
  readonly best: Candidate<Parameters>;
  /** Every candidate, in the order in which they were tried. */
  readonly results: Candidate<Parameters>[];
}

interface Entry<Parameters> {
  readonly parameters: Parameters;
  readonly scores: number[];
  model?: AnyEstimator;
  higherIsBetter?: boolean;
  error?: Error;
}

/** Goes fold by fold, so that each part is made once. */
export function* compareCandidates<Parameters extends object>(
  build: (parameters: Parameters) => unknown,
  candidates: readonly Parameters[],
  folds: unknown,
  scoring: Scoring,
): Trials<SearchResult<Parameters>> {
  checkSearch(build, scoring);
  checkFolds(folds, scoring.who);
  const entries = candidates.map((parameters): Entry<Parameters> => ({ parameters, scores: [] }));
  const total = folds.length * entries.length;
  for (const [f, fold] of folds.entries()) {
    for (const [e, entry] of entries.entries()) {
      if (entry.error) continue;
      try {
        entry.model ??= buildModel(build, entry.parameters, scoring.who);
        const place = { index: f * entries.length + e, total };
        const { value, higherIsBetter } = yield* tryFold(entry.model, fold, place, scoring);
        entry.scores.push(value);
        entry.higherIsBetter = higherIsBetter;
      } catch (thrown) {
        const error = inFold(thrown, f);
        entry.error =
          error instanceof Error ? error : new Error(messageOf(error), { cause: error });
      }
    }
  }
  return chooseBest(entries, scoring);
}

function checkSearch(build: unknown, { metric, who }: Scoring): void {
  if (typeof build !== 'function') {
    const example = '({ k }) => new KMeans({ k })';
    throw invalidOption(who, `build must be a function that returns a model, such as ${example}.`);
  }
  if (metric && metric.higherIsBetter === undefined) {
    const cure = 'Pass defineMetric(metric, { higherIsBetter }).';
    throw invalidOption(who, `the metric does not say whether higher is better. ${cure}`);
  }
}

function buildModel<Parameters extends object>(
  build: (parameters: Parameters) => unknown,
  parameters: Parameters,
  who: string,
): AnyEstimator {
  const model = build({ ...parameters });
  checkModel(model, 'what build returns', who);
  // `build` may set the options of one shared model, and return that each time.
  return model.clone();
}

function chooseBest<Parameters>(
  entries: readonly Entry<Parameters>[],
  { who, warn = console.warn }: Scoring,
): SearchResult<Parameters> {
  const results = entries.map(({ parameters, scores, error }): Candidate<Parameters> =>
    error
      ? { parameters, scores, mean: NaN, std: NaN, error }
      : { parameters, ...summarise(scores) },
  );
  const scored = results.filter(({ mean }) => !Number.isNaN(mean));
  const failed = results.filter(({ mean }) => Number.isNaN(mean));
  const cause = failed.at(0)?.error;
  const why = `The first: ${cause?.message ?? `its score is NaN. ${NO_SCORE}`}`;
  if (scored.length === 0) {
    const code = cause instanceof FitkitError ? cause.code : 'invalid-input';
    throw new FitkitError(code, `${who}: every candidate failed. ${why}`, { cause });
  }
  if (failed.length > 0)
    warn(`${who}: ${failed.length} of ${results.length} candidates failed. ${why}`);

  const ways = new Set(entries.flatMap(({ higherIsBetter }) => higherIsBetter ?? []));
  if (ways.size > 1) {
    throw invalidOption(
      who,
      'the candidates have different kinds of score. Pass a metric for all.',
    );
  }
  const sign = ways.has(true) ? 1 : -1;
  const best = scored.reduce((a, b) => (sign * b.mean > sign * a.mean ? b : a));
  return { best, results };
}
