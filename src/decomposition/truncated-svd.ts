import { countOrShareOption } from '../base/count-or-share.js';
import { option } from '../base/option.js';
import type { OptionDeclarations } from '../base/option.js';
import type { Solver } from '../engine/pass.js';
import type { Training } from '../estimator/fit.js';
import type { StateShape } from '../estimator/state-shape.js';
import { gramTimesTask } from '../linalg/projection.js';
import { runOn } from '../linalg/singular.js';
import { dot } from '../linalg/vectors.js';
import { findMoments } from '../statistics/find-moments.js';
import { AxesModel, axesShape } from './axes-model.js';
import type { AxesOptions, AxesState } from './axes-model.js';
import {
  checkComponents,
  findPlainAxes,
  SOLVER_OPTIONS,
  sumVariances,
  USUAL_TRUST,
} from './axes-solver.js';

/**
 * The axes that give the nearest matrix of low rank. Unlike {@link PCA} it does not centre the rows; on
 * TF-IDF it is latent semantic analysis.
 *
 * **Objective.** It minimises Σ ‖x − VᵀV x‖² over the matrices V that have `components` orthonormal rows.
 * `transform` gives V x, and under `whiten` divides each output by its deviation.
 *
 * **Cost.** On wide data each of about ten passes follows k = components + 10 directions: it takes stored
 * values x k + columns x k², and columns x k of memory. An exact fit takes rows x columns² + columns³, and
 * columns² of memory. Transforming a row takes its stored values x components.
 *
 * @example
 * ```ts
 * const model = new TruncatedSVD({ components: 1 }).fit([[3, 0], [0, 4], [0, 3]]);
 * console.log(model.singularValues[0].toFixed(1)); // 5.0
 * console.log(model.transform([[1, 2]]).get(0, 0).toFixed(1)); // 2.0
 * ```
 */
export class TruncatedSVD extends AxesModel<AxesState> {
  static override readonly type: string = 'TruncatedSVD';

  static override readonly declaredOptions: OptionDeclarations<AxesOptions> = {
    components: countOrShareOption(2),
    whiten: option.boolean({ default: false }),
    ...SOLVER_OPTIONS,
  };

  /** @internal */
  protected *solve(training: Training<AxesOptions, AxesState>): Solver<AxesState> {
    const { data, options, given, who, report } = training;
    const { columns } = data;
    // The default of 2 gives way to data that has less.
    if (given.components !== undefined) checkComponents(options.components, data, who);
    const moments = yield* findMoments(data, who);
    const request = { ...options, trust: USUAL_TRUST, report };
    const { values, axes } = yield* findPlainAxes({ data, who }, moments, request);
    // A variance is about the mean, so the singular values do not give it.
    const products = yield* runOn({ data, center: moments.means, who }, gramTimesTask, axes);
    const variances = values.map(
      (_, k) =>
        Math.max(0, dot(axes, products, k * columns, k * columns, columns)) / moments.weight,
    );
    return { values, axes, variances, totalVariance: sumVariances(moments) };
  }

  /** @internal */
  protected override stateShape(
    _options: unknown,
    columns: number,
    learned: Record<string, unknown>,
  ): StateShape<AxesState> {
    return axesShape(columns, learned);
  }
}
