import { concatenate, sumOf, toPlainArray, toPlainRows } from '../base/arrays.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import type { Steps } from '../base/steps.js';
import type { DenseMatrix } from '../data/dense-matrix.js';
import type { MatrixInput } from '../data/input.js';
import type { Rows } from '../data/rows.js';
import { dataOf } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { numberedNames, readNames } from '../estimator/feature-names.js';
import type { Fit, Training } from '../estimator/fit.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import { StreamingTransformer } from '../estimator/streaming-transformer.js';
import { transpose } from '../linalg/vectors.js';
import { toMessage } from './topic-message.js';
import type { TopicMessage } from './topic-message.js';
import { findPerplexity, readCorpus, solveTopics } from './topic-solver.js';
import type { LatentDirichletAllocationOptions, TopicState } from './topic-solver.js';
import { boundTask, mixTask } from './topic-tasks.js';

type Options = LatentDirichletAllocationOptions;

/** A term of a topic. */
export interface TopTerm {
  /** Its name. */
  readonly term: string;
  /** Its probability in the topic. */
  readonly weight: number;
}

/** A document takes far longer than its values do to read. */
const BLOCK_ROWS = 256;

/** A message takes far longer to make than a few documents do to mix, so it is kept as long as its fit. */
const messages = new WeakMap<TopicState, TopicMessage>();

/**
 * Finds topics in counts of terms, by online variational Bayes. `transform` gives each document's share of
 * each topic.
 *
 * **Objective.** It raises the bound E[ln p(words, z, θ, β | α, η)] − E[ln q(z, θ, β)] on the log-likelihood.
 * A topic's terms β and a document's topics θ have Dirichlet priors η and α, z is each word's topic, and q
 * takes all of them as independent. `history` has the perplexity, exp(−bound / words).
 *
 * **Cost.** Mixing a document, in a fit or in `transform`, takes its terms x topics for each of up to 100
 * steps. An iteration does that for all documents, and takes topics x columns for each of up to 20 batches.
 * Memory is a few arrays of topics x columns, which may be up to 2²⁶.
 *
 * @example
 * ```ts
 * const documents = ['goal goal match', 'vote vote law', 'goal match goal', 'law vote vote'];
 * const words = new CountVectorizer();
 * const lda = new LatentDirichletAllocation({ topics: 2 }).fit(words.fitTransform(documents));
 * const tops = lda.topTerms(1, words.featureNames()).map(([top]) => top.term);
 * console.log(tops.sort().join(' ')); // goal vote
 * ```
 */
export class LatentDirichletAllocation extends StreamingTransformer<
  Options,
  TopicState,
  DenseMatrix
> {
  static override readonly type: string = 'LatentDirichletAllocation';

  static override readonly declaredOptions: OptionDeclarations<Options> = {
    topics: option.integer({ min: 1, default: 10 }),
    iterations: option.integer({ min: 1, default: 10 }),
    documentPrior: option.number({ above: 0 }),
    topicPrior: option.number({ above: 0 }),
    seed: option.integer({ default: 0 }),
  };

  /** For each topic, the probability of each term. */
  get topicTerms(): number[][] {
    const { state, options, columns } = this.requireFit('topicTerms');
    return toPlainRows(state.counts, options.topics, columns).map((counts) => {
      const total = sumOf(counts);
      return counts.map((count) => count / total);
    });
  }

  /** How many times the documents have been gone through. Each batch of `partialFit` adds one. */
  get iterationsRun(): number {
    return this.requireFit('iterationsRun').state.iterationsRun;
  }

  /** Whether the last iteration changed the perplexity by less than 1%. */
  get converged(): boolean {
    const [before, last] = this.requireFit('converged').state.history.slice(-2);
    return Math.abs(last - before) < 0.01 * last;
  }

  /** The perplexity of the documents as each iteration met them. `partialFit` keeps the last 1,000. */
  get history(): number[] {
    return toPlainArray(this.requireFit('history').state.history);
  }

  /** Sets {@link LatentDirichletAllocationOptions.topics}. */
  setTopics(topics: number): this {
    return this.set('topics', topics);
  }

  /** Sets {@link LatentDirichletAllocationOptions.iterations}. */
  setIterations(iterations: number): this {
    return this.set('iterations', iterations);
  }

  /** Sets {@link LatentDirichletAllocationOptions.documentPrior}. */
  setDocumentPrior(documentPrior: number): this {
    return this.set('documentPrior', documentPrior);
  }

  /** Sets {@link LatentDirichletAllocationOptions.topicPrior}. */
  setTopicPrior(topicPrior: number): this {
    return this.set('topicPrior', topicPrior);
  }

  /** Sets {@link LatentDirichletAllocationOptions.seed}. */
  setSeed(seed: number): this {
    return this.set('seed', seed);
  }

  /** The most probable terms of each topic. `names` are those of the columns, such as a vectorizer's `featureNames()`. */
  topTerms(count = 10, names?: readonly string[]): TopTerm[][] {
    const [{ columns, schema }, who] = [this.requireFit('topTerms'), this.who('topTerms')];
    option.integer({ min: 1 }).check(count, 'count', who);
    const terms = readNames(names ?? schema?.names, columns, who, 'names');
    return this.topicTerms.map((weights) =>
      weights
        .map((weight, j) => ({ term: terms[j], weight }))
        .sort((a, b) => b.weight - a.weight)
        .slice(0, count),
    );
  }

  /** e to the minus bound for each word of `x`, as scikit-learn has it. Lower is better. Without words it is NaN. */
  perplexity(x: MatrixInput): number {
    return this.use('perplexity', x, function* (rows, fit, who) {
      const data = dataOf(rows, { isLocal: true, blockRows: BLOCK_ROWS });
      const { words } = yield* readCorpus(data, who);
      const bound = yield* pass(data, boundTask, yield* messageFor(fit));
      return yield* findPerplexity(fit.state.counts, fit.options, bound, words);
    });
  }

  /** @internal */
  protected solve(training: Training<Options, TopicState>): Solver<TopicState> {
    return solveTopics(training);
  }

  /** @internal */
  protected *transformRows(x: Rows, fit: Fit<Options, TopicState>, who: string): Solver<Rows> {
    const data = dataOf(x, { isLocal: true, blockRows: BLOCK_ROWS });
    yield* readCorpus(data, who);
    const parts = yield* pass(data, mixTask, yield* messageFor(fit));
    return { rows: x.rows, columns: fit.options.topics, values: concatenate(parts) };
  }

  /** @internal */
  protected override nameOutput(
    _names: string[],
    { options }: Fit<Options, TopicState>,
    who: string,
  ): string[] {
    return numberedNames('topic', options.topics, who);
  }

  /** @internal */
  protected override stateShape({ topics }: Options, columns: number): StateShape<TopicState> {
    return {
      counts: member.numbers(
        topics * columns,
        (count) => (count as number) > 0 && Number.isFinite(count),
      ),
      updates: member.amount,
      weight: member.amount,
      iterationsRun: member.amount,
      history: member.numbers(undefined, () => true),
    };
  }
}

function* messageFor({ state, options, columns }: Fit<Options, TopicState>): Steps<TopicMessage> {
  const message =
    messages.get(state) ??
    (yield* toMessage(transpose(state.counts, options.topics, columns), options));
  messages.set(state, message);
  return message;
}
