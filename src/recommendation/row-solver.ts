// The best vector of one user, given those of the items; or the other way round.
import { descend } from '../kernels/descend.js';
import {
  addEquations,
  createEquationSpace,
  solveEquations,
  weighAmounts,
} from '../kernels/equations.js';
import type { EquationSpace } from '../kernels/equations.js';
import { dot } from '../linalg/vectors.js';
import type { ALSOptions } from './als-options.js';
import { solveNonNegative } from './non-negative.js';
import type { Grouped } from './sort-ratings.js';

/** What is minimised. A vector is the factors, then the bias if there is one, then zeros. */
export interface Objective extends Pick<
  ALSOptions,
  'numFactors' | 'lambda' | 'biases' | 'shrinkage' | 'implicit' | 'alpha' | 'nonNegative'
> {
  readonly mean: number;
}

export function objectiveOf(options: Readonly<ALSOptions>, mean: number): Objective {
  const { numFactors, lambda, biases, shrinkage, implicit, alpha, nonNegative } = options;
  return { numFactors, lambda, biases, shrinkage, implicit, alpha, nonNegative, mean };
}

/** The side that stays fixed. */
export interface HalfStep {
  readonly objective: Objective;
  readonly others: Float64Array;
  /** Under `implicit`, Σ v vᵀ over all of them, with a row for each place of a vector. */
  readonly gram?: Float64Array;
}

/** What some ratings add to the equations of their row. */
export interface Sums {
  readonly matrix: Float64Array;
  readonly right: Float64Array;
  /** Their loss at a vector of zeros. */
  readonly loss: number;
  /** How many they count for in the penalty. */
  readonly count: number;
}

/**
 * Conjugate gradient multiplies three of a row's weights together, so it would overflow or vanish beyond
 * these losses at a vector of zeros. Such a row is solved exactly.
 */
const LEAST_STEPPED = 1e-60;
const MOST_STEPPED = 1e60;

/** How many unknowns a vector has. */
export function sizeOf({ numFactors, biases }: Pick<Objective, 'numFactors' | 'biases'>): number {
  return numFactors + Number(biases);
}

/** Works in the thread's workspace. Each method that solves leaves the vector in `space.solution`. */
export class RowSolver {
  readonly space: EquationSpace;
  readonly #objective: Objective;
  /** The mean plus each other's bias, whose place in the table holds a 1. */
  readonly #baselines: Float64Array;
  /** The Gram matrix or zeros, laid out as `space.matrix` is. */
  readonly #base: Float64Array;
  /** The ratings that are loaded: how many, and as in {@link Sums}. */
  #entries = 0;
  #loss = 0;
  #count = 0;

  /** No row will have more than `most` ratings. */
  constructor({ objective, others, gram }: HalfStep, most: number) {
    this.space = createEquationSpace(others, sizeOf(objective), most, gram);
    this.#objective = objective;
    const { table, stride, width } = this.space;
    this.#baselines = new Float64Array(objective.biases ? others.length / stride : 0);
    for (let i = 0, at = objective.numFactors; i < this.#baselines.length; i++, at += stride) {
      this.#baselines[i] = objective.mean + table[at];
      table[at] = 1;
    }
    this.#base = new Float64Array(stride * width);
    for (let j = 0; gram && j < stride; j++) {
      this.#base.set(gram.subarray(j * stride, (j + 1) * stride), j * width);
    }
  }

  /** Makes a row's ratings the entries of the problem. */
  load(x: Grouped, row: number): void {
    const first = x.offsets[row];
    this.#entries = x.offsets[row + 1] - first;
    this.space.picks.set(x.indices.subarray(first, first + this.#entries));
    if (this.#objective.implicit) this.#loadAmounts(x, first);
    else this.#loadScores(x, first);
  }

  /** The sums of the loaded ratings alone. */
  sum(): Sums {
    const { matrix, right } = this.space;
    matrix.fill(0);
    right.fill(0);
    addEquations(this.space, this.#entries);
    return { matrix: matrix.slice(), right: right.slice(), loss: this.#loss, count: this.#count };
  }

  /** Solves for the loaded ratings, and returns the row's part of the objective. */
  solve(): number {
    const { matrix, right } = this.space;
    matrix.set(this.#base);
    right.fill(0);
    addEquations(this.space, this.#entries);
    return this.#finish(this.#loss, this.#count);
  }

  /** The same for ratings that have been summed. */
  solveSums(sums: Sums): number {
    const { matrix, right } = this.space;
    for (let at = 0; at < matrix.length; at++) matrix[at] = this.#base[at] + sums.matrix[at];
    right.set(sums.right);
    return this.#finish(sums.loss, sums.count);
  }

  /** Like `solve`, by a few steps of conjugate gradient from the vector that is there. */
  descend(): number {
    if (this.#loss !== 0 && !(this.#loss > LEAST_STEPPED && this.#loss < MOST_STEPPED)) {
      return this.solve();
    }
    const { numFactors, lambda, shrinkage, biases } = this.#objective;
    const { ridges } = this.space;
    for (let j = 0, ridge = lambda * this.#count; j < numFactors; j++) ridges[j] = ridge;
    if (biases) ridges[numFactors] = shrinkage;
    // Only rounding is left of a gradient whose step would gain so little.
    const leastGain = 1e-28 * this.#loss;
    return this.#loss + descend(this.space, this.#entries, leastGain);
  }

  /** The Gram matrix has a confidence of 1 for every pair already, so a weight is only the rest. */
  #loadAmounts({ values }: Grouped, first: number): void {
    const { weights, sums } = this.space;
    weights.set(values.subarray(first, first + this.#entries));
    weighAmounts(this.space, this.#entries, this.#objective.alpha);
    this.#loss = sums[0];
    this.#count = sums[1];
  }

  /** The target of a score is what its baseline leaves to explain. */
  #loadScores({ values, weights: given }: Grouped, first: number): void {
    const { picks, weights, pulls } = this.space;
    const baselines = this.#objective.biases ? this.#baselines : undefined;
    let loss = 0;
    let count = 0;
    for (let i = 0, entries = this.#entries; i < entries; i++) {
      const target = values[first + i] - (baselines ? baselines[picks[i]] : 0);
      const weight = given ? given[first + i] : 1;
      const pull = weight * target;
      weights[i] = weight;
      pulls[i] = pull;
      loss += pull * target;
      count += weight;
    }
    this.#loss = loss;
    this.#count = count;
  }

  /** At the minimum, also under bounds, xᵀA x = b·x, so the loss falls by b·x. */
  #finish(loss: number, count: number): number {
    const { matrix, right, solution, size, width } = this.space;
    const { numFactors, lambda, shrinkage, nonNegative } = this.#objective;
    for (let j = 0; j < size; j++) {
      matrix[j * width + j] += j < numFactors ? lambda * count : shrinkage;
    }
    if (nonNegative) solveNonNegative(this.space, numFactors);
    else solveEquations(this.space);
    return loss - dot(right, solution);
  }
}
