// Conjugate gradient on the entries. The twin, in ../descend.ts, says what it means.
// The picked rows are copied once into bundles of four, which the steps then read in order. A bundle
// holds the first two values of each of its rows, then the next two, and so on.
import { pulls, rowOf, stride, weights } from './entries';
import { addLanes, addProduct } from './products';

const STEPS = 3;

/** The entries go in runs of this many, so that a run's rows are still in the cache when they are added up. */
const RUN = 16;

let bundles: usize = 0;
let base: usize = 0;
let ridges: usize = 0;
let solution: usize = 0;
/** Three in a row: the gradient, the direction and the product. */
let vectors: usize = 0;
/** A number for each entry of a run, or for each row of the base. */
let factors: usize = 0;

export function useDescent(
  bundlesAt: usize,
  baseAt: usize,
  ridgesAt: usize,
  solutionAt: usize,
  vectorsAt: usize,
  factorsAt: usize,
): void {
  bundles = bundlesAt;
  base = baseAt;
  ridges = ridgesAt;
  solution = solutionAt;
  vectors = vectorsAt;
  factors = factorsAt;
}

export function descend(count: i32, hasBase: bool, leastGain: f64): f64 {
  const gradient = vectors;
  const direction = vectors + stride;
  const product = direction + stride;
  touch(0, min(RUN, count));
  multiplyRest(hasBase, solution, gradient);
  let value = -multiplyEntries(count, solution, true, gradient);
  value += dot(solution, gradient);
  let squares = dot(gradient, gradient);
  combine(direction, 0, gradient, -1, gradient);
  for (let step = 1; step <= STEPS && squares > 0; step++) {
    multiplyRest(hasBase, direction, product);
    if (step < STEPS) multiplyEntries(count, direction, false, product);
    const curvature = step < STEPS ? 0 : sumSquares(count, direction);
    const length = squares / (curvature + dot(direction, product));
    if (!(length > 0 && length < Infinity && length * squares > leastGain)) break;
    value -= length * squares;
    combine(solution, 1, solution, length, direction);
    if (step == STEPS) break;
    combine(gradient, 1, gradient, length, product);
    const next = dot(gradient, gradient);
    combine(direction, next / squares, direction, -1, gradient);
    squares = next;
  }
  return value;
}

function multiplyRest(hasBase: bool, vector: usize, out: usize): void {
  const rowBytes = stride;
  for (let at: usize = 0; at < rowBytes; at += 16) {
    v128.store(out + at, f64x2.mul(v128.load(ridges + at), v128.load(vector + at)));
  }
  if (!hasBase) return;
  multiplyBundles(base, <i32>(rowBytes >> 3), vector);
  combine(out, 1, out, 1, factors);
}

/** The first product of a problem also bundles its rows, and takes the pulls off, to give the gradient. */
function multiplyEntries(count: i32, vector: usize, isFirst: bool, out: usize): f64 {
  const share = f64x2.splat(isFirst ? 1 : 0);
  let pulled = f64x2.splat(0);
  for (let first = 0; first < count; first += RUN) {
    const entries = min(RUN, count - first);
    const run = bundles + <usize>first * stride;
    if (isFirst) {
      touch(first + RUN, min(RUN, count - first - RUN));
      gatherAndMultiply(first, entries, run, vector);
    } else multiplyBundles(run, entries, vector);
    const end = factors + (entries << 3);
    for (let at = factors, entry: usize = first << 3; at < end; at += 16, entry += 16) {
      const products = v128.load(at);
      const pull = v128.load(pulls + entry);
      pulled = addProduct(pulled, pull, products);
      const weighted = f64x2.mul(v128.load(weights + entry), products);
      v128.store(at, f64x2.sub(weighted, f64x2.mul(share, pull)));
    }
    addBundles(run, entries, out);
  }
  return sumLanes(pulled);
}

function sumSquares(count: i32, vector: usize): f64 {
  let sum = f64x2.splat(0);
  for (let first = 0; first < count; first += RUN) {
    const entries = min(RUN, count - first);
    multiplyBundles(bundles + <usize>first * stride, entries, vector);
    const end = factors + (entries << 3);
    for (let at = factors, weight = weights + (first << 3); at < end; at += 16, weight += 16) {
      const products = v128.load(at);
      sum = addProduct(sum, v128.load(weight), f64x2.mul(products, products));
    }
  }
  return sumLanes(sum);
}

