// What all tasks of a fit agree on.
import type { Bins } from './bins.js';

export interface TreePlan {
  readonly bins: Bins;
  readonly columns: number;
  /** How many values a leaf has: one for each of three or more classes, or else one, the mean target. */
  readonly outputs: number;
  /**
   * Powers of two that bring the range of the amounts, and the greatest weight, near 1. So squares
   * neither overflow nor vanish. Classes have no `amountScale`.
   */
  readonly amountScale: number | undefined;
  readonly weightScale: number;
  readonly maxDepth: number;
  readonly minSamplesLeaf: number;
  readonly maxFeatures: number;
  /** The key of each tree's bootstrap sample. Without them, a tree has every row once. */
  readonly bags: Uint32Array | undefined;
}

/** A node that has yet to be split, or made a leaf. */
export interface Bud {
  readonly tree: number;
  /** Its place among its tree's nodes. */
  readonly node: number;
  readonly depth: number;
  /** What its random draws come from. It depends on its path alone, so on no order of work. */
  readonly key: number;
  /** About the mean of its amounts. They are summed from there, so that an offset costs no digits. */
  readonly center: number;
}
