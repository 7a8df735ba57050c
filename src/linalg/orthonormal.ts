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
        for (let at = 0; at < first; at += length)
          addScaled(vector, -dot(vector, vectors, 0, at), vectors, 0, at);
        if ((kept = normalize(vector)) < 1e-14) fill();
      }
      yield;
    }
  }
  return vectors;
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
