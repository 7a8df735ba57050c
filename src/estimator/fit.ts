import type { OptionValues } from '../base/options.js';
import type { Schema } from '../data/columns.js';
import type { Label } from '../data/labels.js';
import type { Rows } from '../data/rows.js';
import type { Data, TargetData } from '../engine/blocks.js';
import type { Solver } from '../engine/pass.js';
import type { Report } from '../engine/progress.js';
import type { FarRows, WholeRows } from '../storage/stores.js';
import type { Settled } from './configurable.js';
import type { FitContext, Trained } from './training.js';

/** What a model takes as `x`. */
export interface InputShape {
  /** The width of the training data. */
  readonly columns: number;
  /** Its columns, if it was a table. Those of a later table are then matched by name. */
  readonly schema?: Schema;
}

/** Everything that one fit leaves behind. An estimator swaps it in whole, and never edits it. */
export interface Fit<Options, State> extends InputShape {
  /** The options that the user chose for it. */
  readonly given: OptionValues;
  /** The same with defaults. */
  readonly options: Readonly<Options>;
  readonly state: State;
}

/** What is settled before a fit sees its data. */
export interface Plan<Options, State> extends Settled<Options>, FitContext {
  readonly previous?: Fit<Options, State>;
}

/** What an estimator has made of its data. */
export interface Learned<State> extends InputShape, Pick<Trained, 'output'> {
  readonly state: State;
}

/** Data with its targets. */
export interface Targets {
  readonly data: TargetData;
  /** What the targets are places in, unless they are all numbers and stand for themselves. */
  readonly labels?: readonly Label[];
}

/** All the data of a fit, in memory. */
export interface Whole extends WholeRows {
  readonly weights: Float64Array | undefined;
}

/** The data of a fit, wherever it is. */
export interface TrainingData {
  readonly data: Data;
  readonly schema: Schema | undefined;
  /** The same data with its targets, for a supervised model. */
  readonly targets: () => Solver<Targets>;
  /** The same data whole, for models that keep their rows and for users' own steps. */
  readonly whole: () => Whole;
  /** What takes the place of `whole` on a cluster. */
  readonly far?: FarRows;
  /** What a transformer makes of the rows, in the form that the next step takes. `save` gives its saved form. */
  readonly map: (transform: (x: Rows) => Solver<unknown>, save: () => object) => Solver<unknown>;
}

/** What a solver starts from. */
export interface Training<Options, State> extends TrainingData {
  /** The public call, for errors. */
  readonly who: string;
  readonly options: Readonly<Options>;
  /** The options that the user chose, as opposed to defaults. */
  readonly given: OptionValues;
  /** Whether the call is `partialFit`. */
  readonly isBatch: boolean;
  /** What earlier batches have taught, if any. */
  readonly previous: State | undefined;
  readonly report: Report;
  readonly warn: (message: string) => void;
}
