// Online variational Bayes: each batch of documents moves the topics part of the way to what it alone would give.
import { concatenate, sumOf } from '../base/arrays.js';
import { FitkitError, invalidInput } from '../base/errors.js';
import { withDefaults } from '../base/options.js';
import { createRandom, drawSeed } from '../base/random.js';
import { show, showBytes } from '../base/show.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { KMEANS_OPTIONS } from '../cluster/kmeans-options.js';
import type { KMeansOptions } from '../cluster/kmeans-options.js';
import { solveKMeans } from '../cluster/kmeans-solver.js';
import { joinRows } from '../data/rows.js';
import { dataOf } from '../engine/blocks.js';
import type { Data } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { reportNothing } from '../engine/progress.js';
import type { Training } from '../estimator/fit.js';
import { expDigamma } from '../kernels/topics.js';
import { addScaled, transpose } from '../linalg/vectors.js';
import { divergence } from './topic-mixer.js';
import type { TopicMessage } from './topic-mixer.js';
import { corpusTask, expectTask, pickTask, toFullSums } from './topic-tasks.js';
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
  /** How many batches there have been, and the weight of all documents. */
  readonly updates: number;
  readonly weight: number;
  readonly iterationsRun: number;
  readonly history: Float64Array;
}

/** A fit has batches of at least so many documents, and at most so many batches, since each is a pass. */
const [BATCH_ROWS, MOST_BATCHES] = [128, 20];
/** The start clusters at least about so many documents, and so many for each topic. */
const [LEAST_SAMPLED, SAMPLED_PER_TOPIC] = [1000, 50];
const MOST_SAMPLED_VALUES = 2 ** 22;
const [MOST_COUNTS, MOST_HISTORY] = [2 ** 26, 1000];

export function* readCorpus(data: Data, who: string): Solver<Corpus> {
  const corpus = yield* pass(data, corpusTask, undefined);
  if (!corpus.negative) return corpus;
  const { row, column, value } = corpus.negative;
  throw invalidInput(
    who,
    `x[${row}][${column}] is ${show(value)}; every value must be a count of at least 0. Use a CountVectorizer.`,
  );
}

/** `byTerm` is λ, for one term after another. */
export function* toMessage(
  byTerm: Float64Array,
  { topics, documentPrior = 1 / topics }: Options,
): Steps<TopicMessage> {
  const [affinities, totals] = [new Float64Array(byTerm.length), new Float64Array(topics)];
  yield* inSteps(byTerm.length / topics, topics, (from, to) => {
    for (let j = from; j < to; j++) addScaled(totals, 1, byTerm, 0, j * topics);
    expDigamma(byTerm.subarray(from * topics, to * topics), affinities.subarray(from * topics));
  });
  expDigamma(totals, totals);
  return { topics, documentPrior, affinities, scales: totals.map((total) => total && 1 / total) };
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
  const history = Array.from(previous?.history ?? []);
  const [iterations, random] = [
    isBatch ? 1 : options.iterations,
    createRandom(options.seed, 'batches'),
  ];
  const count = isBatch
    ? 1
    : Math.max(1, Math.min(MOST_BATCHES, Math.floor(data.rows / BATCH_ROWS)));
  let updates = previous?.updates ?? 0;
  for (let iteration = 1; iteration <= iterations; iteration++) {
    let bound = 0;
    for (let index = 0, key = drawSeed(random); index < count; index++) {
      bound += yield* update(
        byTerm,
        data,
        { key, index, count },
        { options, weight, updates: ++updates },
      );
    }
    counts = transpose(byTerm, data.columns, options.topics);
    const loss = yield* findPerplexity(
      counts,
      options,
      (bound * weight) / corpus.weight,
      (corpus.words * weight) / corpus.weight,
    );
    history.push(loss);
    training.report({ iteration, fraction: iteration / iterations, loss });
  }
  const iterationsRun = (previous?.iterationsRun ?? 0) + iterations;
  return {
    counts,
    updates,
    weight,
    iterationsRun,
    history: Float64Array.from(isBatch ? history.slice(-MOST_HISTORY) : history),
  };
}

