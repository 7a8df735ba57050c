import { toPlainArray } from '../base/arrays.js';
import { invalidOption } from '../base/errors.js';
import { show } from '../base/show.js';
import { compilePair } from '../formats/formula.js';
import type { FormulaTree } from '../formats/formula.js';
import { squaredDistance } from '../kernels/distances.js';
import { chebyshev, cosine, euclidean, manhattan, minkowski, tanimoto } from './formulas.js';
import type { Formula } from './formulas.js';

/** A distance of the user's own. It gets two plain arrays of the same length. */
export type DistanceFunction = (a: number[], b: number[]) => number;

/** The built-in metrics that need no parameter. */
export type DistanceName =
  'euclidean' | 'squared-euclidean' | 'manhattan' | 'chebyshev' | 'cosine' | 'tanimoto';

/** A metric as it goes into a message: a name, Minkowski's power, a formula, or the user's function. */
export type Metric =
  DistanceName | { readonly p: number } | { readonly formula: FormulaTree } | DistanceFunction;

const FORMULAS: Readonly<Record<DistanceName, Formula>> = {
  euclidean,
  'squared-euclidean': squaredDistance,
  manhattan,
  chebyshev,
  cosine,
  tanimoto,
};

export const METRIC_NAMES = /* @__PURE__ */ Object.keys(FORMULAS) as readonly DistanceName[];

/** Whether a metric ranks by the Euclidean distance. */
export function isEuclidean(metric: Metric): boolean {
  return metric === 'euclidean' || metric === 'squared-euclidean';
}

/** The function that works a metric out. */
export function formulaOf(metric: Metric): Formula {
  if (typeof metric === 'string') return FORMULAS[metric];
  if (typeof metric === 'object')
    return 'p' in metric ? minkowski(metric.p) : summed(metric.formula);
  return (a, i, b, j, length) =>
    checkDistance(
      metric(toPlainArray(a, i, i + length), toPlainArray(b, j, j + length)),
      'function',
    );
}

/** The variables of a distance's formula: one coordinate of each row. */
export const DISTANCE_VARIABLES: readonly string[] = ['a', 'b'];

function summed(tree: FormulaTree): Formula {
  const term = compilePair(tree, DISTANCE_VARIABLES);
  return (a, i, b, j, length) => {
    let sum = 0;
    for (let at = 0; at < length; at++) sum += term(a[i + at], b[j + at]);
    return checkDistance(sum, 'formula');
  };
}

function checkDistance(distance: number, source: string): number {
  // A formula such as 1 - cos can round to just below 0.
  if (Number.isFinite(distance) && distance > -1e-9) return Math.max(0, distance);
  throw invalidOption(
    'distanceMetric',
    `the ${source} returned ${show(distance)}; it must return a finite number of at least 0.`,
  );
}

/** Whether a metric is the user's own, which need not put a row at distance 0 from itself. */
export function isUsers(metric: Metric): boolean {
  return typeof metric === 'function' || (typeof metric === 'object' && 'formula' in metric);
}
