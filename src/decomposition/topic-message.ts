// The topics in the form that the passes over documents take.
import { digamma } from '../base/distributions.js';
import { inSteps } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import { expDigamma } from '../kernels/topics.js';
import { addScaled } from '../linalg/vectors.js';

/** For a term j and a topic k, exp E[ln β] is affinity x `scales[k]` x exp `shifts[j]`. */
export interface TopicMessage {
  readonly topics: number;
  readonly documentPrior: number;
  /** For one term after another, a value for each topic: e^ψ(λ), unless the term has a shift. */
  readonly affinities: Float64Array;
  /** For each topic, 1 / e^ψ(Σ λ). */
  readonly scales: Float64Array;
  /** It is 0 for all terms but those that are rare in every topic. */
  readonly shifts: Float64Array;
}

/** e^ψ(λ) is about e^(−1 / λ). Below this it nears the least chance that the kernel can tell from 0. */
const LEAST_UNSHIFTED = 1 / 150;

/** `byTerm` is λ, for one term after another. */
export function* toMessage(
  byTerm: Float64Array,
  { topics, documentPrior = 1 / topics }: { topics: number; documentPrior?: number },
): Steps<TopicMessage> {
  const terms = byTerm.length / topics;
  const affinities = new Float64Array(byTerm.length);
  const totals = new Float64Array(topics);
  yield* inSteps(terms, topics, (from, to) => {
    for (let j = from; j < to; j++) addScaled(totals, 1, byTerm, 0, j * topics);
    expDigamma(byTerm.subarray(from * topics, to * topics), affinities.subarray(from * topics));
  });
  const logTotals = totals.map(digamma);
  expDigamma(totals, totals);
  const scales = totals.map((total) => total && 1 / total);
  const message = { topics, documentPrior, affinities, scales, shifts: new Float64Array(terms) };
  yield* inSteps(terms, topics, (from, to) => {
    for (let j = from; j < to; j++) {
      if (isRare(byTerm, j * topics, topics)) shiftTerm(message, byTerm, logTotals, j);
    }
  });
  return message;
}

function isRare(byTerm: Float64Array, first: number, topics: number): boolean {
  for (let k = 0; k < topics; k++) if (byTerm[first + k] >= LEAST_UNSHIFTED) return false;
  return true;
}

/**
 * A word is shared among the topics by the ratios of its affinities, so a common factor can go. Were all of
 * them to underflow, its words would go nowhere, and a term that the first batches lack would never be learned.
 */
function shiftTerm(
  { topics, affinities, scales, shifts }: TopicMessage,
  byTerm: Float64Array,
  logTotals: Float64Array,
  term: number,
): void {
  const first = term * topics;
  let shift = -Infinity;
  for (let k = 0; k < topics; k++) {
    affinities[first + k] = digamma(byTerm[first + k]);
    shift = Math.max(shift, affinities[first + k] - logTotals[k]);
  }
  for (let k = 0; k < topics; k++) {
    affinities[first + k] = scales[k] && Math.exp(affinities[first + k] - shift);
  }
  shifts[term] = shift;
}
