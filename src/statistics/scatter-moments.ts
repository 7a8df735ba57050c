import type { Data } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import { findScatter, MOST_GRAM_COLUMNS } from '../linalg/gramian.js';
import type { Scatter } from '../linalg/scatter.js';
import { mirrorUpper } from '../linalg/vectors.js';
import { findMoments } from './find-moments.js';
import type { Moments } from './moments.js';

/** Moments, and perhaps the whole Gram matrix about their means. */
export interface Spread {
  readonly moments: Moments;
  readonly gram?: Float64Array;
}

/** Whether a scatter suits the data: it writes sparse rows out, and checks no row that lacks weight. */
export function suitsScatter(data: Data): boolean {
  return !data.isSparse && !data.isWeighted && data.columns <= MOST_GRAM_COLUMNS;
}

/** Like `findMoments`, with the Gram matrix if that is wanted and the same pass can give it. */
export function* findSpread(data: Data, who: string, wantsGram: boolean): Solver<Spread> {
  if (!wantsGram || !suitsScatter(data)) return { moments: yield* findMoments(data, who) };
  const scatter = yield* findScatter(data);
  const moments = momentsOf(scatter) ?? (yield* findMoments(data, who));
  return { moments, gram: mirrorUpper(scatter.gram, data.columns) };
}

/** The moments, unless some value is not finite, or squares may have left the range of float64. */
export function momentsOf({ weight, center, offsets, gram }: Scatter): Moments | undefined {
  const means = center.map((own, j) => own + offsets[j]);
  const deviations = means.map((_, j) => Math.sqrt(gram[j * means.length + j] / weight));
  const isSure = (deviation: number, j: number): boolean =>
    deviation === 0 ? Math.abs(means[j]) > 1e-100 : deviation > 1e-120 && deviation < Infinity;
  return deviations.every(isSure) ? { weight, means, deviations } : undefined;
}
