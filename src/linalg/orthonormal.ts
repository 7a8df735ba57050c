import type { Random } from '../base/random.js';
import type { Steps } from '../base/steps.js';
import { GROUP, removeAlong } from '../kernels/remove-along.js';
import { addScaled, dot } from './vectors.js';

/** Between these, a sum of squares has lost nothing to overflow or underflow. */
const [LEAST_SAFE, GREATEST_SAFE] = [1e-250, 1e250];

/**
 * Makes some vectors orthonormal in place, from the first on, by modified Gram-Schmidt on a group at a time.
 * If one loses most of its length, its group goes through again. One that depends on the earlier ones becomes
 * a random one.
 */
export function* orthonormalize(
  vectors: Float64Array,
  length: number,
  random: Random,
): Steps<Float64Array> {
  for (let first = 0; first < vectors.length; first += GROUP * length) {
    const group = vectors.subarray(first, first + GROUP * length);
    const members = Array.from({ length: group.length / length }, (_, k) =>
      group.subarray(k * length, (k + 1) * length),
    );
    for (const vector of members) if (normalize(vector) === 0) randomize(vector, random);
    for (let least = 0; least < 0.5;) {
      if (first > 0) removeAlong(group, vectors.subarray(0, first), length);
      least = orthonormalizeWithin(members, random);
      yield;
    }
  }
  return vectors;
}

/** Returns the least length that one has kept. */
function orthonormalizeWithin(members: readonly Float64Array[], random: Random): number {
  const lengths = members.map((vector, k) => {
    for (const earlier of members.slice(0, k)) addScaled(vector, -dot(vector, earlier), earlier);
    const kept = normalize(vector);
    if (kept < 1e-14) randomize(vector, random);
    return kept;
  });
  return Math.min(...lengths);
}

function randomize(vector: Float64Array, random: Random): void {
  for (let j = 0; j < vector.length; j++) vector[j] = random() - 0.5;
  normalize(vector);
}

/** Returns the length that it had. */
function normalize(vector: Float64Array): number {
  const squares = dot(vector, vector);
  if (squares > LEAST_SAFE && squares < GREATEST_SAFE) return divide(vector, Math.sqrt(squares));
  const largest = vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest === 0
    ? 0
    : divide(vector, largest) * divide(vector, Math.sqrt(dot(vector, vector)));
}

/** Returns the divisor. */
function divide(vector: Float64Array, divisor: number): number {
  for (let j = 0; j < vector.length; j++) vector[j] /= divisor;
  return divisor;
}
