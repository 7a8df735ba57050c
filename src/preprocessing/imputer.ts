import { allocate, toPlainArray } from '../base/arrays.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import { show } from '../base/show.js';
import { inSteps } from '../base/steps.js';
import type { MatrixInput } from '../data/input.js';
import type { Matrix } from '../data/matrix.js';
import { rowStart, withValues } from '../data/rows.js';
import type { Rows } from '../data/rows.js';
import type { Data } from '../engine/blocks.js';
import { pass } from '../engine/pass.js';
import type { Solver } from '../engine/pass.js';
import { CoreTransformer } from '../estimator/core-transformer.js';
import type { Fit, Training } from '../estimator/fit.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import { checkCounted } from '../statistics/counts.js';
import type { Counts } from '../statistics/counts.js';
import { countsTask, filledTask, meanOf } from '../statistics/filled-values.js';
import { findMedians } from '../statistics/quantiles.js';

/** The options of {@link Imputer}. */
export interface ImputerOptions {
  /** What fills a column's gaps. Default `'mean'`, or `'constant'` if there is a `value`. */
  strategy: 'mean' | 'median' | 'most-frequent' | 'constant';
  /** The constant. It also fills a column that has nothing but gaps. By default 0. */
  value?: number;
}

/** A matrix whose plain rows may have `null` and `undefined` in them. */
export type MatrixWithGaps = MatrixInput | readonly (readonly (number | null | undefined)[])[];

interface State {
  readonly fills: Float64Array;
}

/**
 * Fills the gaps of numeric columns: NaN, `null` and `undefined`. What a sparse matrix leaves out is a
 * zero and no gap.
 *
 * **Objective.** Each gap becomes its column's weighted mean, median or most frequent value, or a
 * constant. Of two values that are equally frequent, the lower is taken.
 *
 * **Cost.** One pass over the stored values. The exact median takes a few more and sorts nothing; the most
 * frequent value keeps a count of each different one. A transform takes a step for each stored value.
 *
 * @example
 * ```ts
 * console.log(new Imputer().fitTransform([[1], [null], [3]]).getColumn(0)); // [ 1, 2, 3 ]
 * ```
 */
export class Imputer extends CoreTransformer<ImputerOptions, State, Matrix, MatrixWithGaps> {
  static override readonly type: string = 'Imputer';

  static override readonly declaredOptions: OptionDeclarations<ImputerOptions> = {
    strategy: {
      ...option.oneOf(['mean', 'median', 'most-frequent', 'constant']),
      defaultFrom: ({ value }) => (value === undefined ? 'mean' : 'constant'),
    },
    value: option.number(),
  };

  /** @internal */
  static override readonly allowsGaps: boolean = true;

  /** What the gaps of each column become. */
  get fillValues(): number[] {
    return toPlainArray(this.requireFit('fillValues').state.fills);
  }

  /** Sets {@link ImputerOptions.strategy}. */
  setStrategy(strategy: ImputerOptions['strategy']): this {
    return this.set('strategy', strategy);
  }

  /** Sets {@link ImputerOptions.value}. */
  setValue(value: number): this {
    return this.set('value', value);
  }

  /** @internal */
  protected *solve({
    data,
    options,
    schema,
    who,
    warn,
  }: Training<ImputerOptions, State>): Solver<State> {
    const { strategy, value = 0 } = options;
    if (strategy === 'constant') return { fills: new Float64Array(data.columns).fill(value) };
    const fills = yield* findFills(data.recut({ leastValues: 32 * data.columns }), strategy, who);
    const empty = fills.findIndex(Number.isNaN);
    if (empty >= 0 && options.value === undefined) {
      warn(
        `column ${show(schema?.names[empty] ?? empty)} has nothing but gaps, which become 0. Leave it out, or set value.`,
      );
    }
    return { fills: fills.map((fill) => (Number.isNaN(fill) ? value : fill)) };
  }

  /** @internal */
  protected *transformRows(
    x: Rows,
    { state: { fills } }: Fit<ImputerOptions, State>,
  ): Solver<Rows> {
    const values = allocate(Float64Array, x.values.length);
    yield* inSteps(x.rows, values.length / x.rows, (from, to) => {
      for (let at = rowStart(x, from), end = rowStart(x, to); at < end; at++) {
        const value = x.values[at];
        values[at] = Number.isNaN(value)
          ? fills[x.indices ? x.indices[at] : at % x.columns]
          : value;
      }
    });
    return withValues(x, values);
  }

  /** @internal */
  protected override stateShape(_options: unknown, columns: number): StateShape<State> {
    return { fills: member.numbers(columns) };
  }
}

function* findFills(
  data: Data,
  strategy: ImputerOptions['strategy'],
  who: string,
): Solver<Float64Array> {
  if (strategy === 'most-frequent') {
    const all = yield* pass(data, countsTask, undefined);
    for (const counts of all)
      checkCounted(counts, who, 'values in a column', "Use the strategy 'median'.");
    return Float64Array.from(all, mostFrequentOf);
  }
  const tallies = yield* pass(data, filledTask, undefined);
  return strategy === 'median'
    ? yield* findMedians(data, tallies)
    : Float64Array.from(tallies, meanOf);
}

function mostFrequentOf(counts: Counts<number>): number {
  let [best, most] = [NaN, 0];
  for (const [value, weight] of counts) {
    if (weight > most || (weight === most && value < best)) [best, most] = [value, weight];
  }
  return best;
}
