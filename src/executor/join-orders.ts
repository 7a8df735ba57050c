// The kNN join of two sources. Every partition of queries meets every partition of training rows, and
// the candidates of each query are merged.
import { concatenate } from '../base/arrays.js';
import type { Label } from '../data/labels.js';
import { toMatrix } from '../data/matrix.js';
import type { Solver } from '../engine/pass.js';
import { flatten, prepareRows } from '../estimator/pipeline-steps.js';
import { KNN } from '../neighbors/knn.js';
import type { KeptRows } from '../neighbors/neighbor-lists.js';
import { FITTED } from '../neighbors/neighbors-model.js';
import type { NeighborsModel, KNNOptions } from '../neighbors/neighbors-model.js';
import { averaging, countVotes, electing, sharing } from '../neighbors/votes.js';
import type { Count, Rules } from '../neighbors/votes.js';
import { tabulate, toInput } from '../node/prediction-table.js';
import type { Answers } from '../node/prediction-table.js';
import { fromRow } from '../storage/feed.js';
import type { Part } from '../storage/feed.js';
import type { RowsSummary } from '../storage/stores.js';
import { readFrames } from './frames.js';
import { combineOutcomes, EMPTY, unwrap } from './outcome.js';
import type { Outcome } from './outcome.js';
import { writeTables } from './predict-orders.js';
import type { Predicting } from './predict-orders.js';
import type { Site } from './site.js';
import { loadOnce } from './store-orders.js';
import { openRows, partsOf } from './stored.js';
import type { Stored } from './stored.js';

type Model = NeighborsModel<KNNOptions & Partial<Rules>, KeptRows & { classes?: Label[] }>;

/** The nearest training rows of each query so far, nearest first. */
interface Candidates {
  readonly queries: number;
  /** How many a query is to have in the end. */
  readonly most: number;
  /** For each candidate, its distance, its index, and its target or the code of its class. */
  readonly triples: Float64Array;
}

const fitOf = (saved: object): ReturnType<Model[typeof FITTED]> =>
  (flatten([loadOnce(saved)]).at(-1) as unknown as Model)[FITTED]();

export function* searchPair(
  { from, model, wishes, training }: Predicting & { training: Stored<RowsSummary> },
  site: Site,
): Solver<Candidates | typeof EMPTY> {
  const [width, { options, state }] = [training.starts.length, fitOf(model)];
  const [partition, first] = [
    Math.floor(site.partition / width),
    training.starts[site.partition % width],
  ];
  const { x, y } = openRows(training, site, 1).whole(wishes.who);
  if (x.rows === 0) return EMPTY;
  const { k: most, distanceMetric, useQuadTree } = options;
  const index = new KNN({ k: most, distanceMetric, useQuadTree }).fit(toMatrix(x));
  const codes = new Map<unknown, number>(state.classes?.map((label, code) => [label, code]));
  const steps = flatten([loadOnce(model)]);

  function* search(queries: Part['x']): Solver<Float64Array> {
    yield;
    const input = prepareRows(steps, toInput(queries, wishes));
    const { indices, distances } = index.search(input as never);
    const triples = new Float64Array(3 * indices.length);
    indices.forEach((row, i) => {
      [triples[3 * i], triples[3 * i + 1]] = [distances[i], first + row];
      triples[3 * i + 2] = codes.get(y?.[row]) ?? Number(y?.[row]);
    });
    return triples;
  }
  const found: Float64Array[] = [];
  for (const part of partsOf(from, site, { partition }))
    found.push(yield* fromRow(part.start, search(part.x)));
  const triples = concatenate(found);
  return { queries: triples.length / (3 * Math.min(most, x.rows)), most, triples };
}

/** In a tie the earlier row comes first. */
export function mergeCandidates(earlier: Candidates, later: Candidates): Candidates {
  const [{ queries, most }, a, b] = [earlier, earlier.triples, later.triples];
  const [eachA, eachB] = [a.length / (queries || 1), b.length / (queries || 1)];
  const each = Math.min(3 * most, eachA + eachB);
  const triples = new Float64Array(queries * each);
  for (let query = 0, to = 0; query < queries; query++) {
    for (let [i, j] = [query * eachA, query * eachB]; to < (query + 1) * each;) {
      const takesA = j === (query + 1) * eachB || (i < (query + 1) * eachA && a[i] <= b[j]);
      for (let n = 0; n < 3; n++) triples[to++] = takesA ? a[i++] : b[j++];
    }
  }
  return { queries, most, triples };
}

/** Its inputs are a partition of queries, and what is left to merge of their candidates. */
export function vote(predicting: Predicting, site: Site): Solver<void> {
  const outcomes = [...readFrames<Outcome>(site.files.inputs[1])];
  const { queries, triples } = unwrap(combineOutcomes(outcomes, mergeCandidates)) as Candidates;
  const [each, first] = [triples.length / queries, predicting.from.starts[site.partition]];
  return writeTables(predicting, site, ({ x, start }) => {
    const own = triples.subarray(each * (start - first), each * (start - first + x.rows));
    return tabulate(x, answer(own, x.rows, predicting), predicting.wishes);
  });
}

function answer(triples: Float64Array, queries: number, { model, wishes }: Predicting): Answers {
  const [{ options, state }, count] = [fitOf(model), triples.length / 3];
  const [distances, rows, targets] = [0, 1, 2].map((j) =>
    new Float64Array(count).map((_, i) => triples[3 * i + j]),
  );
  const found = { distances, indices: new Int32Array(count).map((_, i) => i) };
  const rules = { k: options.k, weighting: options.weighting ?? 'uniform', weights: null };
  const poll = <Result>(count: Count<Result>): Result[] => countVotes(found, queries, rules, count);
  const { classes } = state;
  if (classes) {
    const probabilities = wishes.probabilities ? poll(sharing(classes, targets)) : undefined;
    return { predictions: poll(electing(classes, targets)), probabilities, classes };
  }
  if (options.weighting) return { predictions: poll(averaging(targets)) };
  return {
    predictions: poll((places) =>
      Array.from(places, (i) => ({ index: rows[i], distance: distances[i] })),
    ),
  };
}
