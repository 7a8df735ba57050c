import type { OptionValues } from '../base/options.js';
import type { Rows } from '../data/rows.js';
import type { Data } from '../engine/blocks.js';
import type { Report } from '../engine/progress.js';
import type { Settled } from './configurable.js';
import type { FitContext, Trained } from './training.js';

/** Everything that one fit leaves behind. An estimator swaps it in whole, and never edits it. */
export interface Fit<Options, State> {
  /** The options that the user chose for it. */
  readonly given: OptionValues;
  /** The same with defaults. */
  readonly options: Readonly<Options>;
  /** The width of the training data. */
  readonly columns: number;
  readonly state: State;
}

/** What is settled before a fit sees its data. */
export interface Plan<Options, State> extends Settled<Options>, FitContext {
  readonly previous?: Fit<Options, State>;
}

/** What an estimator has made of its data. */
export interface Learned<State> extends Pick<Trained, 'output'> {
  readonly columns: number;
  readonly state: State;
}

/** What a solver starts from. */
export interface Training<Options, State> {
  /** The public call, for errors. */
  readonly who: string;
  readonly options: Readonly<Options>;
  /** The options that the user chose, as opposed to defaults. */
  readonly given: OptionValues;
  readonly data: Data;
  /** The same data whole, for users' own steps. Built-in solvers keep to passes over `data`. */
  readonly inMemory: {
    readonly x: Rows;
    readonly y: ArrayLike<unknown> | undefined;
    readonly weights: Float64Array | undefined;
  };
  /** Whether the call is `partialFit`. */
  readonly isBatch: boolean;
  /** What earlier batches have taught, if any. */
  readonly previous: State | undefined;
  readonly report: Report;
  readonly warn: (message: string) => void;
}
