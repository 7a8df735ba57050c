// Distances that follow from the lengths of two rows and the cosine between them. All bounds here hold
// for a distance as it is computed, with its rounding. One that overflows is NaN or infinite, and unused.
import { isInRange } from '../distance/formulas.js';
import type { Metric } from '../distance/metric.js';

/** With q the length of a query and x that of a row. */
export interface Geometry {
  /** Whether rows may be moved, all by the same vector. */
  readonly canCenter: boolean;
  /** Whether every length is to be taken as 1. */
  readonly ignoresLength: boolean;
  /** Whether rows are scaled to length 1 before they are moved. */
  readonly takesDirections?: boolean;
  /** Every row within `limit` has x cos ≥ slope x² + floor. */
  slope(limit: number, q: number): number;
  floor(limit: number, q: number): number;
  /** The most that the distance is, if the cosine is at least `cos`. */
  ceiling(cos: number, q: number, x: number): number;
}

/** Far more than the rounding of a sum, as a share of its terms. */
const ROUNDING = 1e-9;
/** More than all that underflow can lose. */
const UNDERFLOW = 1e-300;

/** The most that |q - x|² is, for a row within `limit`. Under cosine, q and x are unit vectors. */
export function squaredReach(metric: Metric, limit: number): number {
  if (metric === 'cosine') return 2 * limit + Math.sqrt(limit) * ROUNDING + ROUNDING ** 2;
  return (metric === 'euclidean' ? limit * limit : limit) * (1 + ROUNDING) + UNDERFLOW;
}

/** |q - x|² = q² + x² - 2 q x cos. */
const euclideanOf = (metric: Metric): Geometry => ({
  canCenter: true,
  ignoresLength: false,
  slope: (_, q) => 1 / (2 * q),
  floor: (limit, q) => (q * q * (1 - ROUNDING) - squaredReach(metric, limit)) / (2 * q),
  ceiling(cos, q, x) {
    const squared = (q * q + x * x) * (1 + ROUNDING) - 2 * q * x * cos + UNDERFLOW;
    return metric === 'euclidean' ? Math.sqrt(squared) : squared;
  },
});

const COSINE: Geometry = {
  canCenter: false,
  ignoresLength: true,
  slope: () => 0,
  floor: (limit) => 1 - limit,
  ceiling: (cos) => 1 - cos,
};

/** Cosine as half the squared distance of unit vectors. Centred, it tells apart rows that lean one way. */
const CHORD: Geometry = {
  .../* @__PURE__ */ euclideanOf('cosine'),
  takesDirections: true,
  ceiling(cos, q, x) {
    const squared = (q * q + x * x) * (1 + ROUNDING) - 2 * q * x * cos;
    return squared / 2 + (q + x) * ROUNDING + ROUNDING ** 2;
  },
};

/** A Tanimoto distance of at most t means that q·x is at least this share of q² + x². */
const shareWithin = (t: number): number => (t < 1.5 ? (1 - t) / (2 - t) - ROUNDING : NaN);

const TANIMOTO: Geometry = {
  canCenter: false,
  ignoresLength: false,
  slope: (limit, q) => shareWithin(limit) / q,
  floor: (limit, q) => shareWithin(limit) * q,
  ceiling(cos, q, x) {
    const squares = q * q + x * x;
    const product = q * x * cos;
    return isInRange(squares) ? 1 - product / (squares - product) + ROUNDING : Infinity;
  },
};

/** Minus the dot product, so that the highest score is the nearest. */
export const NEGATED_PRODUCT: Geometry = {
  canCenter: false,
  ignoresLength: false,
  slope: () => 0,
  floor: (limit, q) => -(limit + UNDERFLOW) / q,
  ceiling: (cos, q, x) => UNDERFLOW - q * x * cos,
};

const GEOMETRIES = /* @__PURE__ */ new Map<Metric, Geometry>([
  ['euclidean', /* @__PURE__ */ euclideanOf('euclidean')],
  ['squared-euclidean', /* @__PURE__ */ euclideanOf('squared-euclidean')],
  ['cosine', COSINE],
  ['tanimoto', TANIMOTO],
]);

/** The geometry of a metric, if it has one. Sparse rows cannot be centred. */
export function geometryOf(metric: Metric, isSparse = false): Geometry | undefined {
  return metric === 'cosine' && !isSparse ? CHORD : GEOMETRIES.get(metric);
}
