import { isList, isRecord, toPlainArray, toPlainRows } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import { checkOptions } from '../base/options.js';
import { show } from '../base/show.js';
import type { TableRecord } from '../data/read-table.js';
import type { Solver } from '../engine/pass.js';
import { solve } from '../engine/solve.js';
import { RUN_OPTIONS } from '../estimator/fit-options.js';
import type { InputShape, Learned, Plan } from '../estimator/fit.js';
import type { Predictor } from '../estimator/interfaces.js';
import { Learner } from '../estimator/learner.js';
import type { StateShape } from '../estimator/state-shape.js';
import { INPUT } from '../estimator/training.js';
import { r2 } from '../metrics/regression.js';
import type { MetricOptions } from '../metrics/scoring-metric.js';
import { isFeed } from '../storage/feed.js';
import { ALS_OPTIONS, checkTogether } from './als-options.js';
import type { ALSOptions } from './als-options.js';
import { solveALS } from './als-solver.js';
import { alsShape } from './als-state.js';
import type { ALSState } from './als-state.js';
import { readRatings } from './code-ratings.js';
import { foldIn } from './fold-in.js';
import type { UserRatings } from './fold-in.js';
import { groupInMemory } from './grouping.js';
import type { Id } from './ids.js';
import { findSimilar, recommendTo, tasteOf } from './rankings.js';
import type { Recommendation } from './rankings.js';
import { pairOf, readRatedCells } from './read-ratings.js';
import type { RatingsInput } from './read-ratings.js';
import { recommendToAll } from './recommend-all.js';
import { riskOf } from './risk.js';
import { checkAllKnown, placeOf, predictRows, UNKNOWN } from './scores.js';
import { storeRatings } from './stored-ratings.js';

/** What {@link ALS.recommendAll} can be told. */
export interface RecommendAllOptions<User extends Id = Id> {
  /** The users to recommend to. By default, all that the model knows. */
  readonly users?: ArrayLike<User> | undefined;
  /** The most threads to use, the calling one included. By default, one for each core. */
  readonly threads?: number | undefined;
}

/** One user's recommendations. */
export interface UserRecommendations<User extends Id = Id, Item extends Id = Id> {
  /** The user's id. */
  readonly user: User;
  /** The best items that the user has not rated, best first. */
  readonly recommendations: Recommendation<Item>[];
}

/**
 * A recommender by alternating least squares. It learns a vector u for each user and v for each item,
 * and predicts a rating as u·v. With `biases` it adds the mean rating and a bias of each.
 *
 * **Objective.** Σ [(rating − prediction)² + `lambda` (‖u‖² + ‖v‖²)] over the ratings, plus `shrinkage`
 * Σ bias². A pair that is repeated counts each time. Under `implicit` its amounts are added up to one r,
 * which is 0 if it is not rated. The objective is then Σ (1 + `alpha` |r|) ([r > 0] − u·v)² over all pairs,
 * plus `lambda` (‖u‖² + ‖v‖²) for each pair with r > 0.
 *
 * **Cost.** With f factors, an exact iteration takes time for ratings × f² + (users + items) × f³. One by
 * conjugate gradient takes ratings × f, and under `implicit` also (users + items) × f². A fit holds 16 or
 * 24 bytes a rating, and the model (users + items) × f values and 4 bytes a rating. A prediction takes f,
 * and a user's recommendations items × f.
 *
 * @typeParam User - The type of the users' ids.
 * @typeParam Item - The type of the items' ids.
 * @example
 * ```ts
 * const model = new ALS({ numFactors: 2, iterations: 20 }).fit([
 *   ['ann', 'Emma', 5],
 *   ['bo', 'Emma', 4],
 *   ['bo', 'Dune', 5],
 * ]);
 * console.log(model.recommend('ann')[0].item); // Dune
 * ```
 */
