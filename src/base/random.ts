import alea from 'seedrandom/lib/alea.js';

/** A stream of numbers that are uniform in [0, 1). */
export type Random = () => number;

/**
 * The stream that a seed and a path name, such as `createRandom(seed, 'restart', 2)`. A stream is
 * named rather than shared so that its draws do not depend on which thread ran first.
 */
export function createRandom(seed: number, ...path: readonly (string | number)[]): Random {
  return alea([seed, ...path].join('/'));
}

/** A seed for a pass, from which each block names a stream of its own. */
export function drawSeed(random: Random): number {
  return Math.floor(random() * 2 ** 32);
}

/** The numbers from 0 up to `count` in random order, by the Fisher-Yates shuffle. */
export function shuffledRange(count: number, random: Random): Int32Array {
  const order = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const j = Math.floor(random() * (i + 1));
    order[i] = order[j];
    order[j] = i;
  }
  return order;
}

/**
 * 32 well-mixed bits from a key and a whole number. It takes the place of a stream where draws must not
 * depend on their order, such as one for each row however the rows are cut into blocks.
 */
export function hashOf(key: number, index: number): number {
  let bits = (key ^ Math.imul(index | 0, 0x9e3779b1)) + ((index / 2 ** 32) | 0);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35) + key;
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  return (bits ^ (bits >>> 15)) >>> 0;
}
