// Passes that pick the few rows with the highest score: the farthest ones, or random ones.
import { appendInto } from '../base/arrays.js';
import { createRandom } from '../base/random.js';
import { searchFor } from '../distance/choose-search.js';
import type { Metric } from '../distance/metric.js';
import type { Centers } from '../distance/search.js';
import type { Data, RowBlock } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver, Task } from '../engine/pass.js';
import type { RowState } from '../engine/row-state.js';
import { pointOf, pullsOf } from './points.js';
import type { LabelState } from './reassign-task.js';

/** The best rows so far, best first. Of rows with the same score and group, only the first is kept. */
interface Ranking {
  readonly count: number;
  readonly entries: readonly {
    readonly row: number;
    readonly score: number;
    readonly group: number;
  }[];
}

function rank(count: number, entries: Ranking['entries']): Ranking {
  const sorted = entries.toSorted(
    (a, b) => b.score - a.score || a.group - b.group || a.row - b.row,
  );
  const distinct = sorted.filter(
    ({ score, group }, i) =>
      i === 0 || score !== sorted[i - 1].score || group !== sorted[i - 1].group,
  );
  return { count, entries: distinct.slice(0, count) };
}

/** Ranks the rows of a block that score above 0. */
function rankBlock(
  start: number,
  count: number,
  scores: Float64Array,
  groups?: Int32Array,
): Ranking {
  let entries: Ranking['entries'][number][] = [];
  let threshold = 0;
  for (let row = 0; row < scores.length; row++) {
    if (!(scores[row] > threshold)) continue;
    entries.push({ row: start + row, score: scores[row], group: groups?.[row] ?? start + row });
    if (entries.length < 2 * count) continue;
    entries = [...rank(count, entries).entries];
    threshold = entries.at(count - 1)?.score ?? 0;
  }
  return rank(count, entries);
}

const mergeRankings = (earlier: Ranking, later: Ranking): Ranking =>
  rank(earlier.count, earlier.entries.concat(later.entries));

type FarthestMessage = Centers & { readonly count: number };

/** Ranks rows by their cost. Copies of a row have the same cost and label, so they count once. */
export const farthestTask: Task<RowBlock, FarthestMessage, Ranking, Partial<LabelState>> = {
  name: 'kmeans.farthest',
  run(block, message, state) {
    const { labels, costs } = searchFor(message, block).nearest(block, state.labels);
    const pulls = pullsOf(block, message.metric);
    const scores = pulls ? costs.map((cost, row) => (pulls[row] > 0 ? cost : 0)) : costs;
    return rankBlock(block.start, message.count, scores, labels);
  },
  combine: mergeRankings,
};

interface LotteryMessage {
  readonly metric: Metric;
  readonly count: number;
  readonly seed: number;
}

/** Ranks rows by w / -ln u, which draws them by weight without replacement. */
export const lotteryTask: Task<RowBlock, LotteryMessage, Ranking> = {
  name: 'kmeans.lottery',
  run(block, { metric, count, seed }) {
    const random = createRandom(seed, block.start);
    const pulls = pullsOf(block, metric);
    const scores = new Float64Array(block.rows);
    for (let row = 0; row < block.rows; row++) {
      scores[row] = (pulls?.[row] ?? 1) / -Math.log(random() + 2 ** -33);
    }
    return rankBlock(block.start, count, scores);
  },
  combine: mergeRankings,
};

type Fetched = { readonly row: number; readonly point: Float64Array }[];

/** Returns the listed rows as centroids. */
export const fetchTask: Task<
  RowBlock,
  { readonly metric: Metric; readonly rows: number[] },
  Fetched
> = {
  name: 'kmeans.fetch',
  run: (block, { metric, rows }) =>
    rows
      .filter((row) => row >= block.start && row < block.start + block.rows)
      .map((row) => ({ row, point: pointOf(block, row - block.start, metric) })),
  combine: appendInto,
};

function* fetchRanked(data: Data, metric: Metric, ranking: Ranking): Solver<Float64Array[]> {
  const rows = ranking.entries.map(({ row }) => row);
  const fetched = yield* pass(data, fetchTask, { metric, rows });
  const points = new Map(fetched.map(({ row, point }) => [row, point]));
  return rows.map((row) => points.get(row) as Float64Array);
}

/** Up to `count` different rows that are not on a centroid, the farthest first. */
export function* findFarthest(
  data: Data,
  centers: Centers,
  count: number,
  labels?: RowState<LabelState>,
): Solver<Float64Array[]> {
  const ranking = yield* pass(data, farthestTask, { ...centers, count }, labels);
  return yield* fetchRanked(data, centers.metric, ranking);
}

/** Up to `count` rows, drawn by weight without replacement. */
export function* drawByLot(data: Data, message: LotteryMessage): Solver<Float64Array[]> {
  return yield* fetchRanked(data, message.metric, yield* pass(data, lotteryTask, message));
}
