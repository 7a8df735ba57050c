// A document's mixture of topics. The twins, in ../topics.ts, say what it means.

const SETTLED: f64 = 1e-3;
const MOST_STEPS = 100;
const LEAST_CHANCE: f64 = 1e-100;

/** It takes two values at a time. */
export function expDigamma(from: usize, to: usize, count: usize): void {
  for (let at: usize = 0; at < count << 3; at += 16) {
    const x = v128.load(from + at);
    const u = f64x2.mul(x, f64x2.add(x, f64x2.splat(9)));
    let sum = f64x2.add(inverse(u, 0), inverse(u, 8));
    sum = f64x2.add(f64x2.add(f64x2.add(sum, inverse(u, 14)), inverse(u, 18)), inverse(u, 20));
    sum = f64x2.mul(f64x2.mul(sum, f64x2.add(x, f64x2.splat(4.5))), f64x2.splat(2));
    const z = f64x2.add(x, f64x2.splat(9.5));
    const w = f64x2.div(f64x2.splat(1), f64x2.mul(z, z));
    let series = horner(f64x2.splat(-0.020734675824368137), w, 0.007365033269308669);
    series = horner(horner(series, w, -0.0039535574489730305), w, 0.003552482914462081);
    series = horner(horner(horner(series, w, -37.0 / 5760), w, 1.0 / 24), w, 1);
    v128.store(to + at, f64x2.mul(f64x2.mul(z, series), expOfMinus(sum)));
  }
}

// @inline
function inverse(u: v128, added: f64): v128 {
  return f64x2.div(f64x2.splat(1), f64x2.add(u, f64x2.splat(added)));
}

// @inline
function horner(sum: v128, x: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, x), f64x2.splat(coefficient));
}

/** Adding 2⁵² rounds to a whole number, and leaves that in the low bits. */
// @inline
function expOfMinus(x: v128): v128 {
  const shifted = horner(x, f64x2.splat(Math.LOG2E), 4503599627370496.0);
  const halvings = f64x2.sub(shifted, f64x2.splat(4503599627370496.0));
  const r = f64x2.sub(f64x2.mul(halvings, f64x2.splat(Math.LN2)), x);
  const square = f64x2.mul(r, r);
  const even = horner(horner(f64x2.splat(30), square, 3360), square, 30240);
  const odd = f64x2.mul(r, horner(f64x2.add(square, f64x2.splat(420)), square, 15120));
  const power = i64x2.shl(i64x2.sub(i64x2.splat(1023), shifted), 52);
  const value = f64x2.mul(f64x2.div(f64x2.add(even, odd), f64x2.sub(even, odd)), power);
  return v128.and(value, f64x2.lt(x, f64x2.splat(700)));
}

/** A topic's `affinities` take `bytes`, which are those of a multiple of 8 terms. */
export function mixDocument(
  affinities: usize,
  words: usize,
  chances: usize,
  ratios: usize,
  counts: usize,
  shares: usize,
  bytes: usize,
  topics: usize,
  prior: f64,
): void {
  const settled = SETTLED * <f64>topics;
  let moved = Infinity;
  for (let step = 0; ; step++) {
    findChances(affinities, words, chances, ratios, shares, bytes, topics);
    if (step == MOST_STEPS || !(moved >= settled)) return;
    moved = recount(affinities, ratios, counts, shares, bytes, topics, prior);
    expDigamma(counts, shares, topics);
  }
}

function findChances(
  affinities: usize,
  words: usize,
  chances: usize,
  ratios: usize,
  shares: usize,
  bytes: usize,
  topics: usize,
): void {
  for (let first: usize = 0; first < bytes; first += 64) {
    let a = f64x2.splat(LEAST_CHANCE);
    let b = a;
    let c = a;
    let d = a;
    for (let k: usize = 0, at = affinities + first; k < topics; k++, at += bytes) {
      const share = v128.load64_splat(shares + (k << 3));
      a = f64x2.add(a, f64x2.mul(share, v128.load(at)));
      b = f64x2.add(b, f64x2.mul(share, v128.load(at, 16)));
      c = f64x2.add(c, f64x2.mul(share, v128.load(at, 32)));
      d = f64x2.add(d, f64x2.mul(share, v128.load(at, 48)));
    }
    storeChance(a, first, words, chances, ratios);
    storeChance(b, first + 16, words, chances, ratios);
    storeChance(c, first + 32, words, chances, ratios);
    storeChance(d, first + 48, words, chances, ratios);
  }
}

// @inline
function storeChance(chance: v128, at: usize, words: usize, chances: usize, ratios: usize): void {
  v128.store(chances + at, chance);
  v128.store(ratios + at, f64x2.div(v128.load(words + at), chance));
}

/** Returns how far the counts have moved. */
function recount(
  affinities: usize,
  ratios: usize,
  counts: usize,
  shares: usize,
  bytes: usize,
  topics: usize,
  prior: f64,
): f64 {
  let moved = f64x2.splat(0);
  for (let k: usize = 0; k < topics; k += 2, affinities += 2 * bytes, counts += 16, shares += 16) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at: usize = 0; at < bytes; at += 32) {
      const early = v128.load(ratios + at);
      const late = v128.load(ratios + at, 16);
      a = f64x2.add(a, f64x2.mul(early, v128.load(affinities + at)));
      b = f64x2.add(b, f64x2.mul(late, v128.load(affinities + at, 16)));
      c = f64x2.add(c, f64x2.mul(early, v128.load(affinities + bytes + at)));
      d = f64x2.add(d, f64x2.mul(late, v128.load(affinities + bytes + at, 16)));
    }
    a = f64x2.add(a, b);
    c = f64x2.add(c, d);
    const pulls = f64x2.add(f64x2.shuffle(a, c, 0, 2), f64x2.shuffle(a, c, 1, 3));
    const count = horner(pulls, v128.load(shares), prior);
    const change = f64x2.abs(f64x2.sub(count, v128.load(counts)));
    moved = f64x2.add(moved, k + 1 < topics ? change : f64x2.replace_lane(change, 1, 0));
    v128.store(counts, count);
  }
  return f64x2.extract_lane(moved, 0) + f64x2.extract_lane(moved, 1);
}
