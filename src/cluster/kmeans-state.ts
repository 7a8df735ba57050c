import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';

/** What KMeans learns. These names are part of the saved form. */
export interface KMeansState {
  /** k x columns, row-major. */
  readonly centroids: Float64Array;
  readonly sizes: Float64Array;
  readonly weights: Float64Array;
  readonly cost: number;
  readonly iterationsRun: number;
  readonly converged: boolean;
  readonly history: Float64Array;
}

/** The state of centroids that have seen no rows. */
export function untrainedState(centroids: Float64Array, k: number): KMeansState {
  return {
    centroids,
    sizes: new Float64Array(k),
    weights: new Float64Array(k),
    cost: 0,
    iterationsRun: 0,
    converged: false,
    history: new Float64Array(0),
  };
}

export function kmeansShape(k: number, columns: number): StateShape<KMeansState> {
  return {
    centroids: member.numbers(k * columns),
    sizes: member.numbers(k, member.amount),
    weights: member.numbers(k, member.amount),
    cost: member.amount,
    iterationsRun: member.amount,
    converged: member.boolean,
    history: member.numbers(undefined, member.amount),
  };
}
