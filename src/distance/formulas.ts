// The distances as plain functions of two stretches of typed arrays, for use inside tasks.
import { squaredDistance } from '../kernels/distances.js';

/** The distance between `length` values from `a[i]` on and as many from `b[j]` on. */
export type Formula = (
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  length: number,
) => number;

/** Whether a sum of squares or powers has come through without overflow or underflow. */
export function isInRange(sum: number): boolean {
  return sum > 1e-280 && sum < 1e280;
}

export const manhattan: Formula = (a, i, b, j, length) => {
  let sum = 0;
  for (let n = 0; n < length; n++) sum += Math.abs(a[i + n] - b[j + n]);
  return sum;
};

export const chebyshev: Formula = (a, i, b, j, length) => {
  let largest = 0;
  for (let n = 0; n < length; n++) largest = Math.max(largest, Math.abs(a[i + n] - b[j + n]));
  return largest;
};

export function minkowski(p: number): Formula {
  const inUnitsOf = (unit: number, ...[a, i, b, j, length]: Parameters<Formula>): number => {
    let sum = 0;
    for (let n = 0; n < length; n++) sum += (Math.abs(a[i + n] - b[j + n]) / unit) ** p;
    return sum;
  };
  return (a, i, b, j, length) => {
    const sum = inUnitsOf(1, a, i, b, j, length);
    if (p < Infinity && isInRange(sum)) return sum ** (1 / p);
    const largest = chebyshev(a, i, b, j, length);
    if (largest === 0 || largest === Infinity || p === Infinity) return largest;
    return largest * inUnitsOf(largest, a, i, b, j, length) ** (1 / p);
  };
}

const rescaledEuclidean = minkowski(2);

export const euclidean: Formula = (a, i, b, j, length) => {
  const sum = squaredDistance(a, i, b, j, length);
  return isInRange(sum) ? Math.sqrt(sum) : rescaledEuclidean(a, i, b, j, length);
};

/** 1 - cos is half the squared distance of the unit vectors, a form that is accurate near 0. */
export const cosine: Formula = (a, i, b, j, length) => {
  const [lengthA, lengthB] = [lengthOf(a, i, i + length), lengthOf(b, j, j + length)];
  if (lengthA === 0 || lengthB === 0) return 1;
  let [apart, together] = [0, 0];
  for (let n = 0; n < length; n++) {
    const [x, y] = [a[i + n] / lengthA, b[j + n] / lengthB];
    apart += (x - y) * (x - y);
    together += (x + y) * (x + y);
  }
  // The two sums make 4. Dividing by them makes right and straight angles come out exactly.
  return (2 * apart) / (apart + together);
};

/** 1 - a·b / (|a|² + |b|² - a·b), written as |a - b|² / (|a - b|² + a·b) to be accurate near 0. */
export const tanimoto: Formula = (a, i, b, j, length) => {
  const ratio = (unit: number): number => {
    let [apart, product] = [0, 0];
    for (let n = 0; n < length; n++) {
      const [x, y] = [a[i + n] / unit, b[j + n] / unit];
      apart += (x - y) * (x - y);
      product += x * y;
    }
    return isInRange(apart + product) ? apart / (apart + product) : NaN;
  };
  const distance = ratio(1);
  if (!Number.isNaN(distance)) return distance;
  const largest = Math.max(largestOf(a, i, i + length), largestOf(b, j, j + length));
  return largest === 0 ? 0 : ratio(largest);
};

/** The Euclidean length of `values[from..to)`. Zeros change no bit of it, so sparse equals dense. */
export function lengthOf(values: Float64Array, from: number, to: number): number {
  let sum = 0;
  for (let at = from; at < to; at++) sum += values[at] * values[at];
  if (isInRange(sum)) return Math.sqrt(sum);

  const largest = largestOf(values, from, to);
  if (largest === 0) return 0;
  sum = 0;
  for (let at = from; at < to; at++) sum += (values[at] / largest) ** 2;
  return largest * Math.sqrt(sum);
}

/** The largest magnitude in `values[from..to)`. */
export function largestOf(values: Float64Array, from: number, to: number): number {
  let largest = 0;
  for (let at = from; at < to; at++) largest = Math.max(largest, Math.abs(values[at]));
  return largest;
}
