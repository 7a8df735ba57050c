// Where the topics start. From noise alone, two true topics often end as one, so each also leans
// towards a cluster of documents.
import { concatenate, sumOf } from '../base/arrays.js';
import { withDefaults } from '../base/options.js';
import { createRandom, drawSeed } from '../base/random.js';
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
import { corpusTask, pickTask } from './topic-tasks.js';

/** The clustering takes at least about so many documents, and so many for each topic. */
const LEAST_SAMPLED = 1000;
const SAMPLED_PER_TOPIC = 50;
const MOST_SAMPLED_VALUES = 2 ** 22;

/** λ, for one topic after another: about 1 of noise for each term, and as much again from a centroid. */
export function* startTopics(
  training: Training<{ topics: number; seed: number }, unknown>,
): Solver<Float64Array> {
  const { topics, seed } = training.options;
  const { rows, columns } = training.data;
  const random = createRandom(seed, 'topics');
  const counts = new Float64Array(topics * columns).map(() => 0.8 + 0.4 * random());
  if (rows < topics) return counts;
  const given = { k: topics, seed, distanceMetric: 'cosine', iterations: 10 };
  const { centroids } = yield* solveKMeans({
    ...training,
    data: yield* sampleDocuments(training.data, topics, drawSeed(random)),
    options: withDefaults(KMEANS_OPTIONS, given) as unknown as KMeansOptions,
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
