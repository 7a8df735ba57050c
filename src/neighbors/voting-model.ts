import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import { showCount } from '../base/show.js';
import type { Steps } from '../base/steps.js';
import { checkOnePerRow } from '../data/row-values.js';
import type { Training } from '../estimator/fit.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import type { KeptRows } from './neighbor-lists.js';
import { KNN_OPTIONS, learnRows, nearestTo, NeighborsModel } from './neighbors-model.js';
import type { KNNOptions } from './neighbors-model.js';
import { countKept, keepValues, keptShape } from './training-rows.js';
import { countVotes } from './votes.js';
import type { Count } from './votes.js';

/** The options of {@link KNNClassifier} and {@link KNNRegressor}. */
export interface KNNVotingOptions extends KNNOptions {
  /**
   * `'uniform'`, the default, counts all neighbours alike. `'distance'` counts each by 1 / distance,
   * and only those at distance 0 if there are any.
   */
  weighting: 'uniform' | 'distance';
}

export interface Voters extends KeptRows {
  readonly weights: Float64Array | null;
}

/** A model whose prediction is a vote among the neighbours. */
export abstract class VotingModel<State extends Voters> extends NeighborsModel<
  KNNVotingOptions,
  State
> {
  static override readonly supervised: boolean = true;

  static override readonly declaredOptions: OptionDeclarations<KNNVotingOptions> = {
    ...KNN_OPTIONS,
    weighting: option.oneOf(['uniform', 'distance'], { default: 'uniform' }),
  };

  /** Sets {@link KNNVotingOptions.weighting}. */
  setWeighting(weighting: KNNVotingOptions['weighting']): this {
    return this.set('weighting', weighting);
  }

  /**
   * Counts the votes of each row. If there are targets to compare with, their number is checked.
   * @internal
   */
  protected poll<Result>(
    method: string,
    [x, ...targets]: [unknown] | [unknown, unknown],
    count: Count<Result>,
  ): Result[] {
    return this.use(method, x, function* (queries, fit, who) {
      for (const y of targets) checkOnePerRow(y, queries.rows, who, 'y');
      const rules = { ...fit.options, weights: fit.state.weights };
      return countVotes(yield* nearestTo(queries, fit), queries.rows, rules, count);
    });
  }
}

export function* learnVoters(training: Training<KNNVotingOptions, unknown>): Steps<Voters> {
  const { options, warn } = training;
  const { weights } = training.whole();
  const kept = yield* learnRows(training);
  if (options.k > kept.x.rows) {
    const rows = showCount(kept.x.rows, 'row');
    warn(`k is ${options.k}, but x has only ${rows}, so every row is a neighbour. Lower k.`);
  }
  return { ...kept, weights: weights ? keepValues(weights, kept) : null };
}

export function votersShape(columns: number, learned: Record<string, unknown>): StateShape<Voters> {
  const areWeights = member.numbers(countKept(learned), (weight) => (weight as number) > 0);
  return {
    ...keptShape(columns, learned),
    weights: (value) => value === null || areWeights(value),
  };
}
