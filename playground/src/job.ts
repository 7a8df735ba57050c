// What the page and its worker tell each other.
import type { Label, Progress } from 'fitkit';
import type { Algorithm, OptionValue } from './algorithms.js';

/** The share of the rows that a model learns from. The others are held out to score it. */
export const TRAINING_SHARE = 0.8;

/** What the form says. */
export interface Recipe {
  readonly algorithm: Algorithm;
  readonly options: Readonly<Record<string, OptionValue>>;
  /** Clustering has none. */
  readonly target?: string;
  readonly features: readonly string[];
}

export interface Job extends Recipe {
  readonly fileName: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

/** What a model makes of the held-out rows. */
export interface Trial {
  readonly score: number;
  readonly predictions: Label[];
  /** The targets of those rows. */
  readonly truth?: Label[];
  /** Or, for clusters, the rows themselves. */
  readonly rows?: number[][] | Record<string, number>[];
}

export interface Outcome extends Trial {
  /** The saved model. */
  readonly model: Blob;
  readonly trainingRows: number;
  readonly importances?: { readonly names: string[]; readonly values: number[] };
}

export type News =
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'warning' | 'error'; readonly message: string }
  | { readonly kind: 'outcome'; readonly outcome: Outcome };

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
