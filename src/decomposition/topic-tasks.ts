// The passes of latent Dirichlet allocation.
import { addInto, appendInto, sumOf } from '../base/arrays.js';
import { hashOf } from '../base/random.js';
import { pickRows, rowStart } from '../data/rows.js';
import type { Cell, Rows } from '../data/rows.js';
import type { RowBlock } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { addScaled } from '../linalg/vectors.js';
import type { TopicMessage } from './topic-message.js';
import { Mixer } from './topic-mixer.js';

/** The documents whose hash under `key` leaves the remainder `index`, so that a batch draws on all blocks. */
export interface Batch {
  readonly key: number;
  readonly index: number;
  readonly count: number;
}

/** The rows of a block that are in the batch, and have weight. */
function listBatch({ rows, start, weights }: RowBlock, { key, index, count }: Batch): number[] {
  const listed: number[] = [];
  for (let row = 0; row < rows; row++) {
    if (hashOf(key, start + row) % count === index && weights?.[row] !== 0) listed.push(row);
  }
  return listed;
}

/** The documents of a batch, and their weights. */
export const pickTask: Task<RowBlock, Batch, { x: Rows; weights: Float64Array }[]> = {
  name: 'topics.pick',
  run(block, batch) {
    const rows = listBatch(block, batch);
    const weights = Float64Array.from(rows, (row) => block.weights?.[row] ?? 1);
    return [{ x: pickRows(block, rows), weights }];
  },
  combine: appendInto,
};

/** For one term after another, a sum for each topic. */
interface TermSums {
  readonly sums: Float64Array;
  /** A block's part of a batch has few of the terms, and lists those. Without a list, there are all. */
  readonly terms?: Int32Array;
  /** The length of the sums of all terms. */
  readonly fullLength: number;
}

/** What the E-step finds in a batch. */
interface Expected extends TermSums {
  /** The weight of the documents, and their part of the bound. */
  readonly weight: number;
  readonly bound: number;
}

/** The sums of all terms. It may reuse those that it is given. */
export function toFullSums(own: TermSums): Float64Array {
  return own.terms ? addSums(new Float64Array(own.fullLength), own) : own.sums;
}

function addSums(full: Float64Array, { sums, terms }: TermSums): Float64Array {
  if (!terms) return addInto(full, sums);
  const topics = sums.length / terms.length;
  for (let i = 0; i < terms.length; i++)
    addScaled(full, 1, sums, terms[i] * topics, i * topics, topics);
  return full;
}

/** The terms of some documents, and the place of each among those. */
function listTerms(
  mixer: Mixer,
  rows: readonly number[],
  columns: number,
): { terms: Int32Array; places: Int32Array } {
  const terms: number[] = [];
  const places = new Int32Array(columns).fill(-1);
  for (const row of rows) {
    for (const term of mixer.read(row)) if (places[term] < 0) places[term] = terms.push(term) - 1;
  }
  return { terms: new Int32Array(terms), places };
}

/** The E-step. */
export const expectTask: Task<RowBlock, TopicMessage & Batch, Expected> = {
  name: 'topics.expect',
  run(block, message) {
    const mixer = new Mixer(block, message);
    const rows = listBatch(block, message);
    const { terms, places } = listTerms(mixer, rows, block.columns);
    const sums = new Float64Array(terms.length * message.topics);
    const found = { sums, terms, fullLength: message.affinities.length, weight: 0, bound: 0 };
    for (const row of rows) {
      const weight = block.weights ? block.weights[row] : 1;
      mixer.mix(row);
      mixer.addWords(weight, sums, places);
      found.weight += weight;
      found.bound += weight * mixer.findBound();
    }
    return found;
  },
  combine: (a, b) => ({
    sums: addSums(toFullSums(a), b),
    fullLength: a.fullLength,
    weight: a.weight + b.weight,
    bound: a.bound + b.bound,
  }),
};

/** The documents' part of the bound, without weights. */
export const boundTask: Task<RowBlock, TopicMessage, number> = {
  name: 'topics.bound',
  run(block, message) {
    const mixer = new Mixer(block, message);
    let bound = 0;
    for (let row = 0; row < block.rows; row++) {
      mixer.mix(row);
      bound += mixer.findBound();
    }
    return bound;
  },
  combine: (a, b) => a + b,
};

/** The share of each topic in each document. */
export const mixTask: Task<RowBlock, TopicMessage, Float64Array[]> = {
  name: 'topics.mix',
  run(block, message) {
    const { topics } = message;
    const mixer = new Mixer(block, message);
    const shares = new Float64Array(block.rows * topics);
    for (let row = 0; row < block.rows; row++) {
      mixer.mix(row);
      addScaled(shares, 1 / sumOf(mixer.counts), mixer.counts, row * topics, 0, topics);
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
    const { values, indices, columns } = block;
    let [weight, words] = [0, 0];
    for (let row = 0; row < block.rows; row++) {
      const own = block.weights ? block.weights[row] : 1;
      weight += own;
      for (let at = rowStart(block, row), end = rowStart(block, row + 1); at < end; at++) {
        if (values[at] < 0) {
          const column = indices ? indices[at] : at % columns;
          return { weight, words, negative: { row: block.start + row, column, value: values[at] } };
        }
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
