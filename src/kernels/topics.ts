// A document's mixture of topics: the inner loop of latent Dirichlet allocation.
import { loadSimd } from './compiled/decomposition.js';
import { createWorkspace, TILE_VALUES } from './workspace.js';

/** A document's mixture has settled when its counts move by less than this, on average. */
const SETTLED = 1e-3;
const MOST_STEPS = 100;
/** It keeps a term that no topic has from a division by 0. */
const LEAST_CHANCE = 1e-100;

/** One document. Its terms are filled up with zeros to a length that {@link strideOf} gives. */
export interface DocumentSpace {
  /** For one topic after another, a value for each term. */
  readonly affinities: Float64Array;
  /** For each term: its count, Σ share x affinity, and the first over the second. */
  readonly words: Float64Array;
  readonly chances: Float64Array;
  readonly ratios: Float64Array;
  /** For each topic, γ: the prior, plus the words that go to it; and exp E[ln θ], up to a factor. */
  readonly counts: Float64Array;
  readonly shares: Float64Array;
}

/** The kernel takes eight terms at a time. */
export function strideOf(terms: number): number {
  return 8 * Math.ceil(terms / 8);
}

/** Makes this thread's workspace one for documents of up to so many terms. */
export function createDocumentSpace(terms: number, topics: number): DocumentSpace {
  const stride = strideOf(terms);
  // The kernel takes topics in pairs, and ignores the spare one of an odd count.
  const space = createWorkspace({
    counts: [Float64Array, topics],
    shares: [Float64Array, topics],
    words: [Float64Array, stride],
    chances: [Float64Array, stride],
    ratios: [Float64Array, stride],
    affinities: [Float64Array, (topics + 1) * stride],
  });
  space.affinities.fill(0);
  return space;
}

/**
 * Fills all but `affinities` and `words`. It starts from even shares, so that a document gets the same
 * answer in any batch.
 */
export function mixDocument(space: DocumentSpace, stride: number, prior: number): void {
  const { affinities, words, chances, ratios, counts, shares } = space;
  const simd = loadSimd();
  if (!simd) {
    mixDocumentTwin(space, stride, prior);
    return;
  }
  simd.mixDocument(
    affinities.byteOffset,
    words.byteOffset,
    chances.byteOffset,
    ratios.byteOffset,
    counts.fill(1).byteOffset,
    shares.fill(1).byteOffset,
    8 * stride,
    counts.length,
    prior,
  );
}

/** {@link mixDocument} without SIMD. */
export function mixDocumentTwin(space: DocumentSpace, stride: number, prior: number): void {
  const { counts, shares } = space;
  counts.fill(1);
  shares.fill(1);
  findChances(space, stride);
  let moved = Infinity;
  for (let step = 0; step < MOST_STEPS && moved >= SETTLED * counts.length; step++) {
    // Even and odd topics are summed apart, as in the kernel.
    const changes = [0, 0];
    for (let k = 0; k < counts.length; k++) {
      const count = findPull(space, k * stride, stride) * shares[k] + prior;
      changes[k % 2] += Math.abs(count - counts[k]);
      shares[k] = expDigammaTwin((counts[k] = count));
    }
    moved = changes[0] + changes[1];
    findChances(space, stride);
  }
}

function findChances(
  { affinities, words, chances, ratios, shares }: DocumentSpace,
  stride: number,
): void {
  for (let i = 0; i < stride; i++) {
    let chance = LEAST_CHANCE;
    for (let k = 0; k < shares.length; k++) chance += shares[k] * affinities[k * stride + i];
    ratios[i] = words[i] / (chances[i] = chance);
  }
}

/** Four sums side by side, as in the kernel. */
function findPull({ affinities, ratios }: DocumentSpace, first: number, stride: number): number {
  const sums = [0, 0, 0, 0];
  for (let i = 0; i < stride; i++) sums[i % 4] += ratios[i] * affinities[first + i];
  return sums[0] + sums[2] + (sums[1] + sums[3]);
}

/** Writes e^ψ(x) for each x above 0. It takes this thread's workspace. */
export function expDigamma(from: Float64Array, to: Float64Array): void {
  const simd = loadSimd();
  if (!simd) {
    from.forEach((x, at) => (to[at] = expDigammaTwin(x)));
    return;
  }
  const { tile } = createWorkspace({ tile: [Float64Array, TILE_VALUES] });
  for (let first = 0; first < from.length; first += TILE_VALUES) {
    const count = Math.min(TILE_VALUES, from.length - first);
    tile.set(from.subarray(first, first + count));
    simd.expDigamma(tile.byteOffset, tile.byteOffset, count);
    to.set(tile.subarray(0, count), first);
  }
}

/**
 * One value of {@link expDigamma}, to 13 digits, by arithmetic alone, which rounds alike everywhere.
 * ψ(x) = ψ(x + 10) − Σ 1 / (x + i), in which terms i and 9 − i share a numerator. And e^ψ(z + ½) has the
 * asymptotic series z (1 + 1 / 24z² − 37 / 5760z⁴ + …).
 */
export function expDigammaTwin(x: number): number {
  const u = x * (x + 9);
  const sum = (1 / u + 1 / (u + 8) + 1 / (u + 14) + 1 / (u + 18) + 1 / (u + 20)) * (x + 4.5) * 2;
  const z = x + 9.5;
  const w = 1 / (z * z);
  let series = -0.020734675824368137 * w + 0.007365033269308669;
  series = (series * w - 0.0039535574489730305) * w + 0.003552482914462081;
  series = ((series * w - 37 / 5760) * w + 1 / 24) * w + 1;
  return z * series * expOfMinus(sum);
}

/** A power of 2, times Padé's approximation of degree 5 for the rest. It is 0 from near where that would underflow. */
function expOfMinus(x: number): number {
  if (!(x < 700)) return 0;
  const halvings = x * Math.LOG2E + 2 ** 52 - 2 ** 52;
  const r = halvings * Math.LN2 - x;
  const square = r * r;
  const even = (30 * square + 3360) * square + 30240;
  const odd = r * ((square + 420) * square + 15120);
  return ((even + odd) / (even - odd)) * 2 ** -halvings;
}
