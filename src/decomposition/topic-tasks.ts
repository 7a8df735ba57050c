// The E-step of latent Dirichlet allocation, after Hoffman, Blei and Bach (2010).
import { addInto, appendInto, sumOf } from '../base/arrays.js';
import { digamma, logGamma } from '../base/distributions.js';
import { hashOf } from '../base/random.js';
import { toSparse } from '../data/convert.js';
import type { Cell, SparseRows } from '../data/rows.js';
import type { RowBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { addScaled, dot } from '../linalg/vectors.js';

export interface TopicMessage {
  readonly topics: number;
  readonly documentPrior: number;
  /** exp E[ln β]: for one term after another, a value for each topic. */
  readonly affinities: Float64Array;
}

/** A document's mixture has settled when its counts move by less than this, on average. */
const [SETTLED, MOST_STEPS] = [1e-3, 100];

/** Finds the mixture of one document at a time. */
class Mixer {
  /** γ: the prior, plus the words of the document that go to each topic. */
  readonly counts: Float64Array;
  /** exp E[ln θ], up to a factor. */
  readonly #shares: Float64Array;
  readonly #pulls: Float64Array;
  readonly #x: SparseRows;
  readonly #message: TopicMessage;

  constructor(block: RowBlock, message: TopicMessage) {
    [this.#x, this.#message] = [block.indices ? block : toSparse(block), message];
    [this.counts, this.#shares, this.#pulls] = [0, 0, 0].map(
      () => new Float64Array(message.topics),
    );
  }

  /** It starts from even shares, so that a document gets the same answer in any batch. */
  mix(row: number): void {
    const { topics, documentPrior, affinities } = this.#message;
    const [{ values, indices, offsets }, shares, pulls, { counts }] = [
      this.#x,
      this.#shares,
      this.#pulls,
      this,
    ];
    counts.fill(1);
    shares.fill(1);
    for (let step = 0, moved = Infinity; step < MOST_STEPS && moved >= SETTLED * topics; step++) {
      pulls.fill(0);
      for (let at = offsets[row]; at < offsets[row + 1]; at++) {
        addScaled(pulls, values[at] / this.#chanceOf(at), affinities, 0, indices[at] * topics);
      }
      moved = 0;
      for (let k = 0; k < topics; k++) {
        const count = documentPrior + shares[k] * pulls[k];
        moved += Math.abs(count - counts[k]);
        shares[k] = Math.exp(digamma((counts[k] = count)));
      }
    }
  }

  /** Adds the document's words, shared among the topics, to `sums`. They lack their factor of `affinities`. */
  addWords(row: number, weight: number, sums: Float64Array): void {
    const [{ values, indices, offsets }, { topics }] = [this.#x, this.#message];
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      addScaled(
        sums,
        (weight * values[at]) / this.#chanceOf(at),
        this.#shares,
        indices[at] * topics,
        0,
        topics,
      );
    }
  }

  /** The document's part of the lower bound on the log-likelihood. */
  findBound(row: number): number {
    const [{ values, offsets }, { documentPrior }] = [this.#x, this.#message];
    const logTotal = digamma(sumOf(this.counts));
    let bound = -divergence(this.counts, documentPrior);
    for (let at = offsets[row]; at < offsets[row + 1]; at++)
      bound += values[at] * (Math.log(this.#chanceOf(at)) - logTotal);
    return bound;
  }

  #chanceOf(at: number): number {
    const { affinities, topics } = this.#message;
    return dot(this.#shares, affinities, 0, this.#x.indices[at] * topics) + 1e-100;
  }
}

/** The Kullback-Leibler divergence of a Dirichlet distribution from the symmetric one of `prior`. */
export function divergence(counts: Float64Array, prior: number): number {
  const total = sumOf(counts);
  const [logTotal, each] = [digamma(total), logGamma(prior)];
  let sum = logGamma(total) - logGamma(prior * counts.length);
  for (const count of counts)
    sum += (count - prior) * (digamma(count) - logTotal) - logGamma(count) + each;
  return sum;
}

/** The documents whose hash under `key` leaves the remainder `index`, so that a batch draws on all blocks. */
export interface Batch {
  readonly key: number;
  readonly index: number;
  readonly count: number;
}

export interface Expected {
  readonly sums: Float64Array;
  /** Of the documents. */
  readonly weight: number;
  readonly bound: number;
}

export const expectTask: Task<RowBlock, TopicMessage & Batch, Expected> = {
  name: 'topics.expect',
  run(block, message) {
    const mixer = new Mixer(block, message);
    const found = { sums: new Float64Array(message.affinities.length), weight: 0, bound: 0 };
    for (let row = 0; row < block.rows; row++) {
      const weight = block.weights ? block.weights[row] : 1;
      if (weight === 0 || hashOf(message.key, block.start + row) % message.count !== message.index)
        continue;
      mixer.mix(row);
      mixer.addWords(row, weight, found.sums);
      found.weight += weight;
      found.bound += weight * mixer.findBound(row);
    }
    return found;
  },
  combine: (a, b) => ({
    sums: addInto(a.sums, b.sums),
    weight: a.weight + b.weight,
    bound: a.bound + b.bound,
  }),
};

/** The share of each topic in each document. */
export const mixTask: Task<RowBlock, TopicMessage, Float64Array[]> = {
  name: 'topics.mix',
  run(block, message) {
    const [mixer, shares] = [
      new Mixer(block, message),
      new Float64Array(block.rows * message.topics),
    ];
    for (let row = 0; row < block.rows; row++) {
      mixer.mix(row);
      addScaled(
        shares,
        1 / sumOf(mixer.counts),
        mixer.counts,
        row * message.topics,
        0,
        message.topics,
      );
    }
    return [shares];
  },
  combine: appendInto,
};

/** The weight of the documents and of their words, and the first count below 0. */
export interface Corpus {
  readonly weight: number;
  readonly words: number;
  readonly negative?: Cell;
}

export const corpusTask: Task<RowBlock, undefined, Corpus> = {
  name: 'topics.corpus',
  run(block) {
    const { values, indices, offsets } = block.indices ? block : toSparse(block);
    let [weight, words] = [0, 0];
    for (let row = 0; row < block.rows; row++) {
      const own = block.weights ? block.weights[row] : 1;
      weight += own;
      for (let at = offsets[row]; at < offsets[row + 1]; at++) {
        if (values[at] < 0)
          return {
            weight,
            words,
            negative: { row: block.start + row, column: indices[at], value: values[at] },
          };
        words += own * values[at];
      }
    }
    return { weight, words };
  },
  combine: (a, b) => ({
    weight: a.weight + b.weight,
    words: a.words + b.words,
    negative: a.negative ?? b.negative,
  }),
};
