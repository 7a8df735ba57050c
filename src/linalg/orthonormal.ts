import type { Random } from '../base/random.js';
import type { Steps } from '../base/steps.js';
import { addScaled, dot } from './vectors.js';

/**
 * Makes some vectors orthonormal in place, from the first on, by modified Gram-Schmidt. One that loses
 * most of its length goes through again, and one that depends on the earlier ones becomes a random one.
 */
export function* orthonormalize(
  vectors: Float64Array,
  length: number,
  random: Random,
): Steps<Float64Array> {
  for (let first = 0; first < vectors.length; first += length) {
    const vector = vectors.subarray(first, first + length);
    for (let kept = 0; kept < 0.5;) {
      const fill = (): void => {
        for (let j = 0; j < length; j++) vector[j] = random() - 0.5;
      };
      if (normalize(vector) === 0) fill();
      else {
        removeAlong(vector, vectors.subarray(0, first));
        if ((kept = normalize(vector)) < 1e-14) fill();
      }
      yield;
    }
  }
  return vectors;
}

/** Four earlier vectors go at a time, which reads and writes this one a quarter as often. */
function removeAlong(vector: Float64Array, earlier: Float64Array): void {
  const { length } = vector;
  let at = 0;
  for (; at + 4 * length <= earlier.length; at += 4 * length) {
    const [a, b, c, d] = [0, 1, 2, 3].map((k) =>
      earlier.subarray(at + k * length, at + (k + 1) * length),
    );
    let alongA = 0;
    let alongB = 0;
    let alongC = 0;
    let alongD = 0;
    for (let j = 0; j < length; j++) {
      const value = vector[j];
      alongA += value * a[j];
      alongB += value * b[j];
      alongC += value * c[j];
      alongD += value * d[j];
    }
    for (let j = 0; j < length; j++)
      vector[j] -= alongA * a[j] + alongB * b[j] + (alongC * c[j] + alongD * d[j]);
  }
  for (; at < earlier.length; at += length)
    addScaled(vector, -dot(vector, earlier, 0, at), earlier, 0, at);
}

/** Returns the length that it had. */
function normalize(vector: Float64Array): number {
  let largest = 0;
  for (let j = 0; j < vector.length; j++) largest = Math.max(largest, Math.abs(vector[j]));
  if (largest === 0) return 0;
  for (let j = 0; j < vector.length; j++) vector[j] /= largest;
  const norm = Math.sqrt(dot(vector, vector));
  for (let j = 0; j < vector.length; j++) vector[j] /= norm;
  return norm * largest;
}
