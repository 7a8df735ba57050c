import { concatenate, toPlainArray } from '../base/arrays.js';
import { countOrShareOption } from '../base/count-or-share.js';
import { option } from '../base/option.js';
import type { OptionDeclarations, OptionsInput } from '../base/option.js';
import type { MatrixInput } from '../data/input.js';
import type { DenseRows } from '../data/rows.js';
import type { Solver } from '../engine/pass.js';
import type { FitOptions } from '../estimator/fit-options.js';
import type { Training } from '../estimator/fit.js';
import type { TargetInput } from '../estimator/interfaces.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import { countFreedom, mergeMoments } from '../statistics/moments.js';
import type { Moments } from '../statistics/moments.js';
import { findSpread } from '../statistics/scatter-moments.js';
import { AxesModel, axesShape } from './axes-model.js';
import type { AxesOptions, AxesState } from './axes-model.js';
import {
  checkComponents,
  countForShare,
  findAxes,
  isSurelyExact,
  SOLVER_OPTIONS,
  sumVariances,
  USUAL_TRUST,
} from './axes-solver.js';

type State = AxesState & Moments;

/** Up to this many columns, batches keep all axes between them, and so lose nothing. */
const MOST_KEPT_WHOLE = 1000;

/**
 * Principal component analysis: the orthogonal axes along which the centred rows vary most. Sparse data is
 * never made dense.
 *
 * **Objective.** It minimises Σ ‖(x − mean) − VᵀV (x − mean)‖² over the matrices V that have `components`
 * orthonormal rows. `transform` gives V (x − mean), and under `whiten` divides each output by its deviation.
 *
 * **Cost.** An exact fit takes rows x columns² + columns³ in a few passes, and columns² of memory. Each
 * iteration of a randomised one follows k = components + 10 directions: it takes stored values x k +
 * columns x k², and columns x k of memory. Transforming a row takes its stored values x components.
 *
 * @example
 * ```ts
 * const pca = new PCA({ components: 1 }).fit([[0, 0], [3, 4], [6, 8]]);
 * console.log(pca.axes[0].map((value) => value.toFixed(1)).join(' ')); // 0.6 0.8
 * console.log(pca.transform([[6, 8]]).get(0, 0).toFixed(1)); // 5.0
 * ```
 */
export class PCA extends AxesModel<State> {
  static override readonly type: string = 'PCA';

  static override readonly declaredOptions: OptionDeclarations<AxesOptions> = {
    components: countOrShareOption(),
    whiten: option.boolean({ default: false }),
    ...SOLVER_OPTIONS,
  };

  /** The mean of each column of the training data. */
  get means(): number[] {
    return toPlainArray(this.requireFit('means').state.means);
  }

  /**
   * Learns from one more batch. Up to 1,000 columns, batches teach what one fit would. Beyond that, and
   * after `fit`, the earlier rows count only along the axes that were kept.
   */
  partialFit(x: MatrixInput, fitOptions?: FitOptions<OptionsInput<AxesOptions>>): this;
  /** The same. The targets are ignored. */
  partialFit(
    x: MatrixInput,
    y: TargetInput | undefined,
    fitOptions?: FitOptions<OptionsInput<AxesOptions>>,
  ): this;
  partialFit(x: MatrixInput, ...rest: unknown[]): this {
    this.runFit('partialFit', x, rest);
    return this;
  }

  /** @internal */
  protected *solve(training: Training<AxesOptions, State>): Solver<State> {
    const { data, options, previous, isBatch, who, report } = training;
    const { columns } = data;
    const rows = isBatch ? Infinity : data.rows;
    checkComponents(options.components, { rows, columns }, who);
    const { moments: own, gram } = yield* findSpread(data, who, isSurelyExact(options, columns));
    const moments = previous ? mergeMoments(previous, own) : own;
    const total = moments.weight * sumVariances(moments);
    const most = Math.min(rows, columns);
    const { components = most } = options;
    const wanted = isBatch && columns <= MOST_KEPT_WHOLE ? most : components;
    const extra = previous && summarize(previous, own);
    const { values, axes } = yield* findAxes(
      { data, center: own.means, gram, extra, who },
      { ...options, wanted, total, most, trust: USUAL_TRUST, report },
    );

    const squares = values.map((value) => value * value);
    const count =
      typeof components === 'number'
        ? components
        : countForShare(squares, components.fraction, total);
    const freedom = countFreedom(moments.weight);
    const variances = squares.slice(0, count).map((square) => square / freedom);
    return { ...moments, values, axes, variances, totalVariance: total / freedom };
  }

  /** @internal */
  protected override centerOf({ means }: State): Float64Array {
    return means;
  }

  /** @internal */
  protected override stateShape(
    _options: unknown,
    columns: number,
    learned: Record<string, unknown>,
  ): StateShape<State> {
    return {
      ...axesShape(columns, learned),
      weight: member.amount,
      means: member.numbers(columns),
      deviations: member.numbers(columns, member.amount),
    };
  }
}

/** A few rows that add to a batch's Gram matrix what all earlier rows would, by Chan's formula. */
function summarize({ axes, values, means, weight }: State, batch: Moments): DenseRows {
  const columns = means.length;
  const root = Math.sqrt(weight * (batch.weight / (weight + batch.weight)));
  const scaled = axes.map((value, at) => value * values[Math.floor(at / columns)]);
  const shift = means.map((mean, j) => root * (mean - batch.means[j]));
  return { rows: values.length + 1, columns, values: concatenate([scaled, shift]) };
}
