import { isFloat64Array, isRecord, toPlainRows } from '../base/arrays.js';
import { FitkitError } from '../base/errors.js';
import { option, wrongValue } from '../base/option.js';
import type { OptionDeclaration, OptionDeclarations } from '../base/option.js';
import { finish } from '../base/steps.js';
import { toDense } from '../data/convert.js';
import { readFiniteRows } from '../data/input.js';
import type { MatrixInput } from '../data/input.js';
import { metricOption } from '../distance/metric-option.js';
import type { DistanceInput } from '../distance/metric-option.js';

/** The ways in which `KMeans` can choose its own starting centroids. */
export type InitName = 'kmeans++' | 'kmeans||' | 'random';

/** The options of `KMeans`. */
export interface KMeansOptions {
  /** The number of clusters. `fit` needs it, unless `init` is a matrix. */
  k?: number;
  /**
   * Where the centroids start: greedy `'kmeans++'` (the default), `'kmeans||'`, which needs far
   * fewer passes, `'random'` rows, or a matrix of centroids, which also sets `k`.
   */
  init: InitName | MatrixInput;
  /**
   * Whether to improve the start by adding and removing centroids while the cost falls. True by
   * default, but false when `init` is a matrix.
   */
  refine: boolean;
  /** How many starts to try. The one that ends with the lowest cost is kept. Default 1. */
  restarts: number;
  /** The most iterations of Lloyd's algorithm. Default 300. */
  iterations: number;
  /**
   * Stop when the centroids' squared shifts add up to no more than this share of the columns' mean
   * variance. Default 1e-4. With 0, the fit runs until no row moves.
   */
  convergenceThreshold: number;
  /** How rows are assigned to centroids. Default `'euclidean'`. */
  distanceMetric: DistanceInput;
  /**
   * What the weight of earlier batches is multiplied by at each `partialFit`, from 0 to 1. The
   * default, 1, forgets nothing. It can be changed between batches.
   */
  decay: number;
  /** The seed of all random choices. Default 0. */
  seed: number;
}

const INIT_NAMES: readonly InitName[] = ['kmeans++', 'kmeans||', 'random'];

/** Given centroids are kept as frozen plain rows, so no later change can reach them. */
export type GivenCentroids = readonly (readonly number[])[];

/** The given centroids, if `init` is not a name. */
export function givenCentroids({ init }: Partial<KMeansOptions>): GivenCentroids | undefined {
  return typeof init === 'object' ? (init as GivenCentroids) : undefined;
}

/** A checked, frozen copy of a matrix of centroids. */
export function readCentroids(value: unknown, who: string, name: string): GivenCentroids {
  const { values, rows, columns } = finish(toDense(finish(readFiniteRows(value, who, name)), who));
  return Object.freeze(toPlainRows(values, rows, columns).map((row) => Object.freeze(row)));
}

const initOption: OptionDeclaration<KMeansOptions['init'], unknown> = {
  default: 'kmeans++',
  check(value, name, who) {
    if (INIT_NAMES.includes(value as InitName)) return value as InitName;
    if (typeof value !== 'object' || value === null) {
      const expected = "'kmeans++', 'kmeans||', 'random' or a matrix of centroids";
      throw wrongValue(who, name, expected, value, INIT_NAMES);
    }
    try {
      return readCentroids(value, who, name);
    } catch (error) {
      if (!(error instanceof FitkitError) || error.code !== 'invalid-input') throw error;
      throw new FitkitError('invalid-option', error.message);
    }
  },
  save(init) {
    const rows = givenCentroids({ init });
    return rows ? { columns: rows[0].length, values: Float64Array.from(rows.flat()) } : init;
  },
  load(saved) {
    const { values, columns } = isRecord(saved) ? saved : ({} as Record<string, unknown>);
    if (!isFloat64Array(values) || !Number.isInteger(columns) || (columns as number) < 1)
      return saved;
    return toPlainRows(values, Math.ceil(values.length / (columns as number)), columns as number);
  },
};

export const KMEANS_OPTIONS: OptionDeclarations<KMeansOptions> = {
  k: { ...option.integer({ min: 1 }), defaultFrom: (given) => givenCentroids(given)?.length },
  init: initOption,
  refine: { ...option.boolean(), defaultFrom: (given) => !givenCentroids(given) },
  restarts: option.integer({ min: 1, default: 1 }),
  iterations: option.integer({ min: 1, default: 300 }),
  convergenceThreshold: option.number({ min: 0, default: 1e-4 }),
  distanceMetric: metricOption,
  decay: option.number({ min: 0, max: 1, default: 1, live: true }),
  seed: option.integer({ default: 0 }),
};
