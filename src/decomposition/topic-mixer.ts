// The mixture of topics in one document at a time, after Hoffman, Blei and Bach (2010).
import { sumOf } from '../base/arrays.js';
import { digamma, logGamma } from '../base/distributions.js';
import { rowStart } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import { createDocumentSpace, mixDocument, strideOf } from '../kernels/topics.js';
import type { DocumentSpace } from '../kernels/topics.js';
import { addScaled } from '../linalg/vectors.js';
import type { TopicMessage } from './topic-message.js';

/** Goes through the documents of a block. Making one takes over this thread's workspace. */
export class Mixer {
  readonly #x: Rows;
  readonly #message: TopicMessage;
  readonly #space: DocumentSpace;
  /** The terms of the document that was last read. */
  readonly #terms: Int32Array;
  #length = 0;

  constructor(x: Rows, message: TopicMessage) {
    let longest = 0;
    for (let row = 0; row < x.rows; row++)
      longest = Math.max(longest, rowStart(x, row + 1) - rowStart(x, row));
    this.#x = x;
    this.#message = message;
    this.#terms = new Int32Array(longest);
    this.#space = createDocumentSpace(longest, message.topics);
  }

  /** γ: the prior, plus the words of the document that go to each topic. */
  get counts(): Float64Array {
    return this.#space.counts;
  }

  /** The terms that a document has. They last until the next is read. */
  read(row: number): Int32Array {
    const { values, indices } = this.#x;
    const first = rowStart(this.#x, row);
    let length = 0;
    for (let at = first, end = rowStart(this.#x, row + 1); at < end; at++) {
      if (values[at] === 0) continue;
      this.#space.words[length] = values[at];
      this.#terms[length++] = indices ? indices[at] : at - first;
    }
    this.#length = length;
    return this.#terms.subarray(0, length);
  }

  /** Reads a document and finds its mixture, which the members below then speak of. */
  mix(row: number): void {
    const stride = strideOf(this.read(row).length);
    this.#space.words.fill(0, this.#length, stride);
    this.#takeAffinities(stride);
    mixDocument(this.#space, stride, this.#message.documentPrior);
  }

  /**
   * Adds the document's words, shared among the topics, to the sums at each term's place. They still
   * lack the factor affinity x scale, which is the same for all documents.
   */
  addWords(weight: number, sums: Float64Array, places: Int32Array): void {
    const { ratios, shares } = this.#space;
    const { length } = shares;
    for (let i = 0; i < this.#length; i++)
      addScaled(sums, weight * ratios[i], shares, places[this.#terms[i]] * length, 0, length);
  }

  /** The document's part of the lower bound on the log-likelihood. */
  findBound(): number {
    const { words, chances, counts } = this.#space;
    const { documentPrior, shifts } = this.#message;
    const logTotal = digamma(sumOf(counts));
    let bound = -divergence(counts, documentPrior);
    for (let i = 0; i < this.#length; i++)
      bound += words[i] * (Math.log(chances[i]) + shifts[this.#terms[i]] - logTotal);
    return bound;
  }

  #takeAffinities(stride: number): void {
    const { topics, affinities, scales } = this.#message;
    const own = this.#space.affinities;
    for (let i = 0; i < this.#length; i++) {
      for (let k = 0, first = this.#terms[i] * topics; k < topics; k++)
        own[k * stride + i] = affinities[first + k] * scales[k];
    }
    for (let i = this.#length; i < stride; i++)
      for (let k = 0; k < topics; k++) own[k * stride + i] = 0;
  }
}

/** The Kullback-Leibler divergence of a Dirichlet distribution from the symmetric one of `prior`. */
export function divergence(counts: Float64Array, prior: number): number {
  const total = sumOf(counts);
  const logTotal = digamma(total);
  const each = logGamma(prior);
  let sum = logGamma(total) - logGamma(prior * counts.length);
  for (const count of counts)
    sum += (count - prior) * (digamma(count) - logTotal) - logGamma(count) + each;
  return sum;
}
