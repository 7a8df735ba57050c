import { sumOf } from '../base/arrays.js';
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
import { sumSquares } from '../statistics/moments.js';
import { AxesModel, axesShape } from './axes-model.js';
import type { AxesOptions, AxesState } from './axes-model.js';
import { checkComponents, findAxes, SOLVER_OPTIONS, USUAL_TRUST } from './axes-solver.js';

/**
 * The axes that give the nearest matrix of low rank, in the sum of squares. Unlike {@link PCA} it does not
 * centre the rows; on TF-IDF it is latent semantic analysis. On wide data each of about ten passes takes
 * stored values x components.
 *
 * @example
 * ```ts
 * pipeline(new TfidfVectorizer(), new TruncatedSVD({ components: 100 })).fitTransform(documents);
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
  protected *solve({
    data,
    options,
    given,
    who,
    report,
  }: Training<AxesOptions, AxesState>): Solver<AxesState> {
    if (given.components !== undefined) checkComponents(options.components, data, who);
    const [moments, { columns }] = [yield* findMoments(data, who), data];
    const most = Math.min(data.rows, columns);
    const request = {
      ...options,
      wanted: options.components ?? most,
      total: sumSquares(moments),
      most,
      trust: USUAL_TRUST,
      report,
    };
    const { values, axes } = yield* findAxes({ data, who }, request);
    const products = yield* runOn({ data, center: moments.means, who }, gramTimesTask, axes);
    const variances = values.map(
      (_, k) =>
        Math.max(0, dot(axes, products, k * columns, k * columns, columns)) / moments.weight,
    );
    return {
      values,
      axes,
      variances,
      totalVariance: sumOf(moments.deviations.map((deviation) => deviation ** 2)),
    };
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