function checkSize(counts: number, who: string): void {
  if (counts <= MOST_COUNTS) return;
  const problem = `the topics would take ${showBytes(8 * counts)}, and may take ${showBytes(8 * MOST_COUNTS)}`;
  throw new FitkitError('limit', `${who}: ${problem}. Lower topics, or keep fewer terms.`);
}

/** Changes `byTerm`, and returns the bound of the batch's documents from before. */
function* update(
  byTerm: Float64Array,
  data: Data,
  batch: Batch,
  { options, weight, updates }: { options: Options; weight: number; updates: number },
): Solver<number> {
  const message = yield* toMessage(byTerm, options);
  const found = yield* pass(data, expectTask, { ...message, ...batch });
  if (found.weight === 0) return 0;
  const { topics, topicPrior = 1 / topics } = options;
  // Hoffman's schedule, but a batch counts for no less than its share of the documents.
  const rate = Math.max((10 + updates) ** -0.7, found.weight / weight);
  const [sums, factor] = [toFullSums(found), weight / found.weight];
  yield* inSteps(data.columns, topics, (from, to) => {
    moveTerms(byTerm, sums, message, { from, to, rate, factor, topicPrior });
  });
  return found.bound;
}

/** Moves the counts of some terms towards what the batch would give, if there were `factor` times as much of it. */
function moveTerms(
  byTerm: Float64Array,
  sums: Float64Array,
  { topics, affinities, scales }: TopicMessage,
  {
    from,
    to,
    rate,
    factor,
    topicPrior,
  }: Record<'from' | 'to' | 'rate' | 'factor' | 'topicPrior', number>,
): void {
  for (
    let at = from * topics, k = 0, end = to * topics;
    at < end;
    at++, k = k + 1 < topics ? k + 1 : 0
  ) {
    const goal = topicPrior + factor * sums[at] * (affinities[at] * scales[k]);
    byTerm[at] += rate * (goal - byTerm[at]);
  }
}

/** From noise alone, two true topics often end as one. So each also leans towards a cluster of documents. */
function* startTopics(training: Training<Options, TopicState>): Solver<Float64Array> {
  const [{ topics: k, seed }, { rows, columns }] = [training.options, training.data];
  const random = createRandom(seed, 'topics');
  const counts = new Float64Array(k * columns).map(() => 0.8 + 0.4 * random());
  if (rows < k) return counts;
  const given = { k, seed, distanceMetric: 'cosine', iterations: 10 };
  const options = withDefaults(KMEANS_OPTIONS, given) as unknown as KMeansOptions;
  const { centroids } = yield* solveKMeans({
    ...training,
    data: yield* sampleDocuments(training.data, k, drawSeed(random)),
    options,
    given,
    previous: undefined,
    report: reportNothing,
    warn: () => undefined,
  });
  for (let first = 0; first < counts.length; first += columns) {
    const total = sumOf(centroids.subarray(first, first + columns).map(Math.abs)) || 1;
    for (let at = first; at < first + columns; at++)
      counts[at] += (columns * Math.abs(centroids[at])) / total;
  }
  return counts;
}

/** A sample that stays in this process, or all documents if they are few, or if it would not do. */
function* sampleDocuments(data: Data, topics: number, key: number): Solver<Data> {
  const count = Math.floor(data.rows / Math.max(LEAST_SAMPLED, SAMPLED_PER_TOPIC * topics));
  if (count < 2 || (data.rows / count) * data.valuesPerRow > MOST_SAMPLED_VALUES) return data;
  const parts = yield* pass(data, pickTask, { key, index: 0, count });
  const weights = concatenate(parts.map((part) => part.weights));
  const sample = dataOf(joinRows(parts.map(({ x }) => x)), { weights, isLocal: true });
  // Most documents may be empty, or have no weight.
  const { words } = yield* pass(sample, corpusTask, undefined);
  return words > 0 && sample.rows >= topics ? sample : data;
}
