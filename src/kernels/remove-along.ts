// The bulk of Gram-Schmidt. Vectors lie one after the other.
import { loadSimd } from './compiled/decomposition.js';
import { createWorkspace } from './workspace.js';

/** The most vectors that go at once. */
export const GROUP = 4;

/** Takes from each of a group of vectors its parts along an even count of orthonormal ones, two at a time. */
export function removeAlong(group: Float64Array, earlier: Float64Array, length: number): void {
  const simd = loadSimd();
  if (!simd) {
    removeAlongTwin(group, earlier, length);
    return;
  }
  const stride = length + (length % 2);
  const { four, pair } = createWorkspace({
    four: [Float64Array, GROUP * stride],
    pair: [Float64Array, 2 * stride],
  });
  const count = group.length / length;
  copyVectors(group, length, four.fill(0), stride, count);
  pair.fill(0);
  for (let at = 0; at < earlier.length; at += 2 * length) {
    copyVectors(earlier.subarray(at), length, pair, stride, 2);
    simd.removePair(four.byteOffset, pair.byteOffset, 8 * stride);
  }
  copyVectors(four, stride, group, length, count);
}

function copyVectors(
  from: Float64Array,
  fromStride: number,
  to: Float64Array,
  toStride: number,
  count: number,
): void {
  const length = Math.min(fromStride, toStride);
  for (let k = 0; k < count; k++)
    to.set(from.subarray(k * fromStride, k * fromStride + length), k * toStride);
}

/** {@link removeAlong} without SIMD. */
export function removeAlongTwin(group: Float64Array, earlier: Float64Array, length: number): void {
  for (let first = 0; first < group.length; first += length) {
    const vector = group.subarray(first, first + length);
    for (let at = 0; at < earlier.length; at += 2 * length) {
      const [p, q] = [along(vector, earlier, at), along(vector, earlier, at + length)];
      for (let j = 0; j < length; j++)
        vector[j] -= p * earlier[at + j] + q * earlier[at + length + j];
    }
  }
}

/** Even and odd places are summed apart, as in the kernel. */
function along(vector: Float64Array, earlier: Float64Array, at: number): number {
  let even = 0;
  let odd = 0;
  for (let j = 0; j < vector.length; j += 2) even += vector[j] * earlier[at + j];
  for (let j = 1; j < vector.length; j += 2) odd += vector[j] * earlier[at + j];
  return even + odd;
}
