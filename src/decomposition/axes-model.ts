import { toPlainArray, toPlainRows } from '../base/arrays.js';
import type { CountOrShare } from '../base/count-or-share.js';
import { invalidInput } from '../base/errors.js';
import { showCount } from '../base/show.js';
import { DenseMatrix } from '../data/dense-matrix.js';
import { readFiniteRows } from '../data/input.js';
import type { MatrixInput } from '../data/input.js';
import type { Rows } from '../data/rows.js';
import type { Solver } from '../engine/pass.js';
import { solve } from '../engine/solve.js';
import { CoreTransformer } from '../estimator/core-transformer.js';
import { numberedNames } from '../estimator/feature-names.js';
import type { Fit } from '../estimator/fit.js';
import { member } from '../estimator/state-shape.js';
import type { StateShape } from '../estimator/state-shape.js';
import { projectRows } from '../linalg/projection.js';
import { transpose } from '../linalg/vectors.js';
import type { AxesSolverOptions } from './axes-solver.js';

/** The options of `PCA` and `TruncatedSVD`. */
export interface AxesOptions extends AxesSolverOptions {
  /**
   * How many axes to keep, or the fewest that have a share of the variance, as in `{ fraction: 0.95 }`; for
   * `TruncatedSVD`, of the sum of squares. By default all for `PCA`, and 2 for `TruncatedSVD`.
   */
  components?: CountOrShare;
  /** Whether to divide each output by its deviation. One that has none becomes 0. Default false. */
  whiten: boolean;
}

export interface AxesState {
  /** A row for each of `values`. Those past the `variances` are kept for later batches. */
  readonly axes: Float64Array;
  readonly values: Float64Array;
  /** Along each axis of the output. */
  readonly variances: Float64Array;
  /** Of all columns together. */
  readonly totalVariance: number;
}

/** A variance this far below the largest is rounding. */
const LEAST_VARIANCE = 1e-26;

/** A transformer that gives each row's coordinates along a few orthogonal axes. */
export abstract class AxesModel<State extends AxesState> extends CoreTransformer<
  AxesOptions,
  State,
  DenseMatrix
> {
  /** @internal */
  static override readonly checksValues: boolean = true;

  /** A row of length 1 for each component. Its entry of the greatest size is positive. */
  get axes(): number[][] {
    const { state, columns } = this.requireFit('axes');
    return toPlainRows(state.axes, state.variances.length, columns);
  }

  /** The variance of the training rows along each axis. */
  get explainedVariance(): number[] {
    return toPlainArray(this.requireFit('explainedVariance').state.variances);
  }

  /** The same as shares of the variance of all columns. */
  get explainedVarianceRatio(): number[] {
    const { variances, totalVariance } = this.requireFit('explainedVarianceRatio').state;
    return Array.from(variances, (variance) => totalVariance && variance / totalVariance);
  }

  /** The singular value of each axis, largest first. */
  get singularValues(): number[] {
    const { values, variances } = this.requireFit('singularValues').state;
    return toPlainArray(values, 0, variances.length);
  }

  /** Sets {@link AxesOptions.components}. */
  setComponents(components: CountOrShare): this {
    return this.set('components', components);
  }

  /** Sets {@link AxesOptions.whiten}. */
  setWhiten(whiten: boolean): this {
    return this.set('whiten', whiten);
  }

  /** Sets {@link AxesSolverOptions.solver}. */
  setSolver(solver: AxesSolverOptions['solver']): this {
    return this.set('solver', solver);
  }

  /** Sets {@link AxesSolverOptions.iterations}. */
  setIterations(iterations: number): this {
    return this.set('iterations', iterations);
  }

  /** Sets {@link AxesSolverOptions.seed}. */
  setSeed(seed: number): this {
    return this.set('seed', seed);
  }

  /** Takes coordinates back to the columns of the training data. What lay off the axes is lost. */
  inverseTransform(x: MatrixInput): DenseMatrix {
    const [fit, who] = [this.requireFit('inverseTransform'), this.who('inverseTransform')];
    const [{ columns }, count] = [fit, fit.state.variances.length];
    const rows = solve(readFiniteRows(x, who));
    if (rows.columns !== count) {
      const problem = `x has ${showCount(rows.columns, 'column')}, but the model has ${showCount(count, 'component')}`;
      throw invalidInput(who, `${problem}. Pass what transform gives.`);
    }
    const { values } = solve(
      projectRows(rows, { axes: transpose(scaleAxes(fit, 1), count, columns) }, who),
    );
    const center = this.centerOf?.(fit.state);
    for (let at = 0; center && at < values.length; at++) values[at] += center[at % columns];
    return new DenseMatrix(values, rows.rows, columns);
  }

  /** @internal */
  protected centerOf?(state: State): Float64Array;

  /** @internal */
  protected transformRows(x: Rows, fit: Fit<AxesOptions, State>, who: string): Solver<Rows> {
    return projectRows(x, { axes: scaleAxes(fit, -1), center: this.centerOf?.(fit.state) }, who);
  }

  /** @internal */
  protected override nameOutput(
    _names: string[],
    { state }: Fit<AxesOptions, State>,
    who: string,
  ): string[] {
    return numberedNames('component', state.variances.length, who);
  }
}

/** The axes of the output. Under `whiten`, each is times its deviation to some power. */
function scaleAxes(
  { state: { axes, variances }, options, columns }: Fit<AxesOptions, AxesState>,
  power: number,
): Float64Array {
  const used = axes.subarray(0, variances.length * columns);
  if (!options.whiten) return used;
  const least = LEAST_VARIANCE * variances.reduce((a, b) => Math.max(a, b));
  const factors = variances.map((variance) =>
    variance > least ? Math.sqrt(variance) ** power : 0,
  );
  return used.map((value, at) => value * factors[Math.floor(at / columns)]);
}

/** The shape of a loaded state, whose size depends on its own count of values. */
export function axesShape(
  columns: number,
  { values }: Record<string, unknown>,
): StateShape<AxesState> {
  const count = values instanceof Float64Array ? values.length : 0;
  const amounts = member.numbers(undefined, member.amount);
  return {
    values: amounts,
    axes: member.numbers(count * columns),
    variances: (own) =>
      amounts(own) && (own as Float64Array).length > 0 && (own as Float64Array).length <= count,
    totalVariance: member.amount,
  };
}
