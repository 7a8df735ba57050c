// Metrics of ranked lists. Each is a mean over queries, and a query with nothing relevant scores 0.
import { isList, isRecord, sumOf } from '../base/arrays.js';
import { invalidInput } from '../base/errors.js';
import { option } from '../base/option.js';
import { show } from '../base/show.js';
import { checkList, isFraction, isLabel } from '../data/labels.js';
import type { Label } from '../data/labels.js';
import { weighPairs } from './pairs.js';
import { createMetric } from './scoring-metric.js';
import type { MetricOptions, ScoringMetric } from './scoring-metric.js';

/** The items that are relevant to one query: a list, a set, or a map from item to gain. */
export type Relevant = ArrayLike<Label> | ReadonlySet<Label> | ReadonlyMap<Label, number>;

/** Items, best first, bare or as `recommend` gives them. */
export type Ranking = ArrayLike<Label | { readonly item: Label }>;

/** A metric of the relevant items and the ranking of each query. */
export type RankingMetric = ScoringMetric<ArrayLike<Relevant>, ArrayLike<Ranking>>;

/** The score of one query, from the gains at the first k places and those of all relevant items. */
type QueryScore = (found: number[], possible: number[]) => number;

/** The share of the first k places that hold a relevant item. A place left empty is a miss. */
export function precisionAtK(k: number): RankingMetric {
  return rankingMetric('precisionAtK', k, (found) => found.filter((gain) => gain > 0).length / k);
}

/** Σ gain / log₂(place + 1) over the first k places, as a share of the most that it could be. */
export function ndcgAtK(k: number): RankingMetric {
  const discounted = (gains: number[]): number =>
    sumOf(gains.slice(0, k).map((gain, at) => gain / Math.log2(at + 2)));
  return rankingMetric('ndcgAtK', k, (found, possible) => {
    const ideal = discounted(possible.sort((a, b) => b - a));
    return ideal === 0 ? 0 : discounted(found) / ideal;
  });
}

function rankingMetric(name: string, k: number, scoreQuery: QueryScore): RankingMetric {
  option.integer({ min: 1 }).check(k, 'k', name);
  const traits = { higherIsBetter: true, needs: 'rankings', k } as const;
  return createMetric(name, traits, (truth, rankings, options: MetricOptions) => {
    const weights = weighPairs(truth, rankings, options, name);
    const scores = weights.map((weight, i) => {
      const gains = readGains((truth as unknown[])[i], name, `truth[${i}]`);
      const types = new Set(Array.from(gains.keys(), (item) => typeof item));
      const possible = [...gains.values()];
      const found = readRanking(
        (rankings as unknown[])[i],
        { k, types },
        name,
        `prediction[${i}]`,
      ).map((item) => {
        const gain = gains.get(item) ?? 0;
        // An item that is listed twice earns its gain once.
        gains.delete(item);
        return gain;
      });
      return weight * scoreQuery(found, possible);
    });
    return sumOf(scores) / sumOf(weights);
  });
}

function readGains(relevant: unknown, who: string, place: string): Map<unknown, number> {
  if (!(relevant instanceof Map || relevant instanceof Set || isList(relevant))) {
    const cure = "Give the relevant items of each query, as in [['a', 'b'], ['c']].";
    throw invalidInput(who, `${place} is ${show(relevant)}. ${cure}`);
  }
  const gains = new Map<unknown, number>(
    relevant instanceof Map
      ? relevant
      : Array.from(relevant, (item: unknown) => [item, 1] as const),
  );
  for (const [item, gain] of gains) {
    if (isLabel(item) && Number.isFinite(gain) && gain >= 0) continue;
    const rule = 'An item must be a number or a string, and a gain a finite number of at least 0.';
    throw invalidInput(who, `${place} has ${show(item)} with gain ${show(gain)}. ${rule}`);
  }
  return gains;
}

function readRanking(
  ranking: unknown,
  { k, types }: { k: number; types: Set<string> },
  who: string,
  place: string,
): Label[] {
  checkList(ranking, who, place);
  return Array.from({ length: Math.min(k, ranking.length) }, (_, at) => {
    const entry = ranking[at];
    const item = isRecord(entry) ? entry.item : entry;
    const isScore = isFraction(entry);
    if (isLabel(item) && !isScore && (types.size === 0 || types.has(typeof item))) return item;
    const cure = 'Give items, best first, of the same type as the relevant ones; not their scores.';
    throw invalidInput(who, `${place}[${at}] is ${show(item)}. ${cure}`);
  });
}