/** Reads a little of every cache line of some rows. So short a loop lets many waits for memory overlap. */
function touch(first: i32, count: i32): void {
  let seen = 0;
  for (let i = first, rowBytes = stride; i < first + count; i += 4) {
    const a = rowOf(i);
    const b = rowOf(i + 1);
    const c = rowOf(i + 2);
    const d = rowOf(i + 3);
    for (let at: usize = 0; at < rowBytes; at += 64) {
      seen |= load<i32>(a + at) | load<i32>(b + at) | load<i32>(c + at) | load<i32>(d + at);
    }
  }
  // Unless it is stored, the compiler drops the loads.
  store<i32>(factors, seen);
}

/** Like `multiplyBundles`, for rows that it has yet to copy from the table to `to`. */
function gatherAndMultiply(entry: i32, count: i32, to: usize, vector: usize): void {
  const rowBytes = stride;
  for (let out = factors, end = out + (count << 3); out < end; out += 32, entry += 4) {
    const first = rowOf(entry);
    const second = rowOf(entry + 1);
    const third = rowOf(entry + 2);
    const fourth = rowOf(entry + 3);
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let at: usize = 0;
    do {
      const low = v128.load(vector + at);
      const high = v128.load(vector + at, 16);
      a = f64x2.add(a, copyAndMix(first + at, to, low, high));
      b = f64x2.add(b, copyAndMix(second + at, to + 16, low, high));
      c = f64x2.add(c, copyAndMix(third + at, to + 32, low, high));
      d = f64x2.add(d, copyAndMix(fourth + at, to + 48, low, high));
      at += 32;
      to += 128;
    } while (at < rowBytes);
    v128.store(out, addLanes(a, b));
    v128.store(out, addLanes(c, d), 16);
  }
}

// @inline
function copyAndMix(from: usize, to: usize, low: v128, high: v128): v128 {
  const early = v128.load(from);
  const late = v128.load(from, 16);
  v128.store(to, early);
  v128.store(to, late, 64);
  return mix(early, low, late, high);
}

/**
 * Sets `factors` to the products of some bundled rows with a vector. V8 does all the loads of a loop's
 * body first, so with more than four rows at a time it runs out of registers.
 */
function multiplyBundles(at: usize, count: i32, vector: usize): void {
  const last = vector + stride;
  for (let out = factors, end = out + (count << 3); out < end; out += 32) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let own = vector;
    do {
      const low = v128.load(own);
      const high = v128.load(own, 16);
      a = f64x2.add(a, mix(v128.load(at), low, v128.load(at, 64), high));
      b = f64x2.add(b, mix(v128.load(at, 16), low, v128.load(at, 80), high));
      c = f64x2.add(c, mix(v128.load(at, 32), low, v128.load(at, 96), high));
      d = f64x2.add(d, mix(v128.load(at, 48), low, v128.load(at, 112), high));
      at += 128;
      own += 32;
    } while (own < last);
    v128.store(out, addLanes(a, b));
    v128.store(out, addLanes(c, d), 16);
  }
}

/** Adds some bundled rows to `out`, each times its factor. */
function addBundles(at: usize, count: i32, out: usize): void {
  const last = out + stride;
  for (let factor = factors, end = factor + (count << 3); factor < end; factor += 32) {
    const a = v128.load64_splat(factor);
    const b = v128.load64_splat(factor, 8);
    const c = v128.load64_splat(factor, 16);
    const d = v128.load64_splat(factor, 24);
    let own = out;
    do {
      let early = mix(a, v128.load(at), b, v128.load(at, 16));
      let late = mix(c, v128.load(at, 32), d, v128.load(at, 48));
      v128.store(own, f64x2.add(v128.load(own), f64x2.add(early, late)));
      early = mix(a, v128.load(at, 64), b, v128.load(at, 80));
      late = mix(c, v128.load(at, 96), d, v128.load(at, 112));
      v128.store(own, f64x2.add(v128.load(own, 16), f64x2.add(early, late)), 16);
      at += 128;
      own += 32;
    } while (own < last);
  }
}

function dot(a: usize, b: usize): f64 {
  let sum = f64x2.splat(0);
  for (const end = a + stride; a < end; a += 32, b += 32) {
    sum = f64x2.add(sum, mix(v128.load(a), v128.load(b), v128.load(a, 16), v128.load(b, 16)));
  }
  return sumLanes(sum);
}

/** Sets `out` to p a + q b. */
function combine(out: usize, p: f64, a: usize, q: f64, b: usize): void {
  const first = f64x2.splat(p);
  const second = f64x2.splat(q);
  for (let at: usize = 0, end = stride; at < end; at += 16) {
    v128.store(out + at, mix(first, v128.load(a + at), second, v128.load(b + at)));
  }
}

/** p a + q b. */
// @inline
function mix(p: v128, a: v128, q: v128, b: v128): v128 {
  return addProduct(f64x2.mul(p, a), q, b);
}

// @inline
function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
