// Stochastic outlier selection (Janssens, Huszár, Postma and van den Herik), a row at a time.
import type { Rows } from '../data/rows.js';
import type { Metric } from '../distance/metric.js';
import type { RowBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { pairDistance } from './pair-distance.js';

/** When the search for a row's β ends. */
interface Calibration {
  readonly perplexity: number;
  readonly errorTolerance: number;
  readonly iterations: number;
}

/** A row's β, and whether its search ended before the iterations did. */
interface Calibrated {
  readonly beta: number;
  readonly isFinished: boolean;
}

interface Bindings {
  /** For each row, the chance that none of the rows so far binds to it. */
  readonly scores: Float64Array;
  /** How many searches ran out of iterations. */
  readonly unfinished: number;
}

/** An affinity below e⁻⁴⁵ of the nearest row's changes no sum. */
const FAINTEST = 45;

type Message = Calibration & { readonly x: Rows; readonly metric: Metric };

export const bindingTask: Task<RowBlock, Message, Bindings> = {
  name: 'outliers.bindings',
  run(block, message) {
    const { x, metric } = message;
    const distance = pairDistance(block, x, metric);
    const scores = new Float64Array(x.rows).fill(1);
    const gaps = new Float64Array(x.rows);
    let unfinished = 0;
    for (let row = 0; row < block.rows; row++) {
      for (let other = 0; other < x.rows; other++) {
        // The cap keeps an overflow apart from the row itself, which never binds.
        const isSelf = other === block.start + row;
        gaps[other] = isSelf ? Infinity : Math.min(distance(row, other), Number.MAX_VALUE);
      }
      const { beta, isFinished } = calibrate(gaps, message);
      unfinished += Number(!isFinished);
      bind(scores, gaps, beta);
    }
    return { scores, unfinished };
  },
  combine(earlier, { scores, unfinished }) {
    for (let row = 0; row < scores.length; row++) earlier.scores[row] *= scores[row];
    return { scores: earlier.scores, unfinished: earlier.unfinished + unfinished };
  },
};

/**
 * Turns distances into gaps beyond the nearest, which changes no binding and leaves an affinity of 1
 * that cannot underflow. Returns the β at which the entropy is ln(perplexity).
 */
function calibrate(gaps: Float64Array, calibration: Calibration): Calibrated {
  let nearest = Infinity;
  for (const distance of gaps) if (distance < nearest) nearest = distance;
  let [ties, least] = [0, Infinity];
  for (let at = 0; at < gaps.length; at++) {
    const gap = gaps[at] - nearest;
    gaps[at] = gap;
    if (gap === 0) ties++;
    else if (gap < least) least = gap;
  }
  // The perplexity lies between the count of the nearest rows and that of all.
  if (calibration.perplexity <= ties) return { beta: Infinity, isFinished: true };
  if (calibration.perplexity >= gaps.length - 1) return { beta: 0, isFinished: true };
  // In units of the least gap, the search is the same at any scale of the data.
  for (let at = 0; at < gaps.length; at++) gaps[at] /= least;
  return findBeta(gaps, calibration);
}

/** Newton's method on ln β, kept inside a bracket. It starts high, where few rows count. */
function findBeta(
  gaps: Float64Array,
  { perplexity, errorTolerance, iterations }: Calibration,
): Calibrated {
  let [low, high] = [-Infinity, Infinity];
  let at = 0;
  // The longest step. It doubles when it is used up, since the entropy is nearly flat far from its goal.
  let stride = 1;
  for (let iteration = 0; iteration < iterations; iteration++) {
    const { entropy, fall } = measureEntropy(gaps, Math.exp(at));
    const excess = entropy - Math.log(perplexity);
    if (excess > 0) low = at;
    else high = at;
    let next = at + Math.max(-stride, Math.min(stride, excess / fall));
    if (Math.abs(next - at) >= 0.999 * stride) stride *= 2;
    if (next !== at && !(next > low && next < high)) next = (low + high) / 2;
    const isStuck = !(next > low && next < high);
    if (Math.abs(excess) <= errorTolerance || isStuck) {
      return { beta: Math.exp(at), isFinished: true };
    }
    at = next;
  }
  return { beta: Math.exp(at), isFinished: false };
}

/** With t = β x gap, the entropy is ln Σe⁻ᵗ + mean(t), and it falls with ln β by variance(t). */
function measureEntropy(gaps: Float64Array, beta: number): { entropy: number; fall: number } {
  let [sum, first, second] = [0, 0, 0];
  for (let at = 0; at < gaps.length; at++) {
    const t = beta * gaps[at];
    if (!(t < FAINTEST)) continue;
    const affinity = Math.exp(-t);
    sum += affinity;
    first += t * affinity;
    second += t * t * affinity;
  }
  const mean = first / sum;
  return { entropy: Math.log(sum) + mean, fall: Math.max(second / sum - mean * mean, 1e-300) };
}

/** Multiplies each score by the chance that this row does not bind to it. The gaps are used up. */
function bind(scores: Float64Array, gaps: Float64Array, beta: number): void {
  let sum = 0;
  for (let at = 0; at < gaps.length; at++) {
    const t = gaps[at] === 0 ? 0 : beta * gaps[at];
    gaps[at] = t < FAINTEST ? Math.exp(-t) : 0;
    sum += gaps[at];
  }
  for (let at = 0; at < gaps.length; at++) scores[at] *= 1 - gaps[at] / sum;
}