export class ALS<User extends Id = Id, Item extends Id = Id>
  extends Learner<RatingsInput, ALSOptions, ALSState>
  implements Predictor<RatingsInput, number, ALSOptions, readonly Id[]>
{
  static override readonly type: string = 'ALS';

  static override readonly declaredOptions: OptionDeclarations<ALSOptions> = ALS_OPTIONS;

  /** The users, sorted. */
  get users(): User[] {
    return this.requireFit('users').state.users.ids.slice() as User[];
  }

  /** The items, sorted. */
  get items(): Item[] {
    return this.requireFit('items').state.items.ids.slice() as Item[];
  }

  /** The factors of each of `users`. */
  get userFactors(): number[][] {
    return this.#factors('userFactors', 'users');
  }

  /** The factors of each of `items`. */
  get itemFactors(): number[][] {
    return this.#factors('itemFactors', 'items');
  }

  /** The bias of each of `users`. They are 0 without `biases`. */
  get userBiases(): number[] {
    return this.#biases('userBiases', 'users');
  }

  /** The bias of each of `items`. They are 0 without `biases`. */
  get itemBiases(): number[] {
    return this.#biases('itemBiases', 'items');
  }

  /** The mean rating, which every prediction starts from. It is 0 without `biases`. */
  get globalMean(): number {
    const { options, state } = this.requireFit('globalMean');
    return options.biases ? state.mean : 0;
  }

  /** How many iterations the last fit took. */
  get iterationsRun(): number {
    return this.requireFit('iterationsRun').state.history.length;
  }

  /** Whether the last of them lowered the objective by less than 1%. */
  get converged(): boolean {
    return this.requireFit('converged').state.converged;
  }

  /** The objective after each of them. */
  get history(): number[] {
    return toPlainArray(this.requireFit('history').state.history);
  }

  /** Sets {@link ALSOptions.numFactors}. */
  setNumFactors(numFactors: number): this {
    return this.set('numFactors', numFactors);
  }

  /** Sets {@link ALSOptions.lambda}. */
  setLambda(lambda: number): this {
    return this.set('lambda', lambda);
  }

  /** Sets {@link ALSOptions.iterations}. */
  setIterations(iterations: number): this {
    return this.set('iterations', iterations);
  }

  /** Sets {@link ALSOptions.biases}. */
  setBiases(biases: boolean): this {
    return this.set('biases', biases);
  }

  /** Sets {@link ALSOptions.shrinkage}. */
  setShrinkage(shrinkage: number): this {
    return this.set('shrinkage', shrinkage);
  }

  /** Sets {@link ALSOptions.implicit}. */
  setImplicit(implicit: boolean): this {
    return this.set('implicit', implicit);
  }

  /** Sets {@link ALSOptions.alpha}. */
  setAlpha(alpha: number): this {
    return this.set('alpha', alpha);
  }

  /** Sets {@link ALSOptions.nonNegative}. */
  setNonNegative(nonNegative: boolean): this {
    return this.set('nonNegative', nonNegative);
  }

  /** Sets {@link ALSOptions.solver}. */
  setSolver(solver: ALSOptions['solver']): this {
    return this.set('solver', solver);
  }

  /** Sets {@link ALSOptions.coldStart}. */
  setColdStart(coldStart: ALSOptions['coldStart']): this {
    return this.set('coldStart', coldStart);
  }

  /** Sets {@link ALSOptions.blocks}. */
  setBlocks(blocks: number): this {
    return this.set('blocks', blocks);
  }

  /** Sets {@link ALSOptions.temporaryPath}. */
  setTemporaryPath(temporaryPath: string): this {
    return this.set('temporaryPath', temporaryPath);
  }

  /** Sets {@link ALSOptions.seed}. */
  setSeed(seed: number): this {
    return this.set('seed', seed);
  }

  /** The prediction for each `[user, item]`. A third column is ignored. */
  predict(pairs: RatingsInput): number[] {
    return predictRows(this.requireFit('predict'), pairs, this.who('predict'));
  }

  /** The prediction for a single `[user, item]`, or for a record if the fit was on a table. */
  predictOne(pair: readonly Id[] | TableRecord): number {
    const fit = this.requireFit('predictOne');
    const who = this.who('predictOne');
    if (isList(pair) || (fit.schema && isRecord(pair))) return predictRows(fit, [pair], who)[0];
    throw invalidInput(who, `the pair is ${show(pair)}. Pass one array: [user, item].`);
  }

  /** A pair of truth and prediction for each rating. They come as in `fit`. */
  evaluate(x: RatingsInput, y?: ArrayLike<number>): [number, number][] {
    const [truth, predictions] = this.#compare('evaluate', x, y);
    return predictions.map((prediction, row) => [truth[row], prediction]);
  }

  /** R²: the share of the variance of the ratings that the predictions explain. */
  score(x: RatingsInput, y?: ArrayLike<number>, options?: MetricOptions): number {
    const [truth, predictions] = this.#compare('score', x, y);
    checkAllKnown(predictions, this.who('score'));
    return r2(truth, predictions, options);
  }

  /** The objective on some ratings, which come as in `fit`. It is a sum, not a mean. */
  empiricalRisk(x: RatingsInput, y?: ArrayLike<number>): number {
    const fit = this.requireFit('empiricalRisk');
    const who = this.who('empiricalRisk');
    const cells = readRatedCells(x, y, fit.options.implicit, who, fit.schema);
    return solve(riskOf(fit, solve(readRatings(cells, undefined, who)), who));
  }

  /** The `n` best items that a user has not rated, best first. */
  recommend(user: User, n = 10): Recommendation<Item>[] {
    const fit = this.requireFit('recommend');
    const who = this.who('recommend');
    const place = placeOf(fit, 'users', user, { who, describe: () => 'the user' });
    const taste = place === UNKNOWN ? undefined : tasteOf(fit, place);
    return recommendTo(fit, taste, checkLength(n, who)) as Recommendation<Item>[];
  }

  /** What `recommend` gives each user, by a blocked product on all cores. */
  recommendAll(n = 10, options?: RecommendAllOptions<User>): UserRecommendations<User, Item>[] {
    const fit = this.requireFit('recommendAll');
    const who = this.who('recommendAll');
    const declared = {
      users: option.custom('an array of ids', isList),
      threads: RUN_OPTIONS.threads,
    };
    const given: RecommendAllOptions<User> = checkOptions(declared, options, who);
    const { users = this.users, threads } = given;
    const places = Array.from(users, (user, i) =>
      placeOf(fit, 'users', user, { who, describe: () => `users[${i}]` }),
    );
    const lists = solve(recommendToAll(fit, places, checkLength(n, who), who), { threads });
    return lists.map((list, i) => ({
      user: users[i],
      recommendations: list as Recommendation<Item>[],
    }));
  }

  /** The `n` best other items for someone with these ratings. The model does not change. */
  recommendFor(ratings: UserRatings<Item>, n = 10): Recommendation<Item>[] {
    const fit = this.requireFit('recommendFor');
    const who = this.who('recommendFor');
    const taste = foldIn(fit, ratings, who);
    return recommendTo(fit, taste, checkLength(n, who)) as Recommendation<Item>[];
  }

  /** The `n` other items whose factors have the highest cosine with this one's. */
  similarItems(item: Item, n = 10): Recommendation<Item>[] {
    const fit = this.requireFit('similarItems');
    const who = this.who('similarItems');
    const place = placeOf(fit, 'items', item, { who, describe: () => 'the item' });
    return findSimilar(fit, place, checkLength(n, who)) as Recommendation<Item>[];
  }

  /**
   * A prediction needs no rating.
   * @internal
   */
  override [INPUT](): InputShape | undefined {
    return this.fitted ? { columns: 2, schema: pairOf(super[INPUT]()?.schema) } : undefined;
  }

  /** @internal */
  protected *train(
    x: unknown,
    y: unknown,
    plan: Plan<ALSOptions, ALSState>,
  ): Solver<Learned<ALSState>> {
    const { options, sampleWeight, who } = plan;
    checkTogether(options, who);
    const ratings = yield* isFeed(x)
      ? storeRatings(x, plan)
      : groupInMemory(
          yield* readRatings(readRatedCells(x, y, options.implicit, who), sampleWeight, who),
          options.implicit,
        );
    const { schema } = ratings;
    return { columns: schema?.names.length ?? 2, schema, state: yield* solveALS(ratings, plan) };
  }

  /** @internal */
  protected override stateShape(
    options: Readonly<ALSOptions>,
    _columns: number,
    learned: Record<string, unknown>,
  ): StateShape<ALSState> {
    return alsShape(options, learned);
  }

  #factors(member: string, side: 'users' | 'items'): number[][] {
    const { options, state } = this.requireFit(member);
    return toPlainRows(state[side].factors, state[side].ids.length, options.numFactors);
  }

  #biases(member: string, side: 'users' | 'items'): number[] {
    const { options, state } = this.requireFit(member);
    return Array.from(state[side].offsets, (offset) => (options.biases ? offset : 0));
  }

  #compare(method: string, x: unknown, y: unknown): [truth: number[], predictions: number[]] {
    const fit = this.requireFit(method);
    const who = this.who(method);
    const cells = readRatedCells(x, y, fit.options.implicit, who, fit.schema);
    const truth = Array.from({ length: cells.rows }, (_, row) =>
      cells.ratingAt(row, cells.rowAt(row)),
    );
    return [truth, predictRows(fit, x, who)];
  }
}

/** The length of a list of recommendations. */
function checkLength(n: unknown, who: string): number {
  return n === Infinity ? n : option.integer({ min: 1 }).check(n, 'n', who);
}
