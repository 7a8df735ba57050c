/**
 * A power of two within a factor of two of `size`, or 1 if `size` is not above 0. Dividing by it
 * rounds nothing, and gives numbers whose squares neither overflow nor vanish. It and its inverse
 * are always finite, so it is never below 2^-1000.
 */
export function powerOfTwoNear(size: number): number {
  return size > 0 ? 2 ** Math.min(1023, Math.max(-1000, Math.floor(Math.log2(size)))) : 1;
}
