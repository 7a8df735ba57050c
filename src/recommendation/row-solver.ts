// The best vector of one user, given those of the items; or the other way round.
import { addEquations, createEquationSpace, multiplyBase } from '../kernels/equations.js';
import { multiplyEntries, solveEquations } from '../kernels/equations.js';
import type { EquationSpace } from '../kernels/equations.js';
import { dot } from '../linalg/vectors.js';
import type { ALSOptions } from './als-options.js';
import type { Grouped } from './grouping.js';
import { solveNonNegative } from './non-negative.js';

/** What is minimised. A vector is the factors, then the bias if there is one, then zeros. */
export interface Objective extends Pick<
  ALSOptions,
  'numFactors' | 'lambda' | 'biases' | 'shrinkage' | 'implicit' | 'alpha' | 'nonNegative'
> {
  readonly mean: number;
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

/** From the last iteration's vector, more steps gain next to nothing (Takács, Pilászy and Tikk). */
const STEPS = 3;

export function sizeOf({ numFactors, biases }: Pick<Objective, 'numFactors' | 'biases'>): number {
  return numFactors + Number(biases);
}

/** Works in the thread's workspace. Each method that solves leaves the vector in `space.solution`. */
export class RowSolver {
  readonly space: EquationSpace;
  readonly #objective: Objective;
  /** The mean plus each other's bias, whose place in the table holds a 1. */
  readonly #baselines: Float64Array;
  readonly #gradient: Float64Array;
  /** The ratings that are loaded: how many, and as in {@link Sums}. */
  #entries = 0;
  #loss = 0;
  #count = 0;

  /** No row will have more than `most` ratings. */
  constructor({ objective, others, gram }: HalfStep, most: number) {
    this.space = createEquationSpace(others, sizeOf(objective), most);
    this.#objective = objective;
    const { table, base, stride, width } = this.space;
    this.#gradient = new Float64Array(stride);
    this.#baselines = new Float64Array(objective.biases ? others.length / stride : 0);
    for (let i = 0, at = objective.numFactors; i < this.#baselines.length; i++, at += stride) {
      this.#baselines[i] = objective.mean + table[at];
      table[at] = 1;
    }
    for (let j = 0; gram && j < stride; j++) {
      base.set(gram.subarray(j * stride, (j + 1) * stride), j * width);
    }
  }

  /** Makes a row's ratings the entries of the problem. */
  load({ values, indices, offsets, weights: given }: Grouped, row: number): void {
    const { picks, weights, pulls } = this.space;
    const { implicit, alpha, biases } = this.#objective;
    const first = offsets[row];
    const entries = (this.#entries = offsets[row + 1] - first);
    let [loss, count] = [0, 0];
    for (let i = 0; i < entries; i++) {
      const other = (picks[i] = indices[first + i]);
      const value = values[first + i];
      if (implicit) {
        // The Gram matrix has a confidence of 1 for every pair already.
        const extra = (weights[i] = alpha * Math.abs(value));
        loss += pulls[i] = value > 0 ? 1 + extra : 0;
        count += value > 0 ? 1 : 0;
      } else {
        const target = biases ? value - this.#baselines[other] : value;
        const weight = (weights[i] = given ? given[first + i] : 1);
        loss += (pulls[i] = weight * target) * target;
        count += weight;
      }
    }
    this.#loss = loss;
    this.#count = count;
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
    const { matrix, base, right } = this.space;
    matrix.set(base);
    right.fill(0);
    addEquations(this.space, this.#entries);
    return this.#finish(this.#loss, this.#count);
  }

  /** The same for ratings that have been summed. */
  solveSums(sums: Sums): number {
    const { matrix, base, right } = this.space;
    for (let at = 0; at < matrix.length; at++) matrix[at] = base[at] + sums.matrix[at];
    right.set(sums.right);
    return this.#finish(sums.loss, sums.count);
  }

  /** Like `solve`, by a few steps of conjugate gradient from the vector that is there. */
  descend(): number {
    const { solution, vector, product, size } = this.space;
    const gradient = this.#gradient;
    vector.set(solution);
    let loss = this.#loss - this.#multiply(1) + dot(solution, product);
    let squares = dot(product, product);
    for (let j = 0; j < size; j++) vector[j] = -(gradient[j] = product[j]);
    for (let step = 0; step < STEPS && squares > 0; step++) {
      this.#multiply(0);
      const length = squares / dot(vector, product);
      // Only rounding is left of a gradient whose step would gain so little.
      if (!(length > 0 && length < Infinity && length * squares > 1e-28 * this.#loss)) break;
      loss -= length * squares;
      let next = 0;
      for (let j = 0; j < size; j++) {
        solution[j] += length * vector[j];
        gradient[j] += length * product[j];
        next += gradient[j] * gradient[j];
      }
      for (let j = 0, kept = next / squares; j < size; j++)
        vector[j] = kept * vector[j] - gradient[j];
      squares = next;
    }
    return loss;
  }

  /** With A x = b as the equations, sets `product` to A v - share x b, and returns b·v. */
  #multiply(share: number): number {
    const { vector, product, stride } = this.space;
    const { numFactors, lambda, shrinkage, implicit } = this.#objective;
    const ridge = lambda * this.#count;
    for (let j = 0; j < stride; j++) product[j] = (j < numFactors ? ridge : shrinkage) * vector[j];
    if (implicit) multiplyBase(this.space);
    return multiplyEntries(this.space, this.#entries, share);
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
