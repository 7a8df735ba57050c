// Online variational Bayes: each batch of documents moves the topics part of the way to what it alone would give.
import { FitkitError, invalidInput } from '../base/errors.js';
import { createRandom, drawSeed } from '../base/random.js';
import { show, showBytes } from '../base/show.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import type { Data } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import type { Training } from '../estimator/fit.js';
import { transpose } from '../linalg/vectors.js';
import { toMessage } from './topic-message.js';
import type { TopicMessage } from './topic-message.js';
import { divergence } from './topic-mixer.js';
import { startTopics } from './topic-start.js';
import { corpusTask, expectTask, toFullSums } from './topic-tasks.js';
import type { Batch, Corpus } from './topic-tasks.js';

/** The options of `LatentDirichletAllocation`. */
export interface LatentDirichletAllocationOptions {
  /** How many topics there are. Default 10. */
  topics: number;
  /** How many times `fit` goes through all documents. Default 10. */
  iterations: number;
  /** α: the lower it is, the fewer topics a document has. By default 1 / `topics`. */
  documentPrior?: number;
  /** η: the lower it is, the fewer terms a topic has. By default 1 / `topics`. */
  topicPrior?: number;
  /** The seed of the start and of the batches. Default 0. */
  seed: number;
}

type Options = LatentDirichletAllocationOptions;

export interface TopicState {
  /** λ: for one topic after another, the prior plus the expected count of each term. */
  readonly counts: Float64Array;
  /** How many batches there have been. */
  readonly updates: number;
  /** The weight of all documents so far. */
  readonly weight: number;
  readonly iterationsRun: number;
  readonly history: Float64Array;
}

/** The topics while they learn. */
interface Learning {
  readonly data: Data;
  readonly options: Options;
  /** λ, for one term after another. */
  readonly byTerm: Float64Array;
  readonly weight: number;
  updates: number;
}

/** What one batch does to λ: it goes `rate` of the way to the prior plus `factor` times the batch's words. */
interface Move {
  readonly sums: Float64Array;
  readonly rate: number;
  readonly factor: number;
  readonly topicPrior: number;
}

/** A fit has batches of at least so many documents, and at most so many batches, since each is a pass. */
const LEAST_BATCH_ROWS = 128;
const MOST_BATCHES = 20;
const MOST_COUNTS = 2 ** 26;
const MOST_HISTORY = 1000;
/** The kernel may divide a count by 1e-100. */
const MOST_WORDS = 1e100;

/** Adds up the documents and their words, and throws unless all values can be counts. */
export function* readCorpus(data: Data, who: string): Solver<Corpus> {
  const corpus = yield* pass(data, corpusTask, undefined);
  if (corpus.negative) {
    const { row, column, value } = corpus.negative;
    const rule = 'every value must be a count of at least 0. Use a CountVectorizer.';
    throw invalidInput(who, `x[${row}][${column}] is ${show(value)}; ${rule}`);
  }
  if (corpus.words <= MOST_WORDS) return corpus;
  const problem = `the counts of x add up to ${show(corpus.words)}, and the most is 1e100`;
  throw invalidInput(who, `${problem}. Scale them down first.`);
}

/** e to the minus bound for each word, given the documents' part of the bound. */
export function* findPerplexity(
  counts: Float64Array,
  { topics, topicPrior = 1 / topics }: Options,
  bound: number,
  words: number,
): Steps<number> {
  for (let at = 0, terms = counts.length / topics; at < counts.length; at += terms) {
    bound -= divergence(counts.subarray(at, at + terms), topicPrior);
    yield;
  }
  return words > 0 ? Math.exp(-bound / words) : NaN;
}

/** The whole of a fit, or of one `partialFit`, which is one iteration of one batch. */
export function* solveTopics(training: Training<Options, TopicState>): Solver<TopicState> {
  const { options, previous, isBatch, who } = training;
  const data = training.data.recut({ isRevisited: true });
  checkSize(options.topics * data.columns, who);
  const corpus = yield* readCorpus(data, who);
  if (corpus.words === 0 && !previous)
    throw invalidInput(who, 'x is all zeros. Pass documents that have words.');

  let counts = previous?.counts ?? (yield* startTopics(training));
  const byTerm = transpose(counts, options.topics, data.columns);
  const weight = (previous?.weight ?? 0) + corpus.weight;
  const learning = { data, options, byTerm, weight, updates: previous?.updates ?? 0 };
  const history = Array.from(previous?.history ?? []);
  const iterations = isBatch ? 1 : options.iterations;
  const count = isBatch ? 1 : countBatches(data.rows);
  const random = createRandom(options.seed, 'batches');
  // The documents of one `partialFit` stand for all that there have been.
  const forAll = (sum: number): number => (sum * weight) / corpus.weight;
  for (let iteration = 1; iteration <= iterations; iteration++) {
    const key = drawSeed(random);
    let bound = 0;
    for (let index = 0; index < count; index++)
      bound += yield* learnBatch(learning, { key, index, count });
    counts = transpose(byTerm, data.columns, options.topics);
    const loss = yield* findPerplexity(counts, options, forAll(bound), forAll(corpus.words));
    history.push(loss);
    training.report({ iteration, fraction: iteration / iterations, loss });
  }
  return {
    counts,
    updates: learning.updates,
    weight,
    iterationsRun: (previous?.iterationsRun ?? 0) + iterations,
    history: Float64Array.from(isBatch ? history.slice(-MOST_HISTORY) : history),
  };
}

function countBatches(rows: number): number {
  return Math.max(1, Math.min(MOST_BATCHES, Math.floor(rows / LEAST_BATCH_ROWS)));
}

function checkSize(counts: number, who: string): void {
  if (counts <= MOST_COUNTS) return;
  const problem = `the topics would take ${showBytes(8 * counts)}, and may take ${showBytes(8 * MOST_COUNTS)}`;
  throw new FitkitError('limit', `${who}: ${problem}. Lower topics, or keep fewer terms.`);
}

/** Moves the topics, and returns the bound of the batch's documents from before. */
function* learnBatch(learning: Learning, batch: Batch): Solver<number> {
  const { data, options, byTerm, weight } = learning;
  const { topics, topicPrior = 1 / topics } = options;
  const message = yield* toMessage(byTerm, options);
  const found = yield* pass(data, expectTask, { ...message, ...batch });
  learning.updates++;
  if (found.weight === 0) return 0;
  // Hoffman's schedule, but a batch counts for no less than its share of the documents.
  const rate = Math.max((10 + learning.updates) ** -0.7, found.weight / weight);
  const move = { sums: toFullSums(found), rate, factor: weight / found.weight, topicPrior };
  yield* inSteps(data.columns, topics, (from, to) => {
    moveTerms(byTerm, message, move, from, to);
  });
  return found.bound;
}

function moveTerms(
  byTerm: Float64Array,
  { topics, affinities, scales }: TopicMessage,
  { sums, rate, factor, topicPrior }: Move,
  from: number,
  to: number,
): void {
  for (let j = from, at = from * topics; j < to; j++) {
    for (let k = 0; k < topics; k++, at++) {
      const goal = topicPrior + factor * sums[at] * (affinities[at] * scales[k]);
      const moved = byTerm[at] + rate * (goal - byTerm[at]);
      // A whole step rounds away a goal that is far below the count, and λ must stay above 0.
      byTerm[at] = moved > 0 ? moved : goal;
    }
  }
}
