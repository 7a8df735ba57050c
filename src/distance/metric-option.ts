import { isRecord } from '../base/arrays.js';
import { wrongValue } from '../base/option.js';
import type { OptionDeclaration } from '../base/option.js';
import { checkFormula } from '../formats/formula.js';
import {
  BuiltInMetric,
  ChebyshevDistanceMetric,
  CosineDistanceMetric,
  EuclideanDistanceMetric,
  FormulaDistanceMetric,
  ManhattanDistanceMetric,
  MinkowskiDistanceMetric,
  SquaredEuclideanDistanceMetric,
  TanimotoDistanceMetric,
} from './metric-classes.js';
import type { DistanceMetric } from './metric-classes.js';
import { DISTANCE_VARIABLES, METRIC_NAMES } from './metric.js';
import type { DistanceFunction, Metric, DistanceName } from './metric.js';

/** Every form that a `distanceMetric` option may take. */
export type DistanceInput = DistanceName | DistanceMetric | DistanceFunction;

const CLASSES: Readonly<Record<DistanceName, new () => DistanceMetric>> = {
  euclidean: EuclideanDistanceMetric,
  'squared-euclidean': SquaredEuclideanDistanceMetric,
  manhattan: ManhattanDistanceMetric,
  chebyshev: ChebyshevDistanceMetric,
  cosine: CosineDistanceMetric,
  tanimoto: TanimotoDistanceMetric,
};

const isName = (value: unknown): value is DistanceName =>
  METRIC_NAMES.includes(value as DistanceName);

/** The declaration that every estimator with a `distanceMetric` uses. */
export const metricOption: OptionDeclaration<DistanceInput, unknown> = {
  default: 'euclidean',
  check(value, name, who) {
    const isObject = isRecord(value) && typeof value.distance === 'function';
    if (isName(value) || isObject || (typeof value === 'function' && !isMetricClass(value))) {
      return value as DistanceInput;
    }
    const names = METRIC_NAMES.map((known) => `'${known}'`).join(', ');
    const expected = `${names}, a metric such as new MinkowskiDistanceMetric(3), or (a, b) => number`;
    throw wrongValue(who, name, expected, value, METRIC_NAMES);
  },
  save: (value) => (typeof value === 'object' ? { metric: toMetric(value) } : value),
  load(saved) {
    if (!isRecord(saved)) return saved;
    const { metric } = saved;
    if (isRecord(metric) && 'formula' in metric) {
      const fail = (problem: string): Error => new Error(`the formula of its metric: ${problem}`);
      return new FormulaDistanceMetric(checkFormula(metric.formula, DISTANCE_VARIABLES, fail));
    }
    if (isRecord(metric)) return new MinkowskiDistanceMetric(metric.p as number);
    return isName(metric) ? new CLASSES[metric]() : saved;
  },
};

/** Catches a class that was passed without `new`. */
function isMetricClass(value: { prototype?: unknown }): boolean {
  return isRecord(value.prototype) && 'distance' in value.prototype;
}

/** A checked option in the form that tasks take. */
export function toMetric(input: DistanceInput): Metric {
  if (typeof input !== 'object') return input;
  const isBuiltIn =
    input instanceof BuiltInMetric && input.distance === BuiltInMetric.prototype.distance;
  return isBuiltIn ? input.metric : (a, b) => input.distance(a, b);
}
